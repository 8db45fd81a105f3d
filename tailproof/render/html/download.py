"""A file carried inside a page, byte for byte, with no script needed to get it out."""

import gzip
from base64 import b64encode
from dataclasses import dataclass
from hashlib import sha256
from io import BytesIO

LARGEST_PLAIN = 2**20
"""Bytes. A larger file is compressed: neighbouring witnesses repeat most of their atoms."""


@dataclass(frozen=True)
class Download:
    name: str
    content: bytes

    @property
    def compressed(self) -> bool:
        return len(self.content) > LARGEST_PLAIN

    @property
    def saved_as(self) -> str:
        return self.name + ".gz" * self.compressed

    @property
    def digest(self) -> str:
        return sha256(self.content).hexdigest()

    @property
    def address(self) -> str:
        if not self.compressed:
            return f"data:application/json;base64,{b64encode(self.content).decode()}"
        packed = BytesIO()
        with gzip.GzipFile(fileobj=packed, mode="wb", mtime=0) as file:
            file.write(self.content)
        return f"data:application/gzip;base64,{b64encode(packed.getvalue()).decode()}"
