"""crashfrontier's exports: a synthetic one, and the real ones with their known findings."""

import csv
import json
from fractions import Fraction as F

import pytest

import tailproof
from tailproof.api.audit_results import evidence_of
from tests.shared import SHARED, needs_shared
from tests.tailproof.claims.two_puts import export

REPORTED = SHARED / "reported"
ENDS = "prob_lo", "prob_hi", "loss_lo", "loss_hi", "depth_lo", "depth_hi"


def by_place(source, **options):
    return {f.place: f for audit in tailproof.audit(source, **options) for f in audit.findings}


def faults(source, **options):
    found = by_place(source, **options).items()
    return {place: f.verdict for place, f in found if f.verdict not in ("exact", "agrees")}


def record_of(bundle):
    [record] = bundle["frontiers"].values()
    return record


def write_tables(bundle, stem):
    record = record_of(bundle)
    summary = {key: x for key, x in record.items() if not isinstance(x, list | dict)}
    for axis, name in enumerate(("prob", "loss")):
        summary |= {f"{name}_{end}": record[end][axis] for end in ("lo", "hi")}
    tables = {
        "summary": [summary],
        "vertices": [
            {"kind": kind, "prob": p, "loss": loss}
            for kind in ("inner", "outer")
            for p, loss in record[kind]
        ],
        "halfplanes": [{"a_prob": a, "a_loss": b, "h": h} for a, b, h in record["halfplanes"]],
        "quotes": record["quotes"],
    }
    named = {table: [{"name": "pair", **row} for row in rows] for table, rows in tables.items()}
    for table, rows in {**named, "binding": bundle["certificate"]}.items():
        with stem.with_name(f"{stem.name}_{table}.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(rows)


def test_a_right_export_passes_and_says_what_was_inferred():
    [result] = tailproof.audit(export())
    assert result.passed
    assert result.findings[-1].claim == "hedge of p - L"
    assert any("inferred to be (1, -1)" in note for note in result.notes)
    assert faults(export(), direction=(1, 0)) == {"certificate": "refuted"}


def test_the_tables_give_the_verdicts_of_the_bundle(tmp_path):
    bundle = export()
    record_of(bundle)["hi"][0] = 0.58
    write_tables(bundle, tmp_path / "out")
    for source in (tmp_path, tmp_path / "out", tmp_path / "out_vertices.csv"):
        assert faults(source) == faults(bundle) == {"prob_hi": "refuted"}
    (tmp_path / "out_quotes.csv").unlink()
    assert "out_quotes.csv is missing" in by_place(tmp_path)[""].reason


def test_a_relaxed_table_needs_its_budget(tmp_path):
    # At weight 1/2, a budget of 0.001 moves one price by 0.002.
    bundle = export()
    record_of(bundle).update(mode="relaxed", lo=[0.01, 0.009])
    write_tables(bundle, tmp_path / "out")
    assert "give budget" in by_place(tmp_path)[""].reason
    found = by_place(tmp_path, budget="0.001")
    assert found["prob_lo"].verdict == found["loss_lo"].verdict == "exact"


def test_a_record_that_cannot_be_read_stops_no_other():
    bundle = export()
    bundle["frontiers"]["other"] = {**record_of(bundle), "gamma": 3, "mode": "socp"}
    neutral, other = tailproof.audit(bundle)
    assert (neutral.passed, other.passed) == (True, False)
    assert "give 1 or 2" in other.findings[0].reason


@pytest.mark.parametrize("junk", [None, "x", [], {}, [[1]], True, 1e308])
@pytest.mark.parametrize("key", ["K", "forward", "quotes", "lo", "inner", "area", "mode"])
def test_a_damaged_record_never_passes_and_never_raises(key, junk):
    bundle = export()
    record_of(bundle)[key] = junk
    assert not all(tailproof.audit(bundle))


def numbers(record):
    """(holder, key, place, the sign of a safe move) for each claimed number with one verdict."""
    for axis, name in enumerate(("prob", "loss")):
        yield record["lo"], axis, f"{name}_lo", -1
        yield record["hi"], axis, f"{name}_hi", 1
    yield from [(record, "depth_lo", "depth_lo", -1), (record, "depth_hi", "depth_hi", 1)]
    yield record, "area_outer", "area_outer", 1
    for key in ("area", "baseline_area", "area_ratio", "interior_margin"):
        yield record, key, key, 0
    for index, row in list(enumerate(record["halfplanes"]))[::5]:
        yield row, 2, f"halfplanes[{index}]", 1


def real(name):
    return json.loads((REPORTED / f"{name}.json").read_text())


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    "name", [None, pytest.param("hod-2018-02-05-2018-02-28-spxw-wing-K090", marks=needs_shared)]
)
def test_moving_any_one_number_by_a_millionth_changes_its_verdict_alone(name, sign):
    bundle = real(name) if name else export()
    assert not faults(bundle)
    for holder, key, place, safe in numbers(record_of(bundle)):
        before = holder[key]
        holder[key] += sign * 1e-6
        assert faults(bundle) == {place: "conservative" if sign == safe else "refuted"}
        holder[key] = before
    for role, safe in (("inner", -1), ("outer", 1)):
        corner = max(record_of(bundle)[role])
        corner[0] += sign * 1e-6
        assert faults(bundle) == {role: "conservative" if sign == safe else "refuted"}
        corner[0] -= sign * 1e-6
    bundle["certificate"][0]["weight"] += sign * 1e-6
    assert faults(bundle) == {"certificate": "conservative" if sign > 0 else "refuted"}


@pytest.fixture(scope="module")
def hard():
    return tailproof.audit([x for x in sorted(REPORTED.glob("*-*")) if "relaxed" not in x.name])


@needs_shared
def test_the_hard_exports_are_as_their_readme_says(hard):
    found = [(audit.name, f) for audit in hard for f in audit.findings]
    assert max(abs(f.error) for _, f in found if f.place in ENDS) < 1.5e-10
    wrong = [(name, f) for name, f in found if f.verdict not in ("exact", "agrees")]
    assert {(f.place, f.verdict) for _, f in wrong} == {("area_ratio", "refuted")}
    assert any("hod-2018-01-18" in name and abs(f.error) > 1e-8 for name, f in wrong)
    hedges = [(name, f) for name, f in found if f.hedge]
    assert {f.claim for _, f in hedges} == {"hedge of p - L"}
    name, worst = max(hedges, key=lambda pair: pair[1].hedge.shortfall)
    assert "cboe-2022-06-10-2022-08-19-spxw" in name
    assert float(worst.hedge.shortfall) == pytest.approx(2.7e-11, abs=1e-12)
    assert tailproof.check(evidence_of(hard)).valid


@needs_shared
@pytest.mark.slow
def test_the_relaxed_export_stopped_short_of_its_deepest_vertex():
    bundle = real("hod-2018-02-05-2018-02-28-spxw-full-K090-relaxed")
    [result] = tailproof.audit(bundle)
    found = {f.place: f for f in result.findings}
    assert (result.region.status, result.region.budget) == ("relaxed", F("5e-5"))
    assert {found[place].verdict for place in ENDS[:4]} == {"agrees"}
    assert [found[x].verdict for x in ("depth_hi", "inner", "outer", "certificate")] == [
        *("refuted", "conservative", "conservative", "agrees")
    ]
