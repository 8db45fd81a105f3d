"""The rows of a claims file as claim sets: one to each problem that they are about."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof._exact.payoffs.constraints import ANY_THRESHOLD
from tailproof._exact.polynomial.physical import CAP
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection, reading, subset
from tailproof._exact.selection import select
from tailproof._exact.threshold import read_threshold, threshold_or_level
from tailproof._verify.audit.claims import Claim, is_area
from tailproof._verify.audit.facts import Solver
from tailproof._verify.audit.mistakes import Setting
from tailproof._verify.posing import posed
from tailproof.chains.assumptions import assumptions
from tailproof.claims import physical
from tailproof.claims.bases import Bases, shown_base
from tailproof.claims.claim_set import ClaimSet, Given, Stated, attempt, unaudited
from tailproof.claims.distributions import distribution_claims
from tailproof.claims.estimates.context import Context, read_level
from tailproof.claims.estimates.reading import row_estimates
from tailproof.claims.grouping import group_estimates, scenario_parts
from tailproof.claims.kinds import KINDS, OF_A_CRASH, OF_THE_DISTRIBUTION, WITHOUT_THRESHOLD
from tailproof.claims.markets import Market, Markets, settled
from tailproof.claims.reported_unit import AS_JUDGED, ReportedUnit, unit_of_share
from tailproof.claims.row_claims import crash_claims
from tailproof.claims.rows import Row
from tailproof.claims.vocabulary import SHARED_FIELDS, word


@dataclass
class _Posed:
    """The rows about one problem. Without a threshold, they are about the whole distribution."""

    market: Market
    quotes: Any
    chosen: bool
    threshold: Fraction | None
    terms: tuple[Any, Any, int]
    """The budget and the cap as they were given, and gamma."""
    rows: list[tuple[Row, Fraction | None]] = field(default_factory=list, compare=False)
    lost: list[str] = field(default_factory=list, compare=False)


def read_claims(name: str, rows: Sequence[Row], folder: Path, given: Given) -> list[ClaimSet]:
    """Rows with the same settings are about the same problem."""
    markets, posed_sets = Markets(), list[_Posed]()
    faults: dict[str, list[Row]] = {}
    order = {row.place: at for at, row in reversed(list(enumerate(rows)))}
    for row in (part for whole in rows for part in _parts(whole)):
        try:
            if row.fault:
                raise InputError(row.fault)
            _place(row, *settled(row, folder, given.settings), markets, posed_sets)
        except InputError as error:
            faults.setdefault(str(error), []).append(row)
    found = [
        (_claim_set(name, each, order, given), each.rows[0][0]) for each in _merged(posed_sets)
    ]
    found += [(_unaudited(name, reason, listed), listed[0]) for reason, listed in faults.items()]
    found.sort(key=lambda pair: order[pair[1].place])
    shown = [claim_set for claim_set, _ in found if claim_set.claims]
    for claim_set, first in found:
        if len(shown) > 1 or not claim_set.claims:
            claim_set.name += f": from {first.place}" if claim_set.claims else ": together"
    return [claim_set for claim_set, _ in found]


def _unaudited(name: str, reason: str, rows: Sequence[Row]) -> ClaimSet:
    return unaudited(name, reason, dict.fromkeys(row.place for row in rows))


def _parts(row: Row) -> Iterator[Row]:
    """A row's bounds are about the crash frontier, and its value about the distribution."""
    if row.kind in OF_A_CRASH and "value" in row.fields and {"lower", "upper"} & set(row.fields):
        yield replace(row, fields={key: x for key, x in row.fields.items() if key != "value"})
        ends = "lower", "upper"
        yield replace(row, fields={key: x for key, x in row.fields.items() if key not in ends})
    else:
        yield row


def _has_own_level(row: Row) -> bool:
    own = {"level", "strike", "move", "event"} & set(row.fields)
    return row.kind in OF_THE_DISTRIBUTION or (row.kind == "probability" and bool(own))


