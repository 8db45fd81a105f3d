"""The unit of work: one period in, its archive out. Every way of running a study runs this."""

import hashlib
import pickle
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from tailproof._exact.certificate import Json
from tailproof._exact.errors import InputError
from tailproof.chains.layout.raw_section import RawSection
from tailproof.chains.options import ChainOptions
from tailproof.locations import shipped_folder
from tailproof.study.archive import pack
from tailproof.study.cases import Prover, specifications_for
from tailproof.study.design import Design
from tailproof.study.records import MAIN, Case, Examined, Result
from tailproof.study.sampling import Sample, Sampler, blame, examined

KILLED = "each worker that took it died, perhaps for want of memory"

_SOURCES = (
    "_exact/**/*.py",
    "_verify/c*.py",
    "tables/*.py",
    "api/*.py",
    "chains/**/*.py",
    "study/**/*.py",
)


@dataclass(frozen=True, kw_only=True)
class Task:
    """A period's raw cross sections, pickled, with all else that its result depends on."""

    period: str
    sections: tuple[bytes, ...]
    design: Design
    options: ChainOptions
    code: str
    fingerprint: str

    def raws(self) -> list[RawSection]:
        return [pickle.loads(section) for section in self.sections]

    def solve(self) -> bytes:
        """The period's archive. A cross section that cannot be solved is recorded in it."""
        require_code(self.code)
        sampler = Sampler(self.design, self.options)
        cases: list[Case] = []
        seen: list[Examined] = []
        certificates: dict[str, Json] = {}
        samples = sampler.sample(self.raws())
        for sample in samples:
            prover = Prover(sample, self.design, _folder(sample, samples))
            proved, records = _prove(prover)
            cases, seen = cases + proved, seen + records
            certificates |= prover.certificates
        return pack(
            self.fingerprint, Result(tuple(cases), (*sampler.rejected, *seen)), certificates
        )

    def abandon(self) -> bytes:
        failed = tuple(examined(raw, "failed", KILLED) for raw in self.raws())
        return pack(self.fingerprint, Result((), failed), {})


def digest(parts: Iterable[bytes]) -> str:
    """A hash of a sequence, in which the places of the breaks count too."""
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()


@cache
def code_digest() -> str:
    """A hash of the code that makes results. Two checkouts may share a version number."""
    patterns = (source.split("/", 1) for source in _SOURCES)
    paths = [
        path
        for folder, pattern in patterns
        for path in sorted(shipped_folder(folder).glob(pattern), key=str)
    ]
    return digest(path.read_text(encoding="utf-8").encode() for path in paths)


def require_code(code: str) -> None:
    if code != code_digest():
        raise InputError(
            "a worker runs other tailproof code than the run began with: "
            "install one release everywhere, and run this again"
        )


def _prove(prover: Prover) -> tuple[list[Case], list[Examined]]:
    sample = prover.sample
    assert sample.contract is not None
    cases: list[Case] = []
    troubles = []
    for specification in specifications_for(sample, prover.design):
        try:
            cases += prover.cases(specification)
        except Exception as error:  # One bad cross section must not stop the rest.
            outcome, reason = blame(error)
            if specification.name == MAIN:
                return [], [examined(sample.contract, outcome, reason)]
            troubles.append(examined(sample, outcome, f"{specification.name}: {reason}"))
    sampled = [examined(sample.contract, "sampled")] if cases else []
    return cases, sampled + troubles


def _folder(sample: Sample, samples: list[Sample]) -> str:
    """A name for the sample's certificates. It holds no root, which may be any text at all."""
    roots = [other.root for other in samples if other.expiry == sample.expiry]
    number = f"_{roots.index(sample.root) + 1}" if len(roots) > 1 else ""
    return f"{sample.date}_{sample.expiry}{number}"
