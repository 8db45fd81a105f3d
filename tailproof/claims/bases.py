"""What a move or a loss is measured from, and the level in index points that it comes to."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from flint import arb, fmpq

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, decimal, proportion, rational, written
from tailproof._exact.polygon import Range
from tailproof._exact.precision import working_precision
from tailproof._exact.quotes import CrossSection
from tailproof.claims.claimed_numbers import read_figure
from tailproof.claims.vocabulary import word

_DIGITS = 20
_NAMES = {"spot": "spot", "s0": "spot", "s_0": "spot", "forward": "forward", "fwd": "forward"}
_RETURNS = {"simple": False, "arithmetic": False, "log": True, "logarithmic": True}
_OF_A_BASE = re.compile(r"(.*?)\s*(?:(?:of|from|vs\.?)\s+)?(?:the\s+)?(spot|forward|fwd)", re.I)


class Base(NamedTuple):
    """The level from which returns are taken, and whether they are log returns."""

    name: str
    level: Fraction
    log: bool = False

    def after(self, move: Fraction) -> Range:
        """Rationals on either side of the level that this return leads to."""
        if not self.log or not move:
            return self.level * (1 + move), self.level * (1 + move)
        if abs(move) > 50:
            raise InputError(f"a log return of {decimal(move)} is no market's: check its unit")
        with working_precision(128):
            mantissa, power = arb(fmpq(move.numerator, move.denominator)).exp().mid().man_exp()
        level = self.level * int(mantissa) * Fraction(2) ** int(power)
        margin = level / 2**100  # Far more than the radius of a ball of 128 bits.
        low, high = decimal(level - margin, _DIGITS, "down"), decimal(level + margin, _DIGITS, "up")
        return Fraction(low), Fraction(high)

    def __str__(self) -> str:
        return (
            f"{'log' if self.log else 'simple'} returns from the {self.name}, {written(self.level)}"
        )


class Bases(NamedTuple):
    """`default` is what the user gave for all rows, and `shown` what the table's levels show.

    `used` is told when the default is taken.
    """

    section: CrossSection
    default: str | None = None
    shown: Base | None = None
    used: set[str] | None = None

    def of(self, fields: Mapping[str, Any], what: str) -> Base:
        stated, log = fields.get("base", self.default), _is_log(fields.get("returns"))
        if stated is None and self.shown is not None:
            return self.shown if log is None else self.shown._replace(log=log)
        if stated is None:
            raise InputError(
                f"{what} does not say what it is measured from: give --base spot or --base forward "
                "(log-spot or log-forward for log returns), or add a column 'base'"
            )
        name, prefixed = read_base(stated)
        if self.used is not None and "base" not in fields:
            self.used.add("base")
        if log is None and "base" in fields and self.default is not None:
            log = prefixed or read_base(self.default)[1]
        return self._named(name, prefixed if log is None else log)

    def candidates(self) -> list[Base]:
        names = ["spot"] * (self.section.spot is not None) + ["forward"]
        return [self._named(name, log) for name in names for log in (False, True)]

    def _named(self, name: str | Fraction, log: bool) -> Base:
        if isinstance(name, Fraction):
            return Base("given base", name, log)
        level = self.section.spot if name == "spot" else self.section.forward
        if level is None:
            raise InputError("the chain has no spot: give its level as the base, as in --base 5000")
        return Base(name, level, log)


def read_base(text: Any) -> tuple[str | Fraction, bool]:
    """ "spot", "forward" or a level, and whether "log" stands before it."""
    plain = re.sub(r"^log[\s_-]*", "", str(text).strip().lower())
    log = plain != str(text).strip().lower()
    if word(plain) in _NAMES:
        return _NAMES[word(plain)], log
    with suppress(InputError):
        if (level := rational(plain, "base")) > 0:
            return level, log
    raise InputError(f"the base is {brief(text)}: give spot, forward, log-spot or log-forward")


def split_base(value: Any) -> tuple[Any, dict[str, str]]:
    """A number such as "90% of spot", as the number and the base that it names."""
    match = _OF_A_BASE.fullmatch(value.strip()) if isinstance(value, str) else None
    return (match[1], {"base": match[2]}) if match else (value, {})


def shown_base(rows: Iterable[Mapping[str, Any]], section: CrossSection) -> Base | None:
    """The one base under which every row that gives both a move and its level is right."""
    fitting, telling = Bases(section).candidates(), False
    for fields in rows:
        if {"move", "level"} <= set(fields) and not {"base", "returns"} & set(fields):
            with suppress(InputError):  # The row will say for itself what is wrong with it.
                move = proportion(fields["move"], "move")
                level, rounding = read_figure(fields["level"], "level", counts=True)
                rounding = max(rounding, level / 10**5)  # The base may have been rounded too.
                fitting = [x for x in fitting if abs(x.after(move)[0] - level) <= rounding]
                telling = True
    return fitting[0] if telling and len({base[1:] for base in fitting}) == 1 else None


def _is_log(text: Any) -> bool | None:
    if text is not None and word(text) not in _RETURNS:
        raise InputError(f"returns is {brief(text)}: give simple or log")
    return None if text is None else _RETURNS[word(text)]
