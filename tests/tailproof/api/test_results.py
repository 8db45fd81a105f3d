"""What every result does: to_dict, to_frame, plot, and carrying caveats."""

import json
import math
from fractions import Fraction as F

import pytest

import tailproof
from tailproof._exact.quotes import with_caveats
from tests.tailproof.render.reading import CROSSED, HOSTILE, TWO_PUTS, Page

DOUBT = tailproof.Caveat("forward", f"it rests on one strike {HOSTILE}")
QUESTIONS = {
    "frontier": lambda section, **strict: tailproof.frontier(section, "0.9", **strict),
    "bound": lambda section, **strict: tailproof.bound(
        tailproof.frontier(section, "0.9"), digital=1, put=-10, **strict
    ),
    "scenario": lambda section, **strict: tailproof.scenario(
        tailproof.frontier(section, "0.9"), probability="10%", **strict
    ),
    "feasibility": tailproof.feasibility,
}


def test_floats_are_the_nearest_outside_the_exact_range():
    region = tailproof.frontier(TWO_PUTS, "0.9")
    exact, floats = region.to_dict(exact=True), region.to_dict()
    assert exact["probability_range"] == [F(1, 80), F(47, 80)]
    assert exact["depth_range"] == [F(9, 470), F(9, 10)]
    for key in "probability_range", "loss_range", "depth_range":
        (low, high), (least, greatest) = floats[key], exact[key]
        assert low <= least < math.nextafter(low, 1)
        assert math.nextafter(high, 0) < greatest <= high


def test_a_price_beyond_floats_is_still_enclosed():
    found = tailproof.bound(tailproof.frontier(TWO_PUTS, "0.9"), digital=10**390).to_dict()
    assert 1e308 < found["lower"] < found["upper"] == math.inf


@pytest.mark.parametrize("section", [TWO_PUTS, CROSSED], ids=["consistent", "arbitrage"])
@pytest.mark.parametrize("name", QUESTIONS)
def test_a_caveat_reaches_every_form_of_a_result(name, section):
    result = QUESTIONS[name](with_caveats(section, DOUBT))
    assert result.caveats == (DOUBT,)
    data = json.loads(json.dumps(result.to_dict()))
    assert data["caveats"] == [{"code": "forward", "message": DOUBT.message}]
    assert result.certificate["problem"]["labels"] == {"caveat:forward": DOUBT.message}
    html = result._repr_html_()
    assert f"Caveat (forward): {DOUBT.message}" in Page(html).text
    assert "verdict yes" not in Page(html).values("class")
    assert result.plot().get_suptitle() == "Subject to caveats: forward"


@pytest.mark.parametrize("name", QUESTIONS)
def test_strict_refuses_a_caveat_and_nothing_else(name):
    assert QUESTIONS[name](TWO_PUTS, strict=True).caveats == ()
    with pytest.raises(tailproof.InputError, match=r"(?s)strict=True.*\[forward\] it rests"):
        QUESTIONS[name](with_caveats(TWO_PUTS, DOUBT), strict=True)


def test_a_plot_is_saved_by_its_suffix(tmp_path):
    region = tailproof.frontier(TWO_PUTS, "0.9")
    figure = region.plot(tmp_path / "p.png")
    assert (tmp_path / "p.png").read_bytes()[:4] == figure._repr_png_()[:4] == b"\x89PNG"
    with pytest.raises(tailproof.InputError, match=r"^path .*p.gif: the name must end in"):
        region.plot(tmp_path / "p.gif")


def test_a_frame_has_a_row_to_each_result():
    pytest.importorskip("pandas")
    dated = tailproof.CrossSection(TWO_PUTS.quotes, 100, labels={"date": "2026-03-04"})
    sections = {"sound": dated, "crossed": with_caveats(CROSSED, DOUBT)}
    regions = {name: tailproof.frontier(section, "0.9") for name, section in sections.items()}
    frame = tailproof.to_frame(regions)
    assert frame["status"].to_dict() == {"sound": "sharp", "crossed": "arbitrage"}
    assert list(frame["caveats"]) == ["", "forward"]
    assert frame.loc["sound", "date"] == "2026-03-04"
    assert F(frame.loc["sound", "probability_lower"]) <= F(1, 80)
    assert math.isnan(frame.loc["crossed", "probability_lower"])
    assert tailproof.to_frame(regions["sound"], exact=True)["loss_upper"][0] == F(9, 200)
    assert len(tailproof.to_frame(iter(regions.values()))) == 2
    with pytest.raises(tailproof.InputError, match="give results"):
        tailproof.to_frame([dated])
