"""A whole JSON file as data, with every number kept to the digits written."""

import json
from collections import Counter
from pathlib import Path
from typing import Any

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof.tables.json_text import Decoder

_MOST_BYTES = 256 * 2**20


def read_json(path: Path) -> Any:
    with path.open("rb") as file:
        data = file.read(_MOST_BYTES + 1)
    if len(data) > _MOST_BYTES:
        raise InputError(f"the file is past the limit of {_MOST_BYTES >> 20} MiB: split it")
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:  # A legacy code page. They all agree on what an audit reads.
        text = data.decode("cp1252", "replace")
    return Decoder(_distinct, "the JSON nests too deeply to be claims or an export").decode(text)


def _distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        [(twice, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {brief(twice)} stands twice in one object: keep one")
    return found
