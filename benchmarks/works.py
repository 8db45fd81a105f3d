"""Each piece of work that the benchmark times.

A work is a function of the problem that does its untimed preparation and returns the call to time.
That call returns a figure worth printing, such as the number of vertices found. Imports are local,
so that a work's peak memory holds only its own libraries.
"""

import shutil
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks.cases import relaxed
from tailproof._exact import engines, envelope
from tailproof._exact.certificate import certificate_text, region_certificate
from tailproof._exact.evidence import quiet
from tailproof._exact.polygon import sides
from tailproof._exact.problem import Problem
from tailproof._verify import checker
from tailproof._verify.certified import prove_region

Timed = Callable[[], int]
Work = Callable[[Problem], Timed]

_NO_LIMIT = 1e6  # The runner holds the time limit, by ending the process.

# `replace(problem)` is a copy without the cached values, which a first solve has to compute.


def region_alone(problem: Problem) -> Timed:
    return lambda: len(envelope.system_vertices(replace(problem)))


def engine(name: str) -> Work:
    return lambda problem: lambda: len(engines.solve(replace(problem), name, quiet).vertices)


def region_and_certificate(problem: Problem) -> Timed:
    def timed() -> int:
        document = region_certificate(problem, envelope.solve(replace(problem)))
        return len(document["claim"]["vertices"])

    return timed


def check(problem: Problem, *, compact: bool = False) -> Timed:
    """From the certificate's text, whose size is the figure."""
    text = certificate_text(prove_region(problem, compact=compact).certificate)
    return lambda: len(text) if checker.verify(checker.parse(text)) else 0


def certified(problem: Problem, *, compact: bool = False) -> Timed:
    return lambda: len(prove_region(replace(problem), compact=compact).solution.vertices)


def papers_procedure(problem: Problem) -> Timed:
    from tailproof._verify.replica.procedure import float_frontier

    return lambda: len(float_frontier(problem).inner)


def highs_hull(formulation: str) -> Work:
    def prepare(problem: Problem) -> Timed:
        from benchmarks import highs_hull

        floats, build = highs_hull.to_floats(problem), getattr(highs_hull, formulation)
        return lambda: len(highs_hull.adaptive_hull(floats, build, _NO_LIMIT))

    return prepare


def qsopt(problem: Problem) -> Timed:
    """One support program to each edge. It is told the edges, which a real search would not be."""
    from tailproof._exact.export import export

    if not shutil.which("esolver"):
        raise FileNotFoundError("QSopt_ex is not installed")
    folder = tempfile.TemporaryDirectory()
    files = []
    for index, (normal, _) in enumerate(sides(envelope.system_vertices(problem))):
        files.append(Path(folder.name, f"{index}.lp"))
        files[-1].write_text(export(problem, "lp", direction=normal))

    def timed() -> int:
        for file in files:
            ran = subprocess.run(["esolver", "-L", file], cwd=folder.name, capture_output=True)
            if b"Problem Solved Exactly" not in ran.stdout + ran.stderr:
                raise ArithmeticError("QSopt_ex found no optimum")
        return len(files)

    return timed


def under_budget(work: Work) -> Work:
    return lambda problem: work(relaxed(problem))


WORKS: dict[str, Work] = {
    "region alone": region_alone,
    "region and certificate": region_and_certificate,
    "check": check,
    "region, certificate and check": certified,
    "simplex engine": engine("simplex"),
    "cdd engine": engine("cdd"),
    "(a) paper's procedure": papers_procedure,
    "(b) HiGHS, banded": highs_hull("banded_model"),
    "(b') HiGHS, paper's rows": highs_hull("paper_model"),
    "(c) QSopt_ex": qsopt,
    "relaxed engine": under_budget(engine("simplex")),
    "relaxed check": under_budget(check),
    "relaxed, certified and checked": under_budget(certified),
    "compact check": under_budget(partial(check, compact=True)),
    "compact, certified and checked": under_budget(partial(certified, compact=True)),
    "relaxed (a)": under_budget(papers_procedure),
    "relaxed (b)": under_budget(highs_hull("banded_model")),
    "relaxed (b')": under_budget(highs_hull("paper_model")),
}
