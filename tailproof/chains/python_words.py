"""A message that names flags, as a caller of the API should read it: naming arguments.

Messages are written once, for the command line, and reworded where they leave a public function.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import get_args

from tailproof._exact.errors import InputError
from tailproof._exact.quotes import Caveat, QuoteSet

_SWITCHES = ("drop-conflicts",)
_WORDS = "parity|american|european|put|call|min|eod|point|comma|mdy|dmy|ymd|coin|cents|points"
_NUMBER = r"-?\d+(?:\.\d+)?"
_PAIRS = r"\w+=[\w.]*\w(?:,\w+=[\w.]*\w)*|\w+=\.\.\.(?:,\w+=\.\.\.)*"
_VALUE = rf"\d{{4}}-\d\d-\d\d|\d\d:\d\d|{_NUMBER}(?:%|/\d+)?|{_PAIRS}|{_WORDS}|[A-Z][A-Z\d]*"
_FLAG = rf"(?<![\w'\"-])--([a-z][a-z\d]*(?:-[a-z\d]+)*)(?: ({_VALUE})(?![\w-]))?"
_QUOTE_SET = rf"--quotes ({'|'.join(get_args(QuoteSet))})\b"


def in_python(text: str) -> str:
    """The text with each flag spelt as its keyword argument.

    >>> in_python("give --rate 4% or --discount, or try --min-volume 0 with --drop-conflicts")
    "give rate='4%' or discount, or try min_volume=0 with drop_conflicts=True"
    """
    return re.sub(_FLAG, _argument, re.sub(_QUOTE_SET, r"select(section, '\1')", text))


def _argument(match: re.Match[str]) -> str:
    flag, value = match.groups()
    name = flag.replace("-", "_")
    if flag in _SWITCHES:
        return f"{name}=True" + (f" {value}" if value else "")
    if value is None:
        return name
    return f"{name}={value if re.fullmatch(_NUMBER, value) else repr(value)}"


def caveats_in_python(caveats: Iterable[Caveat]) -> tuple[Caveat, ...]:
    return tuple(Caveat(caveat.code, in_python(caveat.message)) for caveat in caveats)


@contextmanager
def python_errors() -> Iterator[None]:
    """Reword any InputError that passes through. It also decorates a function."""
    try:
        yield
    except InputError as error:
        error.args = (in_python(str(error)),)
        raise
