"""A profile's unit of work: one cross section in, its rows out."""

import datetime
import pickle
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from tailproof._exact.certificate import certificate_text
from tailproof._exact.quotes import CrossSection, listed_contracts
from tailproof.chains.chain_section import Unusable
from tailproof.chains.layout.raw_section import RawSection
from tailproof.chains.options import ChainOptions
from tailproof.chains.reading import prepare
from tailproof.study.profiles.question import QUANTITIES, Question
from tailproof.study.profiles.results import ProfileRow
from tailproof.study.sampling import blame, examined
from tailproof.study.task import KILLED, require_code

_ARBITRAGE = (
    "no distribution fits these quotes, as the certificate proves: set the conflicts aside with "
    "--drop-conflicts, or relax the quotes with --budget min"
)


@dataclass(frozen=True, kw_only=True)
class SectionTask:
    """`number` is the section's place in the input, which settles the order of equal names."""

    number: int
    source: RawSection | CrossSection
    question: Question
    options: ChainOptions
    code: str

    def solve(self) -> bytes:
        require_code(self.code)
        try:
            return pickle.dumps(self._rows())
        except Exception as error:  # One bad cross section must not stop the rest.
            return pickle.dumps(self._blank(*blame(error)))

    def abandon(self) -> bytes:
        return pickle.dumps(self._blank("failed", KILLED))

    def _rows(self) -> list[ProfileRow]:
        section, read = self.source, dict[str, Any]()
        if isinstance(section, RawSection):
            loaded = prepare(section, self.options)
            read = {"dropped": examined(loaded, "sampled").dropped, "notices": loaded.notices}
            if isinstance(loaded, Unusable):
                return self._blank("unusable", loaded.reason, **read)
            section = loaded.section
        for name in "forward", "forward_source", "discount", "discount_source", "caveats":
            read[name] = getattr(section, name)
        answer = self.question.answering(section)
        return [self._answered(row, answer) for row in self._blank("failed", "", **read)]

    def _answered(self, row: ProfileRow, answer: Callable[[str], Any]) -> ProfileRow:
        try:
            result = answer(row.setting)
            proof = certificate_text(result.certificate)
        except Exception as error:  # Nor must one level that lies above the forward.
            status: Any
            status, reason = blame(error)
            return replace(row, status=status, reason=reason)
        fits = result.status != "arbitrage"
        return replace(
            row,
            status=result.status,
            reason="" if fits else _ARBITRAGE,
            ranges={name: _range(result, name) for name in row.ranges} if fits else row.ranges,
            threshold=result.threshold if self.question.at_thresholds else None,
            budget=result.budget,
            quotes=len(listed_contracts(result.section)),
            caveats=result.caveats,
            _packed=zlib.compress(proof.encode(), 1),
        )

    def _blank(self, status: Any, reason: str, **known: Any) -> list[ProfileRow]:
        """A row to each setting, with no bounds."""
        ranges = dict.fromkeys(QUANTITIES[self.question.kind])
        known |= _names(self.source) | {"status": status, "reason": reason, "ranges": ranges}
        return [ProfileRow(setting=setting, **known) for setting in self.question.settings]


def _range(result: Any, name: str) -> Any:
    return (result.lower, result.upper) if name == "price" else getattr(result, f"{name}_range")


def _names(source: RawSection | CrossSection) -> dict[str, Any]:
    if isinstance(source, RawSection):
        return {"date": source.date, "expiry": source.expiry, "root": source.root}
    names: dict[str, Any] = {"date": None, "expiry": None, "root": source.labels.get("root")}
    for key in "date", "expiry":
        with suppress(KeyError, ValueError):  # Labels are free text.
            names[key] = datetime.date.fromisoformat(source.labels[key])
    return names
