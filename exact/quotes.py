"""Option quotes of one date and expiry, as quoted and in normalised put terms."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm
from typing import Literal, NamedTuple, TypeAlias

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import Number, brief, rational, written

OptionType: TypeAlias = Literal["put", "call"]
QuoteSet: TypeAlias = Literal["wing", "pair", "local8", "puts", "otm", "all"]

_TYPES: dict[str, OptionType] = {"put": "put", "p": "put", "call": "call", "c": "call"}
_PLAIN_DECIMAL = re.compile(r"\d+(?:\.\d+)?", re.ASCII)


class Quote(NamedTuple):
    """A European option's bid and ask, in index points."""

    type: OptionType
    strike: Fraction
    bid: Fraction
    ask: Fraction


@dataclass(frozen=True)
class Caveat:
    """A doubt about a premise of a result: something that its certificate does not prove.

    `code` names the kind of doubt for programs. `message` gives the cause and the remedy.
    """

    code: str
    message: str


@dataclass(frozen=True, kw_only=True)
class Reading:
    """What a cross section remembers of its file, so that a result can tell what it left out.

    `traded` and `untraded` are the listed contracts that pass and fail the volume filter.
    `parity` is the range of forwards that their put-call parity supports, if it says anything.
    `quote_set` is the last that was selected, if any was.
    """

    traded: tuple[Quote, ...]
    untraded: tuple[Quote, ...]
    american: bool
    drop_conflicts: bool
    parity: tuple[Fraction, Fraction] | None
    quote_set: QuoteSet | None = None


class Lattice(NamedTuple):
    """The quotes as normalised puts, sorted by strike, in whole multiples of 1 / unit.

    Each row is (strike, bid, ask, the quote's position in the cross section).
    """

    unit: int
    rows: list[tuple[int, int, int, int]]


@dataclass(frozen=True, init=False, repr=False)
class CrossSection:
    """The quotes of one contract at one date and expiry, with their forward and discount.

    A quote is (type, strike, bid, ask) in index points. Several quotes at one strike stay apart.
    `weights` replaces the paper's slack weights, one to a quote. `labels` is free text, such as
    the date and expiry, that certificates carry along and do not prove. `spot` is the
    underlying's price, if it is known.

    One that was read from a file has `caveats`, its doubts about the premises, and says where its
    forward and discount came from. `set_aside` are the quotes dropped as in conflict.

    >>> section = CrossSection([("put", "90", "0.4", "0.5")], forward="100", discount="0.99")
    >>> section.quotes[0].ask
    Fraction(1, 2)
    """

    quotes: tuple[Quote, ...]
    forward: Fraction
    discount: Fraction
    weights: tuple[Fraction, ...] | None
    labels: Mapping[str, str] = field(compare=False)
    spot: Fraction | None = field(compare=False)
    caveats: tuple[Caveat, ...] = field(compare=False)
    forward_source: str = field(compare=False)
    discount_source: str = field(compare=False)
    set_aside: tuple[Quote, ...] = field(compare=False)
    _reading: Reading | None = field(compare=False)
    _unrepaired: "CrossSection | None" = field(compare=False)
    _american: Mapping[Quote, Quote] = field(compare=False)
    _written: tuple[tuple[str, str, str, str], ...] | None = field(compare=False)
    _lattice: Lattice | None = field(compare=False)

    def __init__(
        self,
        quotes: Iterable[Sequence[Number]],
        forward: Number,
        discount: Number = 1,
        *,
        weights: Iterable[Number] | None = None,
        labels: Mapping[str, str] | None = None,
        spot: Number | None = None,
    ) -> None:
        read = [_read_quote(row, index) for index, row in enumerate(_listed(quotes))]
        exact = tuple(quote for quote, _ in read)
        forward, discount = _positive(forward, "forward"), _positive(discount, "discount")
        vars(self).update(
            quotes=exact,
            forward=forward,
            discount=discount,
            weights=None if weights is None else _read_weights(weights, len(exact)),
            labels={str(key): str(text) for key, text in (labels or {}).items()},
            spot=None if spot is None else _positive(spot, "spot"),
            caveats=(),
            forward_source="given",
            discount_source="given",
            set_aside=(),
            _reading=None,
            _unrepaired=None,
            _american={},
            _written=tuple(text for _, text in read),
            _lattice=_normalise(exact, forward, discount),
        )

    def __repr__(self) -> str:
        return (
            f"<CrossSection of {len(self.quotes)} quotes, "
            f"forward {written(self.forward)}, discount {written(self.discount)}>"
        )


