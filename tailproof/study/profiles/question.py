"""What a profile asks of each cross section, and the answer of the matching single question."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, partial
from typing import Any, Literal, TypeAlias

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import quiet
from tailproof._exact.numbers import Number, brief, proportion, rational, written
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.polynomial.physical import CAP, read_gamma
from tailproof._exact.problem import read_budget, read_cap
from tailproof._exact.quotes import CrossSection, QuoteSet, amended, reading, spelt
from tailproof._exact.selection import QUOTE_SETS, select
from tailproof._exact.threshold import check_threshold, threshold_or_level
from tailproof._verify.certified import prove_region
from tailproof._verify.posing import posed
from tailproof.api.constraints import constraints_from, read_payoff
from tailproof.api.payoff_caveats import with_range_caveats
from tailproof.api.payoff_questions import range_of
from tailproof.api.physical import physical_constraints, physical_of
from tailproof.api.region import Region
from tailproof.api.risk_answers import Side
from tailproof.api.risk_questions import read_share, risk_of, risk_question, with_risk_caveats
from tailproof.chains.left_out import refuse_empty
from tailproof.chains.result_caveats import region_caveats

Kind: TypeAlias = Literal["crash", "physical", "tail", "price"]
Numbers: TypeAlias = Number | Iterable[Number]

_FRONTIER = "probability", "loss", "depth"
QUANTITIES: dict[Kind, tuple[str, ...]] = {
    "crash": _FRONTIER,
    "physical": _FRONTIER,
    "tail": ("quantile", "tail_mean", "var", "expected_shortfall"),
    "price": ("price",),
}
_MOST_SETTINGS = 1000


@dataclass(frozen=True, kw_only=True)
class Question:
    """A cross section has a row to each of the `settings`: thresholds, tails, or the one payoff.

    With no `quotes`, a section from a file gives the question's usual set, and any other all.
    """

    kind: Kind
    settings: tuple[str, ...]
    payoff: Payoff | None = None
    gamma: int | None = None
    side: Side = "lower"
    quotes: QuoteSet | None = None
    budget: Number | None = None
    cap: Fraction | None = None

    @property
    def at_thresholds(self) -> bool:
        return self.kind in ("crash", "physical")

    @property
    def usual_quotes(self) -> QuoteSet:
        return "wing" if self.at_thresholds else "otm"

    def answering(self, section: CrossSection) -> Callable[[str], Any]:
        """From a setting to its result. Quotes that suit every setting are chosen only once."""
        around = self.quotes in ("pair", "local8")
        chosen = cache(partial(self._chosen, section))
        return lambda setting: self._answer(chosen(setting if around else None), setting)

    def _answer(self, section: CrossSection, setting: str) -> Any:
        """The result of `frontier`, `physical_frontier`, `tail_risk` or `price_range`."""
        if self.at_thresholds:
            problem = posed(section, setting, self.budget, self.cap, quiet)
            if self.gamma is not None:
                constraints = physical_constraints(problem, self.gamma)
                return physical_of(constraints, problem.threshold, self.gamma)
            section = amended(section, caveats=region_caveats(problem))
            return Region(prove_region(replace(problem, section=section)))
        constraints = constraints_from(section, self.budget, self.cap, (), quiet)
        if self.payoff is not None:
            return range_of(with_range_caveats(constraints, self.payoff), self.payoff, quiet)
        asked = risk_question(section, Fraction(setting), self.side, "forward", False, None)
        return risk_of(with_risk_caveats(constraints, asked), asked, quiet)

    def _chosen(self, section: CrossSection, threshold: str | None) -> CrossSection:
        source = reading(section)
        usual = self.usual_quotes if source and source.quote_set is None else None
        if name := self.quotes or usual:
            section = select(section, name, threshold=threshold)
        refuse_empty(section)
        return spelt(section)


def read_question(
    *,
    threshold: Numbers | None,
    level: Numbers | None,
    tail: Numbers | None,
    payoff: Payoff | None,
    gamma: Number | None,
    side: Side | None,
    quotes: QuoteSet | None,
    budget: Number | None,
    support_cap: Number | None,
) -> Question:
    """Refuse now whatever would fail on every cross section. Messages name flags."""
    if sum(x is not None for x in (threshold, level, tail, payoff)) != 1:
        raise InputError(
            "a profile asks one question: give one of --threshold, --level, --tail and a payoff"
        )
    if gamma is not None and threshold is None and level is None:
        raise InputError("--gamma is for a crash frontier: give --threshold, or leave it out")
    if side not in (None, "lower", "upper"):
        raise InputError(f"tail_side is {brief(side)}: give 'lower' or 'upper'")
    if side is not None and tail is None:
        raise InputError("only a tail has a side or a position: give --tail, or leave that out")
    if str(budget).strip().lower() != "min":
        read_budget(budget)
    cap = CAP if gamma is not None and support_cap is None else support_cap
    question = Question(
        **_subject(threshold, level, tail, payoff, gamma),
        side=side or "lower",
        quotes=quotes,
        budget=budget,
        cap=None if cap == "none" else read_cap(cap),
    )
    sets = [x for x in QUOTE_SETS if question.at_thresholds or x not in ("pair", "local8")]
    if quotes is not None and quotes not in sets:
        raise InputError(f"--quotes is {brief(quotes)}: choose from {', '.join(sets)}")
    return question


def _subject(
    threshold: Numbers | None,
    level: Numbers | None,
    tail: Numbers | None,
    payoff: Payoff | None,
    gamma: Number | None,
) -> dict[str, Any]:
    if payoff is not None:
        payoff = read_payoff(payoff, "payoff", linear=False)
        return {"kind": "price", "settings": (str(payoff),), "payoff": payoff}
    if tail is not None:
        shares = {read_share(share, "--tail") for share in _listed(tail, "--tail")}
        return {"kind": "tail", "settings": tuple(map(written, sorted(shares)))}
    if threshold is not None:
        given = _listed(threshold, "--threshold")
    else:
        given = [threshold_or_level(None, points) for points in _listed(level, "--level")]
    for each in given:
        check_threshold(each)
    texts = (x.strip() if isinstance(x, str) else written(rational(x, "threshold")) for x in given)
    return {
        "kind": "crash" if gamma is None else "physical",
        "settings": tuple(dict.fromkeys(texts)),
        "gamma": None if gamma is None else read_gamma(gamma),
    }


def _listed(given: Numbers | None, flag: str) -> list[Number]:
    """Text may hold a list with commas, and runs such as 0.8:0.95:0.05, which include both ends."""
    items: Iterable[Any] = [given]
    if isinstance(given, Iterable) and not isinstance(given, str):
        items = given
    found: list[Number] = []
    for item in items:
        for part in item.split(",") if isinstance(item, str) else [item]:
            found += _run(part, flag) if isinstance(part, str) and ":" in part else [part]
    if not 0 < len(found) <= _MOST_SETTINGS:
        raise InputError(f"{flag} has {len(found):,} values: give 1 to {_MOST_SETTINGS:,}")
    return found


def _run(text: str, flag: str) -> list[Number]:
    numbers = [proportion(part, flag) for part in text.split(":")]
    if len(numbers) == 3:
        first, last, step = numbers
        if step > 0 and 0 <= (last - first) / step < _MOST_SETTINGS:
            return [first + index * step for index in range((last - first) // step + 1)]
    raise InputError(
        f"{flag} has {brief(text)}: write a rising run as first:last:step, with at most "
        f"{_MOST_SETTINGS:,} values"
    )
