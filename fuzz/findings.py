"""A shrunk failure, and the file that replays it.

The file is JSON of the format "tailproof-finding". Version 1 has the `property`, the `message`, the
`problem`, the `salt` that fixes the property's random choices, and where they apply the `tolerance`
and the `law` behind the quotes. Version 2 adds a `question`, a `payoff` or a `share`.
"""

import hashlib
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from tailproof._exact.certificate import Json, certificate_text
from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, rational, written
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._fuzz.naive import Atoms, Limit, misfit, read_market
from tailproof._fuzz.properties import PROPERTIES, SOLVER
from tailproof._fuzz.quote_set import QuoteSet, problem_of
from tailproof._fuzz.subject import Subject
from tailproof._verify import checker
from tailproof._verify.solvers import problem_data, read_problem, read_tolerance
from tailproof._verify.solvers.questions import FRONTIER, QUESTIONS, read_question, subject_data

FORMAT = "tailproof-finding"
VERSIONS = 1, 2
"""Version 2 adds a question, a payoff and a share. A finding with none is written in version 1."""

_MAX_BYTES = 2**20


@dataclass(frozen=True)
class Finding:
    """`salt` fixes the property's own choices. `tolerance` is what a solver was held to."""

    property: str
    message: str
    example: QuoteSet
    salt: int = 0
    tolerance: Fraction | None = None
    question: str = FRONTIER


def digest(value: object) -> int:
    """Nine digits that are the same for one value on every run and every machine."""
    return int.from_bytes(hashlib.sha256(ascii(value).encode()).digest()) % 10**9


def file_name(finding: Finding) -> str:
    """Two solvers may fail on one problem, and neither's file should replace the other's."""
    return f"{finding.property}-{digest((finding.example, finding.message)):09}.json"


def finding_data(finding: Finding) -> Json:
    """The file holds no command or target, so replaying one never runs what its author chose."""
    example = finding.example
    added: Json = {} if finding.question == FRONTIER else {"question": finding.question}
    for subject in _subjects(finding):
        added |= subject_data(subject)
    data: Json = {"format": FORMAT, "version": 2 if added else 1, "property": finding.property}
    data |= {"message": finding.message, "salt": finding.salt}
    if finding.tolerance is not None:
        data["tolerance"] = written(finding.tolerance)
    data["problem"] = problem_data(problem_of(example))
    if example.law is not None:
        data["law"] = [list(map(written, atom)) for atom in example.law]
    return data | added


def _subjects(finding: Finding) -> list[Payoff | Fraction]:
    """What a solver was asked about is stated even where the example left it to a default."""
    example = finding.example
    if finding.question != FRONTIER:
        return [getattr(Subject(example), QUESTIONS[finding.question].needs)]
    return [subject for subject in (example.payoff, example.share) if subject is not None]


def finding_text(finding: Finding) -> str:
    return certificate_text(finding_data(finding))


def read_finding(path: Path) -> Finding:
    with path.open("rb") as file:
        content = file.read(_MAX_BYTES + 1)
    try:
        if len(content) > _MAX_BYTES:
            raise InputError(f"it has over {_MAX_BYTES} bytes")
        return _finding(checker.parse(content))
    except (checker.Refused, InputError) as error:
        raise InputError(f"cannot replay {path}: {error.args[-1]}") from None


def _finding(data: object) -> Finding:
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f'its "format" is not "{FORMAT}": give a file that tailproof fuzz saved')
    if type(data.get("version")) is not int or data["version"] not in VERSIONS:
        version = brief(data.get("version"))
        raise InputError(f"its version is {version}, and this tailproof reads only 1 and 2")
    optional = "tolerance law" + " question payoff share" * (data["version"] == 2)
    checker.fields(data, "it", "format version property message salt problem", optional)
    name = checker.choice(data["property"], "its property", [*PROPERTIES, SOLVER])
    for key, kind, form in ("salt", int, "a whole number"), ("message", str, "a string"):
        if type(data[key]) is not kind:
            raise InputError(f"its {key} is {brief(data[key])}: give {form}")
    problem = read_problem(data["problem"])
    law = _law(data["law"]) if "law" in data else None
    if law is not None and (fault := misfit(read_market(problem_data(problem)), Limit(law))):
        raise InputError(f'its law does not fit its quotes ({fault}): mend "law" or remove it')
    example = QuoteSet(problem.section, problem.threshold, problem.budget, problem.cap, law)
    example = replace(example, payoff=_payoff(data), share=_share(data))
    tolerance = read_tolerance(data["tolerance"]) if "tolerance" in data else None
    question = read_question(data.get("question", FRONTIER))
    return Finding(name, data["message"], example, data["salt"], tolerance, question)


def _payoff(data: Json) -> Payoff | None:
    payoff = Payoff(checker.items(data["payoff"], "its payoff")) if "payoff" in data else None
    if payoff is not None and payoff.degree > 1:
        raise InputError(f"its payoff has degree {payoff.degree}: give a piecewise linear one")
    return payoff


def _share(data: Json) -> Fraction | None:
    share = rational(data["share"], "its share") if "share" in data else None
    if share is not None and not 0 < share < 1:
        raise InputError(f"its share is {written(share)}: give one strictly between 0 and 1")
    return share


def _law(rows: object) -> Atoms:
    atoms = checker.rows_of(rows, "its law", 2)
    return tuple((rational(x, "a state"), rational(mass, "a mass")) for x, mass in atoms)
