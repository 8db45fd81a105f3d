"""The `tailproof_case` fixture: a test that asks for it runs once for each golden certificate.

pytest loads this module in every project that has tailproof installed, so it imports the rest of
tailproof only when a test asks for the fixture. It must load under pytest 6, which lacks the types
that the annotations name.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pytest


@dataclass(frozen=True)
class GoldenCase:
    """One golden certificate. Each method fails the test, saying why, or returns None."""

    path: Path

    def verify(self) -> None:
        """The proof is valid, and solving its problem again gives its claim."""
        from tailproof.api.golden import judge

        outcome = judge(self.path)
        if outcome.verdict != "ok":
            self._fail(outcome.detail)

    def verify_solver(
        self,
        solver: Callable[[dict[str, Any]], object],
        *,
        tolerance: float | str = "1e-6",
        question: str = "frontier",
    ) -> None:
        """Your function answers this case. Skips if it declines, or the case asks something else.

        The questions are those of `tailproof fuzz --question`.
        """
        from tailproof._verify import solvers
        from tailproof._verify.solvers.questions import certificate_trial
        from tailproof.api.check import is_evidence, read_document
        from tailproof.api.golden import rule_to_break

        if rule_to_break(self.path):
            pytest.skip("a forgery poses no problem to solve")
        self.verify()
        document: Any = read_document(self.path)
        if is_evidence(document):
            pytest.skip("an audit's evidence poses no problem to solve")
        verdict = certificate_trial(solver, question, document, solvers.read_tolerance(tolerance))
        if verdict.outcome == "skipped":
            pytest.skip(verdict.message)
        if verdict.failed:
            self._fail(f"{verdict.outcome}: {verdict.message}")

    def _fail(self, reason: str) -> None:
        from tailproof.plain_text import plain

        pytest.fail(plain(f"{self.path}\n{reason}"), pytrace=False)


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers",
        "tailproof_golden(*paths, version=1): take tailproof_case from these files or folders, "
        "relative to the test's own file, or else from this version of tailproof's corpus",
    )


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    if "tailproof_case" not in metafunc.fixturenames:
        return
    from tailproof._exact.errors import InputError
    from tailproof.api.golden import corpus
    from tailproof.api.golden_files import golden_files, skipped_note

    marker = metafunc.definition.get_closest_marker("tailproof_golden")
    if marker and list(marker.kwargs) != ([] if marker.args else ["version"]):
        remedy = 'as in tailproof_golden("golden"), or a version of the corpus, as in version=2'
        pytest.fail(f"give the marker a folder, {remedy}", pytrace=False)
    here = Path(metafunc.module.__file__).parent
    # Version 1 stays the default, since a test may read a case's file and expect a threshold.
    named, version = (marker.args, marker.kwargs.get("version")) if marker else ((), 1)
    paths = [here / path for path in named] or [corpus() / f"v{version}" / "valid"]
    try:
        found = golden_files(paths)
    except InputError as error:  # An empty folder must not pass as a test with no cases.
        raise pytest.fail.Exception(str(error), pytrace=False) from None
    for path in found.skipped:
        warnings.warn(skipped_note(path), stacklevel=1)
    names = [file.stem for file in found.files]
    metafunc.parametrize("tailproof_case", found.files, ids=names, indirect=True)


@pytest.fixture
def tailproof_case(request: pytest.FixtureRequest) -> GoldenCase:
    """A golden certificate, with .path, .verify() and .verify_solver(function)."""
    return GoldenCase(request.param)
