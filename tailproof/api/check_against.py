"""Whether a valid certificate, or an audit's evidence, is true of the user's own market."""

from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import get_args

from tailproof._exact.certificate import Json
from tailproof._exact.conflicts import conflicts
from tailproof._exact.errors import InputError
from tailproof._exact.payoffs.reader import read_constraints
from tailproof._exact.quotes import Caveat, CrossSection, Quote, QuoteSet, reading, with_quotes
from tailproof._exact.selection import select
from tailproof._verify.audit.codec import read_problem
from tailproof._verify.audit.filed import read_findings
from tailproof.api.own_market import OwnMarket, own_market
from tailproof.api.survival import (
    WHOLLY,
    Extent,
    Survival,
    certificate_survival,
    findings_survival,
    says_possible,
)
from tailproof.chains.chain_file import Chain, open_chain
from tailproof.chains.left_out import with_contracts
from tailproof.chains.options import ChainOptions
from tailproof.tables.source import Source


@dataclass(frozen=True)
class Comparison:
    """One problem against the file. `added` more quotes, of `quote_set`, test its survival.

    That is asked only if the problem is the file's own: otherwise `survival` is None.
    """

    certified: tuple[Quote, ...]
    market: OwnMarket
    survival: Survival | None = None
    quote_set: QuoteSet = "all"
    added: int = 0
    has_arbitrage: bool = False

    @property
    def extent(self) -> Extent:
        extent = self.survival.extent if self.survival else "no"
        return "as an outer bound" if extent == "wholly" and self.is_american else extent

    @property
    def holds(self) -> bool:
        return self.extent in ("wholly", "as an outer bound")

    @property
    def is_american(self) -> bool:
        source = reading(self.market.section)
        return source is not None and source.american

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        if not self.has_arbitrage:
            return self.market.caveats
        message = (
            "the file's other quotes hold an arbitrage, so no distribution fits them all: "
            "--drop-conflicts sets those in conflict aside"
        )
        return *self.market.caveats, Caveat("left-out", message)


def compare(
    document: Json, source: Source, options: ChainOptions, quotes: QuoteSet | None = None
) -> list[Comparison]:
    """A comparison to each problem of a valid document, the worst first.

    `quotes` is the quote set that makes up the market. By default it is all that pass the filters,
    or if those hold an arbitrage, the ones out of the money.
    """
    with ExitStack() as stack:
        chains: dict[str | None, Chain] = {}

        def against(problem: Json, survival: Callable[[CrossSection], Survival]) -> Comparison:
            certified = read_constraints(problem).section
            snapshot = options.snapshot or certified.labels.get("snapshot")
            if snapshot not in chains:
                chains[snapshot] = _opened(source, options, snapshot, stack)
            market = _at_snapshot(certified, chains[snapshot], options, snapshot)
            if market.foreign or market.differences:
                return Comparison(certified.quotes, market)
            return _with_others(certified, market, survival, quotes, problem.get("threshold"))

        if "problem" in document:
            alone = against(document["problem"], partial(certificate_survival, document))
            if alone.holds and alone.is_american and says_possible(document):
                return [replace(alone, survival=Survival("undecided"))]
            return [alone]
        problems = list(map(read_problem, document["problems"]))
        findings = read_findings(document, problems)
        found = [
            against(data, partial(findings_survival, [x for x in findings if x.at == at], problem))
            for at, (data, problem) in enumerate(zip(document["problems"], problems, strict=True))
        ]
        audited = [_market_text(problem) for problem in document["problems"]]
        found += [  # What any other certificate in it proves is printed too.
            against(inner["problem"], partial(certificate_survival, inner))
            for inner in document["certificates"]
            if _market_text(inner["problem"]) not in audited
        ]
    return sorted(found, key=lambda comparison: get_args(Extent).index(comparison.extent))


def _market_text(problem: Json) -> list[object]:
    return [problem[key] for key in ("forward", "discount", "quotes")]


def _opened(source: Source, options: ChainOptions, snapshot: str | None, stack: ExitStack) -> Chain:
    """A labelled snapshot is tried, and passed over if the file has no such."""
    if snapshot != options.snapshot:
        with suppress(InputError):
            return stack.enter_context(open_chain(source, replace(options, snapshot=snapshot)))
    return stack.enter_context(open_chain(source, options))


def _at_snapshot(
    certified: CrossSection, chain: Chain, options: ChainOptions, snapshot: str | None
) -> OwnMarket:
    if snapshot != options.snapshot:
        with suppress(InputError):
            return own_market(certified, chain, replace(options, snapshot=snapshot))
    return own_market(certified, chain, options)


def _with_others(
    certified: CrossSection,
    market: OwnMarket,
    survival: Callable[[CrossSection], Survival],
    quotes: QuoteSet | None,
    threshold: str | None,
) -> Comparison:
    source, held = reading(market.section), set(certified.quotes)
    assert source is not None
    whole = with_contracts(market.section, source.traded)
    choices: list[QuoteSet] = [quotes] if quotes else ["all", "otm"]
    for name in choices:
        chosen = select(whole, name, threshold=threshold, drop_conflicts=source.drop_conflicts)
        others = [quote for quote in chosen.quotes if quote not in held]
        if not others:
            return Comparison(certified.quotes, market, WHOLLY, name)
        fuller = with_quotes(certified, [*certified.quotes, *others])
        if not (has_arbitrage := bool(conflicts(fuller))):
            break
    is_new = has_arbitrage and not conflicts(certified)
    return Comparison(certified.quotes, market, survival(fuller), name, len(others), is_new)
