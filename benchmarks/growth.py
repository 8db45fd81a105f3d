"""Time each question at its usual size and at ten times that, beside the size of its answer.

    python -m benchmarks.growth [--times 10] [--limit SECONDS] [WORD ...]

Words choose the rows whose names hold them all. Each measurement has a process of its own. Times
are processor times, and the check's part is also shown apart. Memory is the peak, less the process
at rest. The last two columns are the growth of time, and of memory, over that of the certificate:
a question that grows no faster than its answer has 1 or less.
"""

import argparse
import json
import multiprocessing
import random
import signal
import tempfile
import time
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import tailproof
from benchmarks.cases import BUDGET, THRESHOLD, synthetic
from benchmarks.measuring import _peak_megabytes
from benchmarks.payoffs import general_payoff, table_of_rows
from tailproof import payoffs
from tailproof._verify import checker

QUOTES, LEVELS, PHYSICAL_QUOTES = 200, 20, 80
_REPEAT_SECONDS = 0.5

Ask = Callable[..., Any]
"""A question that lacks only its budget."""


def quotes(times: float, usual: int = QUOTES) -> tailproof.CrossSection:
    return synthetic(round(usual * times)).section


def jagged(levels: float, seed: int) -> payoffs.Payoff:
    """A table of random values across the wing, so that every level is a kink."""
    draw, count = random.Random(seed), round(levels)
    places = (3600 + seed + Fraction(1600 * index, count) for index in range(count))
    return payoffs.table([(round(place, 2), draw.randint(0, 100)) for place in places])


def rows(times: float, off: Callable[[int], range] = lambda count: range(0)) -> Ask:
    """A row to each quote. `off` says which of so many are wrong."""
    count = round(QUOTES * times)
    return partial(tailproof.consistent, quotes(times), table_of_rows(count, off=off(count)))


def biased_rows(times: float) -> Ask:
    """Each is a little too high, so that only many together are at fault."""
    bias, table = Fraction(3, 1000), table_of_rows(round(QUOTES * times))
    raised = [(payoff, low + bias, high + bias) for payoff, low, high in table]
    return partial(tailproof.consistent, quotes(times), raised)


def long_conflict(times: float) -> Ask:
    """Each cell is given a little more than its share of the mass, and only all are too much."""
    count = round(LEVELS * times)
    edges = [payoffs.at_or_below(round(5300 + Fraction(900 * at, count), 2)) for at in range(count)]
    total = Fraction(1, 20)
    cells = [(b - a, total / (count - Fraction(3, 2)), None) for a, b in pairwise(edges)]
    return partial(tailproof.consistent, quotes(1), [*cells, (edges[-1] - edges[0], None, total)])


def fitted_table(times: float) -> Ask:
    lines = [
        f"{float(payoff.levels[0])},{float((low + high) / 2):.4f}\n"
        for payoff, low, high in table_of_rows(round(QUOTES * times))
    ]
    section = quotes(times)

    def ask(**budget: Any) -> Any:
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, "fitted.csv")).write_text("".join(["price,cdf\n", *lines]))
            return tailproof.audit(path, section, **budget)

    return ask


def thresholds(times: float) -> list[Fraction]:
    count = round(5 * times)
    return [round(Fraction(80 + 15 * at / count) / 100, 4) for at in range(count)]


def moment(times: float, power: int) -> Ask:
    section = quotes(times, PHYSICAL_QUOTES)
    payoff = payoffs.forward(section.forward) ** power
    return partial(tailproof.price_range, section, payoff, support_cap=5)


def physical(times: float, gamma: int) -> Ask:
    section = quotes(times, PHYSICAL_QUOTES)
    return partial(tailproof.physical_frontier, section, THRESHOLD, gamma=gamma)


_PAIR = payoffs.below(4400), payoffs.put(4700)

