"""Write v1/forged: for each rule of the checker, a synthetic certificate that breaks just that one.

    python certificates/make_forged.py

Each starts from a valid certificate. A file is named RULE--HOW.json. Files that exist are left as
they are, since every later release must judge them in the same way.
"""

from collections.abc import Iterator
from copy import deepcopy
from pathlib import Path
from typing import Any

import tailproof
from tailproof._exact.certificate import Json, certificate_text

PUTS = [("put", 80, 1, 2), ("put", 100, 6, 7)]
FORCED_ATOM = [("put", 90, 0, 0), ("put", 100, 5, 5), ("put", 110, 10, 10)]
CROSSED = [("put", 90, 3, 4), ("put", 100, 1, 2)]
NOTHING = {"target": ["0", "0"], "cash": "0", "forward": "0", "positions": []}


def section(quotes: list[Any]) -> tailproof.CrossSection:
    return tailproof.CrossSection(quotes, forward=100, labels={"data": "synthetic"})


def solved(quotes: list[Any], **options: Any) -> tailproof.Region:
    return tailproof.frontier(section(quotes), "0.9", **options)


def changed(document: Json, changes: dict[str, Any]) -> Json:
    """A copy with a new value at each dotted path. `...` removes the entry."""
    document = deepcopy(document)
    for path, value in changes.items():
        *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
        holder: Any = document
        for step in steps:
            holder = holder[step]
        if value is ...:
            del holder[last]
        else:
            holder[last] = value
    return document


def unreadable() -> Iterator[tuple[str, str]]:
    text = certificate_text(solved(PUTS).certificate)
    yield "format--duplicate-key", text.replace('"kind"', '"status": "relaxed", "kind"')
    yield "format--unknown-field", text.replace('"kind"', '"trusted": "yes", "kind"')
    yield "format--bare-number", text.replace('"0.9"', "0.9")
    yield "format--exponent", text.replace('"0.9"', '"1e999999999"')
    yield "version--unknown", text.replace('"version": 1', '"version": 999')
    yield "limit--digits", text.replace('"0.9"', f'"0.9{"0" * 4000}"')


def regions() -> Iterator[tuple[str, Json]]:
    """The vertices are (1/80, 9/800), (47/80, 9/800), (1/4, 9/200) and (1/40, 9/400)."""
    base = solved(PUTS).certificate
    vertices, proof = base["claim"]["vertices"], base["proof"]
    hedges, witnesses = proof["hedges"], proof["witnesses"]
    # Without its last vertex the polygon is too small, and its new edge faces (-27, 190).
    cut = {"claim.vertices.3": ..., "proof.witnesses.3": ..., "proof.hedges.3": ...}
    cut |= {"proof.hedges.2.target": ["-27/190", "1"]}
    twice = {"claim.vertices": vertices * 2, "proof.hedges": hedges * 2}
    forgeries = {
        "problem--bid-above-ask": {"problem.quotes.0.2": "3"},
        "hedge.positions--absent-quote": {"proof.hedges.1.positions.0.0": -1},
        "hedge.state--vertex-cut-off": cut | {"proof.hedges.2.positions.0.1": "153/190"},
        "hedge.jump--short-just-above": {"proof.hedges.3.positions": [[0, "5/4"], [1, "-1"]]},
        "hedge.tail--short-forward": {
            "proof.hedges.1.cash": "1/1000",
            "proof.hedges.1.forward": "-1/1000",
        },
        "hedge.cost--vertex-cut-off": cut | {"proof.hedges.2.positions.0.1": "1"},
        "hedge.target--another-edge": {"proof.hedges.3": hedges[2]},
        "witness.sign--negative-mass": {
            "proof.witnesses.1.atoms": [*witnesses[1]["atoms"], ["2", "1/9"], ["2", "-1/9"]]
        },
        "witness.mass--too-much": {"proof.witnesses.0.atoms.0.1": "1/70"},
        "witness.mean--too-high": {"proof.witnesses.0.escape": "1/10"},
        "witness.quotes--above-the-ask": {"proof.anchor.atoms": [["0", "1/2"], ["2", "1/2"]]},
        "witness.point--another-vertex": {"proof.witnesses.0": witnesses[1]},
        "witness.real--anchor-escapes": {"proof.anchor": witnesses[2]},
        "anchor.present--none": {"proof.anchor": None},
        "polygon.empty--no-vertices": {
            "claim.vertices": [],
            "proof.hedges": [],
            "proof.witnesses": [],
        },
        "polygon.order--wound-twice": twice | {"proof.witnesses": witnesses * 2},
        "polygon.convex--dented": {"claim.vertices.2": ["1/4", "1/80"]},
        "claim.evidence--edge-dropped": {"proof.hedges.3": ...},
        "exclusion.cost--not-free": {"proof.exclusions": [NOTHING | {"positions": [[0, "1"]]}]},
        "exclusion.effect--idle": {"proof.exclusions": [NOTHING]},
    }
    for name, changes in forgeries.items():
        yield name, changed(base, changes)


