"""A study's manifest in words and in the paper's tables, for the terminal and for the page."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor
from typing import TYPE_CHECKING, NamedTuple

from tailproof._exact.certificate import Json
from tailproof._exact.numbers import decimal
from tailproof._exact.quotes import Caveat
from tailproof.plain_text import counted, figure
from tailproof.study.design import HORIZONS
from tailproof.study.specifications import SPECIFICATIONS

if TYPE_CHECKING:
    from tailproof.study.price_grids import GridRow

Row = tuple[str, ...]

_SUBSAMPLES = {"all": "All primary cases", "after calibration": "Excluding calibration dates"}


class Table(NamedTuple):
    title: str
    header: Row
    rows: list[Row]
    note: str
    relaxed: bool = False


def headline(manifest: Json) -> str:
    summary = manifest["summary"]
    first, last = summary["span"]
    when = first if first == last else f"{first} to {last}"
    outer = (
        f" In {counted(manifest['american'], 'case')} the options are American, so the regions "
        "are outer bounds, and the areas and gains are those of the bounds."
    )
    return (
        f"{counted(summary['counts']['cases'], 'case')} on {counted(summary['dates'], 'date')}, "
        f"{when}. All {summary['certificates']:,} certificates passed the checker."
    ) + outer * bool(manifest["american"])


def caveats(manifest: Json) -> list[Caveat]:
    return [Caveat(**caveat) for caveat in manifest["caveats"]]


def finding(manifest: Json) -> str:
    ratio = manifest["summary"]["area_ratio"]
    if not ratio["cases"]:
        return "No primary case has an area ratio, so there is no median."
    return (
        f"The median area ratio is {_point(ratio['median'])}, "
        f"over {counted(ratio['cases'], 'primary case')}."
    )


def warnings(manifest: Json) -> list[str]:
    """What a reader should know before relying on the tables."""
    summary, listing = manifest["summary"], f"sections.{manifest['table_format']}"
    sections, ambiguous = summary["sections"], summary["counts"]["ambiguous"]
    texts = [
        f"{counted(sections[outcome], 'cross section')} {what}: {listing} says why"
        for outcome, what in (("failed", "FAILED, by our fault"), ("unusable", "could not be used"))
        if sections[outcome]
    ]
    if ambiguous:
        texts.append(
            f"contract identity is ambiguous in {counted(ambiguous, 'case')}, left out of the "
            "primary sample: --root chooses one contract"
        )
    for text, count in summary["notices"].items():
        texts.append(text + (f" (and the like in {count - 1:,} more)" if count > 1 else ""))
    if summary["more_notices"]:
        texts.append(f"{listing} has {counted(summary['more_notices'], 'more notice')}")
    return texts


def settings(manifest: Json) -> list[tuple[str, str]]:
    """(topic, what was assumed), for everything that the study rests on and does not prove."""
    design, summary = manifest["design"], manifest["summary"]
    inference, files = manifest["inference"], manifest["files"]
    weekly = f"one date a week, Wednesday first ({summary['wednesdays']:,} of {summary['dates']:,})"
    sections = ", ".join(f"{n:,} {outcome}" for outcome, n in summary["sections"].items() if n)
    until = inference["calibrate_until"]
    return [
        ("files", ", ".join(files[:6]) + (f" and {len(files) - 6:,} more" if files[6:] else "")),
        ("sampling", weekly if design["sampling"] == "weekly" else "every date and expiry"),
        ("horizons", ", ".join(map(_horizon, design["horizons"]))),
        ("wing", f"at least {design['min_strikes']} put strikes, log-moneyness -0.35 to 0.05"),
        (
            "sections",
            f"{manifest['sections_read']:,} read, {manifest['sections_outside']:,} in no horizon; "
            f"of those examined, {sections}",
        ),
        ("forwards", f"sections.{manifest['table_format']} has each, with the quotes dropped"),
        ("budget", design["budget"] + (f", calibrated on dates to {until}" if until else "")),
        ("areas", f"where p >= {design['p0']}"),
        ("bootstrap", f"{counted(inference['draws'], 'draw')}, seed {inference['seed']}"),
    ]


def tables(manifest: Json, grids: "Sequence[GridRow]" = ()) -> list[Table]:
    """Those that have any rows. A relaxed result is never in a table of sharp ones."""
    summary, budget = manifest["summary"], manifest["design"]["budget"]
    outer = f"Outer regions of infeasible quotes, under the common budget of {budget}."
    found = [
        _counts(summary, bool(manifest["american"])),
        _gains(summary["primary"], "Gain from the complete put wing, primary sample"),
        _widths(summary["primary"], "The complete put wing, primary sample"),
        _subsamples(summary),
        _gains(summary["relaxed"], "RELAXED: gain from the complete put wing", outer),
        _widths(summary["relaxed"], "RELAXED: the complete put wing", outer),
        _robustness(summary, manifest["design"]["robustness_every"]),
        _price_grids(grids),
    ]
    return [table for table in found if table.rows]


def _counts(summary: Json, american: bool) -> Table:
    counts, margin = summary["counts"], summary["least_margin"]
    least = f"; the least margin is {figure(Fraction(margin), 3)}" if margin else ""
    meanings = {
        "feasible": "a distribution fits every quote of the wing",
        "interior": f"feasible, strictly inside every quote{least}",
        "boundary": "feasible, with no margin",
        "relaxed": "infeasible; solved under the common budget",
        "beyond_budget": "infeasible even under the budget",
        "ambiguous": "more than one contract may be quoted",
        "primary": "interior and not ambiguous",
        "degenerate": "primary, but with no area ratio",
    }
    rows: list[Row] = [
        (
            name.replace("_", " "),
            f"{counts[name]:,}",
            _fixed(round(Fraction(10_000 * counts[name], counts["cases"])), 2) + "%",
            meaning,
        )
        for name, meaning in meanings.items()
    ]
    note = "For American options, the quotes meant are the looser European ones that they imply."
    return Table("Cases", ("", "cases", "share", ""), rows, note * american)


def _gains(cells: list[Json], title: str, outer: str = "") -> Table:
    rows = []
    for cell in cells:
        row = [*_names(cell), str(cell["gains"]["local8"]["block"])]
        for gain in cell["gains"].values():
            row += [_point(gain["median"], percent=True), _interval(gain["interval"])]
        rows.append(tuple(row))
    header = "horizon", "K", "cases", "block", "over the pair", "95%", "over the local eight", "95%"
    note = (
        "The median of 1 - area / the baseline's area. Intervals are percentiles of a circular "
        "bootstrap on blocks of so many dates, and describe sampling variation only."
    )
    return Table(title, header, rows, outer or note, bool(outer))


def _widths(cells: list[Json], title: str, outer: str = "") -> Table:
    rows = [
        (*_names(cell), _significant(cell["width"]["median"]), _point(cell["area_ratio"]["median"]))
        for cell in cells
    ]
    header = "horizon", "K", "cases", "median width of p", "median area ratio"
    note = "The area ratio is the share of the marginal benchmark's area that the region keeps."
    return Table(title, header, rows, outer or note, bool(outer))


def _subsamples(summary: Json) -> Table:
    rows: list[Row] = [
        (_SUBSAMPLES.get(row["name"], row["name"]), f"{row['cases']:,}", _point(row["median"]))
        for row in summary["subsamples"]
    ]
    header = "subsample", "nondegenerate cases", "median area ratio"
    return Table("Stability of the area ratio, primary sample", header, rows, "")


def _robustness(summary: Json, every: int) -> Table:
    rows: list[Row] = [
        (
            SPECIFICATIONS[row["specification"]].title,
            *(f"{row[key]:,}" for key in ("cases", "relaxed", "without_ratio")),
            _point(row["least_median"]),
            _point(row["greatest_median"]),
        )
        for row in summary["robustness"]
    ]
    header = "specification", "cases", "of them RELAXED", "left out", "least", "greatest"
    note = (
        "These pool feasible and relaxed cases of unambiguous contracts. A case with no area "
        "ratio, as beyond the budget, is left out. Each row has its own marginal benchmark."
    )
    note += f" They take one week in {every}." if every > 1 else ""
    return Table("Range of median area ratios across horizons and thresholds", header, rows, note)


def _price_grids(grids: "Sequence[GridRow]") -> Table:
    rows: list[Row] = []
    for grid in grids:
        errors = grid.median_error, grid.percentile_95, grid.max_error, grid.max_error_of_panel
        figures = (*errors, grid.extra_budget, grid.seconds)
        cases = f"{grid.cases:,}" + f" ({grid.failures:,} failed)" * bool(grid.failures)
        shown = ("-" if x is None else decimal(Fraction(x), 3) for x in figures)
        rows.append((str(grid.nodes), str(grid.cap), grid.placement, cases, *shown))
    statistics = "median", "95th", "greatest", "of panel", "budget", "seconds"
    header = "nodes", "cap", "threshold", "cases", *statistics
    note = (
        "Errors of each grid's floating-point supports in 64 directions, against the checked "
        "region under the same cap and budget. The median is of each case's median; the 95th "
        "percentile and the greatest are of each case's greatest. 'Of panel' leaves out the four "
        "synthetic cases. The budget is the median slack that a grid needs beyond the quotes' own."
    )
    return Table("Price grids against the exact region", header, rows, note)


def _names(cell: Json) -> Row:
    return cell["horizon"], cell["threshold"], f"{cell['width']['cases']:,}"


def _horizon(name: str) -> str:
    _, shortest, longest, _ = HORIZONS[name]
    return f"{name} ({shortest} to {longest} days)" if name != "over120" else name


def _point(span: Sequence[str] | None, *, percent: bool = False) -> str:
    """An enclosed number to four places, or both roundings where its ends round apart."""
    if span is None:
        return "-"
    ends = (_fixed(round(Fraction(end) * 10_000), 2 if percent else 4) for end in span)
    return " or ".join(dict.fromkeys(ends)) + "%" * percent


def _significant(span: Sequence[str]) -> str:
    return " or ".join(dict.fromkeys(decimal(Fraction(end), 3) for end in span))


def _interval(span: Sequence[str] | None) -> str:
    if span is None:
        return "too few dates"
    low, high = floor(Fraction(span[0]) * 10_000), ceil(Fraction(span[1]) * 10_000)
    return f"[{_fixed(low, 2)}, {_fixed(high, 2)}]"


def _fixed(units: int, places: int) -> str:
    return f"{units // 10**places}.{units % 10**places:0{places}}"
