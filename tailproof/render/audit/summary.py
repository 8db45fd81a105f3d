"""What the terminal, JUnit and the page all say of audits: outcome, order and refutations."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from tailproof._exact.numbers import decimal, written
from tailproof._exact.quotes import Caveat, is_outer, listed_contracts
from tailproof._exact.rounded_text import shown, small
from tailproof._verify.audit.fitted_table import TableFit
from tailproof.api.audit_results import VERDICTS, Audit, Finding
from tailproof.plain_text import counted, figure
from tailproof.render.audit.words.names import payoff_name, payoff_text
from tailproof.render.audit.words.notes import table_summary
from tailproof.render.audit.words.reasons import exact_in, span_text
from tailproof.render.describe.blocks import portfolio_block
from tailproof.render.description import Block, Tone
from tailproof.render.wording import contract, status_note

_MOST_RANKED = 5


def totals(audits: Sequence[Audit]) -> dict[str, int]:
    counts = sum((Counter(audit.counts) for audit in audits), Counter[str]())
    return {verdict: counts[verdict] for verdict in VERDICTS}


def outcome(audits: Sequence[Audit]) -> str:
    """Nothing passes unless something was audited."""
    if totals(audits)["refuted"]:
        return "refuted"
    return "passed" if audits and all(audits) else "not audited"


def tone(audits: Sequence[Audit]) -> Tone:
    misprices = any(fit.mispriced for audit in audits for fit in audit.tables)
    tones: dict[str, Tone] = {"refuted": "no", "passed": "caution" if misprices else "yes"}
    return tones.get(outcome(audits), "caution")


def caveats(audits: Sequence[Audit]) -> list[Caveat]:
    return list(dict.fromkeys(caveat for audit in audits for caveat in audit.caveats))


def headline(audits: Sequence[Audit]) -> str:
    word = {"not audited": "NOT FULLY AUDITED"}.get(outcome(audits), outcome(audits).upper())
    doubts = len(caveats(audits))
    proviso = f", subject to {counted(doubts, 'caveat')}" if doubts else ""
    return f"{word}{proviso}: {tally(totals(audits))}"


def tally(counts: Mapping[str, int]) -> str:
    if not any(counts.values()):
        return "there are no claims"
    return f"of {counted(sum(counts.values()), 'claim')}, {listed(counts)}"


def listed(counts: Mapping[str, int]) -> str:
    found = [(counts[verdict], verdict) for verdict in VERDICTS if counts.get(verdict)]
    return ", ".join(f"{n:,} {'agree' if x == 'agrees' and n > 1 else x}" for n, x in found)


def rank(finding: Finding) -> tuple[int, bool, Fraction]:
    """The worst verdict first, and then the largest error. What is right keeps its order."""
    if finding.verdict not in VERDICTS[:3]:
        return len(VERDICTS), False, Fraction(0)
    return VERDICTS.index(finding.verdict), finding.size is not None, -(finding.size or Fraction(0))


def ranked(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=rank)


def size_text(finding: Finding) -> str:
    """An error as a share of the exact value: in percent, unless it is too small to read so."""
    if not finding.size:
        return ""
    return (
        f"{decimal(100 * finding.size, 3)}%" if 10**4 * finding.size >= 1 else small(finding.size)
    )


def largest(audits: Sequence[Audit]) -> Block | None:
    """The refuted numbers of all these audits by size, if there are several to rank."""
    found = [
        (x, audit) for audit in audits for x in audit.findings if x.verdict == "refuted" and x.size
    ]
    found.sort(key=lambda pair: rank(pair[0]))
    rows = [
        (size_text(x), x.claim, x.reported, f"{audit.name}: " * (len(audits) > 1) + x.place)
        for x, audit in found[:_MOST_RANKED]
    ]
    header = "off by", "claim", "reported", "place"
    return Block("The largest refuted errors", header=header, rows=rows) if len(rows) > 1 else None


def exact_text(finding: Finding) -> str:
    """In the terms of the reported number, as the error is."""
    if finding.exact_range is not None:
        return span_text(finding.exact_range, finding._unit)
    return "" if finding.exact is None else exact_in(finding._unit, finding.exact, 8)


def error_text(finding: Finding) -> str:
    if not finding.error:
        return ""
    error = finding.error * finding._unit.factor
    return "+" * (error > 0) + small(error) + finding._unit.symbol


def own_labels(audit: Audit) -> list[str]:
    """Which cross section it is, and the user's names for what was claimed of it."""
    section = {} if audit.section is None else audit.section.labels
    forms = {"root": "{}", "date": "quoted {}", "expiry": "expiring {}"}
    named = [form.format(section[key]) for key, form in forms.items() if key in section]
    return [*named, *dict.fromkeys(finding.label for finding in audit.findings if finding.label)]


