"""Which contract a quote belongs to, and how that contract is exercised."""

import datetime
import re
import unicodedata
from collections.abc import Collection
from functools import lru_cache

_SPX_SECID = "108105"
_CONSOLIDATION = datetime.date(2010, 7, 1)
"""Until the OCC's symbols were consolidated, SPX needed many roots to spell all its strikes."""
_OLD_SPX = re.compile(r"(?!SPY)(?:S[PVXYZ][A-Z]|JX[A-E]|LS[W-Z]|QS[EZ]|S[AKL]Q|SQ[GP])")
_OTHER_PRODUCTS = "BSZ", "SRO", "XSP", "SPY"
"""Binary, range, mini and fund options, which some vendors list under SPX."""
_INDEX_SERIES = re.compile(r"(SPX|XSP|NDX|RUT|VIX|DJX|OEX|XEO|MRUT|XND)(?:W|Q|P|PM|AM)?")
_MARKETS = {
    -1: re.compile(rf"{_INDEX_SERIES.pattern}|SPY|QQQ|IWM|DIA"),
    0: re.compile(r"BTC|XBT|ETH|\w+[_-]USD[CT]?"),
    1: re.compile(r"\w*NIFTY|SENSEX|NKY|NK225|HSI|HSCEI|XJO|KOSPI\w*|TXO"),
}
_SETTLEMENTS = {"1": "AM", "a": "AM", "t": "AM", "0": "PM", "p": "PM", "f": "PM"}
_SPX_BY_SETTLEMENT = {"AM": "SPX", "PM": "SPXW"}


@lru_cache(maxsize=4096)
def plain_root(text: str) -> str:
    """A root or ticker without a vendor's marks.

    >>> plain_root("^spx"), plain_root("$SPX.X"), plain_root("SPX Index")
    ('SPX', 'SPX', 'SPX')
    """
    upper = unicodedata.normalize("NFKC", text).strip().upper()
    root = re.sub(r"^[$^._]|\.[X0]?$| INDEX$", "", upper)[:40]
    return "SPX" if root in (_SPX_SECID, "GSPC") else root


def settlement(text: str) -> str:
    """ "AM", "PM", or "" where a flag for morning settlement does not say."""
    return _SETTLEMENTS.get(text[:1].lower(), "")


def old_spx_roots(roots: Collection[str]) -> set[str]:
    """The roots of a file that look like the old SPX family. One alone may well be a stock."""
    family = set(filter(_OLD_SPX.fullmatch, roots))
    return family if len(family) > 1 else set()


def contract_root(
    root: str, underlying: str, settles: str, day: datetime.date | None, family: set[str]
) -> str:
    """The one name of the contract that these cells describe."""
    is_old = day is not None and day < _CONSOLIDATION and len(root) <= 3
    on_spx = underlying == "SPX" or (not underlying and root in family)
    if is_old and on_spx and root not in ("", *_OTHER_PRODUCTS):
        return "SPX"
    if not root and underlying == "SPX" and settles:
        return _SPX_BY_SETTLEMENT[settles]
    return root or underlying or settles


def underlying_of(stated: str, root: str | None) -> str | None:
    """The underlying that the file states, or else the root. An index's weeklies give the index.

    >>> underlying_of("", "SPXW"), underlying_of("RUT", "RUTW"), underlying_of("", "DOW")
    ('SPX', 'RUT', 'DOW')
    """
    name = stated or re.sub(r"(?:^|-)[AP]M$", "", root or "")
    index = _INDEX_SERIES.fullmatch(name)
    return index[1] if index else name or None


def side_of_utc(name: str) -> int | None:
    """-1 for a market in the Americas, 1 for one in Asia, 0 for a coin, or None if unknown."""
    root = plain_root(name)
    return next((side for side, pattern in _MARKETS.items() if pattern.fullmatch(root)), None)


def is_named(root: str, asked: str) -> bool:
    """Whether --root picks this root. With only a settlement flag, SPX means AM and SPXW PM."""
    return plain_root(asked) in (root, _SPX_BY_SETTLEMENT.get(root))


def may_be_named(cell: str, asked: str) -> bool:
    """Whether --root could pick a contract because of this cell, whatever else the file holds.

    >>> [may_be_named(cell, "SPX") for cell in ("^spx", "SXB", "SPXW", "RUT")]
    [True, True, False, False]
    """
    own, wanted = (plain_root(text).partition("-")[0] for text in (cell, asked))
    if own in _SPX_BY_SETTLEMENT or (_OLD_SPX.fullmatch(own) and _OLD_SPX.fullmatch(wanted)):
        return True
    # A root that begins a mark such as AM or X100 gives way to it.
    return own == wanted or (len(own) < 2 and wanted.startswith(own))


def settles_in_the_morning(root: str | None) -> bool | None:
    if root in ("SPX", "NDX", "RUT") or (root or "").endswith("AM"):
        return True
    return False if root and root.endswith(("W", "PM", "Q", "NDXP")) else None
