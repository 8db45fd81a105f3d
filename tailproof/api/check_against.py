"""Holding a certificate's quotes against the ones in the user's own file."""

from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction

from tailproof._exact.certificate import Json
from tailproof._exact.numbers import rational, written
from tailproof._exact.quotes import Quote
from tailproof.chains.options import ChainOptions
from tailproof.chains.reading import listed_quotes
from tailproof.tables.source import Source


@dataclass(frozen=True)
class Comparison:
    """`foreign` quotes are in the certificate alone, and `left_out` ones in the file alone."""

    chosen: dict[str, str]
    matched: int
    foreign: tuple[Quote, ...]
    left_out: tuple[Quote, ...]
    differing_terms: tuple[str, ...]

    @property
    def agrees(self) -> bool:
        return not self.foreign and not self.differing_terms


def compare(problem: Json, source: Source, options: ChainOptions) -> Comparison:
    """Compare a valid certificate's problem with a chain.

    The certificate's labels choose the cross section where the options do not. They are not
    trusted: `chosen` says which one was compared.
    """
    labels = dict(problem.get("labels", {}))
    if options.days is not None:
        labels.pop("expiry", None)
    asked = {key: getattr(options, key) or labels.get(key) for key in _CHOICES}
    chosen = {key: str(value) for key, value in asked.items() if value}
    listed = Counter(listed_quotes(source, replace(options, **asked)))
    certified = Counter(Quote(kind, *map(Fraction, prices)) for kind, *prices in problem["quotes"])
    given = {"forward": options.forward, "discount": options.discount}
    differing = [
        f"the certificate's {key} is {written(Fraction(problem[key]))}, not {value}"
        for key, value in given.items()
        if value is not None and rational(value, f"--{key}") != Fraction(problem[key])
    ]
    return Comparison(
        chosen=chosen,
        matched=(certified & listed).total(),
        foreign=tuple(sorted((certified - listed).elements())),
        left_out=tuple(sorted((listed - certified).elements())),
        differing_terms=tuple(differing),
    )


_CHOICES = "date", "expiry", "root", "snapshot"
