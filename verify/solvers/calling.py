"""Run someone else's solver in a process of its own, with a time-out."""

import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, Literal, Self, TypeAlias

from tailproof._exact.certificate import Json
from tailproof._exact.errors import InputError, TailproofError
from tailproof._exact.numbers import brief

Solver: TypeAlias = Callable[[Json], object]

TIMEOUT = 10.0
"""Seconds that a solver has for one problem."""

_IMPORT_SECONDS = 120.0
_MAX_REPLY_BYTES = 2**24
_ON_WINDOWS = os.name == "nt"
_WORKER = Path(__file__).with_name("worker.py")


class SolverError(TailproofError):
    """The solver gave nothing that could be judged."""

    def __init__(self, outcome: Literal["malformed", "crash", "time-out"], message: str) -> None:
        super().__init__(message)
        self.outcome = outcome


class _Outside:
    """What the two kinds of solver share: a time-out, and a `with` block that ends them."""

    def __init__(self, timeout: float) -> None:
        if not 0 < timeout <= 10**6:
            raise InputError(f"the time-out is {timeout:g}: give seconds above 0, such as 10")
        self.timeout = timeout

    def close(self) -> None:
        """End any process that is kept between problems."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class CommandSolver(_Outside):
    """A command, run once to a problem with no shell. It reads JSON, and prints one JSON value."""

    def __init__(self, command: str, *, timeout: float = TIMEOUT) -> None:
        super().__init__(timeout)
        try:
            self._words = _split(command)
        except ValueError as error:
            raise InputError(f"the command {brief(command)} cannot be read: {error}") from None
        program = shutil.which(self._words[0]) if self._words else None
        if program is None:
            raise InputError(
                f"the command {brief(command)} does not begin with a program that can be run: "
                "give one on the PATH or by its path, such as 'python solve.py'"
            )
        self._words[0] = program  # Windows would not find solve.bat from the word solve.

    def __call__(self, problem: Json) -> object:
        # Files, not pipes: no amount of output, and no stray child, can then block either side.
        with _scratch() as given, _scratch() as printed, _scratch() as errors:
            given.write(json.dumps(problem).encode() + b"\n")
            given.seek(0)
            process = _start(self._words, stdin=given, stdout=printed, stderr=errors)
            _within(self.timeout, process, process.wait)
            _stop(process)
            if process.returncode:
                raise SolverError("crash", _last_words(process, errors))
            printed.seek(0)
            return _decoded(printed.read(_MAX_REPLY_BYTES))


class FunctionSolver(_Outside):
    """`module:function` or `file.py:function`, imported once by a worker that is kept alive."""

    def __init__(self, target: str, *, timeout: float = TIMEOUT) -> None:
        super().__init__(timeout)
        home, _, name = target.rpartition(":")
        if not home or not name:
            raise InputError(
                f"the target is {brief(target)}: give module:function or file.py:function"
            )
        self._words = [sys.executable, "-P", str(_WORKER), home, name, *sys.path]
        self._worker: tuple[subprocess.Popen[bytes], IO[bytes]] | None = None
        try:
            self._launch()
        except SolverError as error:
            raise InputError(
                f"cannot load {brief(target)}: {error}. Name a function of a module that imports "
                "from this folder, or give file.py:function"
            ) from None

    def __call__(self, problem: Json) -> object:
        if self._worker is None:
            self._launch()
        return self._exchange(problem, self.timeout)

    def close(self) -> None:
        if self._worker is not None:
            (process, errors), self._worker = self._worker, None
            _stop(process)
            for stream in filter(None, (process.stdin, process.stdout, errors)):
                with suppress(OSError):
                    stream.close()

    def _launch(self) -> None:
        errors, pipe = _scratch(), subprocess.PIPE
        self._worker = _start(self._words, stdin=pipe, stdout=pipe, stderr=errors), errors
        try:
            self._exchange(None, max(self.timeout, _IMPORT_SECONDS))
        except SolverError:
            self.close()
            raise

    def _exchange(self, problem: Json | None, seconds: float) -> object:
        assert self._worker is not None
        process, errors = self._worker
        try:
            line = _within(seconds, process, lambda: _ask(process, problem))
            if not line.endswith(b"\n"):
                _stop(process)
                raise SolverError("crash", _last_words(process, errors))
        except BaseException:
            self.close()
            raise
        errors.seek(0)
        errors.truncate()
        outcome, content = _decoded(line)
        if outcome != "answer":
            raise SolverError(outcome, content)
        return content


def command_line(words: list[str]) -> str:
    """The words as a line to paste into this system's shell."""
    return subprocess.list2cmdline(words) if _ON_WINDOWS else shlex.join(words)


def _split(command: str) -> list[str]:
    """The command's words. On Windows a backslash or an apostrophe is part of a path."""
    words = shlex.shlex(command, posix=True)
    words.whitespace_split, words.commenters = True, ""
    if _ON_WINDOWS:
        words.escape, words.quotes = "", '"'
    return list(words)


def _scratch() -> IO[bytes]:
    return tempfile.TemporaryFile(buffering=0)


def _start(words: list[str], **streams: Any) -> subprocess.Popen[bytes]:
    try:
        return subprocess.Popen(words, start_new_session=True, **streams)
    except OSError as error:
        raise SolverError("crash", f"cannot run {brief(words[0])}: {error.strerror}") from None


def _ask(process: subprocess.Popen[bytes], problem: Json | None) -> bytes:
    assert process.stdin and process.stdout
    with suppress(OSError):  # A worker that has died is reported by its silence.
        process.stdin.write(json.dumps(problem).encode() + b"\n")
        process.stdin.flush()
    return process.stdout.readline(_MAX_REPLY_BYTES)


def _within(seconds: float, process: subprocess.Popen[bytes], wait: Callable[[], Any]) -> Any:
    """The result of waiting for the process, which is ended if that takes too long."""
    late = threading.Event()

    def expire() -> None:
        late.set()
        _kill(process)

    timer = threading.Timer(seconds, expire)
    timer.start()
    try:
        result = wait()
    except BaseException:
        _stop(process)
        raise
    finally:
        timer.cancel()
        timer.join()
    if late.is_set():
        raise SolverError("time-out", f"no answer within {seconds:g} s")
    return result


def _kill(process: subprocess.Popen[bytes]) -> None:
    """End the process with its children."""
    if not _ON_WINDOWS:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)  # They share the session that it started in.
    elif process.poll() is None:
        with suppress(OSError):  # taskkill finds the children through their living parent.
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
        process.kill()


def _stop(process: subprocess.Popen[bytes]) -> None:
    _kill(process)
    process.wait()


def _last_words(process: subprocess.Popen[bytes], errors: IO[bytes]) -> str:
    code = process.returncode
    cause = f"ended by signal {-code}" if code < 0 else f"exit code {code}"
    errors.seek(max(0, errors.seek(0, os.SEEK_END) - 300))
    lines = errors.read().decode(errors="replace").strip().splitlines()
    return f"{cause}: {lines[-1]}" if lines else cause


def _decoded(output: bytes) -> Any:
    try:
        return json.loads(output)
    except (ValueError, RecursionError):
        text = brief(output[:200].decode(errors="replace"))
        raise SolverError(
            "malformed", f"it printed {text}: print one JSON value, and logs on standard error"
        ) from None
