"""Tables as people keep them: their own names, headings, units, formats and shapes."""

import io
from fractions import Fraction as F
from pathlib import Path

import pandas as pd
import pytest
from openpyxl import Workbook

import tailproof
from tailproof.claims.metric_names import read_metric
from tests.tailproof.claims import lognormal as law

FALL = ("probability", {"event": "at_or_below", "move": "-10%"})
NAMES = {
    "P(drop >= 10%)": FALL,
    "Prob(fall \u2265 10 %)": FALL,
    "Probability of a 10% drop": FALL,
    "chance of a decline of at least 10 percent": FALL,
    "10% crash probability": FALL,
    "P(return <= \u221210%)": FALL,
    "Pr[drop > 10%]": ("probability", {"event": "below", "move": "-10%"}),
    "P(drop < 10%)": ("probability", {"event": "above", "move": "-10%"}),
    "P(rally>=7.5%) vs fwd": (
        "probability",
        {"base": "forward", "event": "at_or_above", "move": "+7.5%"},
    ),
    "P(S_T < 3,500)": ("probability", {"event": "below", "level": "3500"}),
    "P(spot above 4200)": ("probability", {"event": "above", "level": "4200"}),
    "Prob below": ("probability", {"event": "below"}),
    "CDF(3500)": ("probability", {"level": "3500"}),
    "Q05": ("quantile", {"share": "05%"}),
    "1st percentile": ("quantile", {"share": "1%"}),
    "quantile 0.05": ("quantile", {"share": "0.05"}),
    "Median": ("quantile", {"share": "50%"}),
    "VaR95": ("var", {"share": "95%"}),
    "var_99": ("var", {"share": "99%"}),
    "99% Value-at-Risk (pts)": ("var", {"unit": "points", "share": "99%"}),
    "VaR 95% (% of spot)": ("var", {"base": "spot", "unit": "%", "share": "95%"}),
    "CVaR(97,5%)": ("es", {"share": "97.5%"}),
    "Expected Shortfall @ 0.975": ("es", {"share": "0.975"}),
    "Put 3500 price": ("price", {"type": "put", "strike": "3500"}),
    "3300/3500 put spread": ("price", {"payoff": "put(3500) - put(3300)"}),
    "SVIX\u00b2": ("svix_squared", {}),
    "1d VaR 99%": None,
    "Stressed ES 97.5%": None,
    "P(drawdown >= 10%)": None,
    "P(touch 3500)": None,
    "P(drop >= -10%)": None,
    "3500 put IV": None,
    "VaR 95% vs spot vs forward": None,
}


@pytest.mark.parametrize(("name", "meaning"), NAMES.items(), ids=ascii)
def test_a_name_is_understood_in_full_or_not_at_all(name, meaning):
    assert read_metric(name) == meaning


# In the lognormal market the chance is 22.31%, VaR is 21.16%, and the shortfall 25.84%, not 28%.
LONG = "Metric,Level,Value\nP(drop >= 10%),88.2,22.31%\nVaR 95%,,21.16%\nES 95%,,28.00%\n"
VERDICTS = ["possible", "possible", "refuted", "possible"]


@pytest.fixture
def verdicts(findings):
    Path("chain.csv").write_text(law.HEADER + law.chain())

    def run(*words):
        return [finding["verdict"] for finding in findings(*words, *law.FLAGS)[1]]

    return run


@pytest.mark.parametrize(
    ("table", "flags"),
    [
        (LONG, []),
        ("Risk report, weekly\n\n" + LONG.replace(",", "\t"), []),
        (LONG.replace(",", ";").replace(".", ","), []),
        (LONG.replace("88.2", ""), ["--base", "spot"]),
        (LONG.replace("88.2", ""), ["--base", "98"]),
        (
            LONG.replace("Metric", "Kennzahl").replace("Value", "Wert"),
            ["--headings", "Kennzahl=claim,Wert=value"],
        ),
        (
            "As of,Maturity,Measure,Estimate (%),Basis,Comment,Source\n"
            "02/01/2025,28/05/2025,Prob of 10% fall,22.31,Spot,,SVI\n"
            '02/01/2025,28/05/2025,95% VaR,21.16,Spot,"a, b",SVI\n'
            "02/01/2025,28/05/2025,CVaR 95,28.00,Spot,,SVI\n",
            [],
        ),
        (
            "name,confidence,strike,result,units\nprobability,,88.2,0.2231,\n"
            "VaR,0.95,,20.73,points\nES,0.95,,2800,bp\n",
            ["--base", "spot"],
        ),
        (
            "Date,P(drop >= 10%),VaR 95%,ES 95%\n2 Jan 2025,22.31%,21.16%,28.00%\n",
            ["--base", "spot"],
        ),
    ],
    ids=range(9),
)
def test_one_table_in_many_spellings(verdicts, table, flags):
    Path("desk.csv").write_text(table)
    assert verdicts("desk.csv", *flags) == VERDICTS


