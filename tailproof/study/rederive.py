"""A stored period's cases, derived again from the design and the quotes of each main wing.

The study's own `Prover` poses every problem, and is handed the stored certificate in place of a
solution. So a proof counts only if it is of exactly the problem that the design asks for.
"""

import datetime
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction

from tailproof._exact.american import as_american
from tailproof._exact.caveat_labels import as_labels, from_labels
from tailproof._exact.certificate import Json, problem_data
from tailproof._exact.numbers import written
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection, Quote, amended, listed_contracts
from tailproof._exact.selection import select
from tailproof.study.cases import Prover, specifications_for
from tailproof.study.design import Design, horizon_of
from tailproof.study.records import MAIN, Case, Examined, Result
from tailproof.study.sampling import AMBIGUOUS, Sample
from tailproof.study.specifications import Specification, with_contracts

_OF_ONE_QUOTE_SET = "left-out", "repaired"  # Caveats that differ within a sample.


class MisfitError(Exception):
    """Something stored is not what the design and the certificates give."""


def confirm(period: str, result: Result, certificates: Mapping[str, Json], design: Design) -> None:
    """Raise MisfitError unless these are the period's cases. The certificates are valid."""
    groups: defaultdict[tuple[str, str, str | None], list[Case]] = defaultdict(list)
    for case in result.cases:
        groups[case.heading.date, case.heading.expiry, case.heading.root].append(case)
    samples, cited = [], set[str]()
    unclaimed = [record for record in result.examined if record.outcome == "sampled"]
    for cases in groups.values():
        records = [record for record in unclaimed if _is_of(record, cases[0])]
        unclaimed = [record for record in unclaimed if record not in records]
        samples.append(sample := _sample(cases[0], records, certificates, design))
        prover = _StoredProver(sample, design, cases, certificates)
        _compare(cases, prover.all_cases(result.examined))
        cited.update(prover.certificates)
    if unclaimed:
        raise MisfitError(f"the expiry {unclaimed[0].expiry} is called sampled, and has no cases")
    if spare := sorted(certificates.keys() - cited):
        raise MisfitError(f"{spare[0]} belongs to no case")
    _confirm_sampling(period, samples, result.examined, design)


class _StoredProver(Prover):
    """Looks each proof up, and holds it to the problem posed."""

    def __init__(
        self, sample: Sample, design: Design, cases: Sequence[Case], stored: Mapping[str, Json]
    ) -> None:
        super().__init__(sample, design, cases[0].regions[-1].certificate.partition("/")[0])
        self._stored = stored
        self._largest = {c.heading.specification: c.regions[-1].certificate for c in cases}

    def all_cases(self, records: Sequence[Examined]) -> list[Case]:
        """Those of every specification, but for a robustness check that is on record as failing."""
        sample, found = self.sample, []
        place = str(sample.date), str(sample.expiry), sample.root
        excused = {
            record.reason.partition(":")[0]
            for record in records
            if record.outcome in ("unusable", "failed")
            and (record.date, record.expiry, record.root) == place
        }
        for specification in specifications_for(sample, self.design):
            if specification.name in self._largest:
                found += self.cases(specification)
            elif specification.name == MAIN or specification.name not in excused:
                raise MisfitError(f"{self.folder} lacks its {specification.name} cases")
        if not sample.main and not found:
            raise MisfitError(f"the design has no place for the cases of {self.folder}")
        return found

    def quotes(self, specification: Specification) -> CrossSection:
        """Quotes outside the main wing are stored nowhere but in the check that uses them."""
        wing = self.sample.section
        if not specification.beyond_wing:
            return specification.quotes(wing)
        problem = _named(self._stored, self._largest[specification.name])["problem"]
        own = listed_contracts(_section(problem))
        inside = Counter(listed_contracts(select(with_contracts(wing, own), "wing")))
        contracts = Counter(own)
        # Where conflicts were set aside, each quote set has lost its own.
        if not _repaired(problem["labels"]):
            contracts |= Counter(listed_contracts(wing))
        if not _repaired(as_labels(wing.caveats)):
            contracts -= inside - Counter(listed_contracts(wing))
        return specification.quotes(with_contracts(wing, sorted(contracts.elements())))

    def standing(self, problem: Problem, prefix: str) -> tuple[list[str], Fraction | None]:
        if self.name(f"{prefix}_margin") in self._stored:
            return [self._take(f"{prefix}_margin", problem, "margin")], None
        evidence = [
            self._take(f"{prefix}_{kind}", problem, kind) for kind in ("arbitrage", "slack")
        ]
        return evidence, self.design.budget

    def region(self, problem: Problem, stem: str) -> str:
        """Quotes that were called feasible must have a region."""
        kinds = ["region"] if problem.budget is None else ["region", "arbitrage"]
        return self._take(stem, problem, *kinds)

    def _take(self, stem: str, problem: Problem, *kinds: str) -> str:
        name = self.name(stem)
        certificate = _named(self._stored, name)
        if certificate["claim"]["kind"] not in kinds:
            raise MisfitError(f"{name} does not prove a {kinds[0]}")
        weighted = problem.budget is not None
        posed = problem_data(problem.section, problem.budget, None, weighted, problem.threshold)
        expected, found = _essentials(posed), _essentials(certificate["problem"])
        for key in sorted(expected.keys() | found.keys()):
            if expected.get(key) != found.get(key):
                raise MisfitError(
                    f"{name} is not about the case that cites it: the design gives other {key}"
                    if key in ("quotes", "labels", "caveats")
                    else f"{name} is not about the case that cites it: its {key} is "
                    f"{found.get(key)}, and the design gives {expected.get(key)}"
                )
        return self.keep(stem, certificate)


