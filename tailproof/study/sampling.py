"""Which cross sections of a period enter the study: the paper's sampling and its tie rules."""

import datetime
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import written
from tailproof._exact.quotes import (
    Caveat,
    CrossSection,
    Quote,
    amended,
    listed_contracts,
    with_caveats,
)
from tailproof._exact.selection import select
from tailproof.chains.chain_section import ChainSection, Unusable
from tailproof.chains.layout.raw_section import RawSection
from tailproof.chains.options import ChainOptions
from tailproof.chains.reading import prepare
from tailproof.study.design import LONG, Design, Horizon
from tailproof.study.records import Examined, Outcome

NO_EXPIRY = "no eligible {} expiry that day"
AMBIGUOUS = "ambiguous"
"""The label of a certificate whose contract is in doubt."""

_WEEKDAYS = 2, 1, 0, 3, 4  # Wednesday, and then Tuesday, Monday, Thursday and Friday.


@dataclass(frozen=True, kw_only=True)
class Sample:
    """A sampled cross section. One that is not `main` serves the long-maturity check alone."""

    section: CrossSection
    contract: ChainSection | None  # What was read, which a stored study no longer has.
    date: datetime.date
    expiry: datetime.date
    root: str | None
    horizon: Horizon
    ambiguous: bool
    main: bool = True

    @cached_property
    def wing(self) -> CrossSection:
        return select(self.section, "wing")


class Sampler:
    """Samples one period. It prepares no more than it must, and notes each one it turns down."""

    def __init__(self, design: Design, options: ChainOptions) -> None:
        self.design, self.options = design, options
        self.rejected: list[Examined] = []

    def sample(self, raws: Sequence[RawSection]) -> list[Sample]:
        """The samples of a period, whose sections come in order of date, expiry and root."""
        if self.design.sampling == "weekly":
            return self._week(raws)
        found = (
            self._eligible(contract, horizon)
            for contract in _runs(raws, lambda raw: raw.root)
            for horizon in self.design.horizons
            if horizon.covers(_days(contract[0]))
        )
        return [sample for sample in found if sample]

    def _week(self, raws: Sequence[RawSection]) -> list[Sample]:
        for weekday in _WEEKDAYS:
            day = [raw for raw in raws if raw.date and raw.date.weekday() == weekday]
            if day and (samples := self._day(day)):
                extra = "long" in self.design.robustness and LONG not in self.design.horizons
                long = self._nearest(day, LONG) if extra else None
                return [*samples, replace(long, main=False)] if long else samples
        if not self.rejected:
            self.rejected.append(_of_day(raws[0], "the weekly rule takes no Saturday or Sunday"))
        return []

    def _day(self, day: Sequence[RawSection]) -> list[Sample]:
        """A sample for each horizon, or none at all."""
        samples = []
        for horizon in self.design.horizons:
            sample = self._nearest(day, horizon)
            if sample is None:
                self.rejected.append(_of_day(day[0], NO_EXPIRY.format(horizon.name)))
                return []
            samples.append(sample)
        return samples

    def _nearest(self, day: Sequence[RawSection], horizon: Horizon) -> Sample | None:
        """The eligible expiry closest to the horizon's target. A tie goes to the earlier."""
        expiries = _runs((raw for raw in day if horizon.covers(_days(raw))), _days)
        expiries.sort(key=lambda raws: (abs(_days(raws[0]) - horizon.target), _days(raws[0])))
        return next(filter(None, (self._eligible(raws, horizon) for raws in expiries)), None)

    def _eligible(self, raws: Sequence[RawSection], horizon: Horizon) -> Sample | None:
        """One of the sections of a date and expiry, if its wing has enough strikes."""
        contracts = self._contracts(raws)
        date, expiry = raws[0].date, raws[0].expiry
        if not (contracts and date and expiry):
            return None
        chosen, *rivals = contracts
        sample = Sample(
            section=with_caveats(chosen.section, *(_rival_caveat(chosen, x) for x in rivals)),
            contract=chosen,
            date=date,
            expiry=expiry,
            root=chosen.root,
            horizon=horizon,
            ambiguous=False,
        )
        wing = listed_contracts(sample.wing)
        strikes = len({put.strike.as_integer_ratio() for put in wing})  # Quicker to hash.
        if strikes < self.design.min_strikes:
            reason = f"{strikes} put strikes in the wing, of {self.design.min_strikes} needed"
            self.rejected += [examined(loaded, "ineligible", reason) for loaded in contracts]
            return None
        reason = f"{chosen.root or 'another cross section'} is used for this date and expiry"
        self.rejected += [examined(loaded, "ineligible", reason) for loaded in rivals]
        two_prices = strikes < len(wing) and strikes < len(set(wing))
        if not rivals and (not two_prices or _has_symbols(raws)):
            return sample
        section = amended(sample.section, labels={**sample.section.labels, AMBIGUOUS: "true"})
        return replace(sample, section=section, ambiguous=True)

    def _contracts(self, raws: Iterable[RawSection]) -> list[ChainSection]:
        """Those with a put in the wing, the fullest first. A copy in another file counts once."""
        prepared = [loaded for loaded in map(self._prepared, raws) if loaded]
        if len(prepared) < 2:
            return prepared
        sized = [(len(_wing(x)), x) for x in {(x.root, x.section): x for x in prepared}.values()]
        sized.sort(key=lambda pair: (-pair[0], pair[1].root or "", pair[1].section.quotes))
        self.rejected += [
            examined(x, "ineligible", "no put in the wing") for n, x in sized if not n
        ]
        return [loaded for size, loaded in sized if size]

    def _prepared(self, raw: RawSection) -> ChainSection | None:
        try:
            loaded = prepare(raw, self.options)
        except Exception as error:  # One bad cross section must not stop the rest.
            self.rejected.append(examined(raw, *blame(error)))
            return None
        if isinstance(loaded, Unusable):
            self.rejected.append(examined(loaded, "unusable", loaded.reason))
            return None
        return loaded


