"""Finding golden files under folders. Nothing that could be one is passed over in silence."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from tailproof._exact.errors import InputError


@dataclass
class GoldenFiles:
    """The files to judge, and the hidden folders and files that might have been more of them."""

    files: list[Path] = field(default_factory=list)
    skipped: list[Path] = field(default_factory=list)

    def add(self, other: "GoldenFiles") -> None:
        self.files += other.files
        self.skipped += other.skipped


def golden_files(paths: Iterable[Path]) -> GoldenFiles:
    """The files named, and every .json file under the folders, links followed, schemas aside."""
    found = GoldenFiles()
    for path in paths:
        if not path.exists():
            raise InputError(f"{path} does not exist: name a certificate, or a folder of them")
        inside = _search(path, frozenset()) if path.is_dir() else GoldenFiles([path])
        if not inside.files:
            hidden = f" outside {inside.skipped[0]}, which is hidden" if inside.skipped else ""
            raise InputError(
                f"{path} holds no .json file{hidden}, so there is nothing to check: "
                f"add one with `tailproof golden {path} --record CHAIN --threshold 0.9`"
            )
        found.add(inside)
    files = dict.fromkeys(found.files)
    skipped = [path for path in dict.fromkeys(found.skipped) if not _among(path, files)]
    return GoldenFiles(list(files), skipped)


def skipped_note(path: Path) -> str:
    return f"{path} is hidden, so it was not checked: name it to check it"


def _search(folder: Path, above: frozenset[Path]) -> GoldenFiles:
    """`above` has the folders that led here, to which a link may lead back."""
    found, real = GoldenFiles(), folder.resolve()
    for entry in [] if real in above else _entries(folder):
        if entry.name.startswith("."):
            if _is_golden(entry) or (entry.is_dir() and _may_hold_golden(entry, above | {real})):
                found.skipped.append(entry)
        elif entry.is_dir():
            found.add(_search(entry, above | {real}))
        elif not entry.exists():
            raise InputError(f"{entry} is a link that leads nowhere: mend it, or remove it")
        elif _is_golden(entry):
            found.files.append(entry)
    return found


def _entries(folder: Path) -> list[Path]:
    try:
        entries = sorted(folder.iterdir())
        for entry in entries:
            entry.lstat()  # A folder may let us list what it will not let us reach.
        return entries
    except OSError as error:
        raise InputError(
            f"cannot search the folder {folder}: {error.strerror}. Check its permissions"
        ) from None


def _may_hold_golden(hidden: Path, above: frozenset[Path]) -> bool:
    try:
        inside = _search(hidden, above)
    except InputError:
        return True
    return bool(inside.files or inside.skipped)


def _is_golden(path: Path) -> bool:
    name = path.name.lower()
    return name.endswith(".json") and not name.endswith(".schema.json")


def _among(path: Path, files: Iterable[Path]) -> bool:
    return any(file.is_relative_to(path) for file in files)
