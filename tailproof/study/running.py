"""A study from start to finish: read, solve what is not yet solved, summarise, write."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import asdict, dataclass, field, replace
from datetime import timedelta
from pathlib import Path

from tailproof import __version__
from tailproof._exact.certificate import Json
from tailproof._exact.evidence import Progress, quiet
from tailproof._exact.quotes import Caveat
from tailproof.chains.options import ChainOptions
from tailproof.study import tidy
from tailproof.study.design import Design, Inference
from tailproof.study.panel import Panel, read_panel
from tailproof.study.store import FORMAT, VERSION, Store, checksum
from tailproof.study.summary import Summary, calibrated_budget
from tailproof.study.table_files import Format
from tailproof.study.task import Task
from tailproof.study.workers import Runner


@dataclass(kw_only=True)
class Run:
    """One run of a study. `solved` gathers the periods that no earlier run had left for it.

    `heed` is shown the caveats before any table is in place, and may refuse them by raising.
    """

    store: Store
    runner: Runner
    progress: Progress = quiet
    heed: Callable[[Sequence[Caveat]], None] = lambda caveats: None
    solved: set[str] = field(default_factory=set)

    def complete(
        self,
        files: Sequence[str],
        options: ChainOptions,
        design: Design,
        inference: Inference,
        table_format: Format = "csv",
    ) -> Json:
        """Bring the store up to date with these files and settings, and return its manifest."""
        with read_panel(files, options, design, self.progress) as panel, self.store.claimed():
            if until := inference.calibrate_until:
                early = panel.periods(until)
                self._solve(panel, early, design)
                budget = calibrated_budget(self.store.results(early), design, until)
                design = replace(design, budget=budget)
            periods = panel.periods()
            self._solve(panel, periods, design)
            manifest = {
                "format": FORMAT,
                "version": VERSION,
                "tailproof": __version__,
                "files": sorted(Path(file).name for file in files),
                "design": design.as_json(),
                "inference": asdict(inference),
                "sections_read": panel.read,
                "sections_outside": panel.outside,
                "sections_by_horizon": dict(sorted(panel.horizons.items())),
                "underlyings": sorted(panel.underlyings),
                "undated": [vars(section) | {"notices": []} for section in panel.undated],
                "table_format": table_format,
                "periods": periods,
            }
            return self._publish(manifest)

    def _publish(self, manifest: Json) -> Json:
        self.progress("writing the tables")
        summary, periods = Summary(manifest), manifest["periods"]
        manifest["caveats"] = []  # Still to be found, but the tables must have their column.
        with tidy.writing(self.store, manifest) as tabulate:
            for period, result in zip(periods, self.store.results(periods), strict=True):
                summary.add(result)
                tabulate(period, result)
            self.heed(summary.caveats())
            self.store.withdraw()
            self.store.keep_only(periods)
        manifest |= summary.premises()
        self.progress("drawing the bootstrap")
        manifest["summary"] = summary.as_json()
        manifest["checksum"] = checksum(manifest)
        self.store.finish(manifest)
        return manifest

    def _solve(self, panel: Panel, periods: Sequence[str], design: Design) -> None:
        start, reused, solved = time.monotonic(), 0, 0

        def report() -> None:
            left = (len(periods) - reused - solved) * (time.monotonic() - start) / max(solved, 1)
            estimate = f", about {timedelta(seconds=round(left))} to go" if solved > 2 else ""
            self.progress(f"{reused + solved:,} of {len(periods):,} periods done{estimate}")

        def unsolved() -> Iterator[Task]:
            nonlocal reused
            for period in periods:
                task = panel.task(period, design)
                if self.store.recall(period, task.fingerprint):
                    reused += 1
                    report()
                else:
                    yield task

        with closing(self.runner(unsolved())) as archives:
            for task, archive in archives:
                self.store.save(task.period, archive)
                self.solved.add(task.period)
                solved += 1
                report()
