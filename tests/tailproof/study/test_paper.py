"""The paper's price-grid table across cases, and its remark on how few atoms are enough."""

import json
import random
from fractions import Fraction

import pytest

import tailproof
from tailproof._verify.crosscheck.grid import GridResult
from tailproof._verify.replica.designs import quoted
from tailproof._verify.replica.grid import Grid
from tailproof.cli.main import main
from tailproof.study.price_grids import across_cases
from tests.tailproof.study.panels import chain, studied


def test_the_statistics_across_cases_worked_by_hand():
    grid = Grid(51, Fraction(2), "inserted")
    errors = [(0, -1, -30), (0, -2, -10), (-3, -4, -20)]
    results = [
        GridResult(grid, differences=tuple(map(Fraction, each)), extra_budget=n, seconds=n + 5)
        for n, each in enumerate(errors)
    ]
    row = across_cases([*results, GridResult(grid, failure="no basis")], synthetic=1)
    assert (row.cases, row.failures, row.extra_budget, row.seconds) == (3, 1, 1, 6)
    assert (row.median_error, row.max_error, row.max_error_of_panel) == (2, 30, 20)
    assert row.percentile_95 == 29  # Nine tenths of the way from 20 to 30.


@pytest.mark.slow
def test_the_plateau_of_the_grid_table_is_the_synthetic_atom(tmp_path, capsys):
    flags = "--horizons", "short", "--min-strikes", "5"
    output = studied(tmp_path, chain(0, 14, strikes=range(72, 105, 4)), flags=flags)
    capsys.readouterr()
    asked = ["study", "--check", str(output), "--grid", "1", "--grid-nodes", "101"]
    assert main([*asked, "--json", "--report", str(tmp_path / "page.html")]) == 0
    rows = json.loads(capsys.readouterr().out)["price_grids"]
    assert [(row["cap"], row["cases"]) for row in rows] == [(2, 5)] * 2 + [(3, 5)] * 2
    assert rows[0]["placement"] == "inserted"
    assert rows[0]["max_error"] == pytest.approx(0.15, abs=1e-3)
    assert all(row["seconds"] > 0 for row in rows)
    page = (tmp_path / "page.html").read_text()
    assert "Price grids against the exact region" in page
    assert ">median seconds</text>" in page


@pytest.mark.parametrize("seed", range(12))
def test_j_plus_4_atoms_generate_or_approach_every_point(seed):
    """J counts the strikes and the threshold. A term that is a limit counts as an atom.

    Inside a polygon the witnesses are mixed, and then merged cell by cell as in the paper's proof.
    """
    chance = random.Random(seed)
    strikes = sorted(Fraction(n, 20) for n in chance.sample(range(10, 26), chance.randint(1, 7)))
    gaps = [[Fraction(chance.randint(1, 95), 100) for _ in range(15)] for _ in range(2)]
    laws = [[(1 + s * gap, Fraction(1, 30)) for gap in each for s in (-1, 1)] for each in gaps]
    section, threshold = quoted(laws, strikes), Fraction(chance.randint(28, 39), 40)
    region, breaks = tailproof.frontier(section, threshold), {*strikes, threshold}
    witnesses = region.certificate["proof"]["witnesses"]
    assert len(witnesses) == len(region.vertices) > 0
    for witness in witnesses:
        limits = [witness["above"], witness["escape"]]
        assert len(witness["atoms"]) + sum(x != "0" for x in limits) <= len(breaks) + 4

    p, loss = (sum(axis) / len(axis) for axis in zip(*region.vertices, strict=True))
    found = tailproof.scenario(region, probability=p, loss=loss)
    cells = {}
    for x, mass in found.distribution:
        cell = "K" if x == threshold else sum(edge <= x for edge in breaks)
        cells.setdefault(cell, []).append((x, mass))
    masses = [(sum(m for _, m in held), sum(x * m for x, m in held)) for held in cells.values()]
    atoms = [(moment / mass, mass) for mass, moment in masses]

    def put(strike):
        return sum(mass * max(strike - x, 0) for x, mass in atoms)

    assert len(atoms) <= len(breaks) + 4
    assert (sum(m for _, m in atoms), sum(x * m for x, m in atoms)) == (1, 1)
    assert (sum(m for x, m in atoms if x <= threshold), put(threshold)) == (p, loss)
    assert all(quote.bid <= put(quote.strike) <= quote.ask for quote in section.quotes)