QUESTIONS: dict[str, Callable[[float], Ask]] = {
    "range, 200 quotes": lambda times: partial(
        tailproof.price_range, quotes(times), general_payoff(Fraction(5000))
    ),
    "range, 200 quotes and levels": lambda times: partial(
        tailproof.price_range, quotes(times), jagged(QUOTES * times, 1)
    ),
    "joint region, 200 quotes": lambda times: partial(
        tailproof.joint_region, quotes(times), *_PAIR
    ),
    "joint region, 20 levels": lambda times: partial(
        tailproof.joint_region, quotes(1), jagged(LEVELS * times, 1), jagged(LEVELS * times, 3)
    ),
    "rally frontier, 200 quotes": lambda times: partial(
        tailproof.frontier, quotes(times), "1.02", rally=True
    ),
    "200 rows and quotes, possible": rows,
    "200 rows and quotes, one off": partial(rows, off=lambda n: range(n // 2, n // 2 + 1)),
    "200 rows and quotes, a tenth off": partial(rows, off=lambda n: range(5, n, 10)),
    "200 rows and quotes, all biased": biased_rows,
    "a conflict of 20 rows": long_conflict,
    "VaR and shortfall, 200 quotes": lambda times: partial(tailproof.tail_risk, quotes(times)),
    "VaR and shortfall, given a view": lambda times: partial(
        tailproof.tail_risk, quotes(times), given=[(payoffs.below(4000), "1%", "1.2%")]
    ),
    "VaR and a band, 200 levels and quotes": lambda times: partial(
        tailproof.tail_risk, quotes(times), band=round(QUOTES * times)
    ),
    "physical, gamma 1, 80 quotes": partial(physical, gamma=1),
    "physical, gamma 2, 80 quotes": partial(physical, gamma=2),
    "variance, 80 quotes": partial(moment, power=2),
    "third moment, 80 quotes": partial(moment, power=3),
    "profile, 5 thresholds": lambda times: partial(tailproof.profile, quotes(1), thresholds(times)),
    "audit of a CDF, 200 levels and quotes": fitted_table,
}


class Cost(NamedTuple):
    seconds: float
    checking: float
    megabytes: float
    kilobytes: float

    def __str__(self) -> str:
        return "{:8.3f}{:8.3f}{:6.0f}{:8.0f}".format(*self)


def proofs(answer: Any) -> Iterator[Any]:
    """An audit has evidence, and a profile a certificate to each row."""
    for part in answer if isinstance(answer, tuple | tailproof.Profile) else [answer]:
        yield part.evidence if isinstance(part, tailproof.Audit) else part.certificate


def cost_of(name: str, times: float, budget: str | None) -> Cost:
    """Run this in a process of its own, since it puts a clock on the checker."""
    verify, checks = checker.verify, list[float]()

    def clocked(document: Any) -> Any:
        start, verdict = time.process_time(), verify(document)
        checks.append(time.process_time() - start)
        return verdict

    checker.verify = clocked
    ask, at_rest, runs = QUESTIONS[name](times), _peak_megabytes(), list[tuple[float, float]]()
    while sum(seconds for seconds, _ in runs) < _REPEAT_SECONDS:
        checks.clear()
        answer = None  # The last run's would count towards this one's memory.
        start, answer = time.process_time(), ask(budget=budget)
        runs.append((time.process_time() - start, sum(checks)))
    megabytes = _peak_megabytes() - at_rest
    length = sum(len(json.dumps(proof, separators=(",", ":"))) for proof in proofs(answer))
    return Cost(*min(runs), megabytes, length / 1000)


def cost_within(name: str, times: float, budget: str | None, limit: float) -> Cost | str:
    """The cost, or a few words on why there is none."""

    def stop(*_: object) -> None:
        if time.process_time() > limit:
            raise TimeoutError

    # A timer on processor time itself would coarsen that clock to the kernel's ticks.
    signal.signal(signal.SIGALRM, stop)
    signal.setitimer(signal.ITIMER_REAL, 1, 1)
    try:
        return cost_of(name, times, budget)
    except TimeoutError:
        return f"over {limit:g} s"
    except tailproof.InputError as error:
        if "limits" not in str(error):
            raise
        return "past the checker's limits"
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def measured(*arguments: Any) -> Cost | str:
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply(cost_within, arguments)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*")
    parser.add_argument("--times", type=float, default=10)
    parser.add_argument("--limit", type=float, default=20)
    chosen = parser.parse_args()
    # Imports are paid for here, once. HiGHS must not run before a fork, as it starts threads.
    import_module("highspy")
    for module in "_exact.risk.searches", "api.audit", "api.physical", "study.profiles.running":
        import_module(f"tailproof.{module}")

    columns = f"{'s':>8}{'check':>8}{'MB':>6}{'kB':>8}"
    print(f"{'':47}{'the usual size':>30}{f'{chosen.times:g} times that':>30}{'growth':>14}")
    print(f"{'':47}{columns}{columns}{'time':>7}{'memory':>7}")
    for name in QUESTIONS:
        for label, budget in (f"{name}, sharp", None), (f"{name}, relaxed", BUDGET):
            if not all(word in label for word in chosen.words):
                continue
            usual, large = (measured(name, x, budget, chosen.limit) for x in (1, chosen.times))
            line = f"{usual!s:>30}{large!s:>30}"
            if isinstance(usual, Cost) and isinstance(large, Cost):
                answer = large.kilobytes / usual.kilobytes
                line += f"{large.seconds / usual.seconds / answer:7.1f}"
                line += f"{large.megabytes / max(usual.megabytes, 1) / answer:7.1f}"
            print(f"{label:47}{line}", flush=True)


if __name__ == "__main__":
    main()
