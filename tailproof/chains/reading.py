"""From a file to cross sections that are ready for a question, each with its caveats."""

import warnings
from dataclasses import replace
from fractions import Fraction
from typing import Unpack

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import written
from tailproof._exact.quotes import CrossSection, Quote, amended, with_caveats
from tailproof.chains.chain_file import open_chain
from tailproof.chains.chain_section import ChainSection, Unusable
from tailproof.chains.layout.choosing import only
from tailproof.chains.layout.raw_section import RawSection
from tailproof.chains.market import faults
from tailproof.chains.market.forward_and_discount import ForwardAndDiscount
from tailproof.chains.market.screening import Screened, filters, screen
from tailproof.chains.options import ChainKeywords, ChainOptions, check_keywords
from tailproof.chains.parsed_options import ParsedOptions, read_options
from tailproof.tables.source import Source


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
    carry = ForwardAndDiscount(found, asked)
    discount = carry.discount()
    forward = carry.forward(discount.value)
    faults.drop_before_split(found, forward.value)
    named = {"date": raw.date, "expiry": raw.expiry, "root": raw.root, "snapshot": found.snapshot}
    labels = {key: str(value) for key, value in named.items() if value}
    section = CrossSection(found.kept, forward.value, discount.value, labels=labels)
    return ChainSection(
        section=amended(with_caveats(section, *raw.caveats), _as_read=True),
        date=raw.date,
        expiry=raw.expiry,
        days=raw.days,
        root=raw.root,
        forward_source=forward.source,
        discount_source=discount.source,
        forward_estimated=forward.estimated,
        filters=filters(raw, asked),
        dropped=found.reasons,
        notices=(*found.notices, *faults.warnings_about(found)),
    )


def _chosen(source: Source, options: ChainOptions) -> RawSection:
    with open_chain(source, options) as chain:
        return chain.raw(only(chain.entries))


def load(source: Source, options: ChainOptions) -> ChainSection:
    """The one cross section that the options choose."""
    loaded = prepare(_chosen(source, options), options)
    if isinstance(loaded, Unusable):
        raise InputError(loaded.reason)
    return loaded


def listed_quotes(source: Source, options: ChainOptions) -> tuple[Quote, ...]:
    """The chosen cross section's well-formed quotes, whatever their volume. It needs no forward."""
    everything = replace(read_options(options), min_volume=Fraction(0))
    return tuple(screen(_chosen(source, options), options, everything).sound)


def read_chain(source: Source, **options: Unpack[ChainKeywords]) -> CrossSection:
    """Read one cross section from a path, an open file, or a pandas or polars frame.

    The keywords are the flags of `tailproof inspect`, with underscores. A forward or discount that
    was not given, and each fault of the file, is reported with `warnings.warn`.
    """
    check_keywords("read_chain", options)
    loaded = load(source, ChainOptions(**options))
    section = loaded.section
    derived = [
        f"the {name} is {written(value)}: {origin}"
        for name, value, origin, given in (
            ("forward", section.forward, loaded.forward_source, ()),
            ("discount", section.discount, loaded.discount_source, ("rate", "zero_curve")),
        )
        if origin != "given" and all(options.get(key) is None for key in given)
    ]
    for notice in (*loaded.notices, *derived):
        warnings.warn(notice, stacklevel=2)
    return section
