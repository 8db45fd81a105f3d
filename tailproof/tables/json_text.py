"""Users' JSON, with every number kept as the text that was written."""

import json
from collections.abc import Callable
from typing import Any

from tailproof._exact.errors import InputError


class Decoder:
    """`make_object` rules on repeated keys, and `too_deep` is the error for endless nesting."""

    def __init__(self, make_object: Callable[[list[tuple[str, Any]]], Any], too_deep: str) -> None:
        self._too_deep = too_deep
        self._decoder = json.JSONDecoder(
            parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=make_object
        )

    def decode(self, text: str, lines_before: int = 0) -> Any:
        try:
            return self._decoder.decode(text)
        except json.JSONDecodeError as error:
            place = f"line {lines_before + error.lineno}, column {error.colno}"
            raise InputError(f"the JSON is broken at {place} ({error.msg}): mend it") from None
        except RecursionError:
            raise InputError(self._too_deep) from None
