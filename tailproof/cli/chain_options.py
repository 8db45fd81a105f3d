"""The flags of every command that reads a chain file."""

import argparse
from dataclasses import fields

from tailproof.chains.options import ChainOptions


def add_chain_options(parser: argparse.ArgumentParser) -> None:
    """Add every flag about the chain file, but not the FILE itself."""
    _add_choice(parser)
    _add_carry(parser)
    _add_spelling(parser)


def chain_options(arguments: argparse.Namespace) -> ChainOptions:
    """The options that the parsed flags stand for."""
    return ChainOptions(**{f.name: getattr(arguments, f.name) for f in fields(ChainOptions)})


def _add_choice(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("which quotes")
    add = group.add_argument
    add("--date", metavar="D", help="quote date, as YYYY-MM-DD; supplies it if the file has none")
    term = group.add_mutually_exclusive_group().add_argument
    term("--expiry", metavar="D", help="expiry, as YYYY-MM-DD; supplies it if the file has none")
    term("--days", metavar="N", type=int, help="take the expiry nearest N calendar days away")
    add("--root", metavar="R", help="contract root, such as SPX or SPXW")
    add("--snapshot", metavar="TIME", help="time of day, such as 15:45 or eod, if it has several")
    add("--min-volume", metavar="N", help="least traded volume (default: above 0; 0 keeps all)")
    add(
        "--drop-conflicts",
        action="store_true",
        default=None,
        help="set aside the quotes that make an arbitrage, list them, and use the rest",
    )
    add(
        "--exercise",
        choices=("american", "european"),
        help="american, with a rate, gives an outer bound (default: as the file shows)",
    )


def _add_carry(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "forward and discount", "by default from the file, or else from put-call parity"
    )
    forward = group.add_mutually_exclusive_group().add_argument
    forward(
        "--forward", metavar="F", help="forward price, in the units of the strikes, or 'parity'"
    )
    forward("--forward-file", metavar="FILE", help="table of date, expiry and forward price")
    group.add_argument("--spot", metavar="S", help="spot price; carried if no forward is given")
    group.add_argument("--dividend-yield", metavar="Q", help="to carry the spot: 0.015 or 1.5%%")
    discount = group.add_mutually_exclusive_group().add_argument
    discount("--discount", metavar="D", help="discount factor to the expiry")
    discount("--rate", metavar="R", help="continuous rate, actual/365: 0.04 or 4%%")
    discount("--zero-curve", metavar="FILE", help="table of date, days and rate in percent")


def _add_spelling(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("how the file is written", "only if asked for").add_argument
    add(
        "--columns",
        metavar="LIST",
        help="every column in order (strike,call_bid,call_ask,put_bid,put_ask; _ skips one), "
        "or some by their headings (bid=Geld,ask=Brief)",
    )
    add("--side", choices=("put", "call"), help="what the quotes are, if the file does not say")
    add("--spread", metavar="W", help="width from bid to ask about a single price: 0.5 or 2%%")
    add("--timezone", metavar="ZONE", help="where times in UTC get their dates: Asia/Tokyo")
    add("--sheet", metavar="NAME", help="sheet of a workbook or file of an archive; or two: A,B")
    add("--encoding", metavar="NAME", help="text encoding, such as cp1252")
    add("--decimal-mark", choices=("point", "comma"), help="whether 1,250 is 1250 or 1.25")
    add("--date-order", choices=("mdy", "dmy", "ymd"), help="how to read 01/02/03")
    add(
        "--price-unit",
        metavar="U",
        help="what a price of 1 is worth in the strikes' units (0.01 for cents), or 'coin'",
    )
    add("--strike-divisor", metavar="N", help="divide the file's strikes by N, such as 1000")
