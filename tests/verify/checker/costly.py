"""Certificates that are small for the work they could cause. Each takes its size as an argument."""

import sys
from itertools import combinations, islice
from math import prod

from tests.verify.checker import examples_v2 as v2
from tests.verify.checker.documents import (
    certificate,
    hedge,
    problem,
    region,
    scenario,
    witness,
)

HUGE = 10**3990
SAME_HASH = sys.hash_info.modulus  # Python hashes every multiple of this to 0.
PRIMES = [n for n in range(2, 400) if all(n % d for d in range(2, n))]
NO_CRASH, AT_THE_FORWARD = scenario("possible", 0, 0), witness((1, 1))


def strikes_of_one_hash(count):
    quotes = [("call", k * SAME_HASH, 0, 1) for k in range(1, count + 1)]
    return certificate(problem(*quotes), NO_CRASH, witnesses=[AT_THE_FORWARD])


def denominators_of_one_hash(count):
    atoms = [(f"1/{k * SAME_HASH}", 0) for k in range(1, count + 1)]
    return certificate(problem(), NO_CRASH, witnesses=[witness(*atoms)])


def quantities_of_one_hash(count):
    """A hedge of nothing that is far from free."""
    bought = hedge(positions=[(i, (i + 1) * SAME_HASH) for i in range(count)])
    market = problem(*[("put", 1, 0, 1)] * count, budget="1")
    return certificate(market, scenario("impossible", 0, 0, "relaxed"), [bought])


def long_numerators(count):
    """Every denominator is short. Each exclusion removes the highest state that is left."""
    quotes = [("call", k, 0, 0) for k in range(count, 0, -1)]
    exclusions = [hedge(positions=[(i, HUGE)]) for i in range(count)]
    market = problem(*quotes, forward=f"1/{HUGE}")
    return certificate(market, NO_CRASH, witnesses=[AT_THE_FORWARD], exclusions=exclusions)


def many_divisors(count):
    """The common denominator is just within its limit, and each short one divides it."""
    long = [HUGE + k for k in (1, 3, 7, 9)]
    short = map(prod, islice(combinations(PRIMES, 5), count))
    atoms = [(f"1/{denominator}", 0) for denominator in (*long, *short)]
    return certificate(problem(), NO_CRASH, witnesses=[witness(*atoms)])


def long_vertices(count):
    """Short numerators over long denominators, on a parabola."""
    ks = range(count, 0, -1)
    vertices = [(f"1/{k * 10**1990 + 1}", f"1/{(k * 10**1990 + 1) ** 2}") for k in ks]
    return certificate(problem(), region(*vertices), anchor=AT_THE_FORWARD)


def crowded_anchor(count):
    """Many witnesses escape, and only the last of the anchor's many atoms can carry them."""
    atoms = [(1, f"1/{40 * count}")] * (20 * count) + [("2/3", "3/8"), (2, "1/8")]
    claim = region(*((k, k * k) for k in range(count)))
    witnesses = [witness(escape=1)] * count
    market = problem(("call", 2, 0, 1))
    return certificate(market, claim, [hedge()] * count, witnesses, witness(*atoms))


def long_weights(count):
    weights = [f"{k}/{HUGE + (1, 3, 7, 9)[k % 4]}" for k in range(1, count + 1)]
    market = problem(*[("put", 1, 0, 1)] * count, budget="0", weights=weights)
    return certificate(market, scenario("possible", 0, 0, "relaxed"), witnesses=[AT_THE_FORWARD])


def wide_market(count):
    return v2.PUT | {"quotes": [["put", str(k), "0", str(k)] for k in range(1, count + 1)]}


def repeated_hedge(count):
    """Each piece of a tail mean's bound has the same long portfolio, through empty changes."""
    portfolio = v2.hedge() | {"positions": [[i, f"1/{HUGE}"] for i in range(count)]}
    same = {"cash": "0", "forward": "0", "changes": []}
    step = {"hedges": [portfolio] + [same] * (2 * count - 1), "pieces": [["50", "60", "0"]] * count}
    claim = v2.span(v2.tail_mean("1/2"), upper={"bound": "200"})
    return v2.certificate(wide_market(count), claim, {"upper": step})


