"""Whether a cross section's options are European or American."""

import re

_EUROPEAN = re.compile(
    r"(?:SPX|XSP|NDX|NQX|XND|RUT|MRUT|RUI|DJX|VIX|XEO|MXEA|MXEF|MNX|NANOS|SPESG|SX5E|OESX|O?DAX"
    r"|O?SMI|UKX|FTSE|AEX|CAC|NKY|HSI|XJO|NIFTY|BTC|XBT|ETH|SOL)(?:W|Q|P|PM)?"
)


def is_probably_american(root: str) -> bool:
    """Listed options on stocks and funds are American, and those on most indices are not."""
    return bool(re.fullmatch(r"[A-Z]{1,5}\d?", root)) and not (
        _EUROPEAN.fullmatch(root) or root in ("AM", "PM")
    )