def test_without_a_level_to_show_the_base_it_is_asked_for(verdicts):
    Path("desk.csv").write_text(LONG.replace("88.2", ""))
    assert verdicts("desk.csv") == ["not audited"] * 3


def test_a_cell_in_error_is_no_blank(verdicts):
    Path("desk.csv").write_text("claim,level,lower,upper\nprobability,90,0,#DIV/0!\n")
    assert verdicts("desk.csv") == ["not audited"]


def test_a_workbooks_formats_give_the_digits(findings):
    book = Workbook()
    book.active.append(["Notes on the method"])
    sheet = book.create_sheet("Risk")
    sheet.append(["Metric", "Value"])
    for name, value, shown in ("P(S <= 90)", 0.26529, "0.0%"), ("5% quantile", 77.263, "#,##0"):
        sheet.append([name, value])
        sheet.cell(sheet.max_row, 2).number_format = shown
    book.save("desk.xlsx")
    Path("chain.csv").write_text(law.HEADER + law.chain())
    code, found = findings("desk.xlsx", *law.FLAGS)
    read = [(finding["reported"], finding["tolerance"]) for finding in found[:2]]
    assert (code, read) == (0, [("26.5%", "1/2000"), ("77", "1/2")])


def test_frames_for_the_claims_and_for_the_chain():
    chain = pd.read_csv(io.StringIO(law.HEADER + law.chain()))
    [result] = tailproof.audit(pd.read_csv(io.StringIO(LONG)), chain, forward=100, discount=1)
    assert [finding.verdict for finding in result.findings] == VERDICTS
    numbers = pd.DataFrame({"claim": ["probability"], "level": [90.0], "value": [0.265]})
    [result] = tailproof.audit(numbers, law.SECTION)
    assert (result.passed, result.findings[0].tolerance) == (True, F(1, 2000))
    assert tailproof.to_frame(result).loc[0, "status"] == "passed"


def test_each_row_is_held_to_its_own_cross_section_of_a_panel(findings):
    dearer = [("put", 90, 5, 6), ("put", 100, 10, 11)]
    Path("chain.csv").write_text(law.HEADER + law.chain() + law.chain("2025-12-19", dearer))
    lines = [
        f"2025-01-02,{expiry},90 put,5.50" for expiry in ("2025-05-28", "2025-12-19", "2026-01-16")
    ]
    Path("desk.csv").write_text("\n".join(["Date,Expiry,Metric,Value", *lines]))
    found = findings("desk.csv", *law.FLAGS)[1]
    assert [finding["verdict"] for finding in found] == ["refuted", "possible", "not audited"]


def test_the_report_has_the_users_labels_and_prices_the_trade(command):
    Path("chain.csv").write_text(law.HEADER + law.chain())
    Path("desk.csv").write_text("Metric,Value,Label\nP(S <= 90),50.0%,<b>Table 3</b>\n")
    assert command("audit", "desk.csv", *law.FLAGS, "--report", "a.html", "--plot", "a.svg")[0] == 1
    page = " ".join(Path("a.html").read_text().split())
    assert (
        "desk.csv (quoted 2025-01-02, expiring 2025-05-28, &lt;b&gt;Table 3&lt;/b&gt;)</h2>" in page
    )
    assert all(words in page for words in ("would be worth", "and costs", "SHA-256"))


def test_the_help_lists_every_kind_of_claim(command):
    from tailproof.claims.kinds import KINDS

    out = command("audit", "--help")[1]
    assert [kind for kind in KINDS if kind not in out] == []


def test_an_option_with_no_bearing_is_named():
    claim = {"claim": "probability", "level": 90, "value": "26.5%"}
    [idle] = tailproof.audit(claim, law.SECTION, base="spot", threshold="0.8")
    assert idle.notes == ("Given, and with no bearing on any claim: base, threshold.",)
    [used] = tailproof.audit({"claim": "VaR 95%", "value": "21.2%"}, law.SECTION, base="spot")
    assert used.notes == ()
