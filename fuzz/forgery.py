"""Properties of the checker: it accepts nothing false, and turns anything down cleanly."""

import json
from random import Random
from typing import Any

from tailproof._fuzz import oracle
from tailproof._fuzz.mutants import Mutant, field_mutants, junk, places, structure_mutants
from tailproof._fuzz.subject import CLAIMS, Subject, require
from tailproof._verify import checker

_TRIES = 5


def mutation(subject: Subject, chance: Random) -> None:
    """A changed certificate is turned down, or a textbook simplex finds its claim true."""
    document = subject.certificate(chance.choice(("region", *CLAIMS)), chance)
    fields = chance.sample(list(places(document)), _TRIES)
    mutants = [chance.choice(list(field_mutants(*field))) for field in fields]
    for mutant in mutants + chance.choices(list(structure_mutants(document)), k=_TRIES):
        survives(document, mutant)


def arbitrary_json(subject: Subject, chance: Random) -> None:
    """Arbitrary JSON, alone or in place of a field, raises nothing but the checker's own error."""
    require(not accepts(junk(chance, 3)), "arbitrary JSON is accepted")
    document = subject.proved.certificate
    for path, _ in chance.sample(list(places(document)), _TRIES):
        survives(document, Mutant(f"junk at {path}", [(path, junk(chance))]))


def survives(document: Any, mutant: Mutant) -> bool:
    """Whether the checker accepts the mutant, which is a violation unless its claim is true."""
    forged = mutant.of(document)
    if accepted := accepts(forged):
        kind = document["claim"]["kind"]
        require(oracle.holds(forged), f"a false {kind} certificate is accepted: {mutant.name}")
    return accepted


def accepts(document: Any) -> bool:
    """The checker's verdict, which must be the same on the data and on its text."""
    verdicts = set()
    for read in (lambda: document), (lambda: checker.parse(json.dumps(document))):
        try:
            checker.statement(checker.verify(read()))
            verdicts.add(True)
        except checker.CertificateError as error:
            rule, reason = error.args
            require(reason.isprintable(), f"the refusal under '{rule}' could steer a terminal")
            verdicts.add(False)
    require(len(verdicts) == 1, "the checker treats a document and its text differently")
    return verdicts.pop()