def _essentials(problem: Json) -> Json:
    """The problem, whatever the order of its quotes, and the caveats of its cross section."""
    rest = dict(problem)
    weights = rest.pop("weights", [None] * len(problem["quotes"]))
    quotes = Counter(zip(map(tuple, problem["quotes"]), weights, strict=True))
    caveats = {x for x in from_labels(problem.get("labels", {})) if x.code not in _OF_ONE_QUOTE_SET}
    return rest | {"quotes": quotes, "labels": _plain_labels(problem), "caveats": caveats}


def _plain_labels(problem: Json) -> dict[str, str]:
    labels = problem.get("labels", {})
    of_caveats = as_labels(from_labels(labels))
    return {key: text for key, text in labels.items() if key not in of_caveats}


def _repaired(labels: Mapping[str, str]) -> bool:
    return any(caveat.code == "repaired" for caveat in from_labels(labels))


def _named(certificates: Mapping[str, Json], name: str) -> Json:
    if name not in certificates:
        raise MisfitError(f"a case rests on {name}, which is missing or invalid")
    if certificates[name]["version"] != 1:
        raise MisfitError(f"{name} is not a certificate of a crash frontier")
    return certificates[name]


def _section(problem: Json) -> CrossSection:
    """The quotes of a problem, with the American contracts behind them if they were converted."""
    labels = _plain_labels(problem)
    labels.pop("specification", None)
    section = CrossSection(
        problem["quotes"], problem["forward"], problem["discount"], labels=labels
    )
    section = amended(section, caveats=from_labels(problem.get("labels", {})))
    if labels.get("exercise") != "american":
        return section
    return as_american(section, _american_contracts(section))


def _american_contracts(section: CrossSection) -> list[Quote]:
    """The inverse of the conversion, which moves a put's bid to the strike K / D."""
    if section.discount >= 1:
        return list(section.quotes)
    offers = sorted(quote for quote in section.quotes if not quote.bid)
    dearest = {quote.strike: quote for quote in offers if quote.type == "put"}
    paired = [
        dearest[strike]._replace(bid=quote.bid)
        for quote in section.quotes
        if quote.bid and (strike := quote.strike * section.discount) in dearest
    ]
    used = {contract._replace(bid=Fraction(0)) for contract in paired}
    return paired + [offer for offer in offers if offer not in used]


