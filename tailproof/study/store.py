"""A study's folder. A period is saved the moment it is solved, and nothing solved is deleted."""

import hashlib
import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from tailproof._exact.certificate import Json
from tailproof._exact.errors import InputError
from tailproof.files import remove_together, write_atomically
from tailproof.study.archive import opened, require_format
from tailproof.study.records import Result

FORMAT, VERSION = "tailproof-study", 1

MANIFEST = "study.json"
TABLES = "cases.csv", "cases.parquet", "sections.csv", "sections.parquet"

_LOCK = ".tailproof-study"
_FIELDS = "files design inference sections_read sections_outside undated periods summary"


class Store:
    """proofs/ holds the archives of the present study, and superseded/ those of earlier ones.

    The manifest is written last and removed first, so it stands only beside a finished study.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._proofs, self._shelf = folder / "proofs", folder / "superseded"

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """Hold the folder for one run, unless that would cost someone a file."""
        if (self.folder / MANIFEST).exists():
            self.manifest()
        elif not (self.folder / _LOCK).exists():
            self._refuse_strangers()
        make_folder(self.folder)
        with _locked(self.folder / _LOCK):
            self._proofs.mkdir(exist_ok=True)
            for pattern in ("proofs/.*.zip", *(f".{name}" for name in (MANIFEST, *TABLES))):
                for draft in self.folder.glob(f"{pattern}.*.tmp"):  # Of a run that was killed.
                    draft.unlink()
            yield

    def path(self, period: str) -> Path:
        return self._proofs / f"{period}.zip"

    def recall(self, period: str, fingerprint: str) -> bool:
        """Whether a sound result with this fingerprint is in place, or could be put back."""
        if _serves(self.path(period), fingerprint):
            return True
        self.withdraw()
        self._shelve(self.path(period))
        shelved = self._shelved(period, fingerprint)
        if not _serves(shelved, fingerprint):
            return False
        shelved.replace(self.path(period))
        return True

    def save(self, period: str, archive: bytes) -> None:
        write_atomically(self.path(period), archive)

    def keep_only(self, periods: Iterable[str]) -> None:
        for path in self.others(periods):
            self._shelve(path)

    def others(self, periods: Iterable[str]) -> list[Path]:
        """The archives that are of none of these periods."""
        return sorted(set(self._proofs.glob("[!.]*.zip")) - set(map(self.path, periods)))

    def results(self, periods: Iterable[str]) -> Iterator[Result]:
        for period in periods:
            with opened(self.path(period)) as archive:
                result = archive.result
            yield result

    def withdraw(self) -> None:
        """Take away the manifest and the tables, which are about to be out of date."""
        remove_together(self.folder / name for name in (MANIFEST, *TABLES))

    def finish(self, manifest: Json) -> None:
        write_atomically(self.folder / MANIFEST, json.dumps(manifest, indent=1) + "\n")

    def manifest(self) -> Json:
        path = self.folder / MANIFEST
        if not path.is_file():
            raise InputError(
                f"there is no finished study in {self.folder}, as it has no {MANIFEST}: "
                "name a study's folder, or run the study again to finish it"
            )
        try:
            manifest: Json = json.loads(path.read_bytes())
        except (ValueError, RecursionError):
            raise InputError(f"{path} is not JSON: remove it, and run the study again") from None
        require_format(manifest, FORMAT, VERSION, path)
        if lacking := [field for field in _FIELDS.split() if field not in manifest]:
            raise InputError(f'{path} lacks "{lacking[0]}": remove it, and run the study again')
        return manifest

    def _refuse_strangers(self) -> None:
        for path in (*(self.folder / name for name in TABLES), self._proofs, self._shelf):
            if path.exists():
                raise InputError(
                    f"{path} is not from a study, and a study would replace it: "
                    "name another folder with --output"
                )

    def _shelved(self, period: str, fingerprint: str) -> Path:
        return self._shelf / f"{period}.{fingerprint[:16]}.zip"

    def _shelve(self, path: Path) -> None:
        if path.exists():
            mark = "damaged"
            with suppress(InputError), opened(path) as archive:
                mark = archive.fingerprint
            self._shelf.mkdir(exist_ok=True)
            path.replace(self._shelved(path.stem, mark))


def make_folder(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--output {folder} is a file: name a folder")
    folder.mkdir(parents=True, exist_ok=True)


def checksum(manifest: Json) -> str:
    """Shows an edit to what no certificate proves, such as the files' names. It is no signature."""
    rest = {key: value for key, value in manifest.items() if key != "checksum"}
    return hashlib.sha256(json.dumps(rest, sort_keys=True).encode()).hexdigest()


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """SQLite's lock on an empty file works on every system, and ends when its process does."""
    path.touch()
    with closing(sqlite3.connect(path, timeout=0)) as lock:
        try:
            lock.execute("PRAGMA journal_mode = MEMORY")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            raise InputError(
                f"cannot lock {path.parent} ({error}): wait for the study that is running in it, "
                "or name another folder with --output"
            ) from None
        yield


def _serves(path: Path, fingerprint: str) -> bool:
    """A failure may have been the machine's, so it is always tried again."""
    with suppress(InputError), opened(path) as archive:
        return archive.fingerprint == fingerprint and not archive.result.failed and archive.intact()
    return False
