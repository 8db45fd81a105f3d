"""The study on real quotes, against area ratios that were worked out elsewhere."""

import datetime
import json
import statistics
from dataclasses import asdict
from fractions import Fraction

import pytest

from tailproof.render.study.tables import finding
from tailproof.study.cases import Prover
from tailproof.study.design import HORIZONS, Design, Inference
from tailproof.study.records import Result
from tailproof.study.sampling import Sample
from tailproof.study.specifications import MAIN_SPECIFICATION
from tailproof.study.summary import Summary
from tests.shared import SHARED, needs_shared, section_of
from tests.tailproof.study.panels import QUICK, rows, study

pytestmark = [needs_shared, pytest.mark.slow]


def wing_cases():
    lines = (SHARED / "cases" / "market.jsonl").read_text().splitlines()
    return [case for case in map(json.loads, lines) if case["selection"] == "wing"]


def proved(case):
    date, expiry = (datetime.date.fromisoformat(case[name]) for name in ("date", "expiry"))
    [horizon] = (horizon for horizon in HORIZONS.values() if horizon.covers((expiry - date).days))
    sample = Sample(
        section=section_of(case),
        contract=None,
        date=date,
        expiry=expiry,
        root=case["root"],
        horizon=horizon,
        ambiguous=False,
    )
    design = Design(thresholds=(Fraction(case["threshold"]),))
    return tuple(Prover(sample, design, "case").cases(MAIN_SPECIFICATION))


def test_the_198_wing_cases_give_0_6442():
    known, inference = wing_cases(), asdict(Inference(draws=10))
    summary = Summary({"inference": inference, "design": Design().as_json(), "undated": []})
    for case in sorted(known, key=lambda case: case["date"]):
        summary.add(Result(proved(case), ()))
    found = summary.as_json()
    assert finding({"summary": found}) == "The median area ratio is 0.6442, over 198 primary cases."
    low, high = map(Fraction, found["area_ratio"]["median"])
    assert low <= statistics.median(Fraction(case["area_ratio"]) for case in known) <= high


def test_every_date_of_a_vendors_panel_gives_the_known_cases(tmp_path):
    name = "hod_spxw_panel_2018-01_02.csv"
    flags = "--sampling", "all", "--horizons", "short,medium,long"
    assert study(SHARED / "chains" / name, tmp_path, *QUICK, *flags) == 0
    known = {(c["date"], c["expiry"]) for c in wing_cases() if c["source"] == name}
    assert {(row["date"], row["expiry"]) for row in rows(tmp_path)} == known
