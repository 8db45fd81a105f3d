"""Audits as text for a terminal."""

from collections import Counter
from collections.abc import Iterator, Sequence

from tailproof._verify.audit.verdicts import RIGHT
from tailproof.api.audit_results import VERDICTS, Audit, Finding
from tailproof.plain_text import plain
from tailproof.render import terminal
from tailproof.render.audit import summary
from tailproof.render.description import Block

_MOST_IN_FULL = 3  # audits; of more, only what is wrong is shown
_MOST_EXPLAINED = 8
_MOST_LISTED = 12  # atoms, trades or mispriced quotes
_HEADER = "verdict", "claim", "reported", "exact", "error", "off by", "side", "place"


def text(audits: Sequence[Audit]) -> str:
    full = len(audits) <= _MOST_IN_FULL
    parts = ["\n".join(_audit(audit, full)) for audit in audits]
    if largest := summary.largest(audits):
        parts.append("\n".join(block_lines(largest, "  ")))
    closing = [*terminal.caveat_lines(summary.caveats(audits)), f"{summary.headline(audits)}."]
    return "\n".join([*(part + "\n" * ("\n" in part) for part in parts), *map(plain, closing)])


def _audit(audit: Audit, full: bool) -> Iterator[str]:
    yield f"{_one_line(audit.name)}: {summary.tally(audit.counts)}"
    wrong = [f for f in summary.ranked(audit.findings) if f.verdict not in RIGHT]
    if audit.section is None:
        yield from (_wrapped(reason) for reason in dict.fromkeys(f.reason for f in wrong))
        return
    if not full and not wrong:
        return
    yield _wrapped(summary.terms(audit))
    yield ""
    yield from _table(summary.ranked(audit.findings) if full else wrong)
    yield from _explained(
        wrong + [f for f in audit.findings if f.hedge and full and f not in wrong], audit
    )
    for fit in audit.tables:
        yield ""
        yield from block_lines(summary.table_block(fit, audit.section.forward))
    for title, lines in (("Likely cause", audit.causes), ("Assumed", audit.notes)):
        if lines:
            yield f"\n{title}"
            yield from map(_wrapped, lines)


def _table(findings: Sequence[Finding]) -> Iterator[str]:
    """A long table leaves out the half-planes that are right, and then whatever else it must."""
    shown = list(findings)
    if len(shown) > terminal.MOST_ROWS:
        shown = [
            f for f in shown if f.verdict not in RIGHT or not f.place.startswith("halfplanes[")
        ]
    shown = shown[: terminal.MOST_ROWS]
    yield terminal.table([_HEADER, *map(_row, shown)])
    rest = Counter(str(f.verdict) for f in findings) - Counter(str(f.verdict) for f in shown)
    if rest:
        yield f"  ... and {rest.total():,} more ({summary.listed(rest)}); --json lists them all"


def _row(finding: Finding) -> tuple[str, ...]:
    error = summary.error_text(finding)
    side = "" if finding.safe is None or not error else "safe" if finding.safe else "unsafe"
    verdict = finding.verdict.upper() if finding.verdict in VERDICTS[:2] else finding.verdict
    numbers = finding.reported, summary.exact_text(finding), error, summary.size_text(finding)
    return verdict, finding.claim, *numbers, side, finding.place


def _explained(findings: Sequence[Finding], audit: Audit) -> Iterator[str]:
    """Each counterexample is shown once, however many claims it refutes."""
    seen = []
    for finding in findings[:_MOST_EXPLAINED]:
        place = f" ({finding.place})" if finding.place else ""
        yield "\n" + _one_line(f"{finding.verdict.capitalize()}: {finding.claim}{place}")
        yield _wrapped(finding.reason)
        if (block := summary.refutation(finding, audit)) and block not in seen:
            seen.append(block)
            yield from block_lines(block)
    if len(findings) > _MOST_EXPLAINED:
        yield f"\n... and {len(findings) - _MOST_EXPLAINED:,} more; --json explains them all"


def block_lines(block: Block, indent: str = "    ") -> Iterator[str]:
    yield from filter(None, [block.heading, block.text and _wrapped(block.text)])
    if block.rows:
        rows = [*filter(None, [block.header]), *block.rows[:_MOST_LISTED]]
        yield terminal.table(rows, indent=indent)
    if len(block.rows) > _MOST_LISTED:
        yield f"{indent}... and {len(block.rows) - _MOST_LISTED:,} more; --json lists them all"


def _one_line(words: str) -> str:
    """A name from a file cannot start a line of its own, and so pose as a verdict."""
    return plain(words).replace("\n", "\\n")


def _wrapped(words: str) -> str:
    return terminal.wrapped(_one_line(words), "  ", "  ")
