"""From a file to cross sections that are ready for a question, each with its caveats."""

import warnings
from collections.abc import Iterator
from typing import Unpack

from tailproof._exact.american import as_american
from tailproof._exact.conflicts import without_conflicts
from tailproof._exact.errors import InputError
from tailproof._exact.numbers import written
from tailproof._exact.quotes import CrossSection, Reading, amended, with_caveats, with_quotes
from tailproof.chains.chain_file import open_chain, raw_sections
from tailproof.chains.chain_section import ChainSection, Unusable
from tailproof.chains.layout.choosing import only
from tailproof.chains.layout.raw_section import RawSection
from tailproof.chains.market import faults
from tailproof.chains.market.screening import Screened, filters, screen
from tailproof.chains.market.settling import Settled, settle
from tailproof.chains.options import ChainKeywords, ChainOptions, check_keywords
from tailproof.chains.parsed_options import ParsedOptions, read_options
from tailproof.chains.python_words import caveats_in_python, in_python, python_errors
from tailproof.plain_text import counted
from tailproof.tables.source import Source

_MOST_LISTED = 10


def prepare(raw: RawSection, options: ChainOptions) -> ChainSection | Unusable:
    """Filter a raw section's quotes and settle its forward and discount."""
    asked, found = read_options(options), None
    try:
        found = screen(raw, options, asked)
        return _settled(found, asked)
    except InputError as error:
        return Unusable(
            date=raw.date,
            expiry=raw.expiry,
            root=raw.root,
            reason=str(error),
            dropped=found.reasons if found else {"unread": len(raw.rows)},
            notices=tuple(found.notices if found else raw.notices),
        )


def _settled(found: Screened, asked: ParsedOptions) -> ChainSection:
    raw = found.raw
    faults.refuse_expired(found)
    faults.refuse_dead_market(found)
    faults.refuse_merged_markets(found)
    settled = settle(found, asked)
    section = _cross_section(found, settled, asked)
    return ChainSection(
        section=section,
        date=raw.date,
        expiry=raw.expiry,
        days=raw.days,
        root=raw.root,
        forward_source=section.forward_source,
        discount_source=section.discount_source,
        forward_estimated=settled.forward_is_doubtful,
        filters=filters(raw, asked),
        dropped=found.reasons,
        notices=(*found.notices, *faults.warnings_about(found)),
    )


def _cross_section(found: Screened, settled: Settled, asked: ParsedOptions) -> CrossSection:
    raw, market, traded = found.raw, settled.market, tuple(found.kept)
    named = {"date": raw.date, "expiry": raw.expiry, "root": raw.root, "snapshot": found.snapshot}
    labels = {key: str(value) for key, value in named.items() if value}
    if settled.converted:
        labels["exercise"] = "american"
    unquoted = CrossSection(
        (), market.forward.value, market.discount.value, labels=labels, spot=market.spot
    )
    section = with_quotes(unquoted, traded)
    source = Reading(
        traded=traded,
        untraded=tuple(found.untraded),
        american=settled.converted,
        drop_conflicts=asked.drop_conflicts,
        parity=settled.parity_range,
    )
    section = amended(
        as_american(section, traded) if settled.converted else section,
        forward_source=market.forward.source,
        discount_source=market.discount.source,
        _reading=source,
    )
    of_quotes = *faults.duplicate_caveats(found), *faults.volume_caveats(found)
    section = with_caveats(section, *raw.caveats, *settled.caveats, *of_quotes)
    return without_conflicts(section) if asked.drop_conflicts else section


def _chosen(source: Source, options: ChainOptions) -> RawSection:
    with open_chain(source, options) as chain:
        return chain.raw(only(chain.entries))


def load(source: Source, options: ChainOptions) -> ChainSection:
    """The one cross section that the options choose."""
    loaded = prepare(_chosen(source, options), options)
    if isinstance(loaded, Unusable):
        raise InputError(loaded.reason)
    return loaded


def read_chain(source: Source, **options: Unpack[ChainKeywords]) -> CrossSection:
    """Read one cross section from a path, an open file, or a pandas or polars frame.

    The keywords are the flags of `tailproof inspect`, with underscores. A forward or discount that
    was not given, each fault of the file, and each of the section's `caveats` is reported with
    `warnings.warn`.
    """
    check_keywords("read_chain", options)
    with python_errors():
        loaded = load(source, ChainOptions(**options))
    section = _for_python(loaded)
    derived = [
        f"the {name} is {written(value)}: {origin}"
        for name, value, origin, given in (
            ("forward", section.forward, loaded.forward_source, ()),
            ("discount", section.discount, loaded.discount_source, ("rate", "zero_curve")),
        )
        if origin != "given" and all(options.get(key) is None for key in given)
    ]
    for notice in (*loaded.notices, *derived, *(caveat.message for caveat in section.caveats)):
        warnings.warn(in_python(notice), stacklevel=2)
    return section


def read_chains(source: Source, **options: Unpack[ChainKeywords]) -> Iterator[CrossSection]:
    """Each cross section of a panel, in order of date, expiry and root.

    The keywords are those of `read_chain`. A section's `labels` name it, and its `forward_source`,
    `discount_source` and `caveats` stand in for warnings. There is one warning, at the end, if any
    section could not be used, and an InputError if none could.
    """
    check_keywords("read_chains", options)
    return _each_usable(source, ChainOptions(**options))


def _each_usable(source: Source, options: ChainOptions) -> Iterator[CrossSection]:
    count, unusable = 0, []
    with python_errors():
        for raw in raw_sections(source, options):
            count += 1
            loaded = prepare(raw, options)
            if isinstance(loaded, Unusable):
                named = (loaded.root, loaded.date, loaded.expiry and f"expiring {loaded.expiry}")
                name = " ".join(str(part) for part in named if part) or "the file"
                unusable.append(in_python(f"{name}: {loaded.reason}"))
            else:
                yield _for_python(loaded)
    if not unusable:
        return
    more = [f"and {len(unusable) - _MOST_LISTED:,} more"] * (len(unusable) > _MOST_LISTED)
    lead = f"{len(unusable):,} of {counted(count, 'cross section')} cannot be used"
    message = "\n  ".join([f"{lead}:", *unusable[:_MOST_LISTED], *more])
    if len(unusable) == count:
        raise InputError(message)
    warnings.warn(message, stacklevel=2)


def _for_python(loaded: ChainSection) -> CrossSection:
    return amended(loaded.section, caveats=caveats_in_python(loaded.section.caveats))