def lattice(section: CrossSection) -> Lattice:
    """The section's quotes in normalised put terms, as integers.

    A file's section works them out when first asked, since most questions take only some quotes.
    """
    if (found := section._lattice) is None:
        found = _normalise(section.quotes, section.forward, section.discount)
        vars(section).update(_lattice=found)
    return found


def as_quoted(section: CrossSection) -> tuple[tuple[str, str, str, str], ...]:
    """The section's quotes as exact text, with plain decimals spelt as they were given."""
    return section._written or tuple(
        (kind, written(strike), written(bid), written(ask))
        for kind, strike, bid, ask in section.quotes
    )


def spelt(section: CrossSection) -> CrossSection:
    """The section with its quotes' text worked out, for many certificates to share."""
    return amended(section, _written=as_quoted(section))


def reading(section: CrossSection) -> Reading | None:
    """What the section remembers of its file. One that was built by hand has none."""
    return section._reading


def is_outer(section: CrossSection) -> bool:
    """Whether the quotes only bound those of American options, so that no result is sharp."""
    return bool(section._american)


def real_contract(section: CrossSection, quote: Quote) -> Quote:
    """The listed option behind one of the section's quotes: itself, unless that is American."""
    return section._american.get(quote, quote)


def listed_contracts(section: CrossSection) -> tuple[Quote, ...]:
    """The listed options behind the section's quotes."""
    if not is_outer(section):
        return section.quotes
    return tuple(sorted({real_contract(section, quote) for quote in section.quotes}))


def with_quotes(section: CrossSection, quotes: Iterable[Quote]) -> CrossSection:
    """The section's market with other European quotes, which have been validated already."""
    return amended(
        section,
        quotes=tuple(quotes),
        weights=None,
        set_aside=(),
        _unrepaired=None,
        _american={},
        _written=None,
        _lattice=None,
    )


def with_caveats(section: CrossSection, *caveats: Caveat) -> CrossSection:
    """The section with these caveats after its own, and none twice."""
    return amended(section, caveats=tuple(dict.fromkeys((*section.caveats, *caveats))))


def amended(section: CrossSection, **fields: object) -> CrossSection:
    """A copy with these fields replaced. Nothing is read or validated again."""
    copy = object.__new__(CrossSection)
    vars(copy).update(vars(section), labels=dict(section.labels))
    vars(copy).update(fields)
    return copy


def slack_weights(section: CrossSection) -> tuple[Fraction, ...]:
    """The declared weights, or else the paper's."""
    if section.weights is not None:
        return section.weights
    return papers_weights([quote.strike for quote in section.quotes])


def papers_weights(strikes: Sequence[Fraction], count: int | None = None) -> tuple[Fraction, ...]:
    """w_i = 1 / (N n(k_i)), from the paper's appendix. `count` stands in for N."""
    ratios = [strike.as_integer_ratio() for strike in strikes]  # Far quicker to hash.
    at_strike = Counter(ratios)
    weight = {n: Fraction(1, (count or len(at_strike)) * n) for n in set(at_strike.values())}
    return tuple(weight[at_strike[ratio]] for ratio in ratios)


def subset(section: CrossSection, keep: Sequence[int], *, inherit: bool = False) -> CrossSection:
    """The quotes at these positions. With `inherit` they keep their weights in the whole."""
    weights = slack_weights(section) if inherit else section.weights
    quotes = tuple(section.quotes[index] for index in keep)
    return amended(
        section,
        quotes=quotes,
        weights=None if weights is None else tuple(weights[index] for index in keep),
        _unrepaired=None,
        _written=section._written and tuple(section._written[index] for index in keep),
        _lattice=_normalise(quotes, section.forward, section.discount),
    )


