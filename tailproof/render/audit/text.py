"""Audits as text for a terminal."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from tailproof._exact.numbers import decimal, written
from tailproof._exact.rounded_text import shown, small
from tailproof._verify.audit.claims import payoff_name
from tailproof._verify.audit.verdicts import RIGHT
from tailproof.api.audit_results import VERDICTS, Audit, Finding
from tailproof.api.region import Region
from tailproof.plain_text import counted, figure, plain
from tailproof.render.terminal import table
from tailproof.render.wording import status_note, trades

_WIDTH = 100
_MOST_IN_FULL = 3  # audits; of more, only what is wrong is shown
_MOST_ROWS = 24
_MOST_EXPLAINED = 8
_MOST_ATOMS = 12
_HEADER = "verdict", "claim", "reported", "exact", "error", "side", "place"


def text(audits: Sequence[Audit]) -> str:
    full = len(audits) <= _MOST_IN_FULL
    blocks = ["\n".join(_audit(audit, full)) for audit in audits]
    return "\n".join([*(block + "\n" * ("\n" in block) for block in blocks), headline(audits)])


def totals(audits: Sequence[Audit]) -> dict[str, int]:
    counts = sum((Counter(audit.counts) for audit in audits), Counter[str]())
    return {verdict: counts[verdict] for verdict in VERDICTS}


def outcome(audits: Sequence[Audit]) -> str:
    if totals(audits)["refuted"]:
        return "refuted"
    return "passed" if audits and all(audits) else "not audited"


def headline(audits: Sequence[Audit]) -> str:
    word = {"not audited": "NOT FULLY AUDITED"}.get(outcome(audits), outcome(audits).upper())
    return f"{word}: {_counts(totals(audits))}."


def _counts(counts: Mapping[str, int]) -> str:
    return f"of {counted(sum(counts.values()), 'claim')}, {_listed(counts)}"


def _listed(counts: Mapping[str, int]) -> str:
    found = [(counts[verdict], verdict) for verdict in VERDICTS if counts.get(verdict)]
    return ", ".join(
        f"{n:,} {'agree' if name == 'agrees' and n > 1 else name}" for n, name in found
    )


def _audit(audit: Audit, full: bool) -> Iterator[str]:
    yield f"{_one_line(audit.name)}: {_counts(audit.counts)}"
    wrong = [f for f in audit.findings if f.verdict not in RIGHT]
    if audit.region is None:
        yield from (_wrapped(reason) for reason in dict.fromkeys(f.reason for f in wrong))
        return
    if not full and not wrong:
        return
    yield _wrapped(_terms(audit.region))
    yield ""
    yield from _table(audit.findings if full else wrong)
    hedges = [f for f in audit.findings if f.hedge and full and f not in wrong]
    yield from _explained(
        sorted(wrong, key=lambda f: VERDICTS.index(f.verdict)) + hedges, audit.region
    )
    for title, lines in (("Likely cause", audit.causes), ("Assumed", audit.notes)):
        if lines:
            yield f"\n{title}"
            yield from map(_wrapped, lines)


def _terms(region: Region) -> str:
    section = region.section
    terms = (
        f"Judged at threshold {figure(region.threshold, 12)} against "
        f"{counted(len(section.quotes), 'quote')}, forward {figure(section.forward, 12)}, "
        f"discount {figure(section.discount, 12)}"
    )
    cap = "" if region.support_cap is None else f", support cap {written(region.support_cap)}"
    return f"{terms}{cap}." + f" {status_note(region)}" * (region.status != "sharp")


def _table(findings: Sequence[Finding]) -> Iterator[str]:
    """A long table leaves out the half-planes that are right, and then whatever else it must."""
    listed = list(findings)
    if len(listed) > _MOST_ROWS:
        listed = [f for f in listed if f.verdict not in RIGHT or not _half_plane(f)]
    if len(listed) > _MOST_ROWS:
        listed = sorted(listed, key=lambda f: VERDICTS.index(f.verdict))[:_MOST_ROWS]
    yield table([_HEADER, *map(_row, listed)])
    rest = Counter(str(f.verdict) for f in findings) - Counter(str(f.verdict) for f in listed)
    if rest:
        yield f"  ... and {rest.total():,} more ({_listed(rest)}); --json lists them all"


def _half_plane(finding: Finding) -> bool:
    return finding.place.startswith("halfplanes[")


def _row(finding: Finding) -> tuple[str, ...]:
    exact = "" if finding.exact is None else shown(finding.exact, 8)
    error = "" if finding.error is None else "+" * (finding.error > 0) + small(finding.error)
    side = (
        ""
        if finding.safe is None or finding.verdict == "exact"
        else "un" * (not finding.safe) + "safe"
    )
    verdict = finding.verdict.upper() if finding.verdict in VERDICTS[:2] else finding.verdict
    return verdict, finding.claim, finding.reported, exact, error, side, finding.place


def _explained(findings: Sequence[Finding], region: Region) -> Iterator[str]:
    """Each counterexample is shown once, however many claims it refutes."""
    seen = set()
    for finding in findings[:_MOST_EXPLAINED]:
        yield f"\n{_one_line(describe(finding))}"
        yield _wrapped(finding.reason)
        if finding.point and finding.point not in seen:
            seen.add(finding.point)
            yield from counterexample(finding, region)
    if len(findings) > _MOST_EXPLAINED:
        yield f"\n... and {len(findings) - _MOST_EXPLAINED:,} more; --json explains them all"


def describe(finding: Finding) -> str:
    place = f" ({finding.place})" if finding.place else ""
    return f"{finding.verdict.capitalize()}: {finding.claim}{place}"


def counterexample(finding: Finding, region: Region) -> Iterator[str]:
    assert finding.point is not None
    (p, loss), forward = finding.point, region.section.forward
    point = f"p = {shown(p)}, L = {shown(loss)}" + (f", depth {shown(loss / p, 6)}" if p else "")
    if finding.distribution is not None:
        fits = "prices every quote from bid to ask" if region.budget is None else "fits the budget"
        yield _wrapped(f"This distribution {fits}, and has {point}:")
        yield from _atoms(finding.distribution, forward)
    elif finding.portfolio is not None:
        held = finding.portfolio
        if held.digital or held.put:
            worth = (held.digital * p + held.put * loss) * forward * region.section.discount
            charge = "" if region.budget is None else " before its charge for the budget"
            yield _wrapped(
                f"At {point}, the payoff priced by {payoff_name((held.digital, held.put))} would "
                f"be worth {shown(worth, 10)} index points today. This portfolio covers it in "
                f"every state, and costs {shown(held.cost, 10)}{charge}:"
            )
        else:
            gain = decimal(-held.cost, 6, "down")
            yield _wrapped(f"This portfolio brings in {gain} index points today, and never loses:")
        yield from _cut(trades(held, forward) or [("hold nothing",)], _MOST_ROWS, "trade")


def _atoms(atoms: Sequence[tuple[Fraction, Fraction]], forward: Fraction) -> Iterator[str]:
    rows = [(figure(x * forward, 8), figure(mass)) for x, mass in atoms]
    return _cut([("index level", "probability"), *rows], _MOST_ATOMS + 1, "atom")


def _cut(rows: Sequence[Sequence[str]], most: int, noun: str) -> Iterator[str]:
    yield table(rows[:most], indent="    ")
    if len(rows) > most:
        yield f"    ... and {counted(len(rows) - most, f'more {noun}')}; --json lists them all"


def _one_line(words: str) -> str:
    """A name from a file cannot start a line of its own, and so pose as a verdict."""
    return plain(words).replace("\n", "\\n")


def _wrapped(words: str) -> str:
    return textwrap.fill(
        _one_line(words),
        _WIDTH,
        initial_indent="  ",
        subsequent_indent="  ",
        break_long_words=False,
        break_on_hyphens=False,
    )
