"""`exact`, `verify` and `fuzz` are top-level packages, so a user's `verify.py` can hide one."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

_LANDMARKS = {"exact": "quotes.py", "verify": "checker.py", "fuzz": "kinds.py"}


@cache
def refuse_shadows(*packages: str) -> None:
    """Name the file in the way, before importing it fails obscurely or runs it a second time."""
    for package in packages:
        spec, landmark = find_spec(package), _LANDMARKS[package]
        if spec and spec.origin and not Path(spec.origin).with_name(landmark).exists():
            raise ImportError(f"{spec.origin} hides tailproof's package '{package}': rename it")
