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
    "lastbidprice closebidprice bid1 bidprice1 bid1price bidpx00 buyprice1 "
    "geld geldkurs bidpr bp bidquote bidpremium nbbobid bidusd bidcents bidticks "
    "cfbid highestclosingbidacrossallexchanges",
    "ask": "ask offer bestoffer bestask askprice offerprice bestaskprice bestofferprice askpx "
    "pxask closeask askclose closingask lastaskprice closeaskprice ask1 askprice1 ask1price "
    "askpx00 askpr ap askquote askpremium nbboask offerpx askusd askcents askticks "
    "sellprice1 brief briefkurs cfask lowestclosingaskacrossallexchanges",
    "price": "settle settleprice settlementprice settlement sttlmpric settlepr settlepx pxsettle "
    "dailysettlementprice dailysettlement settlprice sett priorsettle mid midprice midpoint pxmid "
    "mark markprice close closeprice closingprice clspric last lastprice pxlast lastsale ltp "
    "price optionprice premium",
    "type": "cpflag optiontype callput putcall cp pc callorput putorcall putcallflag "
    "callputflag putcallindicator optionright right opttype optiontyp optntp optionside "
    "contracttype type typ side kind flag cpind instrumentclass ccallpput putcallind "
    "iscall isput",
    "symbol": "contractsymbol optionsymbol instrumentname contractname contract",
    "volume": "volume tradevolume totalvolume totaltradedvolume tradedvolume tradingvolume "
    "dayvolume pxvolume statsvolume volm volu vol volumen umsatz volume24h vol24h ttltradgvol",
    "date": "quotedate date datadate biddate tradedate tradingdate tradingday tdate asofdate "
    "asof valuationdate pricedate pricingdate businessdate snapshotdate observationdate datum "
    "traddt bizdt cobdate eoddate "
    "quotedatetime quotereadtime datetime timestamp quotetimestamp snapshottime quoteunixtime "
    "creationtimestamp quotetimeinlong thedateofthisprice",
    "time": "quotedatetime quotereadtime quotetime datetime timestamp quotetimestamp "
    "snapshottime snapshot time msofday timeofday secondsofday minuteofday quotetimehours "
    "quoteunixtime quotetimeinlong creationtimestamp snapshotid session",
    "expiry": "expiry expiration exdate expirationdate expirydate expiredate expdate expirdate "
    "optionexpiration maturitydate expirydt xprydt expires exp maturity verfall verfallstag "
    "lasttradedateorcontractmonth expirationtimestamp expirytimestamp expireunix "
    "expirationdateoftheoption",
    "days": "days dte daystoexpiry daystoexpiration daystomaturity dtm",
    "root": "root rootsymbol optionclass tradingclass classsymbol chainsymbol "
    "optionroot rootticker optionrootsymbol osiroot productcode",
    "underlying": "underlyingsymbol underlyingticker underlying ticker actsymbol stocksymbol "
    "symbol basecurrency secid securityid tckrsymb undsymbol underlier underlyingname "
    "underlyingasset",
    "settlement": "amsettlement amsetflag settlementtype ampm",
    "special": "ssflag specialsettlement nonstandard special",
    "style": "exercisestyle style optionstyle exercisetype exercisestyletype exerstyle exstyle "
    "optionexercisestyle optexertyp americaneuropean amereuro",
    "spot": "spot spotprice underlyinglast underlyingprice activeunderlyingprice underlyingclose "
    "underlyingvalue underlyingmid stockpriceclose stockprice stkpx unadjustedstockprice "
    "currentprice indexlevel indexprice underlyingbid underlyinglastprice underlyingspot "
    "underlyingspotprice underlyingcloseprice underlyingpx undprice undpx undlprice optundlpx "
    "undrlygpric uprice spotpx spotlevel spotclose indexclose indexvalue stockclose shareprice s0",
    "forward": "forward forwardprice fwd fwdprice impliedforward futureprice futuresprice fwdpx",
    "discount": "discount discountfactor",
    "rate": "rate interestrate riskfreerate riskfree zerorate riskfreeinterestrate rfrate rfr rf "
    "irate intrate",
    "dividend_yield": "dividendyield divyield dividendrate divrate dividendyld divyld dvdyld "
    "annualdividendyield dividend dividends div",
    "currency": "pricecurrency premiumcurrency quotecurrency priceunit priceunits quoteccy "
    "priceccy quotecoin currency ccy crncy",
    "inverse": "inverse isinverse",
    "multiplier": "multiplier contractmultiplier contractsize sharespercontract",
    "series": "series",
}
"""Each role's headings, in lower case and without punctuation. An earlier one beats a later."""

_SIDES: dict[str, OptionType] = {
    **dict.fromkeys(("calls", "call", "ce", "c"), "call"),
    **dict.fromkeys(("puts", "put", "pe", "p"), "put"),
}
_RANKS = {role: {n: i for i, n in enumerate(names.split())} for role, names in NAMES.items()}
_ROLES = {name: role for role in reversed(NAMES) for name in _RANKS[role]}
_DECORATION = re.compile(
    r"(?:\((?:[^\w)]*|(?!put)[a-z]{3}|points|cents|ticks|usd[ct])\)|\.\d|_[xy]|_duplicated_\d)$"
)
_IN_PERCENT = re.compile(r"(?:in)?(?:percent|pct)$")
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
    if not text.strip("0123456789.,-/"):
        return None
    name, snapshot = bare(text[:80]), None
    if _ROLES.get(plain := _IN_PERCENT.sub("", name)) in ("rate", "dividend_yield"):
        name = plain
    if name not in _ROLES and (match := _SNAPSHOT.fullmatch(name)):
        name, snapshot = match.groups()
    if name in _ROLES:
        return Heading(_ROLES[name], name, None, snapshot)
    for side in _SIDES:
        for rest in (name.removeprefix(side), name.removesuffix(side)):
            if rest in _ROLES and len(rest) > 2:
                return Heading(_ROLES[rest], rest, _SIDES[side], snapshot)
    return None


def role_named(text: str) -> Heading | None:
    """The role that a user means, by its own name or by any heading of it."""
    role = text.strip().lower()
    if role in NAMES and role != "symbol" and _ROLES.get(bare(role)) != role:
        return Heading(role, next(iter(_RANKS[role])))
    return heading(text)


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


def is_chain_header(cells: Iterable[str]) -> bool:
    return recognised(cells) > 2


@lru_cache(maxsize=256)
def side_named(text: str) -> OptionType | None:
    """Put or call, from a cell such as "P", "Calls" or "CE"."""
    return _SIDES.get(bare(text).removesuffix("options").removesuffix("option"))
