"""How a page was made, so that its reader can make it again."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path


@dataclass(frozen=True)
class Origin:
    """The command, and each input's name and SHA-256. Folders are left out of both."""

    command: str
    inputs: tuple[tuple[str, str], ...] = ()

    def with_files(self, paths: Iterable[str | Path]) -> "Origin":
        found = [(path.name, _digest(path)) for path in map(Path, paths) if not path.is_dir()]
        return replace(self, inputs=tuple(dict.fromkeys([*self.inputs, *found])))


def _digest(path: Path) -> str:
    try:
        if path.exists() and not path.is_file():
            return "none: a pipe can be read only once"
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return "none: it cannot be read"
