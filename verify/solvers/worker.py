"""Serve one function: `python -P worker.py MODULE FUNCTION [FOLDER...]`, a JSON value to a line.

It imports nothing of tailproof, so the solver's modules may have any names. Each reply is
[outcome, content]. The first request is answered by loading the function.
"""

import json
import os
import sys
import traceback
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any


def load(home: str, name: str) -> Callable[[Any], Any]:
    path = Path(home).resolve()
    if home.endswith(".py") and (spec := spec_from_file_location(path.stem, path)) and spec.loader:
        sys.path.insert(0, str(path.parent))
        module = module_from_spec(spec)
        sys.modules.setdefault(path.stem, module)
        spec.loader.exec_module(module)
    else:
        module = import_module(home)
    function: object = reduce(getattr, name.split("."), module)
    if not callable(function):
        raise TypeError(f"{name} is not a function")
    return function


def plain(value: Any) -> Any:
    """JSON for the numbers and arrays that solvers return."""
    if isinstance(value, Fraction | Decimal):
        return str(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"it holds a {type(value).__name__}: return numbers, lists and dicts")


def reply(function: Callable[[Any], Any], problem: Any) -> str:
    try:
        answer = function(problem)
    except (Exception, SystemExit) as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{Path(frame.filename).name}, line {frame.lineno}"
        return json.dumps(["crash", f"{type(error).__name__}: {str(error)[:300]} ({place})"])
    try:
        return json.dumps(["answer", answer], default=plain)
    except (TypeError, ValueError, RecursionError) as error:
        return json.dumps(["malformed", f"the answer is not JSON data: {error}"])


def main(home: str, name: str, *folders: str) -> None:
    # The solver keeps its own standard streams, so that a stray print cannot garble a reply.
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.path[:0] = [str(Path.cwd()), *folders]
    sys.argv[1:] = []
    requests.readline()
    try:
        function = load(home, name)
    except (Exception, SystemExit) as error:
        print(json.dumps(["crash", f"{type(error).__name__}: {error}"]), file=replies, flush=True)
        return
    print(json.dumps(["answer", None]), file=replies, flush=True)
    for line in requests:
        print(reply(function, json.loads(line)), file=replies, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
