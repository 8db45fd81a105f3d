"""Random numbers, payoffs and problems, with awkward denominators."""

from fractions import Fraction

from tests.verify.checker import examples_v2 as x
from tests.verify.checker.documents import changed
from tests.verify.checker.second_checker import payoffs

HAIR = Fraction(1, 10**12)
# Few enough that strikes, levels, atoms and the cap often coincide.
LEVELS = [Fraction(text) for text in ["0", "2/3", "7/5", "2", "18/7", "4", "9/2", "61/11", "6"]]
FORWARD, CAP = Fraction(18, 7), "7/3"  # The cap is at the last level.
ENDS = {"lower": -1, "upper": 1}


def size(chance):
    return Fraction(chance.randint(1, 12), chance.choice([1, 1, 2, 3, 7, 13]))


def signed(chance):
    return chance.choice([-1, 1]) * size(chance)


def some(chance, items, most):
    return chance.sample(items, chance.randint(0, min(most, len(items))))


def moved(document, path, step):
    """A copy with so much added to one number."""
    value = document
    for key in path.split("."):
        value = value[int(key) if key.isdigit() else key]
    return changed(document, {path: str(Fraction(value) + step)})


def and_a_hair_off(document, paths):
    yield document
    for path in paths:
        yield from (moved(document, path, step) for step in (HAIR, -HAIR))


def draw_payoff(chance, most_degree):
    legs = []
    for kind in chance.choices(list(payoffs.PAYS_AT), k=chance.randint(1, 3)):
        power = chance.randint(0, most_degree - (kind in ("put", "call")))
        legs.append(x.leg(kind, chance.choice(LEVELS), signed(chance), power))
    return legs


def draw_quantity(chance, most_degree):
    share = chance.choice(["1/2", "1/3", "2/7", "3/4"])
    top, bottom = draw_payoff(chance, most_degree), draw_payoff(chance, 1)
    ratio = {"kind": "ratio", "payoff": top, "per": bottom}
    tail = x.tail_mean(share, chance.choice(list(ENDS)))
    return chance.choice([x.mean(*top), x.mean(*top), ratio, x.quantile(share), tail])


def draw_problem(chance):
    """Any prices at all, on strikes in no order."""
    quotes = []
    for strike in chance.choices(LEVELS[1:], k=chance.randint(1, 4)):
        bid = size(chance) / 5
        quotes.append(x.texts([chance.choice(["put", "call"]), strike, bid, bid + size(chance)]))
    discount = chance.choice(["1", "0.97", "8/7"])
    problem = {"forward": str(FORWARD), "discount": discount, "quotes": quotes}
    terms = {
        "support_cap": CAP,
        "budget": str(size(chance) / 9),
        "weights": [str(size(chance)) for _ in quotes],
    }
    return problem | {key: value for key, value in terms.items() if chance.random() < 0.4}
