"""The crash threshold, as a fraction of the forward, as index points, or against the spot."""

import re
from fractions import Fraction

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import Number, brief, decimal, proportion, rational, written
from tailproof._exact.quotes import CrossSection

_HIGHEST_RALLY = 20
"""A threshold from here up is a percentage or an index level, written by mistake."""
_IN_POINTS = re.compile(r"(.+?) *(?:points|pts)", re.IGNORECASE)
_OF_SPOT = re.compile(r"(.+?) *(?:of|[*x])? *(?:the )?spot", re.IGNORECASE)


def read_threshold(threshold: Number, section: CrossSection | None = None) -> Fraction:
    """The threshold as a fraction of the forward, which the paper confines to (0, 1).

    >>> section = CrossSection([], forward=5000, spot=4900)
    >>> [str(read_threshold(text, section)) for text in ("90%", "4500 points", "90% of spot")]
    ['9/10', '9/10', '441/500']
    """
    share = _share(threshold, section)
    if 0 < share < 1:
        return share
    if section and _parts(threshold)[1] != "forward":
        raise InputError(
            f"the level {written(share * section.forward)} is not below the forward of "
            f"{decimal(section.forward)}: a crash is a fall, so give a lower one"
        )
    hint = ". For a rise, give frontier its rally option" * (1 < share < _HIGHEST_RALLY)
    if share >= _HIGHEST_RALLY:
        hint = f". For index points, write '{written(share)} points'"
    raise InputError(
        f"threshold is {written(share)}: it is a fraction of the forward, strictly between "
        f"0 and 1 (0.9 is a fall of 10%){hint}"
    )


def read_rally_threshold(threshold: Number, section: CrossSection | None = None) -> Fraction:
    share = _share(threshold, section)
    if not 1 < share < _HIGHEST_RALLY:
        raise InputError(
            f"threshold is {decimal(share)}: for a rally it is a multiple of the forward, "
            f"strictly between 1 and {_HIGHEST_RALLY} (1.1 is a rise of 10%)"
        )
    return share


def check_threshold(threshold: Number, *, rally: bool = False) -> None:
    """Refuse a threshold that would suit no cross section, before one is read."""
    if _parts(threshold)[1] == "forward":
        (read_rally_threshold if rally else read_threshold)(threshold)


def threshold_or_level(threshold: Number | None, level: Number | None) -> Number:
    """The one of the two that was given, spelt as a threshold."""
    if threshold is not None and level is not None:
        raise InputError("both a threshold and a level are given: give one")
    if level is not None:
        return f"{written(rational(level, 'level'))} points"
    if threshold is None:
        raise InputError("give a threshold, such as 0.9 of the forward, or a level in index points")
    return threshold


def _share(threshold: Number, section: CrossSection | None) -> Fraction:
    amount, measure = _parts(threshold)
    if measure == "forward":
        return amount
    if section is None:
        raise InputError(
            f"threshold is {brief(threshold)}: here it must be a fraction of the forward, like 0.9"
        )
    if measure == "points" and amount < 2 and amount * 20 < section.forward:
        raise InputError(
            f"the level {written(amount)} is in index points, and the forward is "
            f"{decimal(section.forward)}: give a fraction of the forward as the threshold"
        )
    if measure == "points":
        return amount / section.forward
    if section.spot is None:
        raise InputError(
            f"threshold is {brief(threshold)}, but the spot is not known: give the spot, or the "
            "level in index points"
        )
    return amount * section.spot / section.forward


def _parts(threshold: Number) -> tuple[Fraction, str]:
    """The number, and whether it is of the "forward", of the "spot" or in "points"."""
    text = threshold.strip()[:500] if isinstance(threshold, str) else ""
    if match := _IN_POINTS.fullmatch(text):
        level = rational(match[1], "level")
        if level <= 0:
            raise InputError(f"level is {written(level)}: it is in index points, and above 0")
        return level, "points"
    if match := _OF_SPOT.fullmatch(text):
        share = proportion(match[1], "threshold")
        if not 0 < share < _HIGHEST_RALLY:
            raise InputError(f"threshold is {brief(text)}: write a fall of 10% as '90% of spot'")
        return share, "spot"
    return proportion(threshold, "threshold"), "forward"