def even_atoms(count):
    """Equal masses on both sides of the forward."""
    states = [f"{100 * count + side * k}/{count}" for k in range(1, count + 1) for side in (-1, 1)]
    return v2.witness(*((state, f"1/{2 * count}") for state in states))


def repeated_witness(count):
    edits = [{"base": index, "atoms": []} for index in range(count)]
    return v2.certificate(
        v2.BARE, v2.scenario("possible"), {"witness": count}, [even_atoms(count), *edits]
    )


def digitals(count):
    return v2.row(v2.mean(*(v2.leg("above", k) for k in range(count))), 0, count)


def repeated_row(count):
    bought = v2.hedge(rows=[(0, 1)] * count)
    return v2.certificate(v2.BARE, v2.scenario("impossible", digitals(count)), {"hedges": [bought]})


def many_legs(count):
    claim = v2.scenario("possible", digitals(count))
    return v2.certificate(v2.BARE, claim, {"witness": 0}, [even_atoms(count)])


def long_boxes(count):
    """One long box, so that comparing each with each vertex is slow."""
    return v2.polygon("corners", "agrees", [(0, 0, HUGE, HUGE), *[(0, 0, 1, 1)] * (30 * count)])


def empty_limit_terms(count):
    """Each of many claims asks whether the one witness is real."""
    law = v2.witness((100, 1), above=[(1, 0)] * (5 * count))
    claims, steps = [v2.scenario("possible")] * count, [{"witness": 0}] * count
    return v2.certificate(v2.BARE, claims, steps, [law])


def empty_given_rows(count):
    """Each witness must meet each row."""
    market = v2.BARE | {"given": [v2.row(v2.mean(), None, None)] * count}
    claims, steps = [v2.scenario("possible")] * count, [{"witness": j} for j in range(count)]
    return v2.certificate(market, claims, steps, [v2.SURE] * count)


def repeated_margin(count):
    market = v2.PUT | {"quotes": v2.PUT["quotes"] * count}
    claims, steps = [v2.MARGIN["claim"]] * count, v2.MARGIN["proof"]["steps"] * count
    return v2.certificate(market, claims, steps, v2.MARGIN["proof"]["witnesses"])


def finely_cut_support(count):
    """Each short hedge inherits the nodes of one exclusion."""
    exclusion = v2.hedge(option=1, cuts=list(range(100, 100 + count)))
    claims = [v2.span(v2.mean(), upper={"bound": "0"})] * count
    steps = [{"upper": {"hedges": [v2.hedge()]}}] * count
    return v2.certificate(v2.EXCLUDED["problem"], claims, steps, exclusions=[exclusion])


def long_surplus(count):
    """Each short cut has a long value."""
    legs = [v2.leg("call", 0, f"-1/{HUGE + k}") for k in (1, 3, 7, 9)]
    claim = v2.span(v2.mean(*legs), upper={"bound": "0"})
    nothing = v2.hedge(cuts=list(range(count)))
    return v2.certificate(v2.BARE, claim, {"upper": {"hedges": [nothing]}})


def long_portfolios(count):
    """Each repair is printed with its strikes, which are long."""
    quotes = [["put", f"{HUGE // 10**2000}/{HUGE // 10**2000 + k}", "0", "0"] for k in range(1, 9)]
    portfolio = v2.hedge() | {"positions": [[i, "1"] for i in range(8)]}
    claim = v2.NO_REPAIR["claim"] | {"payoff": [], "portfolio": portfolio, "cost": "0"}
    steps = v2.NO_REPAIR["proof"]["steps"] * count
    return v2.certificate(v2.PUT | {"quotes": quotes}, [claim] * count, steps)


RULES = {  # The rule that each breaks while it is small.
    strikes_of_one_hash: None,
    denominators_of_one_hash: "witness.mass",
    quantities_of_one_hash: "hedge.profit",
    long_numerators: None,
    many_divisors: "witness.mass",
    long_vertices: "claim.evidence",
    crowded_anchor: "hedge.target",
    long_weights: None,
    repeated_hedge: None,
    repeated_witness: None,
    repeated_row: "hedge.profit",
    many_legs: None,
    long_boxes: None,
    empty_limit_terms: None,
    empty_given_rows: None,
    repeated_margin: None,
    finely_cut_support: None,
    long_surplus: None,
    long_portfolios: None,
}
