"""What the pages say, and what they must not."""

import json
import re
from dataclasses import replace
from fractions import Fraction as F

import pytest

import tailproof
from tailproof import payoffs
from tailproof._exact.certificate import certificate_text
from tailproof._exact.quotes import with_caveats
from tailproof._verify import checker
from tailproof.api.audit import audit
from tailproof.render.audit.page import audit_fragment, audit_page
from tailproof.render.check.page import check_page
from tailproof.render.html.evidence import Evidence
from tailproof.render.html.proof_listing import proof_listing
from tailproof.render.proof import verified
from tests.tailproof.render.reading import (
    CROSSED,
    HOSTILE,
    STORE,
    TWO_PUTS,
    Page,
    checked,
    hostile_audits,
    round_page,
    round_region,
    stored,
)

CLAIMS = {
    "region-locked-point": "1 vertex",
    "region-locked-segment": "the segment's end at vertex 0",
    "region-forced-atom": "Exclusion 0: it rules out",
    "region-no-crash": "a crash has no depth",
    "arbitrage-escaping-mean-only": "excluded inside",
    "bound-budget": "relaxed price range",
    "scenario-possible-inside": "a real measure in the sharp region",
    "scenario-limit-mass-just-above": "only as a limit",
    "scenario-impossible-paired-marginals": "it rules the scenario out",
    "margin-two-puts": "interior margin",
    "slack-butterfly": "it rules out a smaller slack",
}


def test_every_kind_of_claim_is_tried():
    assert {name.partition("-")[0] for name in CLAIMS} == set(checker.CRASH_CLAIMS)


@pytest.mark.parametrize("name", CLAIMS)
def test_a_valid_certificate_has_its_verdict_then_its_terms_then_its_claim(name):
    page = Page(stored(f"valid/{name}"))
    assert re.match(r"Certificate check: valid(, relaxed)? VALID: ", page.text)
    assert "Assumed, not proved" in page.text[:700]
    assert CLAIMS[name] in page.text
    assert page.carried() == (STORE / "valid" / f"{name}.json").read_bytes()
    assert not re.search(r"(hedges|exclusions|witnesses)\[", page.text)
    assert len(page.values("id")) == len(set(page.values("id")))


@pytest.mark.parametrize("path", sorted(STORE.glob("forged/*.json")), ids=lambda path: path.stem)
def test_a_forgery_is_called_one_and_nothing_is_shown_as_proved(path):
    page, rule = Page(stored(f"forged/{path.stem}")), path.stem.partition("--")[0]
    refused = rule in ("format", "version", "limit")
    word = "refused" if refused else "invalid"
    assert page.text.startswith(f"Certificate check: {word} {word.upper()}: this file proves no")
    assert f"[{rule}]" in page.text
    assert not re.search(r"\bVALID|lies in|frontier|So in the|Distributions that", page.text)
    assert page.values("download") == ([] if refused else ["certificate.json"])


def test_the_failing_cell_is_marked_in_index_points():
    page = Page(stored("forged/hedge.jump--short-just-above"))
    assert [row for row in page.rows if "SHORT" in row] == [
        ["(90, 100]", "-10 to 0", "0 to 0", "-10 to 0", "SHORT"]
    ]


def test_a_page_does_not_take_its_callers_word_that_a_certificate_is_valid():
    forged = (STORE / "forged" / "hedge.cost--vertex-cut-off.json").read_bytes()
    with pytest.raises(checker.Rejected):
        check_page(tailproof.CheckResult(True, "trust me"), forged)


def test_printed_inequalities_hold_as_printed():
    section = tailproof.CrossSection([("put", 80, 1, 2), ("put", 100, 6, 7)], 103, "0.97")
    region = tailproof.frontier(section, "0.9")
    for view in Evidence(verified(region.certificate)).hedges():
        left, sign, bound = re.split(" ([\u2264\u2265]) ", view.proves)
        terms = re.findall(r"(- )?([\d.]+ )?([pL])", left)
        sizes = {name: F(size or 1) * (-1 if minus else 1) for minus, size, name in terms}
        values = [sizes.get("p", 0) * p + sizes.get("L", 0) * loss for p, loss in region.vertices]
        room = F(bound) - max(values) if sign == "\u2264" else min(values) - F(bound)
        assert 0 <= room < F(1, 10**5)


def test_a_large_relaxed_region_is_labelled_sampled_and_small():
    html, count = round_page(), len(round_region().vertices)
    page = Page(html)
    assert count > 400
    assert len(html) < 1_000_000
    assert f"Here are 6 of the {count} portfolios" in page.text
    assert re.findall(r"(?i)\S+ sharp", page.text) == []
    assert page.carried().decode() == certificate_text(round_region().certificate)


@pytest.mark.parametrize("scale", [F(10**3000), F(1, 10**3000)], ids=["huge", "tiny"])
def test_numbers_beyond_floats_lose_their_pictures_and_nothing_else(scale):
    document = json.loads((STORE / "valid" / "region-two-puts.json").read_text())
    problem = document["problem"]
    problem["forward"] = str(F(problem["forward"]) * scale)
    problem["quotes"] = [[k, *(str(F(x) * scale) for x in rest)] for k, *rest in problem["quotes"]]
    text = Page(checked(document)).text
    assert "VALID" in text
    assert "too extreme to draw" in text