def limits() -> Iterator[tuple[str, Json]]:
    """Claims that blur the line between real measures and the paper's system."""
    system, truth = solved(FORCED_ATOM, budget=0).certificate, solved(FORCED_ATOM).certificate
    as_sharp = {"claim.status": "sharp", "problem.budget": ...}
    yield "claim.status--relaxed-as-sharp", changed(system, {"claim.status": "sharp"})
    yield (
        "anchor.above--system-as-truth",
        changed(system, as_sharp | {"proof.anchor": truth["proof"]["anchor"]}),
    )
    yield (
        "exclusion.budget--truth-as-system",
        changed(truth, {"claim.status": "relaxed", "problem.budget": "0", "proof.anchor": None}),
    )
    open_tail = solved([("call", 120, 0, 1)]).certificate
    yield "anchor.escape--empty-tail", changed(open_tail, {"proof.anchor.atoms": [["1", "1"]]})
    yield (
        "witness.cap--beyond-it",
        changed(solved(PUTS).certificate, {"problem.support_cap": "1.1"}),
    )
    relaxed = solved(PUTS, budget=0).certificate
    far = {"atoms": [["0", "1/2"], ["2", "1/2"]], "above": "0", "escape": "0"}
    yield "witness.budget--overspent", changed(relaxed, {"proof.witnesses.0": far})


def other_claims() -> Iterator[tuple[str, Json]]:
    region = solved(PUTS)
    bound = tailproof.bound(region, digital=1).certificate
    yield "bound.value--too-wide", changed(bound, {"claim.upper": "3/5"})
    outside = tailproof.scenario(region, probability="1/4", loss="1/10").certificate
    yield "hedge.profit--boundary-point", changed(outside, {"claim.loss": "9/200"})
    arbitrage = solved(CROSSED).certificate
    yield "arbitrage.claim--profit-inflated", changed(arbitrage, {"claim.profit": "1"})
    margin = tailproof.feasibility(section(PUTS)).certificate  # eta* is 1/2.
    put = NOTHING | {"positions": [[0, "1"]]}
    yield "margin.range--above-a-half", changed(margin, {"claim.value": "3/4"})
    yield "margin.most--too-low", changed(margin, {"claim.value": "1/4", "proof.hedges": [put]})
    on_the_asks = region.certificate["proof"]["anchor"]
    yield "margin.room--on-the-asks", changed(margin, {"proof.witnesses": [on_the_asks]})
    slack = changed(margin, {"claim.kind": "slack"})  # delta* is 0.
    yield "slack.range--negative", changed(slack, {"claim.value": "-1"})
    yield "slack.least--too-high", changed(slack, {"claim.value": "1/100", "proof.hedges": [put]})


def main(folder: Path) -> None:
    forged = [*regions(), *limits(), *other_claims()]
    for name, text in [*unreadable(), *((name, certificate_text(x)) for name, x in forged)]:
        if not (path := folder / f"{name}.json").exists():
            path.write_text(text)


if __name__ == "__main__":
    main(Path(__file__).parent / "v1" / "forged")
