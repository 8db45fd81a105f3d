"""Tables with one price to an option, such as a settlement, which need a declared spread."""

from collections.abc import Mapping

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof._exact.quotes import Caveat
from tailproof.chains.layout.header import Header
from tailproof.chains.options import ChainOptions
from tailproof.tables.headings import Heading


def has_single_prices(header: Header, known: Mapping[int, Heading], options: ChainOptions) -> bool:
    roles = {found.role for found in known.values()}
    if "price" in header.chosen.values():
        return True
    if options.spread is None or not roles & {"bid", "ask"}:
        return "price" in roles and not roles & {"bid", "ask"}
    if "price" in roles and not roles >= {"bid", "ask"}:
        return True
    raise InputError(
        "--spread is for a file with a single price to an option, and this has bids or asks: "
        "leave it out, or name the price with --columns price=HEADING"
    )


def spread_caveats(header: Header, column: int | None, options: ChainOptions) -> tuple[Caveat, ...]:
    if column is None:
        return ()
    message = (
        f"the file's {brief(header.names[column])} is one price, not a bid and an "
        f"ask: each quote is that price with the declared spread of {options.spread} about it. "
        "The result holds only if the true prices lie within those spreads"
    )
    return (Caveat("spread", message),)