def _place(
    row: Row, settings: dict[str, Any], lost: list[str], markets: Markets, known: list[_Posed]
) -> None:
    """Add the row to its problem. A scenario also joins the point estimates, to be grouped."""
    estimate = row.kind not in KINDS or _has_own_level(row)
    estimate |= row.kind in OF_A_CRASH and "value" in row.fields
    levelled = _has_own_level(row) or row.kind not in KINDS or row.kind in WITHOUT_THRESHOLD
    if not levelled and not {"threshold", "level"} & {*settings, *row.fields}:
        raise InputError("there is no threshold: add one to the claims, or give --threshold")
    market, gamma = markets.of(settings), physical.read_gamma(settings.get("gamma", 0))
    threshold = _threshold(row, settings, market)

    def add(whole: bool) -> None:
        source = reading(market.chain)
        as_read = source is not None and source.quote_set is None
        default = "otm" if whole and as_read else "wing" if market.loaded else "all"
        quotes = word(settings.get("quotes", "put_wing" if gamma and market.loaded else default))
        around = not whole or quotes in ("pair", "local8")
        terms = settings.get("budget"), settings.get("support_cap"), gamma
        own = (threshold or ANY_THRESHOLD) if around else None
        asked = _Posed(market, quotes, "quotes" in settings, own, terms)
        same = next((x for x in known if x.market is market and x == asked), None)
        if same is None:
            known.append(same := asked)
        if not any(row is other for other, _ in same.rows):
            same.rows.append((row, threshold))
        same.lost += lost

    add(estimate)
    if row.kind == "scenario":
        add(True)


def _threshold(row: Row, settings: Mapping[str, Any], market: Market) -> Fraction | None:
    threshold, level = settings.get("threshold"), settings.get("level")
    if "level" in row.fields and not _has_own_level(row):
        threshold, level = None, read_level(row.fields["level"], row.fields, Bases(market.chain))
    if threshold is None and level is None:
        return None
    return read_threshold(threshold_or_level(threshold, level), market.chain)


def _merged(known: list[_Posed]) -> list[_Posed]:
    """Point estimates stand beside the bounds, where one problem has those on the same quotes."""
    kept = []
    for each in known:
        hosts = [
            other
            for other in known
            if other.threshold and other.market is each.market
            if (other.quotes, other.terms) == (each.quotes, each.terms)
        ]
        if each.threshold is None and len(hosts) == 1:
            hosts[0].rows += [x for x in each.rows if x[0].kind != "scenario"]
        else:
            kept.append(each)
    return kept


def _claim_set(name: str, asked: _Posed, order: Mapping[str, int], given: Given) -> ClaimSet:
    rows = sorted(asked.rows, key=lambda pair: order[pair[0].place])
    own = [row for row, _ in rows if asked.threshold or row.kind != "scenario"]
    try:
        claim_set = _posed_set(name, asked, given)
    except InputError as error:
        return _unaudited(name, str(error), own)
    assert claim_set.problem is not None
    problem, section = claim_set.problem, claim_set.problem.section
    shown = shown_base((row.fields for row, _ in rows), section) if given.base is None else None
    context = Context(
        Bases(section, given.base, shown, given.used), asked.market.days, given.tolerance
    )
    members: list[tuple[Row, Stated]] = []
    for row, threshold in rows:
        at = (
            problem
            if threshold in (None, problem.threshold)
            else replace(problem, threshold=threshold)
        )
        read = partial(_stated, row, at, replace(context, threshold=threshold), claim_set, given)
        names = {"title": row.title, "label": row.label}
        stated = attempt(_place_of(row), read, **names, written=str(row.fields.get("value", "")))
        if any(row is other for other in own):
            claim_set.claims += stated
        members += [(row, part) for each in stated for part in scenario_parts(each, at)]
    claim_set.groups = group_estimates(members, together=given.together)
    given.used.update(["together"] * bool(claim_set.groups))
    if shown is not None:
        claim_set.notes.append(
            f"base: the levels that the table gives for its moves are {shown}, so a row that "
            "names no base is read in the same way; --base sets it"
        )
    if asked.threshold and all(threshold is None for _, threshold in rows):
        claim_set.notes.append("These claims need no threshold, so 0.5 stands in for one.")
    return claim_set


