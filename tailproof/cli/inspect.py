"""`tailproof inspect`: what was understood of a chain file, and what was left out of it."""

import argparse
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from tailproof._exact.numbers import written
from tailproof.chains.chain_file import Chain, open_chain
from tailproof.chains.chain_section import ChainSection
from tailproof.chains.options import ChainOptions
from tailproof.chains.reading import prepare
from tailproof.cli.chain_options import add_chain_options, chain_options
from tailproof.cli.named_files import add_chain_file
from tailproof.cli.output import YES, heed_caveats, show, show_json
from tailproof.render.json_values import as_json
from tailproof.render.terminal import table

Json = dict[str, Any]

_EXAMINED_QUOTES = 200_000
"""A larger panel is counted whole, but only its first cross sections are parsed."""
_SHOWN_SECTIONS = 60
_SHOWN_NOTES = 12


def configure(parser: argparse.ArgumentParser) -> None:
    add_chain_file(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON value instead of text")
    add_chain_options(parser)


def run(arguments: argparse.Namespace) -> int:
    options = chain_options(arguments)
    with open_chain(arguments.file, options) as chain:
        found = _summary(chain, list(_sections(chain, options)))
    caveats = list(dict.fromkeys(x for section in found["sections"] for x in section["caveats"]))
    heed_caveats(arguments, caveats)
    if arguments.json:
        show_json(as_json({**found, "caveats": caveats}))
    else:
        _show_file(found)
        _show_sections(found)
        _show_notes(found["sections"])
    return YES


def _sections(chain: Chain, options: ChainOptions) -> Iterator[Json]:
    examined = 0
    for entry in chain.entries:
        if examined >= _EXAMINED_QUOTES:
            return
        examined += entry.size
        result = prepare(chain.raw(entry), options)
        date, expiry, days, root = entry.name
        loaded = result if isinstance(result, ChainSection) else None
        yield {
            "date": date and date.isoformat(),
            "expiry": expiry and expiry.isoformat(),
            "days": days,
            "root": root,
            "quotes": entry.size,
            "kept": entry.size - sum(result.dropped.values()),
            "dropped": dict(result.dropped),
            "forward": loaded and written(loaded.section.forward),
            "forward_source": loaded and loaded.forward_source,
            "discount": loaded and written(loaded.section.discount),
            "discount_source": loaded and loaded.discount_source,
            "unusable": None if isinstance(result, ChainSection) else result.reason,
            "caveats": loaded.section.caveats if loaded else (),
            "notices": list(result.notices),
        }


def _summary(chain: Chain, sections: list[Json]) -> Json:
    scan, names = chain.scans[0], [entry.name for entry in chain.entries]
    columns: dict[str, list[Json]] = {}
    for layout, leg in ((each.layout, leg) for each in chain.scans for leg in each.layout.legs):
        for role, index in leg.columns.items():
            column = {"column": index + 1, "heading": layout.header.names[index]}
            if column not in columns.setdefault(role, []):
                columns[role].append(column)
    sides = [leg.side for leg in scan.layout.legs]
    return {
        "file": " and ".join(dict.fromkeys(each.table.form for each in chain.scans)),
        "layout": "long" if len(sides) == 1 else "side by side",
        "vendor": scan.layout.vendor,
        "columns": columns,
        "decimal_mark": chain.spelling.decimal_mark,
        "snapshot": scan.layout.snapshot,
        "text_rows": sum(each.text_rows for each in chain.scans),
        "dates": sorted({name.date.isoformat() for name in names if name.date}),
        "expiries": sorted({name.expiry.isoformat() for name in names if name.expiry}),
        "roots": sorted({name.root for name in names if name.root}),
        "cross_sections": len(names),
        "quotes": sum(entry.size for entry in chain.entries),
        "kept": sum(section["kept"] for section in sections),
        "dropped": dict(sum((Counter(section["dropped"]) for section in sections), Counter())),
        "sections": sections,
    }


def _show_file(found: Json) -> None:
    vendor = f", as from {found['vendor']}" if found["vendor"] else ""
    rows = [
        ("file", f"{found['file']}, with a decimal {found['decimal_mark']}"),
        ("layout", found["layout"] + vendor),
        ("snapshot", found["snapshot"]),
        ("text rows", found["text_rows"] and f"{found['text_rows']:,} that hold no quote"),
        *((key, _span(found[key])) for key in ("dates", "expiries", "roots")),
    ]
    show(table([row for row in rows if row[1]], indent=""))
    show("\nColumns")
    show(
        table(
            [
                (role, " and ".join(f"{c['heading'][:40]!r} ({c['column']})" for c in columns))
                for role, columns in found["columns"].items()
            ]
        )
    )


def _span(values: Sequence[str]) -> str:
    if len(values) > 6:
        return f"{len(values):,}, from {values[0]} to {values[-1]}"
    return ", ".join(values) or "not in the file"


def _show_sections(found: Json) -> None:
    sections, count = found["sections"], found["cross_sections"]
    show(f"\nQuotes: {found['quotes']:,}")
    if len(sections) < count:
        show(f"  Of those in the first {len(sections):,} cross sections (--date picks others):")
    dropped = [(f"{n:,}", f"dropped: {reason}") for reason, n in found["dropped"].items()]
    show(table([(f"{found['kept']:,}", "kept"), *dropped]))
    show(f"\nCross sections: {count:,}")
    keys = "date", "expiry", "days", "root", "quotes", "kept", "forward", "discount"
    rows = [
        ["-" if section[key] is None else str(section[key]) for key in keys]
        for section in sections[:_SHOWN_SECTIONS]
    ]
    show(table([keys, *rows]))
    if count > len(rows):
        show(f"  ... and {count - len(rows):,} more: narrow with --date or --expiry, or use --json")


def _show_notes(sections: list[Json]) -> None:
    """Each kind of remark once: those that differ only in their figures are of one kind."""
    topics = {
        "Caveats": [(s, f"[{x.code}] {x.message}") for s in sections for x in s["caveats"]],
        "Forward": [(s, s["forward_source"]) for s in sections],
        "Discount": [(s, s["discount_source"]) for s in sections],
        "Unusable": [(s, s["unusable"]) for s in sections],
        "Notices": [(s, text) for s in sections for text in s["notices"]],
    }
    for topic, remarks in topics.items():
        kinds: dict[str, list[tuple[Json, str]]] = {}
        for section, text in remarks:
            if text:
                kinds.setdefault("".join(filter(str.isalpha, text)), []).append((section, text))
        if kinds:
            show(f"\n{topic}")
        for alike in list(kinds.values())[:_SHOWN_NOTES]:
            show(f"  {_where(alike, len(sections))}{alike[0][1]}")
        if len(kinds) > _SHOWN_NOTES:
            show(f"  ... and {len(kinds) - _SHOWN_NOTES:,} more; --json lists them all")


def _where(alike: list[tuple[Json, str]], total: int) -> str:
    first = alike[0][0]
    if len(alike) == total and len({text for _, text in alike}) == 1:
        return ""
    term = first["expiry"] or ("" if first["days"] is None else f"{first['days']} days")
    name = " ".join(filter(None, [first["root"], first["date"], first["date"] and "to", term]))
    return f"{name}{f', and {len(alike) - 1:,} more like it' if alike[1:] else ''}: "
