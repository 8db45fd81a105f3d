"""The description of a tail's quantile and mean, as VaR and expected shortfall, with the band."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from tailproof._exact.numbers import decimal, interval, written
from tailproof._exact.polygon import Range
from tailproof._exact.quotes import Quote
from tailproof.api.risk_answers import TailRisk
from tailproof.api.risk_questions import with_band
from tailproof.plain_text import counted, figure
from tailproof.render.describe.constrained import (
    describe_nothing_fits,
    premise_blocks,
    premise_notes,
    ranged_data,
    standing,
)
from tailproof.render.description import Block, Description
from tailproof.render.json_values import lower, quoted, span, upper
from tailproof.render.wording import between, contract, headline, scaled

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_NAMED = 5


def describe(result: TailRisk) -> Description:
    if result.arbitrage is not None:
        return describe_nothing_fits(result, _data(result))
    assert result.var_range and result.expected_shortfall_range
    (status, tone), outside = standing(result), result.curve_outside
    subject = f"Risk in the {result.side} {written(100 * result.share)}% tail"
    position = "long" if result.side == "lower" else "short"

    def draw() -> "Figure":
        from tailproof.render.plots.band import band_figure

        return band_figure(with_band(result))

    opening = "YOUR CURVE DOES NOT FIT THE QUOTES. " if outside else ""
    return Description(
        title=f"{subject}: {status}",
        tone="no" if outside else tone,
        headline=opening + headline(subject, status, result.caveats),
        answer=f"To a {position} position, from the {result.base} of {figure(result.base_level)}, "
        f"the risk-neutral VaR at expiry is {between(result.var_range, 1)} index points, and the "
        f"expected shortfall is {between(result.expected_shortfall_range, 1)}.",
        caveats=result.caveats,
        notes=[
            _curve_note(result),
            *premise_notes(result),
            *_sharpness(result),
            _reach_note(result),
        ],
        blocks=[
            _ranges_block(result),
            *_curve_blocks(result),
            _binding_block(result),
            *premise_blocks(result),
            *_band_blocks(result),
        ],
        data=_data(result),
        certificate=result.certificate,
        draw=draw,
        caption="The CDF of every distribution that fits lies in the band. It is proved at each "
        "step, and holds between steps because a CDF never falls.",
    )


def _data(result: TailRisk) -> dict[str, object]:
    outside = set(result.curve_outside)
    curve = [
        {"level": quoted(x), "probability": quoted(p), "outside": (x, p) in outside}
        for x, p in result.curve
    ]
    return {
        "status": result.status,
        "share": result.share,
        "side": result.side,
        "base": result.base,
        "base_level": quoted(result.base_level),
        "quantile_range": span(result.quantile_range),
        "tail_mean_range": span(result.tail_mean_range),
        "var_range": span(result.var_range),
        "expected_shortfall_range": span(result.expected_shortfall_range),
        "quantile_reached": result.quantile_reached,
        "tail_mean_reached": result.tail_mean_reached,
        "binding": result.binding,
        "band": [
            {"level": quoted(level), "lower": lower(least), "upper": upper(greatest)}
            for level, least, greatest in result.band
        ],
        "curve": curve,
        **ranged_data(result),
    }


def _ranges_block(result: TailRisk) -> Block:
    ranges = {
        "VaR": result.var_range,
        "expected shortfall": result.expected_shortfall_range,
        "quantile": result.quantile_range,
        "mean over the tail": result.tail_mean_range,
    }
    percent = 100 / result.base_level
    return Block(
        "Ranges at expiry, risk-neutral and rounded outward",
        header=("", "index points", f"percent of the {result.base}"),
        rows=[(name, scaled(x, 1), scaled(x, percent)) for name, x in ranges.items() if x],
    )


def _sharpness(result: TailRisk) -> Iterator[str]:
    """Just what the certificate shows of each range's ends."""
    if result.status == "outer":
        return
    fits = "fits the quotes" if result.budget is None else "is within the budget"
    if result.quantile_reached is None:
        yield "Only limits of distributions are within the budget, so none is shown at either end."
    elif gap := _gap(result.quantile_range, result.quantile_reached):
        yield f"At each end of its range, a distribution that {fits} has a quantile within {gap}."
    else:
        yield f"Each end of the quantile's range is a quantile of a real distribution that {fits}."
    if gap := _gap(result.tail_mean_range, result.tail_mean_reached):
        yield f"The range of the tail's mean may be too wide, by at most {gap} at either end."


def _reach_note(result: TailRisk) -> str | None:
    assert result.quantile_range
    strikes = [quote.strike for quote in result.section.quotes]
    low, high = result.quantile_range
    if not strikes or min(strikes) <= low <= high <= max(strikes):
        return None
    return "The quantile's range reaches beyond the strikes used, where the quotes say little."


def _gap(outer: Range | None, inner: Range | None) -> str | None:
    if outer is None or inner is None or outer == inner:
        return None
    return f"{decimal(max(inner[0] - outer[0], outer[1] - inner[1]), 1, 'up')} index points"


def _binding_block(result: TailRisk) -> Block:
    names = {"quantile": "quantile", "tail_mean": "mean over the tail"}
    rows = [
        (f"{end} {names[key]}", _named(quotes))
        for key, both in result.binding.items()
        for end, quotes in zip(("least", "greatest"), both, strict=True)
    ]
    return Block("The quotes that each end's proof trades", rows=rows)


def _named(quotes: Sequence[Quote]) -> str:
    if len(quotes) <= _MOST_NAMED:
        return ", ".join(map(contract, quotes)) or "none"
    return f"{len(quotes)}, from the {contract(quotes[0])} to the {contract(quotes[-1])}"


def _curve_note(result: TailRisk) -> str | None:
    if not result.curve:
        return None
    points = counted(len(result.curve), "point")
    if outside := result.curve_outside:
        return f"Taken exactly as written, it is outside the band at {len(outside)} of {points}."
    return (
        f"Your curve is inside the band at {points} of {len(result.curve):,}. Each point is "
        "possible alone; whether they are all possible together is a question for an audit."
    )


def _curve_blocks(result: TailRisk) -> Iterator[Block]:
    allowed = {level: (least, greatest) for level, least, greatest in result.band}

    def miss(point: tuple[Fraction, Fraction]) -> Fraction:
        least, greatest = allowed[point[0]]
        return max(least - point[1], point[1] - greatest)

    rows = [
        (figure(x), figure(p), interval(*allowed[x]), figure(miss((x, p)), 3))
        for x, p in sorted(result.curve_outside, key=miss, reverse=True)
    ]
    if rows:
        header = "level", "your curve", "the band", "miss"
        yield Block("Where your curve is outside the band, worst first", header=header, rows=rows)


def _band_blocks(result: TailRisk) -> Iterator[Block]:
    if result.band:
        yield Block(
            f"The band at {counted(len(result.band), 'level')}, rounded outward",
            header=("level", "probability of ending at or below"),
            rows=[(figure(level), interval(least, most)) for level, least, most in result.band],
        )
