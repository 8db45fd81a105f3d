"""Opening a source. Its format is told by its first bytes, never by its name."""

import errno
import io
import os
import sys
import zlib
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from importlib import import_module
from pathlib import Path, PurePosixPath
from typing import IO, TYPE_CHECKING, Any

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof.tables import limits
from tailproof.tables.delimited import text_table
from tailproof.tables.frames import frame_table, parquet_table
from tailproof.tables.headings import is_chain_header
from tailproof.tables.parts import chosen_parts, named_parts
from tailproof.tables.source import OneSource, Reading, Source, TableOptions
from tailproof.tables.statistical_files import is_statistical, statistical_tables
from tailproof.tables.table import Table
from tailproof.tables.workbooks import xls_tables, xlsx_tables

if TYPE_CHECKING:
    from zipfile import ZipFile

_HEAD_BYTES = 1 << 18
_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ": "lzma"}
_UNREAD = {
    b"%PDF": "a PDF: export the chain as CSV",
    b"\x28\xb5\x2f\xfd": "packed with Zstandard: unpack it first",
    b"7z\xbc\xaf": "a 7-Zip archive: unpack it first",
    b"Rar!": "a RAR archive: unpack it first",
    b"ARROW1": "a Feather file: save it as Parquet or CSV",
}
_NOTES = ".md", ".pdf", ".html", ".doc", ".docx"


class _Stream(io.RawIOBase):
    """Bytes that can be looked at before they are read, and that stop at the unpacking limits."""

    def __init__(self, read: Callable[[int], Any], packed: Callable[[], int] | None = None) -> None:
        self._read, self._packed, self.count, self.head = read, packed, 0, b""
        while len(self.head) < _HEAD_BYTES and (more := self._more()):
            self.head += more
        self._ready = memoryview(self.head)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._ready = self._ready or memoryview(self._more())
        size = min(len(buffer), len(self._ready))
        buffer[:size], self._ready = self._ready[:size], self._ready[size:]
        return size

    def _more(self) -> bytes:
        try:
            data = self._read(_HEAD_BYTES)
        except Exception as error:  # Each codec has its own family of errors.
            if self._packed is None and not isinstance(error, UnicodeError | zlib.error):
                raise
            if isinstance(error, InputError):
                raise
            raise _damaged(error) from None
        self.count += len(data)
        if self._packed:
            _limit_unpacking(self.count, self._packed())
        return data.encode(errors="replace") if isinstance(data, str) else bytes(data)


@contextmanager
def opened(
    source: Source,
    options: TableOptions,
    *,
    is_header: Callable[[list[str]], bool] = is_chain_header,
    as_shown: bool = False,
) -> Iterator[Table]:
    """The one table of a path, of "-" for standard input, of an open file or of a data frame.

    `is_header` knows the table's header, and so its sheet or its delimiter. With `as_shown`, a
    workbook's numbers have the digits that their formats show.
    """
    how = Reading(
        sheet=options.sheet, encoding=options.encoding, is_header=is_header, as_shown=as_shown
    )
    with ExitStack() as stack:
        tables = [table for one in _each(source) for table in _source_tables(one, how, stack)]
        if len(tables) > 1:
            raise InputError(f"there are {len(tables)} tables where one is needed: give just one")
        yield tables[0]


def chain_tables(source: Source, options: TableOptions) -> Generator[Table, None, None]:
    """Each table that is part of a chain. One must be read before the next is asked for.

    They have names only if there are several.
    """
    how = Reading(sheet=options.sheet, encoding=options.encoding, is_header=is_chain_header)
    sources = _each(source)
    for place, one in enumerate(sources, 1):
        name = Path(one).name if isinstance(one, str | os.PathLike) else f"source {place}"
        with ExitStack() as stack:
            try:
                tables = _source_tables(one, how, stack)
            except InputError as error:
                if len(sources) == 1 or name in str(error):
                    raise
                raise InputError(f"{name}: {error}") from None
            for table in tables:
                within = name if sources[1:] else "", table.name if tables[1:] else ""
                yield table._replace(name=", ".join(filter(None, within)))


def _each(source: Any) -> Sequence[OneSource]:
    if isinstance(source, tuple) and hasattr(source, "calls") and hasattr(source, "puts"):
        return source.calls, source.puts  # What yfinance returns has a third part, of no quotes.
    return source if isinstance(source, list | tuple) and source else [source]


def _source_tables(source: OneSource, how: Reading, stack: ExitStack) -> list[Table]:
    file: Any = source
    if isinstance(source, str) and source == "-":
        file = getattr(sys.stdin, "buffer", sys.stdin)
    elif isinstance(source, str | os.PathLike):
        file = stack.enter_context(_open(source))
    if hasattr(file, "columns"):
        return _noting([frame_table(file)], sheet=how.sheet, encoding=how.encoding)
    if not hasattr(file, "read"):
        raise InputError(f"the chain is {brief(source)}: give a path, an open file or a frame")
    unused = None
    if isinstance(file, io.TextIOBase):  # It is decoded already.
        unused, how = how.encoding, how._replace(encoding="utf-8-sig")
    whole = file if isinstance(file, io.BufferedReader) and file.seekable() else None
    tables = _tables(_Stream(file.read), whole, how, stack, limits.PACKING_LAYERS)
    return _noting(tables, encoding=unused)