def _posed_set(name: str, asked: _Posed, given: Given) -> ClaimSet:
    (chain, loaded), (budget, cap, gamma) = asked.market, asked.terms
    quotes: Any = physical.NAMED_SETS.get(asked.quotes, asked.quotes)
    if gamma or asked.quotes == "full_otm":
        section = physical.select_physical(chain, asked.quotes, asked.threshold)
    else:
        section = select(chain, quotes, threshold=asked.threshold)
    if loaded and not section.quotes:
        raise InputError(
            f"the quote set '{quotes}' is empty: check the forward, or use quotes 'all'"
        )
    cap = CAP if gamma and cap is None else cap
    problem = posed(section, asked.threshold or ANY_THRESHOLD, budget, cap, given.progress)
    notes = []
    if lost := ", ".join(dict.fromkeys(asked.lost)):
        notes.append(f"Given beside the claims, and used in place of their own: {lost}.")
    if loaded:
        notes += [*loaded.notices, *map(": ".join, assumptions(loaded, quotes, problem))]
    return ClaimSet(
        name,
        [],
        problem,
        Setting(chain, quotes, chain.spot),
        notes,
        Solver(given.progress),
        has_threshold=asked.threshold is not None,
        gamma=gamma,
        fuller=() if asked.chosen or quotes != "wing" or gamma else _fuller(chain, section),
    )


def _fuller(chain: CrossSection, wing: CrossSection) -> tuple[CrossSection, ...]:
    """The wing with the other quotes that are out of the money, and with just those puts."""
    used, wanted = set(wing.quotes), set(select(chain, "otm").quotes)
    found: list[CrossSection] = []
    for kinds in ("put", "call"), ("put",):
        more = {quote for quote in wanted if quote.type in kinds} | used
        section = subset(chain, [i for i, quote in enumerate(chain.quotes) if quote in more])
        if more != used and section not in found:
            found.append(section)
    return tuple(found)


def _place_of(row: Row) -> str:
    return f"{row.place}, {row.label}" if row.label else row.place


def _stated(
    row: Row, problem: Problem, context: Context, claim_set: ClaimSet, given: Given
) -> list[Stated]:
    _require_known(row)
    if row.kind == "distribution":
        return distribution_claims(row, _place_of(row), context, claim_set.tables)
    found: list[tuple[Claim, str, ReportedUnit]]
    if _has_own_level(row):
        found = list(row_estimates(row, context))
    else:
        claims = crash_claims(row, problem, given.p0)
        found = [(claim, text, _crash_unit(row, text)) for claim, text in claims]
    if row.exported:
        physical.require_same_quotes(row, problem)
    if not {"level", "strike", "move"} & set(row.fields) and row.kind not in OF_THE_DISTRIBUTION:
        given.used.update(["threshold", "level"])
    given.used.update(["p0"] * any(is_area(claim) for claim, *_ in found))
    if claim_set.gamma:
        found = [
            (
                physical.tilted(
                    claim,
                    problem,
                    claim_set.gamma,
                    exported=row.exported and given.tolerance is None,
                ),
                text,
                unit,
            )
            for claim, text, unit in found
        ]
    rounded, converted = given.tolerance is None and not row.exported, _has_own_level(row)
    names = row.title, row.label, row.kind
    return [
        Stated(claim, _place_of(row), text, *names, rounded, converted, unit=unit)
        for claim, text, unit in found
    ]


def _crash_unit(row: Row, text: str) -> ReportedUnit:
    is_share = row.kind in ("probability", "loss", "depth")
    return unit_of_share(text, row.fields.get("unit")) if is_share else AS_JUDGED


def _require_known(row: Row) -> None:
    if row.kind == "position":
        raise InputError("the claim is 'position': put it under its hedge")
    if row.kind not in KINDS and re.search("vol|vix", row.kind):
        raise InputError(
            f"{brief(row.title)} is not audited: quotes do not bound a VIX-style volatility, which "
            "a little mass near 0 takes as high as you like. Report svix or variance, or for an "
            "implied volatility the option's price"
        )
    if row.kind not in KINDS:
        raise InputError(
            f"the claim {brief(row.title)} is not understood: use probability, quantile, var, es, "
            "price or another kind in the command's help, or a name such as 'P(drop >= 10%)'"
        )
    takes = KINDS[row.kind].split()
    for part in (row, *(row.more if row.kind != "hedge" else ())):
        known = (key for key in part.fields if not key.startswith("named_"))
        if stray := [key for key in known if key not in (*takes, *SHARED_FIELDS)]:
            listed = ", ".join(takes)
            raise InputError(f"{part.place} gives {stray[0]}: '{row.kind}' takes only {listed}")
