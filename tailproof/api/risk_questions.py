"""`tail_risk`: the ranges of VaR and expected shortfall, and the band of the CDF."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from numbers import Integral
from os import PathLike
from typing import TypeAlias, cast

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Progress, quiet
from tailproof._exact.numbers import Number, brief, proportion, rational, written
from tailproof._exact.payoffs.claims import End
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.payoff import single
from tailproof._exact.payoffs.rows import Quantile, TailMean
from tailproof._exact.polygon import Range
from tailproof._exact.quotes import Caveat, CrossSection, Quote, amended, real_contract
from tailproof._exact.risk import closed_form
from tailproof._exact.risk.found import Ends, bounds_of
from tailproof._exact.risk.levels import band_levels
from tailproof._verify.certified_risk import prove_ranges
from tailproof.api.constraints import Interval, constraints_from, with_unit_caveat
from tailproof.api.payoff_questions import heeded, nothing_fits, premises_of
from tailproof.api.risk_answers import Base, Points, Side, TailRisk
from tailproof.chains.left_out import left_out_caveats
from tailproof.chains.python_words import python_errors
from tailproof.tables.curve_table import read_curve_table
from tailproof.tables.source import OneSource

Band: TypeAlias = bool | int | Iterable[Number]
Curve: TypeAlias = Iterable[Sequence[Number]] | Callable[[float], Number] | OneSource

BAND_LEVELS, MOST_LEVELS = 200, 20_000
_NO_PROBABILITY = Fraction(3, 2)
"""A curve's value up to this is judged as it stands, and one above it is surely in percent."""


@dataclass(frozen=True)
class RiskQuestion:
    """What is asked, once it has been read. `levels` are the band's, in rising order."""

    share: Fraction
    side: Side
    base: Base
    levels: tuple[Fraction, ...] = ()
    curve: Points = ()

    @property
    def quantities(self) -> tuple[Quantile, TailMean]:
        below = self.share if self.side == "lower" else 1 - self.share
        return Quantile(below), TailMean(self.share, self.side)


def tail_risk(
    section: CrossSection,
    share: Number = "5%",
    *,
    side: Side = "lower",
    base: Base = "forward",
    band: Band = False,
    curve: Curve | None = None,
    given: Iterable[Interval] = (),
    budget: Number | None = None,
    support_cap: Number | None = None,
    strict: bool = False,
    progress: Progress = quiet,
) -> TailRisk:
    """The ranges of the quantile and of the mean of the tail that holds this share of the mass.

    `side` picks the tail, and `base` the level from which VaR and expected shortfall are measured.
    `band` adds the range of the CDF: at 200 levels if True, at so many, or at the levels listed.
    `curve` is a CDF of your own to hold to the band: (level, probability) points, a file or a frame
    of them, or a function.
    The other keywords, and the choice of quotes, are those of `price_range`.

    >>> section = CrossSection([("put", 80, 1, 2), ("put", 100, 6, 7)], forward=100)
    >>> risk = tail_risk(section, "10%")
    >>> risk.quantile_range, risk.expected_shortfall_range
    ((Fraction(60, 1), Fraction(880, 9)), (Fraction(1320, 79), Fraction(40, 1)))
    """
    tail = read_share(share, "share")
    if side not in ("lower", "upper"):
        raise InputError(f"side is {brief(side)}: give 'lower' or 'upper'")
    if base not in ("forward", "spot"):
        raise InputError(f"base is {brief(base)}: give 'forward' or 'spot'")
    constraints = constraints_from(section, budget, support_cap, given, progress)
    with python_errors():
        question = risk_question(constraints.section, tail, side, base, band, curve)
        constraints = with_risk_caveats(constraints, question)
    return risk_of(heeded(constraints, strict), question, progress)


def read_share(share: Number, name: str) -> Fraction:
    value = proportion(share, name)
    if not 0 < value < 1:
        raise InputError(
            f"{name} is {written(value)}: it is a probability, strictly between 0 and 1, "
            "such as 0.05 or 5%"
        )
    return value


def risk_question(
    section: CrossSection, share: Fraction, side: Side, base: Base, band: Band, curve: Curve | None
) -> RiskQuestion:
    """Read the band and the curve. A curve brings the band, and adds its own levels to it."""
    if base == "spot" and section.spot is None:
        raise InputError(
            "losses from the spot need the spot, which is not known: give --spot when the quotes "
            "are read, or measure from the forward"
        )
    levels = _read_band(section, True if curve is not None and band is False else band)
    points: Points = ()
    if callable(curve):
        points = _read_curve((level, curve(float(level))) for level in levels)
    elif isinstance(curve, str | PathLike) or hasattr(curve, "columns"):
        points = _read_curve(read_curve_table(cast(OneSource, curve)))
    elif curve is not None:
        points = _read_curve(curve)
    asked = sorted({*levels, *(level for level, _ in points)})
    if len(asked) > MOST_LEVELS:
        raise InputError(
            f"the band and the curve have {len(asked):,} levels: keep them to {MOST_LEVELS:,}"
        )
    return RiskQuestion(share, side, base, tuple(asked), points)