def examined(
    source: RawSection | Unusable | ChainSection | Sample, outcome: Outcome, reason: str = ""
) -> Examined:
    """The record of a cross section, with all that was assumed if it got as far as loading."""
    date, expiry = (day.isoformat() if day else None for day in (source.date, source.expiry))
    record = Examined(date=date, expiry=expiry, root=source.root, outcome=outcome, reason=reason)
    if isinstance(source, ChainSection | Unusable):
        dropped = "; ".join(f"{count} {why}" for why, count in source.dropped.items())
        record = replace(record, dropped=dropped, notices=source.notices)
    if not isinstance(source, ChainSection):
        return record
    return replace(
        record,
        forward=written(source.section.forward),
        forward_source=source.forward_source,
        discount=written(source.section.discount),
        discount_source=source.discount_source,
        filters="; ".join(source.filters),
    )


def blame(error: Exception) -> tuple[Outcome, str]:
    """Whether the input is at fault or tailproof is, and how."""
    return ("unusable", str(error)) if isinstance(error, InputError) else ("failed", repr(error))


def _wing(loaded: ChainSection) -> tuple[Quote, ...]:
    return listed_contracts(select(loaded.section, "wing"))


def _rival_caveat(chosen: ChainSection, rival: ChainSection) -> Caveat:
    outcome = "The fuller wing is used alone, and kept out of the primary sample"
    if rival.root == chosen.root:
        return Caveat("snapshot", f"two files quote it differently. {outcome}: give only one")
    roots = " and ".join(loaded.root or "one with no name" for loaded in (chosen, rival))
    return Caveat("root", f"the roots {roots} share the expiry. {outcome}: --root chooses one")


def _has_symbols(raws: Iterable[RawSection]) -> bool:
    """Without them, two prices at one strike may well be two contracts on one underlying."""
    return all("symbol" in raw.spelling.fields for raw in raws)


def _of_day(raw: RawSection, reason: str) -> Examined:
    return replace(examined(raw, "ineligible", reason), expiry=None, root=None)


def _days(raw: RawSection) -> int:
    return raw.days or 0


def _runs(
    raws: Iterable[RawSection], key: Callable[[RawSection], object]
) -> list[list[RawSection]]:
    return [list(run) for _, run in groupby(raws, key)]
