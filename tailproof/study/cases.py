"""From a sampled cross section to its cases, each with certificates that passed the checker."""

from dataclasses import replace
from fractions import Fraction

from tailproof._exact.certificate import Json
from tailproof._exact.numbers import written
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import (
    Caveat,
    CrossSection,
    amended,
    listed_contracts,
    spelt,
    with_caveats,
)
from tailproof._exact.selection import QuoteSet, around
from tailproof._verify.certified import prove_margin, prove_region, prove_slack
from tailproof.study.design import LONG, Design
from tailproof.study.figures import describe
from tailproof.study.records import MAIN, Case, Heading
from tailproof.study.sampling import Sample
from tailproof.study.specifications import MAIN_SPECIFICATION, SPECIFICATIONS, Specification

BASELINES: tuple[QuoteSet, ...] = "pair", "local8"


def specifications_for(sample: Sample, design: Design) -> list[Specification]:
    """The main design, and the robustness checks that this sample takes part in."""
    week = (sample.date.toordinal() - 1) // 7  # Day 1 was a Monday.
    checked = not sample.ambiguous and week % design.robustness_every == 0
    checks = [
        SPECIFICATIONS[name]
        for name in design.robustness
        if checked and (sample.horizon == LONG if name == "long" else sample.main)
    ]
    return [MAIN_SPECIFICATION, *checks] if sample.main else checks


class Prover:
    """Proves the cases of one sample. `certificates` gathers their proofs, by file name."""

    def __init__(self, sample: Sample, design: Design, folder: str) -> None:
        self.sample, self.design, self.folder = sample, design, folder
        self.certificates: dict[str, Json] = {}
        self._main: list[Case] = []

    def cases(self, specification: Specification) -> list[Case]:
        """One case to a threshold. The main specification must be asked for first."""
        heading = self._heading(specification)
        if specification.p0 is not None:  # A floor on p changes no polygon.
            largest = [(case.evidence, case.regions[-1].certificate) for case in self._main]
            return [describe(heading, e, {"wing": name}, self.certificates) for e, name in largest]
        section = spelt(_labelled(self.quotes(specification), specification.name))
        own = specification.threshold
        thresholds = self.design.thresholds if own is None else (own,)
        evidence, budget = self.standing(Problem(section, thresholds[0]), specification.name)
        found = []
        for threshold in thresholds:
            sets = self._regions(
                Problem(_reaching(section, threshold), threshold, budget), specification
            )
            found.append(describe(heading, evidence, sets, self.certificates))
        if specification.name == MAIN:
            self._main = found
        return found

    def quotes(self, specification: Specification) -> CrossSection:
        sample = self.sample
        return sample.wing if specification.name == MAIN else specification.quotes(sample.section)

    def standing(self, problem: Problem, prefix: str) -> tuple[list[str], Fraction | None]:
        """The proofs of whether the quotes are feasible, and the budget if they are not.

        Neither depends on the threshold. With no margin, the paper's system can be feasible
        although no measure fits, so there the region itself decides.
        """
        margin = prove_margin(problem)
        if margin is None or not margin.value:
            region = prove_region(problem)
            if margin is None or not region.solution.vertices:
                arbitrage = self.keep(f"{prefix}_arbitrage", region.certificate)
                slack = self.keep(f"{prefix}_slack", prove_slack(problem).certificate)
                return [arbitrage, slack], self.design.budget
        return [self.keep(f"{prefix}_margin", margin.certificate)], None

    def region(self, problem: Problem, stem: str) -> str:
        """The name of the certificate of this problem's region."""
        return self.keep(stem, prove_region(problem).certificate)

    def _regions(self, problem: Problem, specification: Specification) -> dict[str, str]:
        """By quote set, the name of its certificate. Relaxed baselines have the wing's weights."""
        sections = {specification.quote_set: problem.section}
        smallest, relaxed = problem.section, problem.budget is not None
        for name in reversed(BASELINES if specification.name == MAIN else ()):
            sections[name] = smallest = around(smallest, problem.threshold, name, inherit=relaxed)
        prefix = f"{specification.name}_K{written(problem.threshold).replace('/', 'over')}"
        return {
            name: self.region(replace(problem, section=section), f"{prefix}_{name}")
            for name, section in reversed(sections.items())
        }

    def name(self, stem: str) -> str:
        return f"{self.folder}/{stem}.json"

    def keep(self, stem: str, certificate: Json) -> str:
        self.certificates[self.name(stem)] = certificate
        return self.name(stem)

    def _heading(self, specification: Specification) -> Heading:
        sample = self.sample
        return Heading(
            specification=specification.name,
            date=sample.date.isoformat(),
            expiry=sample.expiry.isoformat(),
            root=sample.root,
            days=(sample.expiry - sample.date).days,
            horizon=sample.horizon.name,
            ambiguous=sample.ambiguous,
            p0=written(specification.p0 or self.design.p0),
        )


def _labelled(section: CrossSection, specification: str) -> CrossSection:
    """A robustness check may alter the quotes, so its certificates say which one they are from."""
    if specification == MAIN:
        return section
    return amended(section, labels={**section.labels, "specification": specification})


def _reaching(section: CrossSection, threshold: Fraction) -> CrossSection:
    """The section, with a caveat if its strikes all lie on one side of the crash level."""
    level, contracts = threshold * section.forward, listed_contracts(section)
    if any(x.strike <= level for x in contracts) and any(
        x.strike >= level for x in reversed(contracts)
    ):
        return section
    message = (
        f"the threshold {written(threshold)} lies outside the strikes used, so the ranges are "
        "wide: choose another --threshold, or keep untraded puts with --min-volume 0"
    )
    return with_caveats(section, Caveat("left-out", message))
