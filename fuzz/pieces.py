"""What every kind of quote set is drawn from: thresholds, strikes, laws and quotes around them.

All is in normalised terms. The first entry of each menu is the one that shrinking ends on, so the
menus begin with round numbers. No integer range passes 99: Hypothesis mixes larger literals from
whatever modules are loaded into its draws, and a seed would then not fix the examples.
"""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from hypothesis import strategies as st

from tailproof._fuzz.naive import NIL, Atoms, Option, Pair, price


class Draft(NamedTuple):
    """Normalised quotes, and the law that they were made to fit, if there is one."""

    threshold: Fraction
    options: list[Option]
    law: Atoms | None
    cap: Fraction | None = None


def menu(numbers: str) -> st.SearchStrategy[Fraction]:
    return st.sampled_from([Fraction(number) for number in numbers.split()])


def grid(steps: int, low: int, high: int) -> st.SearchStrategy[Fraction]:
    """From low / steps to high / steps, with the roundest and the nearest to 1 first."""
    points = [Fraction(step, steps) for step in range(low, high + 1)]
    return st.sampled_from(sorted(points, key=lambda x: ((10 * x).denominator, abs(x - 1))))


THRESHOLDS = menu("0.9 0.8 0.95 0.85 0.7 0.5 0.93 0.99 0.05")
STRIKES = grid(20, 10, 30)
STATES = grid(20, 0, 40)
TYPES = st.sampled_from(["put", "call"])
HALF_SPREADS = menu("0.01 0.005 0.001 0.0001 0.05 0")
SPREADS = menu("0.01 0.001 0.05")
MASSES = menu("0.1 0.05 0.02 0.01 0.001")
SHARES = menu("0.5 0.25 0.75 0.1 0.9")
TINY = menu("1e-6 1e-9 1e-12 1e-18 1e-40")

_FREE_ATOMS = st.lists(st.tuples(STATES, MASSES), max_size=3)
_SPLITS = st.lists(st.tuples(grid(20, 0, 19), grid(20, 21, 60)), min_size=1, max_size=2)


def gathered(atoms: Iterable[Pair]) -> Atoms:
    masses: defaultdict[Fraction, Fraction] = defaultdict(Fraction)
    for state, mass in atoms:
        masses[state] += mass
    return tuple(sorted(atom for atom in masses.items() if atom[1]))


def balanced(atoms: list[Pair]) -> Atoms:
    """A law of mean 1 with these atoms, which have mass at most 1/2 and mean at most 1 together.

    Half of the mass goes where it restores the mean, so decimals stay decimals.
    """
    spare = Fraction(1, 2) - sum(mass for _, mass in atoms)
    pull = sum((mass * (1 - state) for state, mass in atoms), NIL)
    return gathered([*atoms, (Fraction(1), spare), (1 + 2 * pull, Fraction(1, 2))])


def split(low: Fraction, high: Fraction, mass: Fraction) -> list[Pair]:
    """This mass, shared by a state below 1 and one above so that its mean is 1."""
    share = (high - 1) / (high - low)
    return [(low, mass * share), (high, mass * (1 - share))]


def law_with(draw: st.DrawFn, *atoms: Pair) -> Atoms:
    """A law with these atoms, of mass at most 1/5 together, among a few others."""
    return balanced([*atoms, *draw(_FREE_ATOMS)])


def any_law(draw: st.DrawFn) -> Atoms:
    """As `law_with`, or one whose mass is all away from the forward."""
    if not draw(st.booleans()):
        return law_with(draw)
    pairs = draw(_SPLITS)
    return gathered(atom for pair in pairs for atom in split(*pair, Fraction(1, len(pairs))))


def quote(
    draw: st.DrawFn,
    law: Atoms,
    strike: Fraction,
    *,
    kind: str | None = None,
    below: Fraction | None = None,
    above: Fraction | None = None,
    escape: Fraction = NIL,
) -> Option:
    """A quote so far below and above the law's price. What is not given is drawn."""
    kind = kind or draw(TYPES)
    fair = price(kind, strike, law, escape)
    bid = fair - (draw(HALF_SPREADS) if below is None else below)
    ask = fair + (draw(HALF_SPREADS) if above is None else above)
    return Option(kind, strike, max(bid, NIL), ask)


def quotes(
    draw: st.DrawFn,
    law: Atoms,
    *,
    least: int = 0,
    most: int = 3,
    strikes: st.SearchStrategy[Fraction] = STRIKES,
    escape: Fraction = NIL,
) -> list[Option]:
    """Some quotes around the law's prices. Each is one draw, which shrinking can delete whole."""
    rows = st.lists(
        st.tuples(strikes, TYPES, HALF_SPREADS, HALF_SPREADS), min_size=least, max_size=most
    )
    return [
        quote(draw, law, strike, kind=kind, below=below, above=above, escape=escape)
        for strike, kind, below, above in draw(rows)
    ]


def straight_stretch(draw: st.DrawFn, law: Atoms) -> tuple[Fraction, Fraction, Fraction]:
    """Three rising strikes with no mass between the outer two, so that prices there are in line."""
    states = sorted({NIL, *(state for state, _ in law), law[-1][0] + 1})
    at = draw(st.integers(0, len(states) - 2))
    low, high = states[at] or states[1] / 2, states[at + 1]
    return low, low + draw(SHARES) * (high - low), high
