"""A synthetic market, for the tests to write out in each layout.

The index ends uniformly between 60 and 140, so the forward is 100 and a put struck at K is worth
(K - 60)^2 / 160 at expiry. The discount is 0.96, and each quote is 0.05 either side of its value.
"""

import datetime
import io
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

from tailproof.chains.chain_file import raw_sections
from tailproof.chains.options import ChainOptions
from tailproof.chains.reading import load, prepare

DATE, EXPIRY = datetime.date(2021, 3, 17), datetime.date(2022, 3, 17)
DISCOUNT = Decimal("0.96")
STRIKES = range(70, 131, 10)


def option(side, strike, scale=1):
    value = DISCOUNT * (Decimal(strike - 60) ** 2 / 160 + (100 - strike) * (side == "call"))
    bid, ask = ((value + Decimal(gap)) * scale for gap in ("-0.05", "0.05"))
    letter, strike = side[0].upper(), strike * scale
    return SimpleNamespace(
        side=side,
        s=letter,
        k=strike,
        bid=round(bid, 2),
        ask=round(ask, 2),
        occ=f"220317{letter}{strike * 1000:08}",
    )


def options(scale=1):
    return [option(side, strike, scale) for side in ("call", "put") for strike in STRIKES]


def quotes(scale=1):
    return tuple((o.side, o.k, Fraction(o.bid), Fraction(o.ask)) for o in options(scale))


def long(header, row, *, scale=1):
    """A file with a row for each option, from a template in the fields of `option`."""
    return "\n".join([header, *(row.format(**vars(o)) for o in options(scale))]) + "\n"


def wide(header, row):
    """A file with a row for each strike, from a template in the call `c` and the put `p`."""
    rows = (row.format(c=option("call", k), p=option("put", k), k=k) for k in STRIKES)
    return "\n".join([header, *rows]) + "\n"


def rows(text):
    """A file less its header."""
    return text.partition("\n")[2]


def read(content, **flags):
    source = io.BytesIO(content.encode() if isinstance(content, str) else content)
    return load(source, ChainOptions(**flags))


def said(loaded):
    return "\n".join([*loaded.notices, *(caveat.message for caveat in loaded.section.caveats)])


BARE = long("type,strike,bid,ask", "{side},{k},{bid},{ask}")
DATED = long("date,expiry,type,strike,bid,ask", "2021-03-17,2022-03-17,{side},{k},{bid},{ask}")
PUTS = "".join(line for line in DATED.splitlines(keepends=True) if "call" not in line)


def load_all(source):
    return [prepare(raw, ChainOptions()) for raw in raw_sections(source, ChainOptions())]
