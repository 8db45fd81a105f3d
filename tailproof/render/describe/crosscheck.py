"""The description of the paper's floating-point methods, held against the exact answer."""

from collections.abc import Sequence
from fractions import Fraction

from tailproof._exact.numbers import decimal, written
from tailproof._exact.quotes import Caveat
from tailproof._exact.rounded_text import small
from tailproof._verify.crosscheck.findings import Finding
from tailproof._verify.crosscheck.grid import GridResult
from tailproof._verify.replica.procedure import FloatRun
from tailproof.api.region import Region
from tailproof.plain_text import counted, figure
from tailproof.render.description import Block, Description, Row
from tailproof.render.wording import larger_system_note

_STOPS = {
    "point": "The float run found a single point.",
    "segment": "The float run found a segment.",
    "edges": "The float run met the paper's edge criterion.",
    "area": "The float run stopped on the paper's area rule, which lets it leave out corners worth "
    "up to 0.2% of the area.",
    "stalled": "The float run stalled: an edge still had a gap, but no new point was found.",
    "direction limit": "The float run used up its directions before it met a stopping rule.",
}
_NO_REGION = (
    "The quotes are inconsistent, so there is no region to compare. `tailproof frontier` "
    "shows the arbitrage, and a large enough --budget gives a relaxed region."
)
_FLOAT_FIELDS = (
    *("mode", "feasible", "margin", "interior", "least_slack", "stop", "inner", "outer"),
    *("depth_range", "area", "outer_area", "area_ratio", "solves", "failure"),
)


def describe_run(
    floats: FloatRun, region: Region, findings: Sequence[Finding], tolerance: Fraction
) -> Description:
    wrong = [finding for finding in findings if not finding.agrees]
    subject, within = f"the paper's float procedure, in {floats.mode} mode,", small(tolerance)
    headline = f"AGREES: {subject} is within {within} of the checked answer."
    if wrong:
        share = f"{len(wrong)} of {counted(len(findings), 'check')}"
        headline = f"DISAGREES: {subject} fails {share} at {within}."
    rows = [
        (f.check, "agrees" if f.agrees else "WRONG", _size(f.error), f.detail) for f in findings
    ]
    return Description(
        title="Cross-check of the float procedure",
        tone="no" if wrong else "yes",
        headline=headline,
        caveats=region.caveats,
        notes=[
            floats.stop and _STOPS[floats.stop],
            larger_system_note(region),
            None if region.system_vertices else _NO_REGION,
        ],
        blocks=[
            Block(header=("check", "verdict", "error", ""), rows=rows, whole=True),
            *(_points_at_fault(finding) for finding in wrong if finding.points),
        ],
        data={
            "agrees": not wrong,
            "tolerance": tolerance,
            "findings": [{**vars(f), "error": _error_data(f.error)} for f in findings],
            "float": {name: getattr(floats, name) for name in _FLOAT_FIELDS},
            "exact": {
                "status": region.status,
                "vertices": region.vertices,
                "system_vertices": region.system_vertices,
            },
        },
        certificate=region.certificate,
    )


def _points_at_fault(finding: Finding) -> Block:
    rows = [tuple(figure(x, 10) for x in point) for point in finding.points]
    return Block(f"At fault under '{finding.check}'", header=("p", "L"), rows=rows)


def describe_grids(
    results: Sequence[GridResult],
    tolerance: Fraction,
    shortfall: Fraction | None,
    caveats: Sequence[Caveat],
) -> Description:
    judged = [(result, result.agrees(tolerance, shortfall)) for result in results]
    passed = sum(agrees for _, agrees in judged)
    all_pass = passed == len(judged)
    rule = f"overshoot the checked region by at most {small(tolerance)}"
    if shortfall is not None:
        rule += f", and be within {small(shortfall)} of it"
    unjudged = (
        "How far a grid falls short is measured below, and judged only with --grid-tolerance."
    )
    header = (
        "nodes",
        "cap",
        "crash level",
        "budget",
        "median error",
        "max error",
        "overshoot",
        "verdict",
    )
    return Description(
        title="Cross-check of the price grids",
        tone="yes" if all_pass else "no",
        headline=(
            f"{'AGREES' if all_pass else 'DISAGREES'}: {passed} of {len(judged)} price grids pass. "
            f"Each must {rule}."
        ),
        caveats=caveats,
        notes=[unjudged if shortfall is None else None],
        blocks=[Block(header=header, rows=[_grid_row(*pair) for pair in judged], whole=True)],
        data={
            "agrees": all_pass,
            "tolerance": tolerance,
            "grid_tolerance": shortfall,
            "grids": [_grid_data(*pair) for pair in judged],
        },
        certificate=None,
    )


def _grid_row(result: GridResult, agrees: bool) -> Row:
    size, cap, placement = result.grid
    cells = map(_size, [result.budget, *_errors(result).values()])
    word = "agrees" if agrees else ": ".join(filter(None, ["WRONG", result.failure]))
    return str(size), written(cap), placement, *cells, word


def _grid_data(result: GridResult, agrees: bool) -> dict[str, object]:
    return {
        "nodes": result.grid.size,
        "cap": str(result.grid.cap),
        "placement": result.grid.placement,
        "budget": result.budget,
        **{name: _error_data(error) for name, error in _errors(result).items()},
        "agrees": agrees,
        "failure": result.failure,
    }


def _errors(result: GridResult) -> dict[str, Fraction | None]:
    names = "median_error", "max_error", "overshoot"
    return {name: None if result.failure else getattr(result, name) for name in names}


def _size(error: Fraction | None) -> str:
    return "-" if error is None else small(Fraction(decimal(error, 3, "up")))


def _error_data(error: Fraction | None) -> str | None:
    return None if error is None else decimal(error, 6, "up")
