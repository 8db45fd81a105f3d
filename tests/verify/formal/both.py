"""The verdicts of the Python checker and of the one extracted from Coq, side by side."""

import json
import os
import re
import subprocess
from typing import NamedTuple

import pytest

from tailproof._verify import checker
from tests.shared import ROOT
from tests.verify.checker.documents import failure

FORMAL = ROOT / "verify" / "formal"
EXTRACTED = FORMAL / "verified-check"

# .ci/run sets the variable, so that there a missing build fails these tests.
needs_build = pytest.mark.skipif(
    not EXTRACTED.exists() and not os.environ.get("TAILPROOF_REQUIRE_FORMAL"),
    reason="verified-check is not built: install Coq and run `make -C verify/formal`",
)


class Verdict(NamedTuple):
    code: int
    rule: str | None = None


def as_bytes(document):
    if isinstance(document, bytes):
        return document
    return (document if isinstance(document, str) else json.dumps(document)).encode()


def python_verdict(document):
    error = failure(as_bytes(document))
    if error is None:
        return Verdict(0)
    return Verdict(2 if isinstance(error, checker.Refused) else 1, error.args[0])


def run_extracted(*arguments, data=b""):
    ran = subprocess.run([EXTRACTED, *arguments], input=data, capture_output=True, timeout=120)
    said = (ran.stdout + ran.stderr).decode("ascii")
    # A crash also exits with 2, so the words must be there as well.
    opening = re.match(r"VALID: |INVALID \[([a-z.]+)\]|REFUSED \[([a-z]+)\]", said)
    assert opening, said
    assert ran.returncode == (opening.lastindex or 0), said
    return Verdict(ran.returncode, opening[1] or opening[2])


def extracted_verdict(document):
    return run_extracted("/dev/stdin", data=as_bytes(document))


def agreed(document, name=""):
    """The Python checker's verdict, once the extracted one has given the same exit code."""
    data = as_bytes(document)
    python, extracted = python_verdict(data), extracted_verdict(data)
    assert python.code == extracted.code, f"{name}: {python}, {extracted} for {data!r}"
    return python
