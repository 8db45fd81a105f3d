"""The four questions: `frontier`, `bound`, `scenario` and `feasibility`."""

from dataclasses import replace
from fractions import Fraction
from typing import Literal, overload

from tailproof._exact.engines import Engine
from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ZERO, Progress, quiet
from tailproof._exact.numbers import Number, proportion, rational, written
from tailproof._exact.problem import pose
from tailproof._exact.questions import misses
from tailproof._exact.quotes import CrossSection, amended, is_outer, real_contract
from tailproof._exact.threshold import read_rally_threshold, threshold_or_level
from tailproof._verify.certified import (
    prove_bound,
    prove_margin,
    prove_region,
    prove_scenario,
    prove_slack,
)
from tailproof._verify.posing import posed
from tailproof.api.answers import Bound, Feasibility, Repair, Scenario
from tailproof.api.constraints import constraints_from
from tailproof.api.payoff_answers import RallyRegion
from tailproof.api.payoff_caveats import with_rally_caveats
from tailproof.api.payoff_questions import heeded, rally_of
from tailproof.api.portfolio import tradable
from tailproof.api.region import Region, proof_of
from tailproof.api.strict import refuse_caveats
from tailproof.chains.left_out import refuse_empty
from tailproof.chains.python_words import caveats_in_python, python_errors
from tailproof.chains.result_caveats import region_caveats


@overload
def frontier(
    section: CrossSection,
    threshold: Number | None = ...,
    *,
    level: Number | None = ...,
    rally: Literal[False] = ...,
    engine: Engine = ...,
    budget: Number | None = ...,
    support_cap: Number | None = ...,
    compact: bool = ...,
    strict: bool = ...,
    progress: Progress = ...,
) -> Region: ...
@overload
def frontier(
    section: CrossSection,
    threshold: Number | None = ...,
    *,
    level: Number | None = ...,
    rally: Literal[True],
    engine: Engine = ...,
    budget: Number | None = ...,
    support_cap: Number | None = ...,
    compact: bool = ...,
    strict: bool = ...,
    progress: Progress = ...,
) -> RallyRegion: ...
@python_errors()
def frontier(
    section: CrossSection,
    threshold: Number | None = None,
    *,
    level: Number | None = None,
    rally: bool = False,
    engine: Engine = "auto",
    budget: Number | None = None,
    support_cap: Number | None = None,
    compact: bool = False,
    strict: bool = False,
    progress: Progress = quiet,
) -> Region | RallyRegion:
    """The exact region of (p, L) at this threshold, from every quote in the section.

    The threshold is a fraction of the forward, or text such as "90% of spot". `level` gives it in
    index points instead.

    `budget` is a weighted slack, or "min" for the least that makes the quotes consistent; either
    way the result is labelled relaxed. `support_cap` confines X to [0, cap]. With `strict`, a
    caveat raises InputError. `progress` is called with a few words now and then.

    With `compact` the certificate is of version 2, which under a budget is far smaller.

    With `rally`, the threshold is above 1 and the region is that of a rise to it or beyond. It uses
    the quotes that `price_range` would.

    >>> section = CrossSection([("put", 80, 1, 2), ("put", 100, 6, 7)], forward=100)
    >>> frontier(section, "0.9").loss_range
    (Fraction(9, 800), Fraction(9, 200))
    """
    threshold = threshold_or_level(threshold, level)
    if rally:
        if engine not in ("auto", "simplex"):
            raise InputError("only the simplex engine gives a rally's frontier: leave out engine")
        constraints = constraints_from(section, budget, support_cap, (), progress)
        share = read_rally_threshold(threshold, section)
        constraints = with_rally_caveats(constraints, share)
        return rally_of(heeded(constraints, strict), share, progress)
    problem = posed(section, threshold, budget, support_cap, progress)
    caveats = caveats_in_python(region_caveats(problem))
    refuse_caveats(caveats, strict)
    problem = replace(problem, section=amended(section, caveats=caveats))
    return Region(prove_region(problem, engine=engine, compact=compact, progress=progress))


