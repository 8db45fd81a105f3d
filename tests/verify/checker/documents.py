"""Builders of certificates, with no help from the engines."""

import json
from copy import deepcopy

from tailproof._verify import checker
from tests.shared import ROOT

STORE = ROOT / "certificates" / "v1"


def hedge(target=(0, 0), cash=0, forward=0, positions=()):
    return {
        "target": [str(x) for x in target],
        "cash": str(cash),
        "forward": str(forward),
        "positions": [[index, str(size)] for index, size in positions],
    }


def witness(*atoms, above=0, escape=0):
    listed = [[str(state), str(mass)] for state, mass in atoms]
    return {"atoms": listed, "above": str(above), "escape": str(escape)}


def problem(*quotes, **terms):
    """With F = D = 1, so that quotes are already normalised, and K = 1/2."""
    listed = [[str(x) for x in quote] for quote in quotes]
    return {"forward": "1", "discount": "1", "threshold": "1/2", "quotes": listed, **terms}


def certificate(problem, claim, hedges=(), witnesses=(), anchor=None, exclusions=()):
    lists = {"exclusions": exclusions, "hedges": hedges, "witnesses": witnesses}
    proof = {key: list(listed) for key, listed in lists.items()} | {"anchor": anchor}
    header = {"format": "tailproof-certificate", "version": 1}
    return header | {"problem": problem, "claim": claim, "proof": proof}


def region(*vertices, status="sharp"):
    return {"kind": "region", "status": status, "vertices": [[str(p), str(x)] for p, x in vertices]}


def scenario(verdict, probability, loss, status="sharp"):
    point = {"probability": str(probability), "loss": str(loss)}
    return {"kind": "scenario", "status": status, "verdict": verdict, **point}


def changed(document, changes):
    """A copy with a new value at each dotted path. `...` removes the entry."""
    document = json.loads(json.dumps(document))
    for path, value in changes.items():
        *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
        holder = document
        for step in steps:
            holder = holder[step]
        if value is ...:
            del holder[last]
        else:
            holder[last] = deepcopy(value)
    return document


def failure(document):
    """The checker's error for this document or text, or None if it is valid."""
    text = document if isinstance(document, str | bytes) else json.dumps(document)
    try:
        checker.confirm(checker.parse(text))
    except checker.CertificateError as error:
        return error
    return None


def broken_rule(document):
    return (error := failure(document)) and error.args[0]
