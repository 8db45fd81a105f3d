"""Physical exports and profile tables, on one locked put whose frontier has a closed form.

With the put at the forward locked at 1/20, K = 9/10 and gamma 1, the greatest loss is
(11/10 - 2 sqrt(1/10)) / 20. The probability is K p - L, at most 9/10 of a p of 1/2.
"""

from math import sqrt
from pathlib import Path

import pytest

import tailproof
from tests.tailproof.claims import lognormal as law

GREATEST_LOSS = (1.1 - 2 * sqrt(0.1)) / 20


def bundle(**changes):
    record = {
        "K": 0.9,
        "gamma": 1,
        "support_cap": 5,
        "forward": 100.0,
        "discount": 1.0,
        "mode": "socp",
        "lo": [0.0, 0.0],
        "hi": [0.45, GREATEST_LOSS],
        "quotes": [{"cp_flag": "P", "strike": 100, "bid": 5, "ask": 5}],
    }
    return {"frontiers": {"put_wing": record | changes}, "certificate": None}


def verdicts(source):
    [result] = tailproof.audit(source)
    assert tailproof.check(result.evidence).valid
    return {finding.place: finding.verdict for finding in result.findings}


@pytest.mark.parametrize(
    ("factor", "verdict"), [(0.999, "refuted"), (1, "agrees"), (1.001, "conservative")]
)
def test_the_ends_of_a_physical_export(factor, verdict):
    found = verdicts(bundle(hi=[0.45, GREATEST_LOSS * factor]))
    assert (found["loss_hi"], found["prob_hi"], found["prob_lo"]) == (verdict, "exact", "exact")


def test_its_polygons_half_planes_and_areas():
    # Mass m at x costs m (1 - x) = 1/20, and has q = m x and l = m x (9/10 - x).
    states = [0.9 * step / 40 for step in range(41)]
    curve = [[x / (1 - x) / 20, x * (0.9 - x) / (1 - x) / 20] for x in states]
    box = [[0, 0], [0.45, 0], [0.45, GREATEST_LOSS], [0, GREATEST_LOSS]]
    right = {"inner": curve, "outer": box, "halfplanes": [[1, 1, 0.45]], "area_outer": 1}
    wrong = {"inner": box, "outer": curve[::10], "halfplanes": [[1, 1, 0.44]], "area_outer": 1e-3}
    places = "inner", "outer", "halfplanes[0]", "area_outer"
    assert "refuted" not in (found := verdicts(bundle(**right))).values()
    assert "not audited" not in [found[place] for place in places]
    found = verdicts(bundle(**wrong))
    assert [found[place] for place in places] == ["refuted"] * 4


@pytest.mark.parametrize(
    ("gamma", "name", "strikes"),
    [
        (0, "put_wing", range(75, 101, 5)),
        (1, "put_wing", range(75, 101, 5)),
        (2, "full_otm", [*range(75, 101, 5), *range(100, 151, 5)]),
    ],
)
def test_a_profile_is_held_to_the_chain_on_its_own_quote_set(findings, gamma, name, strikes):
    # The 105 put is in the risk-neutral wing, and not in the physical one.
    beyond = ("put", 105, f"{law.put(105) - 0.01:.3f}", f"{law.put(105) + 0.01:.3f}")
    Path("chain.csv").write_text(law.HEADER + law.chain(quotes=[*law.QUOTES, beyond]))
    used = [*law.QUOTES[4 : 4 + len(strikes)], *[beyond] * (not gamma)]
    section = tailproof.CrossSection(used, 100)
    lines = ["date,expiry,K,gamma,support_cap,quote_set,n_quotes,forward,discount,status,"]
    lines[0] += "prob_lo,prob_hi,loss_lo,loss_hi,depth_lo,depth_hi"
    for threshold, error in (0.9, 1), (0.85, 0.99):
        ask = tailproof.physical_frontier if gamma else tailproof.frontier
        region = ask(section, threshold, **({"gamma": gamma} if gamma else {}))
        ends = [*region.probability_range, *region.loss_range, *region.depth_range]
        ends[1] *= error
        terms = f"2025-01-02,2025-05-28,{threshold},{gamma},{'5' * bool(gamma)},{name},{len(used)}"
        lines.append(f"{terms},100.0,1.0,ok,{','.join(repr(float(end)) for end in ends)}")
    Path("profile.csv").write_text("\n".join(lines))
    code, found = findings("profile.csv", "--chain", "chain.csv")
    wrong = [(x["place"], x["verdict"]) for x in found if x["verdict"] not in ("agrees", "exact")]
    assert (code, len(found), wrong) == (1, 12, [("line 3", "refuted")])
    code, found = findings("profile.csv", "--chain", "chain.csv", "--quotes", "puts")
    assert (code, f"computed on {len(used)} quotes" in found[0]["reason"]) == (2, True)