def with_risk_caveats(constraints: Constraints, question: RiskQuestion) -> Constraints:
    """The section's caveats, and those that depend on what is asked."""
    highest = [level for level, _ in question.curve[-1:]] or question.levels[-1:]
    constraints = with_unit_caveat(constraints, [single("at_or_below", x) for x in highest])
    section, share = constraints.section, question.share

    def ranges_of(quotes: CrossSection) -> dict[str, Range] | None:
        """The searches are too slow to repeat, and more quotes would change a budget's weights."""
        if not closed_form.applies(constraints):
            return None
        fuller = replace(constraints, section=quotes)
        ranges = map(bounds_of, prove_ranges(fuller, question.quantities).ranges)
        return dict(zip(("the quantile", "the tail's mean"), ranges, strict=False)) or None

    caveats = left_out_caveats(section, ranges_of)
    if 2 * share > 1:
        message = (
            f"The tail is taken to hold {written(100 * share)}% of the probability. If that is a "
            f"VaR's confidence, the tail's share is {written(100 - 100 * share)}%."
        )
        caveats.append(Caveat("units", message))
    every = tuple(dict.fromkeys([*section.caveats, *caveats]))
    return replace(constraints, section=amended(section, caveats=every))


def risk_of(constraints: Constraints, question: RiskQuestion, progress: Progress) -> TailRisk:
    """`tail_risk` on arguments that have been read."""
    share, side, section = question.share, question.side, constraints.section
    proved = prove_ranges(constraints, question.quantities, question.levels, progress=progress)
    premises = premises_of(constraints, proved.exclusions, proved.certificate)
    premises |= {"share": share, "side": side, "base": question.base, "curve": question.curve}
    if proved.arbitrage is not None:
        return TailRisk(**premises | nothing_fits(constraints, premises, proved.arbitrage))
    quantile, tail_mean = proved.ranges
    band = zip(question.levels, map(bounds_of, proved.band), strict=True)
    return TailRisk(
        **premises,
        quantile_range=bounds_of(quantile),
        tail_mean_range=bounds_of(tail_mean),
        quantile_reached=_reached(quantile),
        tail_mean_reached=_reached(tail_mean),
        quantile_distributions=tuple(end.witness.atoms for end in quantile if end.witness),
        binding={
            name: tuple(_traded(section, end) for end in ends)
            for name, ends in (("quantile", quantile), ("tail_mean", tail_mean))
        },
        band=tuple((level, *ends) for level, ends in band),
    )


def with_band(result: TailRisk) -> TailRisk:
    """The result with a band to draw, which is proved and checked like the rest."""
    if result.band or result.arbitrage is not None:
        return result
    levels = band_levels(result.section, BAND_LEVELS)
    ranges = map(bounds_of, prove_ranges(result._constraints, (), levels).band)
    return replace(result, band=tuple((x, *ends) for x, ends in zip(levels, ranges, strict=True)))


def _reached(ends: Ends) -> Range | None:
    lower, upper = ends
    if lower.reached is None or upper.reached is None:
        return None
    return min(lower.reached, upper.reached), max(lower.reached, upper.reached)


def _traded(section: CrossSection, end: End) -> tuple[Quote, ...]:
    held = {index for hedge in end.hedges for index, _ in hedge.positions}
    quotes = {real_contract(section, section.quotes[index]) for index in held}
    return tuple(sorted(quotes, key=lambda quote: (quote.strike, quote)))


def _read_band(section: CrossSection, band: Band) -> list[Fraction]:
    if isinstance(band, bool):
        return band_levels(section, BAND_LEVELS) if band else []
    if isinstance(band, Integral):
        if not 1 <= int(band) <= MOST_LEVELS:
            raise InputError(f"--band is {band}: give a count of levels from 1 to {MOST_LEVELS}")
        return band_levels(section, int(band))
    if isinstance(band, str) or not isinstance(band, Iterable):
        raise InputError(f"band is {brief(band)}: give True, a count of levels, or a list of them")
    return [_read_level(level, f"band[{index}]") for index, level in enumerate(band)]


def _read_curve(curve: object) -> Points:
    remedy = "give a list or a table of (level, probability), or a function of the level"
    if isinstance(curve, bytes) or not isinstance(curve, Iterable):
        raise InputError(f"curve is {brief(curve)}: {remedy}")
    points = []
    for index, point in enumerate(curve):
        if isinstance(point, str) or not hasattr(point, "__len__") or len(point) != 2:
            raise InputError(f"curve[{index}] is {brief(point)}: {remedy}")
        level = _read_level(point[0], "a level of the curve")
        value = proportion(point[1], f"the curve's probability at {written(level)}")
        if value > _NO_PROBABILITY:
            raise InputError(
                f"the curve's probability at {written(level)} is {written(value)}: "
                "give fractions of 1, or write % after each"
            )
        points.append((level, value))
    if not points:
        raise InputError("the curve has no point: give at least one level and its probability")
    return tuple(sorted(points))


def _read_level(level: Number, name: str) -> Fraction:
    value = rational(level, name)
    if value < 0:
        raise InputError(f"{name} is {written(value)}: give 0 or more, in index points")
    return value
