"""Whether a cross section's options are European or American, and what is left in doubt."""

import re
from fractions import Fraction
from typing import Literal, NamedTuple

from tailproof._exact.quotes import Caveat
from tailproof.chains.layout.raw_section import RawSection
from tailproof.chains.market.coins import COIN
from tailproof.chains.market.parity import LEAST_STRIKES, Parity

_EUROPEAN_ROOTS = re.compile(
    r"(?:SPX|XSP|NDX|NQX|XND|RUT|MRUT|RUI|RLG|RLV|DJX|VIX|XEO|MXEA|MXEF|MXUSA|MXACW|MXWLD|MNX|NANOS"
    r"|SPESG|SPEQX|SOX|XAU|HGX|OSX|BKX|UTY|CBTX|MBTX|SX5E|SX7E|SXXP|STOXX(?:50E?)?|ESTX50|OESX|OESB"
    r"|G?DAXI?|ODAX|O?SMI|UKX|FTSE(?:100|MIB)?|MIBO|AEX|CAC(?:40)?|PXA|IBEX(?:35)?|OMXS30|OBX|WIG20"
    r"|NKY|N225|NK225E?|NIKKEI(?:225)?|TPX|TOPIX|HSI|HSCEI|HHI|MHI|XJO|AS51|TXO|TAIEX|KOSPI2(?:00)?"
    r"|(?:BANK|FIN|MIDCP)?NIFTY(?:50)?|SENSEX|BANKEX|IBOV|SXO|TA35|SP500|S&P ?500)"
    r"(?:W|Q|P|PM)?(?:-[AP]M)?"
)
_WELL_KNOWN_AMERICAN = re.compile(
    r"SPY|QQQ|IWM|DIA|OEX|TLT|GLD|SLV|HYG|EEM|EFA|USO|VXX|XL[BEFIKPUVY]|AAPL|MSFT|AMZN|GOOGL?|META"
    r"|NVDA|TSLA"
)
_TICKER = re.compile(r"/?[A-Z]{1,5}(?:[./ -][A-Z]{1,2})?\d{0,2}(?: EQUITY| US EQUITY)?")
_COIN_ROOTS = re.compile(rf"{COIN}(?:[-_/]?USD[CT]?)?|[A-Z]+[-_]USD[CT]")
_EUROPEAN_VENUES = "Deribit", "NSE"
_INDEX_LEVEL = 1000
_WRONG = "Early exercise can make this result wrong"


class Style(NamedTuple):
    """What the file shows of the exercise style, and how. A `guess` rests on a ticker's form."""

    name: Literal["european", "american", "unknown"]
    evidence: str = ""
    guess: bool = False


def style_of(raw: RawSection, parity: Parity) -> Style:
    """From a column, else from the root or the venue, else from put-call parity."""
    said = {text.strip().casefold() for text in raw.distinct("style")}
    if any(text == "a" or text.startswith("ame") for text in said):
        return Style("american", "the file says so")
    root = raw.root or ""
    names = root, raw.underlying or ""
    if any(text[:1] == "e" and text[:2] in ("e", "eu") for text in said):
        return Style("european")
    if any(map(_WELL_KNOWN_AMERICAN.fullmatch, names)):
        return Style("american", f"those on {raw.underlying or root} are")
    if any(map(_EUROPEAN_ROOTS.fullmatch, names)) or _is_on_a_coin(raw, parity):
        return Style("european")
    if raw.spelling.vendor in _EUROPEAN_VENUES or root == "AM":
        return Style("european")
    if root != "PM" and _TICKER.fullmatch(root):
        return Style("american", f"{root} looks like a stock, a fund or a future", guess=True)
    return Style("european" if _parity_shows_european(parity) else "unknown")


def _is_on_a_coin(raw: RawSection, parity: Parity) -> bool:
    """Funds and stocks share some coins' tickers, but not their symbols or their strikes."""
    if not _COIN_ROOTS.fullmatch(raw.root or ""):
        return False
    highest = max(parity.ticks.calls.strikes + parity.ticks.puts.strikes) // parity.ticks.unit
    return highest >= 150 or "USD" in str(raw.root) or raw.texts("symbol")[0].count("-") > 2


def _parity_shows_european(parity: Parity) -> bool:
    """Whether parity holds where early exercise would have broken it.

    Early exercise bends C - P, and steepens it. At an index's level a straight line is enough.
    Lower down, where stocks trade, there must be a put that an American holder would exercise:
    one that is nearly all intrinsic value, with interest on it that dwarfs its spread.
    """
    if len(parity.liquid) < LEAST_STRIKES or parity.discount is None or breaks_parity(parity):
        return False
    money, deepest = parity.near[0].strike, parity.liquid[-1]
    if money >= _INDEX_LEVEL * parity.ticks.unit:
        return True
    intrinsic = deepest.strike - money
    calls = parity.ticks.calls
    time_value = calls.bids[calls.strikes.index(deepest.strike)]
    interest = (1 - parity.discount.value) * intrinsic
    return 6 * time_value < intrinsic and interest > 3 * (deepest.high - deepest.low)


def breaks_parity(parity: Parity) -> bool:
    """Whether no discount of 1 or less fits all but a stale few of the strikes."""
    if parity.discount is None:
        return False
    spared = max(1, len(parity.pairs) // 20)
    return parity.misfits(min(parity.discount.value, Fraction(1))) > spared


def exercise_caveats(
    style: Style, declared: str | None, *, converted: bool, has_rate: bool, parity: Parity
) -> list[Caveat]:
    """The doubt that is left, given what the file shows and what --exercise declared."""
    rate = "" if has_rate else " with --rate"
    known = f"the options are American ({style.evidence})"
    if style.guess:
        known = f"the options are probably American ({style.evidence})"
    otherwise = "; if they are European, give --exercise european" * style.guess
    if converted and declared:
        return []
    if converted:
        message = (
            f"{known}, so this is an outer bound on the European answer. It assumes no cost of "
            f"borrowing the underlying. --exercise american confirms it{otherwise}"
        )
    elif declared == "american":
        message = (
            "--exercise american needs a rate, and there is none, so the quotes are used as if "
            f"they were European. {_WRONG}: give --rate for a proved outer bound"
        )
    elif style.name == "european":
        return []
    elif declared == "european":
        is_sure = style.name == "american" and not style.guess
        if not is_sure and not breaks_parity(parity):
            return []
        cause = known if is_sure else "the quotes break put-call parity, as American ones do"
        message = (
            f"{cause}, but they are used as European. {_WRONG}: --exercise american{rate} gives "
            "a proved outer bound"
        )
    elif style.name == "american":
        message = (
            f"{known}, but with no rate they are used as if European. {_WRONG}: give --rate for "
            f"a proved outer bound{otherwise}"
        )
    else:
        message = (
            "nothing shows that the options are European, as is assumed. Those on stocks, funds "
            f"and most futures are American: give --exercise american{rate} for a proved outer "
            "bound, or else --exercise european"
        )
    return [Caveat("exercise", message)]