def _listed(quotes: Iterable[Sequence[Number]]) -> Iterable[Sequence[Number]]:
    if isinstance(quotes, str | bytes) or hasattr(quotes, "columns"):
        raise InputError("quotes is a file name or a table: read it with tailproof.read_chain")
    if not isinstance(quotes, Iterable):
        raise InputError(f"quotes is {brief(quotes)}: give a list of (type, strike, bid, ask)")
    return quotes


def _read_quote(row: Sequence[Number], index: int) -> tuple[Quote, tuple[str, str, str, str]]:
    place = f"quote {index}"
    if isinstance(row, str | Mapping) or not hasattr(row, "__len__") or len(row) != 4:
        raise InputError(f"{place} is {brief(row)}: give (type, strike, bid, ask)")
    name, *given = row
    kind = _TYPES.get(name.strip().lower()) if isinstance(name, str) else None
    if kind is None:
        raise InputError(f"the type of {place} is {brief(name)}: give 'put' or 'call'")
    strike, strike_text = _read_number(given[0], f"the strike of {place}")
    bid, bid_text = _read_number(given[1], f"the bid of {place}")
    ask, ask_text = _read_number(given[2], f"the ask of {place}")
    if strike.numerator <= 0:
        raise InputError(f"the strike of {place} is {strike_text}: it must be above 0")
    if bid.numerator < 0:
        raise InputError(f"the bid of {place} is {bid_text}: it must be 0 or more")
    if bid > ask:
        raise InputError(
            f"{place} ({kind} {strike_text}) has its bid {bid_text} above its ask {ask_text}: "
            "give (type, strike, bid, ask) in that order, and leave crossed quotes out"
        )
    return Quote(kind, strike, bid, ask), (kind, strike_text, bid_text, ask_text)


def _read_number(value: Number, name: str) -> tuple[Fraction, str]:
    if type(value) is str and len(value) < 40 and _PLAIN_DECIMAL.fullmatch(value):
        whole, _, part = value.partition(".")
        return Fraction(int(whole + part), 10 ** len(part)), value
    exact = rational(value, name)
    return exact, written(exact)


def _positive(value: Number, name: str) -> Fraction:
    exact = rational(value, name)
    if exact <= 0:
        raise InputError(f"{name} is {written(exact)}: it must be above 0")
    return exact


def _read_weights(weights: Iterable[Number], count: int) -> tuple[Fraction, ...]:
    exact = tuple(_positive(weight, f"weight {index}") for index, weight in enumerate(weights))
    if len(exact) != count:
        raise InputError(f"there are {len(exact)} weights for {count} quotes: give one to a quote")
    return exact


def in_whole_numbers(numbers: Iterable[Fraction | None]) -> tuple[int, list[int]]:
    """The least common denominator, and each number times that. A blank counts as 0."""
    ratios = [(0, 1) if number is None else number.as_integer_ratio() for number in numbers]
    tick = lcm(*{denominator for _, denominator in ratios})
    return tick, [numerator * (tick // denominator) for numerator, denominator in ratios]


def in_ticks(quotes: Sequence[Quote]) -> tuple[int, list[tuple[bool, int, int, int]]]:
    """A common denominator, and each quote as (is a call, strike, bid, ask) times that."""
    tick, whole = in_whole_numbers(number for quote in quotes for number in quote[1:])
    calls = [quote.type == "call" for quote in quotes]
    return tick, list(zip(calls, whole[::3], whole[1::3], whole[2::3], strict=True))


def _normalise(quotes: Sequence[Quote], forward: Fraction, discount: Fraction) -> Lattice:
    """Divide strikes by F and prices by D F, and turn calls into puts by parity."""
    tick, whole = in_ticks(quotes)
    unit = tick * forward.numerator * discount.numerator
    per_strike = forward.denominator * discount.numerator
    per_price = forward.denominator * discount.denominator
    rows = []
    for index, (is_call, strike, bid, ask) in enumerate(whole):
        k = strike * per_strike
        parity = k - unit if is_call else 0
        rows.append((k, bid * per_price + parity, ask * per_price + parity, index))
    rows.sort()
    return Lattice(unit, rows)