def test_an_audit_puts_the_worst_first_and_carries_evidence_that_checks():
    page = Page(audit_page(hostile_audits()))
    assert "REFUTED: of 4 claims, 2 refuted, 1 not audited, 1 exact" in page.text[:100]
    verdicts = [row[0] for row in page.rows if len(row) == 5]
    assert verdicts == ["refuted", "refuted", "not audited", "exact"]
    evidence = Page(checked(page.carried()))
    assert evidence.text.startswith("Audit evidence: valid VALID")
    assert [row[0] for row in evidence.rows if row] == verdicts


def test_forged_evidence_shows_no_verdict():
    document = hostile_audits()[0].evidence
    document["findings"][1]["verdict"] = "agrees"
    text = Page(checked(document)).text
    assert text.startswith("Certificate check: invalid INVALID")
    assert "Problem 0" not in text


def test_an_audit_page_does_not_say_where_its_files_lay():
    [found] = audit({"claim": "feasible", "value": "yes"}, CROSSED, threshold="0.9")
    pages = [
        audit_page([replace(found, name=f"{folder}{x}/claims.csv") for x in "ab"])
        for folder in ("", "/home/desk/")
    ]
    assert pages[0] == pages[1]
    assert "a/claims.csv" in pages[0]
    assert "This portfolio is an arbitrage" in pages[0]


def test_what_was_not_audited_never_passes(tmp_path):
    passed = audit({"claim": "feasible", "value": "yes"}, TWO_PUTS, threshold="0.9")
    (tmp_path / "claims.json").write_text("{")
    unread = audit(tmp_path / "claims.json")
    for audits in (), unread, (*passed, *unread):
        assert Page(audit_page(audits)).text.startswith("Audit of reported claims NOT FULLY")


def test_each_result_displays_in_a_notebook():
    region, crossed = (tailproof.frontier(section, "0.9") for section in (TWO_PUTS, CROSSED))
    shown = {
        "[0.0191489, 0.9]": region,  # 9/470 = 0.01914893...
        "ARBITRAGE": crossed,
        "brings in 1.2": tailproof.bound(crossed, put=1),
        "[2.25, 9]": tailproof.bound(region, put=2),
        "RELAXED": tailproof.bound(tailproof.frontier(TWO_PUTS, "0.9", budget=0), put=2),
        "IMPOSSIBLE": tailproof.scenario(region, probability="10%", depth="50%"),
        "This distribution fits": tailproof.scenario(region, probability="10%"),
        "interior margin is 0.5": tailproof.feasibility(TWO_PUTS),
        "90 put bid 3 1.8": tailproof.feasibility(CROSSED),
        HOSTILE: hostile_audits()[0],
    }
    for words, result in shown.items():
        assert words in Page(result._repr_html_()).text


def test_a_fragment_shares_neither_styles_nor_ids_with_its_notebook():
    fragments = [tailproof.frontier(TWO_PUTS, level)._repr_html_() for level in ("0.9", "0.85")]
    fragments.append(audit_fragment(hostile_audits()[0]))
    ids = Page("".join(fragments)).values("id")
    assert len(ids) == len(set(ids)) > 0
    [rules] = re.findall(r"<style>\s*/\*.*?\*/(.*?)</style>", fragments[0], re.DOTALL)
    selectors = ",".join(re.findall(r"([^{}]+)\{", rules)).split(",")
    assert all(selector.strip().startswith(".tailproof") for selector in selectors)


def test_a_certificate_about_any_payoff_has_a_page_with_its_trades():
    # By convexity, the 90 put is covered by 1/2 and 1/2 of its neighbours, the 85 by 3/4 and 1/4.
    document = tailproof.price_range(TWO_PUTS, payoffs.put(90) + payoffs.put(85)).certificate
    page = Page(checked(document))
    assert page.text.startswith("Certificate check: valid VALID: the range of the mean")
    assert ["buy", "1.25", "80 put", "at the ask, 2"] in page.rows
    assert ["buy", "0.75", "100 put", "at the ask, 7"] in page.rows
    assert page.carried().decode() == certificate_text(document)
    document["claim"]["upper"] = "4"
    assert Page(checked(document)).text.startswith("Certificate check: invalid INVALID")


def test_a_listing_writes_out_what_a_certificate_gives_as_changes():
    quotes = [("put", k, 0, f"{k * k}/2000") for k in range(20, 420, 20)]
    section = tailproof.CrossSection(quotes, 1000)
    book = sum((payoffs.put(k) for k in range(30, 400, 20)), payoffs.put(10))
    document = tailproof.joint_region(section, book, payoffs.below(210)).certificate
    assert any("base" in witness for witness in document["proof"]["witnesses"])
    laws = [block for block in proof_listing(document) if block.header[-1:] == ("probability",)]
    assert laws
    for law in laws:
        assert abs(sum(F(mass.lstrip("~")) for _, mass in law.rows) - 1) < F(1, 10**4)


def test_declared_caveats_open_a_check_page_and_cannot_bury_it():
    doubts = [tailproof.Caveat("units", f"{n} {'W' * 5000}") for n in range(50)]
    page = Page(checked(tailproof.frontier(with_caveats(TWO_PUTS, *doubts), "0.9").certificate))
    assert page.text.index("Caveat (units): 0 WWW") < page.text.index("Assumed") < 12_000
    assert "38 more caveats" in page.text
    assert "verdict yes" not in page.values("class")
