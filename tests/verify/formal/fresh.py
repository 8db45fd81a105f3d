"""Certificates that the engines make for seeded quotes, and mutants of any certificate."""

from fractions import Fraction
from functools import cache

from hypothesis import HealthCheck, Phase, given, seed, settings

import tailproof
from tailproof import payoffs
from tailproof._fuzz import mutants
from tailproof._fuzz.strategies import quote_sets
from tailproof._verify import checker

# Words that may stand in for each other in version 2 and in evidence.
WORDS = [
    checker.SHAPES,
    checker.CLAIMS,
    checker.REPORTED_AS,
    checker.FIGURES,
    checker.ROLES,
    [*checker.GRADE_OF, checker.NOT_AUDITED],
]


@cache
def examples(count):
    found = []

    @seed(1)
    @settings(
        max_examples=count,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(quote_sets(budgets=True, support_caps=True, payoffs=True, shares=True))
    def collect(example):
        found.append(example)

    collect()
    return found


def terms(example):
    return {"budget": example.budget, "support_cap": example.support_cap}


def crash_of(example):
    return payoffs.at_or_below(example.threshold * example.section.forward)


def some_given(example, chance):
    """Half the time, a view that the chance of a crash is small."""
    return chance.choice([[], [(crash_of(example), 0, chance.choice(["0", "1/10", "1/2"]))]])


def crash_frontier(example, chance):
    region = tailproof.frontier(example.section, example.threshold, **terms(example))
    yield region.certificate
    yield tailproof.feasibility(example.section, support_cap=example.support_cap).certificate
    if region.vertices:
        digital, put = chance.choice([(1, 0), (0, 1), (-1, 3), (2, -5)])
        yield tailproof.bound(region, digital=digital, put=put).certificate
        p, loss = chance.choice(region.vertices)
        for shrink in 1, Fraction(9, 10):
            yield tailproof.scenario(region, probability=p, loss=loss * shrink).certificate


def any_payoff(example, chance):
    section, payoff = example.section, example.payoff
    asked = terms(example) | {"given": some_given(example, chance)}
    found = tailproof.price_range(section, payoff, **asked)
    yield found.certificate
    yield tailproof.joint_region(section, payoff, crash_of(example), **asked).certificate
    if found.upper is not None:
        low = found.upper + chance.choice([-1, 0, 0, 1])
        yield tailproof.consistent(section, [(payoff, low, low + 1)], **asked).certificate


def tail_risk(example, chance):
    asked = terms(example) | {"given": some_given(example, chance)}
    side = chance.choice(["lower", "upper"])
    yield tailproof.tail_risk(example.section, example.share, side=side, **asked).certificate


def polynomials(example, chance):
    section, power = example.section, chance.choice([1, 2])
    cap = example.support_cap or 5
    asked = {"gamma": power, "support_cap": cap, "budget": example.budget, "gap": "1/100"}
    yield tailproof.physical_frontier(section, example.threshold, **asked).certificate
    curved = example.payoff * payoffs.forward() ** power
    yield tailproof.price_range(section, curved, **terms(example)).certificate


def audit(example, chance):
    """Evidence on reported bounds, points, polygons and a hedge, near the truth or far from it."""
    region = tailproof.frontier(example.section, example.threshold, **terms(example))
    factor = chance.choice([1, 1, Fraction(9, 10), Fraction(11, 10)])
    points = [[str(p * factor), str(loss)] for p, loss in region.vertices or [(0, 0)]]
    p, loss = chance.choice(points)
    positions = [[quote.type, str(quote.strike), "1"] for quote in example.section.quotes[:1]]
    hedge = {"digital": "1", "put": "0", "cash": "1/2", "forwards": "0", "positions": positions}
    claims = [
        {"claim": "probability", "upper": p},
        {"claim": "depth", "lower": "1/10"},
        {"claim": chance.choice(["vertex", "scenario"]), "probability": p, "loss": loss},
        {"claim": chance.choice(["inner", "outer", "polygon"]), "points": points},
        {"claim": chance.choice(["interior_margin", "least_slack"]), "value": "0"},
        {"claim": "hedge", **hedge},
    ]
    asked = terms(example) | {"threshold": example.threshold}
    for result in tailproof.audit(claims, example.section, **asked):
        yield result.evidence


# Each question, with the number of quote sets that it is asked of.
QUESTIONS = {crash_frontier: 100, any_payoff: 80, tail_risk: 50, polynomials: 20, audit: 40}


def some_mutants(document, chance, count):
    """So many copies of the document, each with one field dropped or changed, by name."""
    # A path's last key is drawn first, so that long lists of numbers do not crowd out the rest.
    by_key = {}
    for path, value in mutants.places(document):
        key = next(step for step in reversed(path) if isinstance(step, str))
        by_key.setdefault(key, []).append((path, value))
    for places in chance.choices(list(by_key.values()), k=count):
        # Most other changes are refused for their shape, and reach no rule.
        numbers = [(path, value) for path, value in places if checker.NUMBER.fullmatch(str(value))]
        path, value = chance.choice(numbers if numbers and chance.random() < 0.8 else places)
        others = [w for words in WORDS if isinstance(value, str) and value in words for w in words]
        choices = [mutants.Mutant(f"{path} as {word}", [(path, word)]) for word in others]
        mutant = chance.choice([*choices, *mutants.field_mutants(path, value)])
        yield mutant.name, mutant.of(document)
