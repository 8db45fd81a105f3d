"""Figures: the same bytes every time, and lines that lie where the mathematics says."""

import re
from fractions import Fraction as F

import matplotlib
import pytest

import tailproof
from tailproof.render.audit.figure import audit_figure
from tailproof.render.plots.proof_figures import hedge_figure, laws_figure, quotes_figure
from tailproof.render.plots.style import inline_svg, new_figure, save_figure, styled
from tailproof.render.proof import verified
from tests.tailproof.render.reading import HOSTILE, TWO_PUTS, Page, hostile_audits

REGION = tailproof.frontier(TWO_PUTS, "0.9")
PROOF = verified(REGION.certificate)


@styled()
def sketch():
    figure = new_figure(1, 2)
    figure.subplots().plot([1, 2], [3, 4], "o-")
    figure.text(0, 0, HOSTILE)
    return figure


def lines(axes, label):
    return [line.get_xydata().tolist() for line in axes.lines if line.get_label() == label]


@pytest.mark.parametrize(
    ("suffix", "magic"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("PDF", b"%PDF")]
)
def test_a_file_depends_on_neither_the_clock_nor_the_users_style(
    tmp_path, monkeypatch, suffix, magic
):
    first, second = tmp_path / f"a.{suffix}", tmp_path / f"b.{suffix}"
    save_figure(sketch(), first)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    with matplotlib.rc_context({"lines.linewidth": 9, "savefig.facecolor": "red"}):
        save_figure(sketch(), second)
        assert matplotlib.rcParams["lines.linewidth"] == 9
    assert first.read_bytes() == second.read_bytes()
    assert first.read_bytes().startswith(magic)


def test_inline_ids_are_named_and_every_reference_finds_one():
    svg = inline_svg(sketch(), "first", HOSTILE)
    page = Page(svg)
    assert set(page.values("id")) == set(re.findall(r"#(first-\d+)", svg)) != set()
    assert all(link.startswith("#first-") for link in page.values("href"))
    assert (page.values("aria-label"), HOSTILE in page.text) == ([HOSTILE], True)
    assert page.count("script") == page.count("style") == 0


def test_the_depth_panel_follows_the_arcs_on_a_log_axis():
    losses, depths = REGION.plot().axes
    corners = losses.patches[0].get_xy().ravel().tolist()[:8]
    assert corners == pytest.approx([1.25, 1.125, 58.75, 1.125, 25, 4.5, 2.5, 2.25])
    outline = depths.patches[0].get_xy().tolist()
    assert (depths.get_xscale(), len(outline) > 100) == ("log", True)
    for p, depth in outline:  # In percent: the floor, the two asks, and the wedge L <= K p.
        loss = p * depth / 100
        gaps = loss - 1.125, 7 - p / 10 - loss, 2 + p / 10 - loss, 0.9 * p - loss
        assert min(gaps) == pytest.approx(0, abs=1e-9)


def test_a_region_that_reaches_p_zero_runs_off_the_log_axis():
    region = tailproof.frontier(tailproof.CrossSection([], 100), "0.9")
    depths = region.plot().axes[1]
    ps, drawn = depths.patches[0].get_xy().T
    assert 0 < ps.min() < depths.get_xlim()[0]
    assert (drawn.min(), drawn.max()) == pytest.approx((0, 90))


def test_the_jump_is_unjoined_with_a_full_dot_at_k_and_a_hollow_one_above():
    [trade] = PROOF.trades([1])  # The 100 put covers the 90 put and a digital of 10 points.
    [axes] = hedge_figure(PROOF, trade).axes
    below, above = lines(axes, "target")
    assert (below[-1], above[0]) == ([90, 10], [90, 0])
    assert all(y == max(100 - x, 0) for side in lines(axes, "payoff") for x, y in side)
    dots = {x.get_ydata()[0]: x.get_markerfacecolor() for x in axes.lines if x.get_marker() == "o"}
    assert dots[0] == "white" != dots[10]


def test_the_binding_sides_are_marked():
    [axes] = quotes_figure(PROOF).axes
    assert lines(axes, "binds at the ask") == [[[80, 2], [100, 7]]]
    assert [80, 1] in lines(axes, "binds at the bid")[0]


def test_a_witness_shows_all_its_mass_and_its_crash_atoms_sum_to_p():
    laws = PROOF.laws([0, 1, 2])
    for axes, p in zip(
        laws_figure(PROOF, laws[:3], laws).axes, (F(1, 80), F(47, 80), F(1, 4)), strict=True
    ):
        dots = [line for line in axes.lines if line.get_marker() != "None"]
        full = [x for line in dots if line.get_mfc() != "white" for x in line.get_xydata()]
        assert sum(sum(line.get_ydata()) for line in dots) == pytest.approx(1)
        assert sum(mass for level, mass in full if level <= 90) == pytest.approx(p)


def test_reported_claims_are_drawn_where_they_were_reported():
    losses, depths = audit_figure(hostile_audits()[0]).axes
    assert [line[0][1] for line in lines(losses, "reported bound")] == pytest.approx([1.125, 4])
    assert lines(depths, "ruled out by a portfolio") == [[[10, 50]]]
    [[[_, loss]]] = lines(losses, "a refuting distribution")
    assert 4 < loss <= 4.5
    assert losses.get_ylim()[1] > 5