def terms(audit: Audit) -> str:
    section, region = audit.section, audit.region
    assert section is not None
    at = "" if region is None else f" at threshold {figure(region.threshold, 12)}"
    cap = "" if audit.support_cap is None else f", support cap {written(audit.support_cap)}"
    judged = (
        f"Judged{at} against {counted(len(listed_contracts(section)), 'quote')}, "
        f"forward {figure(section.forward, 12)}, discount {figure(section.discount, 12)}{cap}."
    )
    return " ".join([judged, *provisos(audit)])


def provisos(audit: Audit) -> list[str]:
    """What sets the truth here apart from the sharp risk-neutral one."""
    found = [f"PHYSICAL: these numbers rest on a power utility with gamma {audit.gamma}."] * bool(
        audit.gamma
    )
    found += [
        "ONLY THE LISTED VALUES are judged: as interpolated, the table misprices "
        f"{len(fit.mispriced):,} of {counted(fit.priced, 'quote')}."
        for fit in audit.tables
        if fit.mispriced
    ]
    if audit.region is not None and audit.region.status != "sharp":
        return [*found, status_note(audit.region)]
    if audit.section is not None and is_outer(audit.section):
        found.append("OUTER BOUND: the options are American, so only a refutation is sure.")
    if audit.budget is not None:
        found.append(
            f"RELAXED: prices may miss the quotes by a weighted slack of {figure(audit.budget)}."
        )
    return found


def is_drawable(audit: Audit) -> bool:
    return bool(audit.region and audit.region.vertices) or bool(with_ranges(audit))


def with_ranges(audit: Audit) -> list[Finding]:
    return [finding for finding in audit.findings if finding.exact_range is not None]


def refutation(finding: Finding, audit: Audit) -> Block | None:
    """The distribution or the trade that shows a claim to be false."""
    section = audit.section
    if section is None or (finding.distribution is None and finding.portfolio is None):
        return None
    if finding.portfolio is not None:
        return portfolio_block(_trade_text(finding, audit), finding.portfolio, section.forward)
    fits = f"prices the {counted(len(listed_contracts(section)), 'quote')} in use "
    fits += "from bid to ask" if audit.budget is None else "to within the budget"
    has = f"has {_point(finding)}" if finding.point else "breaks the bound"
    atoms = [
        (figure(x * section.forward, 8), figure(mass)) for x, mass in finding.distribution or ()
    ]
    return Block("", f"This distribution {fits}, and {has}:", ("index level", "probability"), atoms)


def _point(finding: Finding) -> str:
    assert finding.point is not None
    p, loss = finding.point
    return f"p = {shown(p)}, L = {shown(loss)}" + (f", depth {shown(loss / p, 6)}" if p else "")


def _trade_text(finding: Finding, audit: Audit) -> str:
    held, worth = finding.portfolio, finding.worth
    assert held is not None and worth is not None
    charge = "" if audit.budget is None else " before its charge for the budget"
    if not (held.digital or held.put or held.target):
        gain = decimal(-held.cost, 6, "down")
        return f"This portfolio brings in {gain} index points today, and never loses:"
    sign = -1 if worth < 0 and held.cost < 0 else 1
    if held.target is None:
        name = payoff_name((sign * held.digital, sign * held.put))
        subject = f"At {_point(finding)}, the payoff priced by {name}"
    else:
        subject = f"By what was reported, the payoff {payoff_text(held.target * sign)}"
    valued = f"{subject} would be worth {shown(sign * worth, 6)} index points today."
    if sign > 0:
        cost = shown(held.cost, 6) + charge
        return f"{valued} This portfolio covers it in every state, and costs {cost}:"
    return (
        f"{valued} This portfolio never owes more than that payoff pays, and brings in "
        f"{shown(-held.cost, 6)}{charge}:"
    )


def table_block(fit: TableFit, forward: Fraction) -> Block:
    rows = [
        (
            contract(miss.quote),
            f"{written(miss.quote.bid)} to {written(miss.quote.ask)}",
            figure(miss.price, 5),
            "no spread"
            if miss.spreads is None
            else "+" * (miss.miss > 0) + decimal(miss.spreads, 3),
        )
        for miss in fit.mispriced
    ]
    header = "option", "quoted", "the table's price", "spreads outside"
    return Block("The fitted table", table_summary(fit, forward), header, rows)
