"""Try properties on many examples, and shrink each one that fails."""

import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from random import Random
from typing import Any

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings
from hypothesis import strategies as st
from hypothesis.configuration import set_hypothesis_home_dir, storage_directory
from hypothesis.errors import Flaky

from tailproof._exact.evidence import Progress, quiet
from tailproof._fuzz.findings import Finding, digest
from tailproof._fuzz.properties import Property, Skipped
from tailproof._fuzz.quote_set import QuoteSet
from tailproof._fuzz.sharpness import certified
from tailproof._fuzz.shrinking import Shrinker
from tailproof._fuzz.subject import Subject

_BATCH = 2000
"""Hypothesis remembers every example of a run, so a campaign is many short runs."""

_SETTINGS = settings(
    settings.get_profile("default"),  # Not the profile that Hypothesis picks when it sees CI.
    max_examples=_BATCH,
    deadline=None,
    database=None,
    phases=[Phase.generate, Phase.shrink],
    report_multiple_bugs=False,
    suppress_health_check=list(HealthCheck),
    verbosity=Verbosity.quiet,
)


@dataclass
class Tally:
    """What a campaign has done. `examples` counts distinct problems."""

    examples: int = 0
    skipped: int = 0
    kinds: Counter[str] = field(default_factory=Counter)
    trials: Counter[str] = field(default_factory=Counter)


class _Failed(Exception):
    """Tells Hypothesis to shrink this example."""


class _Enough(BaseException):
    """Ends a run of Hypothesis, which would take an Exception for a failure."""


@dataclass
class Campaign:
    """The same seed gives the same examples, with the same versions of tailproof and Hypothesis."""

    strategy: st.SearchStrategy[QuoteSet]
    properties: Sequence[Property]
    progress: Progress = quiet
    tally: Tally = field(default_factory=Tally)
    _seen: set[int] = field(default_factory=set)

    def run(self, examples: int, first_seed: int) -> Iterator[Finding]:
        """Each failure as it is found and shrunk. A property that has failed is not tried again."""
        seeds = Random(str(first_seed))
        while self.properties and (before := self.tally.examples) < examples:
            if shrinker := self._batch(examples, seeds.getrandbits(64)):
                self._retire(shrinker.property)
                yield shrinker.smallest()
            elif self.tally.examples == before:  # A narrow strategy has run out.
                return

    def _retire(self, failed: Property) -> None:
        """Where there is no certified answer every property fails, and would only say so again."""
        rest = [each for each in self.properties if each is not failed]
        self.properties = [] if failed.check is certified else rest

    def _batch(self, examples: int, batch_seed: int) -> Shrinker | None:
        shrinker: Shrinker | None = None
        ours: list[Exception] = []

        @seed(batch_seed)
        @_SETTINGS
        @given(self.strategy)
        def attempt(example: QuoteSet) -> None:
            nonlocal shrinker
            if shrinker.tired() if shrinker else self.tally.examples >= examples:
                raise _Enough
            if not shrinker:
                self.progress(f"{self.tally.examples:,} of {examples:,} examples tried")
            try:
                failed = shrinker.fails(example) if shrinker else (shrinker := self._try(example))
            except Exception as error:  # No finding, so nothing to shrink.
                ours.append(error)
                raise _Enough from None
            if failed:
                raise _Failed

        with _scratch_home(), suppress(_Failed, _Enough, Flaky):
            attempt()
        if ours:
            raise ours[0]
        return shrinker

    def _try(self, example: QuoteSet) -> Shrinker | None:
        if (identity := hash(repr(example))) in self._seen:
            return None
        self._seen.add(identity)
        self.tally.examples += 1
        self.tally.kinds[example.kind] += 1
        subject, salt = Subject(example), digest(example)
        dice = Random(salt)
        for each in [p for p in self.properties if dice.randrange(100) < p.percent]:
            try:
                message = each.fault(subject, salt)
            except Skipped:
                self.tally.skipped += 1
                continue
            self.tally.trials[each.name] += 1
            if message is not None:
                return Shrinker(each, Finding(each.name, message, example, salt), self.progress)
        return None


@contextmanager
def _scratch_home() -> Iterator[None]:
    """Hypothesis keeps caches in ./.hypothesis even with no database. Keep them out of sight."""
    usual: Any = storage_directory(intent_to_write=False)
    with tempfile.TemporaryDirectory() as folder:
        set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            set_hypothesis_home_dir(getattr(usual, "path", usual))  # Older releases give a Path.
