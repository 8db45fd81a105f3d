"""The user's own cross section, and how a certificate's forward, discount and quotes differ."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from tailproof._exact.american import european_quotes
from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, written
from tailproof._exact.quotes import Caveat, CrossSection, Quote, Reading, amended, reading
from tailproof.chains.chain_file import Chain
from tailproof.chains.chain_section import ChainSection, Unusable
from tailproof.chains.layout.catalogue import Entry
from tailproof.chains.layout.choosing import only
from tailproof.chains.layout.raw_section import RawSection
from tailproof.chains.options import ChainOptions
from tailproof.chains.parsed_options import read_options
from tailproof.chains.reading import prepare
from tailproof.chains.roots import is_named

_NAMES = "date", "expiry", "root"
_ROUNDING = Fraction(1, 100_000)
"""A derived forward or discount is rounded to six digits or more."""
_SLIGHT = Fraction(1, 1000)
_UNTESTED = "the file cannot confirm the certificate's {}: give your own, as with --{}"
_FLAGS = {
    "forward": ("forward", "forward_file", "spot", "dividend_yield"),
    "discount": ("discount", "rate", "zero_curve"),
}


@dataclass(frozen=True, kw_only=True)
class OwnMarket:
    """The file's cross section at the certificate's forward and discount, and what differs.

    `name` is from the file and the flags alone. `foreign` quotes are in the certificate alone, and
    `left_out` contracts in the file alone. `unconfirmed` are the labels that the file lacks.
    """

    section: CrossSection
    name: dict[str, str]
    unconfirmed: tuple[str, ...]
    matched: int
    foreign: tuple[Quote, ...]
    left_out: tuple[Quote, ...]
    differences: tuple[str, ...]
    caveats: tuple[Caveat, ...]


def own_market(certified: CrossSection, chain: Chain, options: ChainOptions) -> OwnMarket:
    """The certificate's labels only choose among the file's cross sections. None is believed."""
    labels = _labels_in_play(certified.labels, options)
    raw = chain.raw(_labelled(chain.entries, labels))
    mine, is_lent = _as_the_user_reads_it(raw, options, certified.forward)
    theirs = _prepared(raw, _at_terms_of(certified, options))
    market = theirs if isinstance(theirs, ChainSection) else mine
    differences, caveats = list(_mislabelled(raw, labels)), []
    for term in _FLAGS:
        own = None if is_lent and term == "forward" else mine
        doubts = [caveat for caveat in mine.section.caveats if caveat.code == term]
        if difference := _difference(term, certified, options, own, theirs):
            differences.append(difference)
        elif _is_given(term, options):
            caveats += doubts
        elif doubts or own is None:
            caveats.append(Caveat(term, _UNTESTED.format(term, _FLAGS[term][0])))
    source, is_american = _source(market), _source(mine).american
    listed = Counter(source.traded + source.untraded)
    is_converted, foreign, left_out = _matching(certified, listed)
    if is_american and not is_converted and _takes_a_bid(certified, listed):
        differences.append(
            "the options are American, and the certificate takes their quotes as European"
        )
    source = replace(source, american=is_american or (is_converted and source.american))
    settled = {"left-out", "repaired", *_FLAGS, *["exercise"] * (is_converted or is_american)}
    return OwnMarket(
        section=amended(market.section, _reading=source),
        name={key: text for key, text in market.section.labels.items() if key != "exercise"},
        unconfirmed=tuple(key for key in labels if getattr(raw, key) is None),
        matched=len(certified.quotes) - len(foreign),
        foreign=foreign,
        left_out=left_out,
        differences=tuple(differences),
        caveats=(*(x for x in mine.section.caveats if x.code not in settled), *caveats),
    )


def _as_the_user_reads_it(
    raw: RawSection, options: ChainOptions, forward: Fraction
) -> tuple[ChainSection, bool]:
    """The cross section, and whether it had to be lent a forward, as when it has only puts.

    If the certificate's forward is absurd for it, a strike will do to list the quotes.
    """
    mine = _prepared(raw, options)
    if isinstance(mine, ChainSection):
        return mine, False
    if all(getattr(options, flag) is None for flag in _FLAGS["forward"]):
        for loan in filter(None, [forward, raw.typical("strike")[0]]):
            if isinstance(lent := _prepared(raw, replace(options, forward=loan)), ChainSection):
                return lent, True
    raise InputError(mine.reason)


def _source(loaded: ChainSection) -> Reading:
    source = reading(loaded.section)
    assert source is not None
    return source


def _labels_in_play(labels: Mapping[str, str], options: ChainOptions) -> dict[str, str]:
    """A flag overrides a label."""
    given = {key for key in _NAMES if getattr(options, key) is not None}
    given |= {"expiry"} if options.days is not None else set()
    return {key: labels[key] for key in _NAMES if key in labels and key not in given}


def _is_so_named(key: str, value: object, label: str) -> bool:
    return is_named(str(value), label) if key == "root" else str(value) == label


def _labelled(entries: list[Entry], labels: Mapping[str, str]) -> Entry:
    for key, label in labels.items():
        named = [x for x in entries if _is_so_named(key, getattr(x.name, key), label)]
        if not named and len({getattr(entry.name, key) for entry in entries}) > 1:
            raise InputError(
                f"the certificate is labelled with the {key} {brief(label)}, and the file has no "
                f"such quotes: choose its cross section with --{key}"
            )
        entries = named or entries
    return only(entries)


def _mislabelled(raw: RawSection, labels: Mapping[str, str]) -> Iterator[str]:
    for key, label in labels.items():
        if (value := getattr(raw, key)) and not _is_so_named(key, value, label):
            yield f"the certificate is labelled with the {key} {brief(label)}, not {value}"


def _prepared(raw: RawSection, options: ChainOptions) -> ChainSection | Unusable:
    """A certificate may rest on untraded quotes, even where the file has no others."""
    loaded = prepare(raw, options)
    if isinstance(loaded, Unusable) and options.min_volume is None:
        return prepare(raw, replace(options, min_volume=0))
    return loaded


def _at_terms_of(certified: CrossSection, options: ChainOptions) -> ChainOptions:
    terms: dict[str, Any] = dict.fromkeys([*_FLAGS["forward"], *_FLAGS["discount"]])
    terms |= {"forward": certified.forward, "discount": certified.discount, "spot": options.spot}
    return replace(options, **terms)


def _is_given(term: str, options: ChainOptions) -> bool:
    if term == "forward" and read_options(options).parity:
        return False
    return any(getattr(options, flag) is not None for flag in _FLAGS[term])


def _difference(
    term: str,
    certified: CrossSection,
    options: ChainOptions,
    mine: ChainSection | None,
    theirs: ChainSection | Unusable,
) -> str | None:
    """A flag must be matched. Otherwise the certificate's value need only be plausible."""
    value = getattr(certified, term)
    stated = f"the certificate's {term} is {written(value)}"
    if (exact := getattr(read_options(options), term)) is not None:
        return None if exact == value else f"{stated}, not {written(exact)}"
    if mine is not None:
        own, origin = getattr(mine.section, term), getattr(mine, f"{term}_source")
        if (gap := abs(value / own - 1)) <= _ROUNDING:
            return None
        is_stated = not origin.startswith("assumed") and "parity" not in origin
        has_parity = _source(mine).parity is not None and not _source(mine).american
        if _is_given(term, options) or (is_stated and not has_parity and gap > _SLIGHT):
            return f"{stated}, not {written(own)}: {origin}"
    if isinstance(theirs, Unusable):
        doubts = [theirs.reason] if term == "forward" else []
    else:
        doubts = [caveat.message for caveat in theirs.section.caveats if caveat.code == term]
    if not doubts:
        return None
    cause = doubts[0].rpartition(": ")[0] or doubts[0]  # The remedy is for the author.
    return f"the file rules out the certificate's {term}: {cause}"


def _matching(
    certified: CrossSection, listed: Counter[Quote]
) -> tuple[bool, tuple[Quote, ...], tuple[Quote, ...]]:
    """Whether the certificate has the file's quotes as converted from American, and what differs.

    The conversion only weakens a quote, so it is true of European options too.
    """
    held = Counter(certified.quotes)
    plain = held - listed
    if plain:
        images = {x: european_quotes(x, certified.discount) for x in listed}
        foreign = set(held) - {quote for quotes in images.values() for quote in quotes}
        if len(foreign) < plain.total():
            left_out = (x for x in listed.elements() if not held.keys() >= set(images[x]))
            return True, tuple(sorted(foreign)), tuple(sorted(left_out))
    return False, tuple(sorted(plain.elements())), tuple(sorted((listed - held).elements()))


def _takes_a_bid(certified: CrossSection, listed: Counter[Quote]) -> bool:
    """Whether any of its quotes says more than an American one can."""
    return any(
        quote in listed and european_quotes(quote, certified.discount) != (quote,)
        for quote in certified.quotes
    )
