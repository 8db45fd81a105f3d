"""One period's stored result: a zip file of result.json and the certificates that it names."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

import orjson

from tailproof._exact.certificate import Json
from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof.study.records import Result, read_result

FORMAT, VERSION = "tailproof-study-period", 1

_RESULT = "result.json"
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    LookupError,
    TypeError,
    ValueError,
    AttributeError,
)


def pack(fingerprint: str, result: Result, certificates: Mapping[str, Json]) -> bytes:
    """The archive's bytes, in which there is no time stamp and nothing of the machine."""
    data = {"format": FORMAT, "version": VERSION, "fingerprint": fingerprint, **vars(result)}
    members = {name: _one_line(document) for name, document in certificates.items()}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, text in {_RESULT: _one_line(data), **members}.items():
            member = zipfile.ZipInfo(name)
            member.create_system, member.external_attr = 3, 0o100644 << 16  # A plain Unix file.
            archive.writestr(member, text, zipfile.ZIP_DEFLATED, compresslevel=3)
    return buffer.getvalue()


def _one_line(data: Json) -> bytes:
    """JSON in ASCII, with records written as their fields.

    orjson is six times quicker, but it escapes no other letter, and refuses a lone surrogate.
    """
    with suppress(orjson.JSONEncodeError):
        if (text := orjson.dumps(data, option=orjson.OPT_APPEND_NEWLINE)).isascii():
            return text
    return json.dumps(data, separators=(",", ":"), default=vars).encode() + b"\n"


def require_format(data: Json, name: str, version: int, path: Path) -> None:
    """Refuse a stored file of another format, or of a version that this release does not know."""
    if not isinstance(data, dict) or data.get("format") != name:
        raise InputError(f'{path} is not part of a study: its "format" is not "{name}"')
    if data.get("version") != version:
        raise InputError(
            f"{path} has version {brief(data.get('version'))}, and this release reads version "
            f"{version}: open it with a newer tailproof"
        )


class Archive:
    """An open archive. Get one from `opened`."""

    def __init__(self, file: zipfile.ZipFile, path: Path) -> None:
        data = json.loads(file.read(_RESULT))
        require_format(data, FORMAT, VERSION, path)
        self.fingerprint: str = data["fingerprint"]
        self.result = read_result(data)
        self._file = file

    def intact(self) -> bool:
        """Whether every member still has its checksum."""
        return self._file.testzip() is None

    def names(self) -> list[str]:
        return self._file.namelist()

    def certificates(self, most_bytes: int) -> Iterator[tuple[str, bytes]]:
        """The name and the text of each certificate, cut short past this size."""
        for name in self.names():
            if name != _RESULT:
                with self._file.open(name) as member:
                    yield name, member.read(most_bytes + 1)


@contextmanager
def opened(path: Path) -> Iterator[Archive]:
    """The archive at this path. Damage, whenever it comes to light, is an InputError."""
    try:
        with zipfile.ZipFile(path) as file:
            yield Archive(file, path)
    except InputError:
        raise
    except (OSError, *_DAMAGE) as error:
        raise InputError(
            f"{path} is missing or damaged ({brief(error)}): run the study again to restore it"
        ) from None