def _is_of(record: Examined, case: Case) -> bool:
    """Release 0.1 pooled the roots of one expiry, under a name such as SPX+SPXW."""
    heading = case.heading
    roots = heading.root, *(heading.root or "").split("+")
    pooled = heading.ambiguous and record.root is None
    return (record.date, record.expiry) == (heading.date, heading.expiry) and (
        record.root in roots or pooled
    )


def _sample(
    first: Case, records: Sequence[Examined], certificates: Mapping[str, Json], design: Design
) -> Sample:
    """The sample that a group of cases is about, from the wing of the first of them."""
    heading, name = first.heading, first.regions[-1].certificate
    wing = select(_section(_named(certificates, name)["problem"]), "wing")
    labels, contracts = wing.labels, listed_contracts(wing)
    if any(labels.get(key) != getattr(heading, key) for key in ("date", "expiry", "root")):
        raise MisfitError(f"{name} is not about the case that cites it: its labels differ")
    strikes = len({contract.strike for contract in contracts})
    if strikes < design.min_strikes:
        raise MisfitError(f"{name} has {strikes} strikes, of {design.min_strikes} needed")
    market = written(wing.forward), written(wing.discount)
    if not records or (records[0].forward, records[0].discount) != market:
        raise MisfitError(f"no cross section on record has the forward and discount of {name}")
    # The release did not label a sample that is ambiguous for two prices at one strike.
    declared = AMBIGUOUS in labels or len(records) > 1
    date, expiry = map(datetime.date.fromisoformat, (heading.date, heading.expiry))
    horizon = horizon_of((expiry - date).days)
    if horizon is None or not design.needs((expiry - date).days):
        raise MisfitError(f"{name} expires in none of the design's horizons")
    return Sample(
        section=wing,
        contract=None,
        date=date,
        expiry=expiry,
        root=heading.root,
        horizon=horizon,
        ambiguous=declared or (heading.ambiguous is True and strikes < len(set(contracts))),
        main=horizon in design.horizons,
    )


def _compare(stored: Sequence[Case], derived: Sequence[Case]) -> None:
    for case, expected in zip(stored, derived, strict=False):
        name = expected.regions[-1].certificate
        for key, value in vars(expected.heading).items():
            if repr(found := getattr(case.heading, key)) != repr(value):
                raise MisfitError(f"the case of {name} has {key} {found}; the design gives {value}")
        if repr(case) != repr(expected):  # As text, since True == 1 == 1.0.
            raise MisfitError(f"the figures recorded for {name} are not what its certificates give")
    if len(stored) != len(derived):
        heading = stored[0].heading
        raise MisfitError(
            f"{heading.date} to {heading.expiry} has {len(stored)} cases, and the design gives "
            f"{len(derived)}"
        )


def _confirm_sampling(
    period: str, samples: Sequence[Sample], records: Sequence[Examined], design: Design
) -> None:
    """Each sample lies in this period, and a week has one date, with one expiry to a horizon."""
    for sample in samples:
        if design.period(sample.date, sample.expiry) != period:
            raise MisfitError(f"the cases of {sample.date} belong to another period")
    if design.sampling != "weekly" or not samples:
        return
    date, horizons = samples[0].date, Counter(sample.horizon for sample in samples)
    if date.weekday() > 4 or any(sample.date != date for sample in samples):
        raise MisfitError("the weekly rule takes one weekday of a week")
    if max(horizons.values()) > 1:
        raise MisfitError("the weekly rule takes one expiry to a horizon")
    lost = [
        (datetime.date.fromisoformat(record.expiry) - date).days
        for record in records
        if record.date == str(date) and record.expiry and record.outcome in ("unusable", "failed")
    ]
    for horizon in design.horizons:
        if horizon not in horizons and not any(map(horizon.covers, lost)):
            raise MisfitError(f"{date} has no cases of the {horizon.name} horizon")
