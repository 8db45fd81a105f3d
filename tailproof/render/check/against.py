"""What `check --against` found, as JSON data and as text."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

from tailproof._exact.certificate import Json
from tailproof._exact.numbers import written
from tailproof._exact.quotes import Quote
from tailproof._exact.selection import QUOTE_SETS
from tailproof.api.check_against import Comparison
from tailproof.plain_text import counted
from tailproof.render.json_values import as_json
from tailproof.render.terminal import MOST_ROWS, wrapped
from tailproof.render.wording import contract

_ANSWERS = {
    "no": "NOT TRUE of this market",
    "undecided": "NOT SHOWN to be true of this market",
    "as an outer bound": "true of this market as an outer bound, and not as a sharp one",
    "wholly": "true of this market",
}
_WITH_OTHERS = {
    "no": "the claim does not survive them",
    "undecided": "the claim can be neither confirmed nor denied with them",
    "as an outer bound": "its bounds survive them, but need not be reached",
    "wholly": "the claim survives them",
}


def against_data(comparisons: Sequence[Comparison]) -> Json:
    """The worst comparison, and for an audit of several problems each of them too."""
    each = list(map(_data, comparisons))
    return each[0] | ({"problems": each} if each[1:] else {})


def _data(found: Comparison) -> Json:
    market = found.market
    return {
        "agrees": found.holds,
        "answer": _ANSWERS[found.extent],
        "survives": found.survival and found.survival.extent,
        "cross_section": market.name,
        "matched": market.matched,
        "not_in_file": as_json(market.foreign),
        "left_out": as_json(market.left_out),
        "differing_terms": list(market.differences),
        "notes": [*_survival_lines(found), *_label_lines(found)],
    }


def _survival_lines(found: Comparison) -> list[str]:
    if found.survival is None:
        return []
    lines = []
    if found.added:
        added = f"{counted(found.added, 'more quote')} ({QUOTE_SETS[found.quote_set]}, filtered)"
        lines = [f"the file adds {added}, and {_WITH_OTHERS[found.survival.extent]}"]
        lines += [f"with them: {text}" for text in found.survival.details]
    if found.is_american:
        lines.append("the options are American: bounds hold, and no distribution is shown to fit")
    return lines


def _label_lines(found: Comparison) -> list[str]:
    keys = ", ".join(found.market.unconfirmed)
    return [f"the file has nothing to confirm these labels of the certificate: {keys}"] * bool(keys)


def against_text(comparisons: Sequence[Comparison], file: str) -> str:
    shown = ["\n".join(_lines(found, file)) for found in comparisons[:MOST_ROWS]]
    more = len(comparisons) - len(shown)
    return "\n\n".join(shown + [f"... and {more:,} more; --json lists them all"] * bool(more))


def _lines(found: Comparison, file: str) -> Iterator[str]:
    market = found.market
    where = "".join(f", {key} {value}" for key, value in market.name.items())
    total = counted(market.matched + len(market.foreign), "quote")
    yield f"Against {file}{where}: {_ANSWERS[found.extent]}"
    yield f"  {market.matched:,} of the certificate's {total} are in the file"
    for quote in market.foreign[:MOST_ROWS]:
        prices = f"bid {written(quote.bid)}, ask {written(quote.ask)}"
        yield f"  not in the file: {contract(quote)}, {prices}"
    for text in (*market.differences, *_survival_lines(found), *_label_lines(found)):
        yield wrapped(text, "  ", "    ")
    yield f"  it leaves out {counted(len(market.left_out), 'quote')} of the file"
    yield from _strikes(market.left_out, {quote.type for quote in found.certified})


def _strikes(quotes: tuple[Quote, ...], types_held: set[str]) -> Iterator[str]:
    for kind, group in groupby(quotes, key=lambda quote: quote.type):
        strikes = [written(quote.strike) for quote in group]
        listed = " ".join(strikes) if kind in types_held else f"all {len(strikes):,}"
        yield textwrap.fill(listed, 100, initial_indent=f"    {kind}s: ", subsequent_indent=" " * 6)
