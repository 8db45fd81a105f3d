"""A fitted CDF or density, as a table."""

from fractions import Fraction as F

import pandas as pd
import pytest

import tailproof
from tests.tailproof.claims import lognormal as law

LEVELS = range(44, 201, 4)


def table(columns=("pdf", "cdf"), shift=0, levels=LEVELS):
    formulas = {"pdf": law.density, "cdf": law.cdf}
    numbers = {name: [f"{formulas[name](x - shift):.6f}" for x in levels] for name in columns}
    return pd.DataFrame({"price": levels, **numbers})


def audited(frame):
    [result] = tailproof.audit(frame, law.SECTION)
    return result


def verdicts(result):
    assert tailproof.check(result.evidence).valid
    return {finding.claim: finding.verdict for finding in result.findings}


def test_the_true_table_is_a_distribution_that_prices_every_quote():
    result = audited(table())
    [fit] = result.tables
    assert (verdicts(result), result.caveats) == ({"CDF values": "possible"}, ())
    assert (fit.negative, fit.mispriced, fit.priced) == ((), (), len(law.QUOTES))
    assert (float(fit.mass), float(fit.mean)) == pytest.approx((1, 100), abs=1e-3)
    assert any("cubic" in note for note in result.notes)


@pytest.mark.parametrize("column", ["pdf", "cdf"])
def test_one_column_alone(column):
    assert audited(table([column])).passed
    shifted = audited(table([column], shift=6))
    assert list(verdicts(shifted).values()) == ["refuted"]
    assert float(shifted.tables[0].mean) == pytest.approx(106, abs=0.05)


def test_a_mispriced_quote_is_named_with_its_size_in_spreads():
    result = audited(table(shift=0.2))
    [worst, *_] = result.tables[0].mispriced
    price = (law.put if worst.quote.type == "put" else law.call)(float(worst.quote.strike) - 0.2)
    edge = worst.quote.bid if worst.miss < 0 else worst.quote.ask
    assert float(worst.spreads) == pytest.approx((price - edge) / 0.02, abs=0.3)
    assert [caveat.code for caveat in result.caveats] == ["fit"]


def test_a_cdf_that_falls():
    frame = table(["cdf"], levels=[80, 86, 87, 120])
    frame["cdf"] = ["0.080", "0.195", "0.160", "0.900"]
    result = audited(frame)
    assert result.findings[0].conflict == ("row 3 (at 86)", "row 4 (at 87)")
    assert (verdicts(result), result.tables[0].negative) == ({"CDF values": "refuted"}, (87,))


def test_a_negative_density():
    frame = table()
    frame.loc[1, "pdf"] = "-0.000100"
    assert verdicts(audited(frame)) == {"CDF values": "possible", "sign of the density": "refuted"}


def test_a_density_with_too_much_mass():
    frame = table()
    frame["pdf"] = [f"{1.2 * law.density(x):.6f}" for x in LEVELS]
    assert verdicts(audited(frame))["density beside its CDF"] == "refuted"
    alone = audited(frame[["price", "pdf"]])
    assert (alone.passed, round(alone.tables[0].mass, 2)) == (False, F("1.2"))


@pytest.mark.parametrize("heading", ["Strike", "x", "Level", "K", "S_T"])
def test_other_headings_in_any_order(heading):
    frame = table(["cdf"])[::-1].rename(columns={"price": heading, "cdf": "Cumulative probability"})
    assert audited(frame).passed


def test_other_units_are_asked_about():
    frame = table(["cdf"])
    percent = frame.assign(cdf=[f"{100 * law.cdf(x):.4f}" for x in LEVELS])
    assert "CDF (%)" in audited(percent).findings[0].reason
    assert audited(percent.rename(columns={"cdf": "CDF (%)"})).passed
    assert "in index points" in audited(frame.assign(price=frame.price / 100)).findings[0].reason
