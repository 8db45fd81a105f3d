"""Where tailproof's folders are: inside the package in a wheel, and beside it in a checkout.

A checkout reaches exact/, verify/ and fuzz/ through links such as tailproof/_exact. Where git makes
no links, as is usual on Windows, a finder stands in for them.
"""

import sys
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location
from pathlib import Path

_PACKAGE = Path(__file__).parent
_LINKED = "tailproof._exact", "tailproof._fuzz", "tailproof._verify"


def shipped_folder(name: str) -> Path:
    """The folder that a wheel holds as tailproof/NAME, such as `_verify` or `certificates`."""
    inside = _PACKAGE / name
    return inside if inside.is_dir() else _PACKAGE.parent / name.removeprefix("_")


class _LinkFinder:
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if name not in _LINKED:
            return None
        folder = shipped_folder(name.removeprefix("tailproof."))
        return spec_from_file_location(name, folder / "__init__.py")


def stand_in_for_links() -> None:
    if (_PACKAGE / "_exact").is_file():  # Git wrote the link as a file that names its target.
        sys.meta_path.insert(0, _LinkFinder())
