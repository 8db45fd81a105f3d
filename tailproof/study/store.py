"""A study's folder. A period is saved the moment it is solved, and nothing solved is deleted."""

import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from exact.certificate import Json
from exact.errors import InputError
from tailproof.files import write_atomically
from tailproof.study.archive import opened, require_format
from tailproof.study.records import Result

FORMAT, VERSION = "tailproof-study", 1

MANIFEST = "study.json"
TABLES = "cases.csv", "cases.parquet", "sections.csv", "sections.parquet"

_FIELDS = "files design inference sections_read sections_outside undated periods summary"


class Store:
    """proofs/ holds the archives of the present study, and superseded/ those of earlier ones.

    The manifest is written last and removed first, so it stands only beside a finished study.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._proofs, self._shelf = folder / "proofs", folder / "superseded"

    def claim(self) -> None:
        """Make the folder ready, unless that would cost someone a file."""
        if self.folder.exists() and not self.folder.is_dir():
            raise InputError(f"--output {self.folder} is a file: name a folder")
        marker = self.folder / ".tailproof-study"
        if (self.folder / MANIFEST).exists():
            self.manifest()
        elif not marker.exists():
            for name in (*TABLES, self._proofs.name, self._shelf.name):
                if (self.folder / name).exists():
                    raise InputError(
                        f"{self.folder / name} is not from a study, and a study would replace it: "
                        "name another folder with --output"
                    )
        self.folder.mkdir(parents=True, exist_ok=True)
        marker.touch()
        self._proofs.mkdir(exist_ok=True)
        for name in (MANIFEST, *TABLES, "proofs/*.zip"):  # The drafts of a run that was killed.
            for draft in self.folder.glob(str(Path(name).with_name(f".{Path(name).name}.*.tmp"))):
                draft.unlink()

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
        for path in set(self._proofs.glob("*.zip")) - set(map(self.path, periods)):
            self._shelve(path)

    def results(self, periods: Iterable[str]) -> Iterator[Result]:
        for period in periods:
            with opened(self.path(period)) as archive:
                result = archive.result
            yield result

    def withdraw(self) -> None:
        """Take away the manifest and the tables, which are about to be out of date."""
        for name in (MANIFEST, *TABLES):
            (self.folder / name).unlink(missing_ok=True)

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

    def _shelved(self, period: str, fingerprint: str) -> Path:
        return self._shelf / f"{period}.{fingerprint[:16]}.zip"

    def _shelve(self, path: Path) -> None:
        if path.exists():
            mark = "damaged"
            with suppress(InputError), opened(path) as archive:
                mark = archive.fingerprint
            self._shelf.mkdir(exist_ok=True)
            path.replace(self._shelved(path.stem, mark))


def _serves(path: Path, fingerprint: str) -> bool:
    """A failure may have been the machine's, so it is always tried again."""
    with suppress(InputError), opened(path) as archive:
        return archive.fingerprint == fingerprint and not archive.result.failed and archive.intact()
    return False
