"""`tailproof check --export-checker`: what someone needs to check proofs without tailproof."""

import argparse
import hashlib
from pathlib import Path

from tailproof._exact.errors import InputError
from tailproof._verify.solvers.calling import command_line
from tailproof.cli.output import YES, show, show_json
from tailproof.files import write_atomically
from tailproof.locations import shipped_folder

_CHECKER, _SPECIFICATION = "checker.py", "certificate-format.md"


def export_checker(arguments: argparse.Namespace) -> int:
    _refuse_other_arguments(arguments)
    folder, files = Path(arguments.export_checker), _files()
    _refuse_to_overwrite(folder, files)
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        write_atomically(folder / name, content)
    digest = hashlib.sha256(files[_CHECKER]).hexdigest()
    if arguments.json:
        show_json({"folder": str(folder), "files": list(files), "sha256": digest})
    else:
        command = command_line(["python", "-I", "-S", str(folder / _CHECKER), "CERTIFICATE.json"])
        show(f"Written to {folder}: {', '.join(files)}")
        show(f"SHA-256 of {_CHECKER}: {digest}")
        show(f"To check a certificate: {command}")
    return YES


def _files() -> dict[str, bytes]:
    """Each file by its name in the folder."""
    specification = (shipped_folder("docs") / _SPECIFICATION).read_bytes()
    schemas = {}
    for schema in sorted(shipped_folder("certificates").glob("v*/*.schema.json")):
        version = schema.parent.name
        name = schema.name.replace(".schema", f"-{version}.schema")
        schemas[name] = schema.read_bytes()
    checker = (shipped_folder("_verify") / _CHECKER).read_bytes()
    return {_CHECKER: checker, _SPECIFICATION: specification, **schemas}


def _refuse_other_arguments(arguments: argparse.Namespace) -> None:
    for key, value in vars(arguments).items():
        if key not in ("subcommand", "run", "export_checker", "json") and value:
            given = "certificate" if key == "file" else f"--{key.replace('_', '-')}"
            raise InputError(
                f"--export-checker checks nothing, so it takes no {given}: run it on its own"
            )


def _refuse_to_overwrite(folder: Path, files: dict[str, bytes]) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--export-checker {folder} is a file: name a folder")
    for name, content in files.items():
        path = folder / name
        if path.exists() and path.read_bytes() != content:
            raise InputError(f"{path} exists and differs: remove it, or name another folder")
