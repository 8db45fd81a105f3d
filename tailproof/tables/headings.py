"""The table of column names, and what a heading says about its column."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from tailproof._exact.quotes import OptionType

NAMES = {
    "strike": "strike strikeprice strikes strikepx strikepr strk strkpric exerciseprice "
    "exercise basispreis strikepriceoftheoptiontimes1000 strikeprc k",
    "bid": "bid bestbid bidprice bestbidprice bidpx pxbid closebid bidclose closingbid "
    "lastbidprice closebidprice bid1 bidprice1 bidpx00 buyprice1 geld geldkurs "
    "cfbid highestclosingbidacrossallexchanges",
    "ask": "ask offer bestoffer bestask askprice offerprice bestaskprice bestofferprice askpx "
    "pxask closeask askclose closingask lastaskprice closeaskprice ask1 askprice1 askpx00 "
    "sellprice1 brief briefkurs cfask lowestclosingaskacrossallexchanges",
    "type": "cpflag optiontype callput putcall cp pc callorput putorcall putcallflag "
    "callputflag putcallindicator optionright right opttype optiontyp optntp optionside "
    "contracttype type typ side kind flag cpind instrumentclass ccallpput putcallind "
    "iscall isput",
    "symbol": "contractsymbol optionsymbol instrumentname contractname contract",
    "volume": "volume tradevolume totalvolume totaltradedvolume tradedvolume tradingvolume "
    "dayvolume pxvolume statsvolume volm volu vol volumen umsatz",
    "date": "quotedate date datadate biddate tradedate tradingdate tradingday tdate asofdate "
    "asof valuationdate pricedate pricingdate businessdate snapshotdate observationdate datum "
    "quotedatetime quotereadtime datetime timestamp quotetimestamp snapshottime quoteunixtime "
    "creationtimestamp quotetimeinlong thedateofthisprice",
    "time": "quotedatetime quotereadtime quotetime datetime timestamp quotetimestamp "
    "snapshottime snapshot time",
    "expiry": "expiry expiration exdate expirationdate expirydate expiredate expdate expirdate "
    "optionexpiration maturitydate expirydt xprydt expires exp maturity verfall verfallstag "
    "lasttradedateorcontractmonth expirationtimestamp expirytimestamp expireunix "
    "expirationdateoftheoption",
    "days": "days dte daystoexpiry daystoexpiration daystomaturity dtm",
    "root": "root rootsymbol optionclass tradingclass classsymbol",
    "underlying": "underlyingsymbol underlyingticker underlying ticker actsymbol stocksymbol "
    "symbol basecurrency secid securityid",
    "settlement": "amsettlement amsetflag settlementtype ampm",
    "special": "ssflag specialsettlement nonstandard",
    "style": "exercisestyle style optionstyle exercisetype",
    "spot": "spot spotprice underlyinglast underlyingprice activeunderlyingprice underlyingclose "
    "underlyingvalue underlyingmid stockpriceclose stockprice stkpx unadjustedstockprice "
    "currentprice indexlevel indexprice underlyingbid",
    "forward": "forward forwardprice fwd fwdprice impliedforward futureprice futuresprice",
    "discount": "discount discountfactor",
    "rate": "rate interestrate riskfreerate riskfree zerorate",
}
"""Each role's headings, in lower case and without punctuation. An earlier one beats a later."""

_SIDES: dict[str, OptionType] = {
    **dict.fromkeys(("calls", "call", "ce", "c"), "call"),
    **dict.fromkeys(("puts", "put", "pe", "p"), "put"),
}
_RANKS = {role: {n: i for i, n in enumerate(names.split())} for role, names in NAMES.items()}
_ROLES = {name: role for role in reversed(NAMES) for name in _RANKS[role]}
_DECORATION = re.compile(r"(?:\((?:[^\w)]*|(?!put)[a-z]{3}|points)\)|\.\d|_[xy]|_duplicated_\d)$")
_SNAPSHOT = re.compile(r"(.+?)([012]\d[0-5]\d|eod)")


class Heading(NamedTuple):
    """`name` is the heading as NAMES has it, less its side and its snapshot."""

    role: str
    name: str
    side: OptionType | None = None
    snapshot: str | None = None


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading | None:
    """What a column of this name holds, if the name is known.

    >>> heading(" [C_BID]")
    Heading(role='bid', name='bid', side='call', snapshot=None)
    >>> heading("ask_1545").snapshot, heading("bid_size_1545")
    ('1545', None)
    """
    name, snapshot = bare(text[:80]), None
    if name not in _ROLES and (match := _SNAPSHOT.fullmatch(name)):
        name, snapshot = match.groups()
    if name in _ROLES:
        return Heading(_ROLES[name], name, None, snapshot)
    for side in _SIDES:
        for rest in (name.removeprefix(side), name.removesuffix(side)):
            if rest in _ROLES and len(rest) > 2:
                return Heading(_ROLES[rest], rest, _SIDES[side], snapshot)
    return None


def bare(text: str) -> str:
    """A heading without its case, spaces, punctuation, unit, or a frame's mark of a repeat."""
    plain = _DECORATION.sub("", unicodedata.normalize("NFKC", text).casefold().strip())
    return re.sub(r"[\W_]", "", plain.replace("%", "percent"))


def rank(known: Heading, role: str) -> int | None:
    """The heading's place among the role's names. A time stamp is both a date and a time."""
    return _RANKS[role].get(known.name)


def recognised(cells: Iterable[str]) -> int:
    """How many different roles a row names, were it a header."""
    return len({known.role for cell in cells if (known := heading(cell))})


@lru_cache(maxsize=256)
def side_named(text: str) -> OptionType | None:
    """Put or call, from a cell such as "P", "Calls" or "CE"."""
    return _SIDES.get(bare(text).removesuffix("options").removesuffix("option"))
