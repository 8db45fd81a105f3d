"""The caveats that a certificate declares, which are its author's words and may be of any size."""

from collections.abc import Sequence

from tailproof._exact.quotes import Caveat
from tailproof.plain_text import counted, cut_short

_MOST, _LONGEST_CODE, _LONGEST_MESSAGE = 12, 40, 800


def cut_caveats(caveats: Sequence[Caveat]) -> list[Caveat]:
    """Few and short enough that they cannot bury the verdict."""
    shown = [
        Caveat(cut_short(x.code, _LONGEST_CODE), cut_short(x.message, _LONGEST_MESSAGE))
        for x in caveats[:_MOST]
    ]
    if more := len(caveats) - len(shown):
        shown.append(Caveat("more", f"The certificate has {counted(more, 'more caveat')}."))
    return shown