def _noting(tables: list[Table], **unused: str | None) -> list[Table]:
    """The tables, with a notice of each of these options that was given."""
    notices = tuple(
        f"--{option} {value} is not applied: it has no bearing on this {tables[0].form}"
        for option, value in unused.items()
        if value is not None
    )
    return [table._replace(notices=table.notices + notices) for table in tables]


def _open(path: str | os.PathLike[str]) -> IO[bytes]:
    try:
        return Path(path).open("rb")
    except (OSError, ValueError) as error:
        if getattr(error, "errno", errno.ENAMETOOLONG) == errno.ENAMETOOLONG:
            raise InputError(f"{brief(path)} is not a path: wrap text in io.StringIO") from None
        cause = getattr(error, "strerror", error)
        raise InputError(f"cannot read {path}: {cause}. Give the path of a file") from None


def _tables(
    stream: _Stream, whole: IO[bytes] | None, how: Reading, stack: ExitStack, layers: int
) -> list[Table]:
    """`whole` is the same bytes as a file that can seek, where there is one."""
    if layers < 0:
        raise InputError(f"the file is packed over {limits.PACKING_LAYERS} times: unpack it first")
    for magic, what in _UNREAD.items():
        if stream.head.startswith(magic):
            raise InputError(f"the file is {what}")
    if stream.head[257:262] == b"ustar":
        raise InputError("the file is a tar archive: unpack it first")
    if stream.head.startswith(b"PAR1"):
        table = parquet_table(whole or _copied(stream, stack))
        return _noting([table], sheet=how.sheet, encoding=how.encoding)
    if stream.head.startswith(b"\xd0\xcf\x11\xe0"):
        return _noting(xls_tables(whole or _copied(stream, stack), how), encoding=how.encoding)
    if is_statistical(stream.head):
        tables = statistical_tables(whole or _copied(stream, stack), stream.head, how)
        return _noting(tables, sheet=None if tables[0].name else how.sheet)
    if stream.head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        file = whole or _copied(stream, stack)
        archive = stack.enter_context(_archive(file))
        if "xl/workbook.xml" in archive.namelist():
            _limit_workbook(archive)
            return _noting(xlsx_tables(file, how, stack), encoding=how.encoding)
        names, how = _members(archive, how)
        packing, inner = "zip", {name: _member(archive, name, stack) for name in names}
    elif packing := next((v for k, v in _COMPRESSIONS.items() if stream.head.startswith(k)), ""):
        unpacked = stack.enter_context(import_module(packing).open(io.BufferedReader(stream)))
        inner = {"": _Stream(unpacked.read, lambda: stream.count)}
    else:
        return _noting([text_table(io.BufferedReader(stream), stream.head, how)], sheet=how.sheet)
    return [
        table._replace(
            form=f"{table.form}, packed with {packing}",
            name=name if len(inner) > 1 else table.name,
        )
        for name, member in inner.items()
        for table in _tables(member, None, how, stack, layers - 1)
    ]


def _copied(stream: _Stream, stack: ExitStack) -> IO[bytes]:
    import shutil
    import tempfile

    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    shutil.copyfileobj(stream, copy)
    return copy


def _archive(file: IO[bytes]) -> "ZipFile":
    import zipfile

    try:
        return zipfile.ZipFile(file)
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise _damaged(error) from None


def _members(archive: "ZipFile", how: Reading) -> tuple[list[str], Reading]:
    """The archive's members to read, and the options that are left for reading them."""
    names = [name for name in archive.namelist() if not name.endswith("/")]
    if "mimetype" in names or "xl/workbook.bin" in names:
        raise InputError("the file is an .ods or .xlsb workbook: save it as .xlsx or CSV")
    tables = [name for name in names if not _is_aside(PurePosixPath(name.lower()))]
    if len(tables) == 1 and not named_parts(names, how.sheet):
        return tables, how  # A sheet that was asked for may be inside it.
    return chosen_parts(names, tables, how.sheet, "the archive", "file"), how._replace(sheet=None)


def _member(archive: "ZipFile", name: str, stack: ExitStack) -> _Stream:
    member = archive.getinfo(name)
    _limit_unpacking(member.file_size, member.compress_size)
    try:
        file = stack.enter_context(archive.open(member))
    except Exception as error:  # A password, an unknown method or a broken header.
        raise InputError(f"cannot unpack {brief(member.filename)}: unpack it first") from error
    return _Stream(file.read, lambda: member.compress_size)


def _is_aside(path: PurePosixPath) -> bool:
    return path.name.startswith((".", "readme", "licen")) or path.suffix in _NOTES


def _limit_workbook(archive: "ZipFile") -> None:
    size = sum(member.file_size for member in archive.infolist())
    _limit_unpacking(size, sum(member.compress_size for member in archive.infolist()))
    if size > limits.WORKBOOK_BYTES:
        raise InputError(
            f"the workbook unpacks past the limit of {limits.WORKBOOK_BYTES >> 30} GiB: "
            "save it as CSV"
        )


def _limit_unpacking(size: int, packed: int) -> None:
    if size > min(
        max(limits.FREELY_UNPACKED, limits.PACKING_RATIO * packed), limits.UNPACKED_BYTES
    ):
        raise InputError(
            f"the file unpacks past the limit of {limits.PACKING_RATIO} times its size, or of "
            f"{limits.UNPACKED_BYTES >> 30} GiB. If it really is a chain, unpack it first"
        )


def _damaged(error: Exception) -> InputError:
    return InputError(f"the file is damaged or cut short ({error}): fetch or save it again")
