"""Turning caveats into an error, for users who would rather have no answer than a doubtful one."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from tailproof._exact.errors import InputError
from tailproof.plain_text import counted

if TYPE_CHECKING:
    from tailproof._exact.quotes import Caveat


def refuse_caveats(caveats: Sequence["Caveat"], strict: bool, option: str = "strict=True") -> None:
    if strict and caveats:
        distinct = dict.fromkeys(f"  [{caveat.code}] {caveat.message}" for caveat in caveats)
        raise InputError(
            f"{option} refuses a result with {counted(len(distinct), 'caveat')}. Mend the cause, "
            f"or leave out {option} to get the result with the caveats beside it:\n"
            + "\n".join(distinct)
        )