def bound(region: Region, *, digital: Number = 0, put: Number = 0, strict: bool = False) -> Bound:
    """The least and greatest value of digital * 1{X <= K} + put * (K - X)+ over the region.

    >>> section = CrossSection([("put", 80, 1, 2), ("put", 100, 6, 7)], forward=100)
    >>> bound(frontier(section, "0.9"), put=2).upper
    Fraction(9, 100)
    """
    proved = proof_of(_read_region(region, strict))
    a, b = rational(digital, "digital"), rational(put, "put")
    if not region.vertices:
        return Bound(region, a, b, None, None, None, None, region.certificate)
    lower, upper, below, above, certificate = prove_bound(proved, (a, b))
    hedges = tradable(proved.problem, below), tradable(proved.problem, above)
    return Bound(region, a, b, lower, upper, *hedges, certificate)


def scenario(
    region: Region,
    *,
    probability: Number,
    depth: Number | None = None,
    loss: Number | None = None,
    strict: bool = False,
    progress: Progress = quiet,
) -> Scenario:
    """Whether this probability is possible with this depth, or with this loss.

    Given neither, the loss is taken from the middle of the region's section at that probability.

    >>> section = CrossSection([("put", 80, 1, 2), ("put", 100, 6, 7)], forward=100)
    >>> scenario(frontier(section, "0.9"), probability="10%", depth="50%").verdict
    'impossible'
    """
    proved = proof_of(_read_region(region, strict))
    p = proportion(probability, "probability")
    if not 0 <= p <= 1:
        raise InputError(f"probability is {written(p)}: give 0 to 1, such as 0.05 or 5%")
    point = p, _scenario_loss(region, p, depth, loss)
    verdict, measure, hedge, certificate = prove_scenario(proved, point, progress=progress)
    return Scenario(
        region,
        *point,
        verdict,
        region.depth_range_at(p),
        measure.atoms if measure else None,
        tradable(proved.problem, hedge) if hedge else None,
        certificate,
    )


def _scenario_loss(
    region: Region, p: Fraction, depth: Number | None, loss: Number | None
) -> Fraction:
    if depth is not None and loss is not None:
        raise InputError(
            "both a depth and a loss are given: give one, as loss = probability * depth"
        )
    name, given = ("loss", loss) if depth is None else ("depth", depth)
    if given is None:
        nearest = min(region.vertices, key=lambda vertex: abs(vertex[0] - p), default=(p, ZERO))
        return sum(region.loss_range_at(p) or (nearest[1],) * 2, ZERO) / 2
    value = proportion(given, name)
    if not 0 <= value <= 1:
        raise InputError(
            f"{name} is {written(value)}: give a fraction of the forward, such as 0.05 or 5%, "
            "not index points"
        )
    if name == "depth" and not p:
        raise InputError("a crash of probability 0 has no depth: give a loss, or neither")
    return p * value if name == "depth" else value


@python_errors()
def feasibility(
    section: CrossSection,
    *,
    support_cap: Number | None = None,
    strict: bool = False,
    progress: Progress = quiet,
) -> Feasibility:
    """The interior margin of consistent quotes, or the least repair of inconsistent ones.

    >>> crossed = CrossSection([("put", 90, 3, 4), ("put", 100, 1, 2)], forward=100)
    >>> [(repair.side, str(repair.price)) for repair in feasibility(crossed).repairs]
    [('bid', '9/5')]
    """
    problem = pose(section, Fraction(1, 2), support_cap=support_cap)  # Any threshold will do.
    refuse_empty(section)
    refuse_caveats(section.caveats, strict)
    if margin := prove_margin(problem):
        proved = prove_region(problem)
        feasible = bool(proved.solution.vertices)
        certificate = margin.certificate if feasible else proved.certificate
        sure = not (feasible and is_outer(section))
        return Feasibility(feasible, margin.value, ZERO, (), certificate, section.caveats, sure)
    slack = prove_slack(problem, progress=progress)
    repairs = []
    for index, miss in misses(problem, slack.witness).items():
        quote, move = section.quotes[index], miss * section.forward * section.discount
        listed = real_contract(section, quote)
        raised = Repair(listed, "ask", quote.ask + move)
        repairs.append(raised if miss > 0 else Repair(listed, "bid", quote.bid + move))
    return Feasibility(False, None, slack.value, tuple(repairs), slack.certificate, section.caveats)


def _read_region(region: Region, strict: bool) -> Region:
    if not isinstance(region, Region):
        rise = ". For a rally, ask price_range or consistent" * isinstance(region, RallyRegion)
        raise InputError(
            f"region must be a Region: give tailproof.frontier(section, threshold){rise}"
        )
    refuse_caveats(region.caveats, strict)
    return region
