"""Reading option chains as vendors and people save them."""

from tailproof.chains.loaded import Loaded, Unusable
from tailproof.chains.options import ChainOptions
from tailproof.chains.raw import RawSection
from tailproof.chains.reading import (
    listed_quotes,
    load,
    load_all,
    prepare,
    raw_sections,
    read_chain,
)

__all__ = [
    "ChainOptions",
    "Loaded",
    "RawSection",
    "Unusable",
    "listed_quotes",
    "load",
    "load_all",
    "prepare",
    "raw_sections",
    "read_chain",
]
