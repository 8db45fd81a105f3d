"""Numbers and counts as a sentence has them, and users' text made safe to print."""

from fractions import Fraction

from tailproof._exact.numbers import decimal, written

_LONGEST_EXACT = 12


def figure(value: Fraction, digits: int = 6) -> str:
    """A single number: exact where that is short, else rounded and marked with a tilde."""
    rounded = decimal(value, digits)
    if Fraction(rounded) == value:
        return rounded
    exact = written(value)
    return exact if len(exact) <= _LONGEST_EXACT and "/" not in exact else f"~{rounded}"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def plain(text: str) -> str:
    """The text with control characters escaped, so that none can steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def cut_short(text: str, longest: int) -> str:
    return text if len(text) <= longest else f"{text[:longest]}..."
