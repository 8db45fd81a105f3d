"""`profile`: from a panel and a question to the rows, on any of the study's runners."""

import datetime
import os
import pickle
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any, Unpack, get_args

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Progress, quiet
from tailproof._exact.numbers import Number, brief
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.quotes import CrossSection, QuoteSet
from tailproof.api.risk_answers import Side
from tailproof.api.strict import refuse_caveats
from tailproof.chains.chain_file import raw_sections
from tailproof.chains.layout.raw_section import RawSection
from tailproof.chains.options import ChainKeywords, ChainOptions, check_keywords
from tailproof.chains.python_words import caveats_in_python, in_python, python_errors
from tailproof.plain_text import counted
from tailproof.study.panel import sections_in
from tailproof.study.profiles.question import Numbers, Question, read_question
from tailproof.study.profiles.results import Across, Profile, ProfileRow
from tailproof.study.profiles.task import SectionTask
from tailproof.study.task import code_digest
from tailproof.study.workers import Runner, run_here
from tailproof.tables.source import Source


@python_errors()
def profile(
    source: Source | CrossSection | Iterable[CrossSection],
    threshold: Numbers | None = None,
    *,
    level: Numbers | None = None,
    gamma: Number | None = None,
    tail: Numbers | None = None,
    tail_side: Side | None = None,
    payoff: Payoff | None = None,
    across: Across | None = None,
    quotes: QuoteSet | None = None,
    budget: Number | None = None,
    support_cap: Number | None = None,
    jobs: int = 1,
    strict: bool = False,
    progress: Progress = quiet,
    **options: Unpack[ChainKeywords],
) -> Profile:
    """The bounds across thresholds, expiries or dates, with a certificate to each row.

    The source is what `read_chains` takes, with its keywords, or cross sections. Give one question:
    `threshold` or `level` for the crash frontier, with `gamma` for the physical one; `tail` for
    `tail_risk`, on its `tail_side`; or `payoff` for `price_range`. A threshold, level or tail may
    be a list. A section that fails is a row with its reason. `across` is the chart's axis, by
    default one that varies, and `jobs` is the number of processes.

    >>> section = CrossSection([("put", 80, 1, 2), ("put", 100, 6, 7)], forward=100)
    >>> [str(row.ranges["loss"][1]) for row in profile(section, ["0.85", "0.9"])]
    ['13/400', '9/200']
    """
    check_keywords("profile", options)
    if type(jobs) is not int or jobs < 1:
        raise InputError(f"jobs is {brief(jobs)}: give a whole number, 1 or more")
    question = read_question(
        threshold=threshold,
        level=level,
        tail=tail,
        payoff=payoff,
        gamma=gamma,
        side=tail_side,
        quotes=quotes,
        budget=budget,
        support_cap=support_cap,
    )
    chosen, runner = ChainOptions(**options), partial(run_here, jobs=jobs)
    found = run_profile(_sections(source, chosen), chosen, question, across, runner, progress)
    found = replace(found, rows=tuple(map(_for_python, found.rows)))
    refuse_caveats(found.caveats, strict)
    return found


def run_profile(
    sections: Iterable[RawSection | CrossSection],
    options: ChainOptions,
    question: Question,
    across: Across | None,
    runner: Runner,
    progress: Progress,
) -> Profile:
    """The same rows, in the same order, whatever runs them."""
    if across not in (None, *get_args(Across)):
        raise InputError(f"across is {brief(across)}: give 'threshold', 'expiry' or 'date'")
    if across == "threshold" and question.kind == "price":
        raise InputError("a payoff has no threshold: set --across to expiry or date")
    tasks = (
        SectionTask(number=n, source=each, question=question, options=options, code=code_digest())
        for n, each in enumerate(sections)
    )
    solved: dict[int, list[ProfileRow]] = {}
    with closing(runner(tasks)) as results:
        for task, packed in results:
            solved[task.number] = pickle.loads(packed)
            progress(f"{counted(len(solved), 'cross section')} done")
    if not solved:
        raise InputError("there are no cross sections: give at least one")
    rows = sorted((row for number in sorted(solved) for row in solved[number]), key=_order)
    if across in ("date", "expiry") and not any(getattr(row, across) for row in rows):
        raise InputError(f"the quotes have no {across}: give --{across}, or leave out --across")
    return Profile(rows=tuple(rows), across=across or _varying(rows, question), _question=question)


def _order(row: ProfileRow) -> tuple[datetime.date, datetime.date, str]:
    return row.date or datetime.date.min, row.expiry or datetime.date.min, row.root or ""


def _varying(rows: list[ProfileRow], question: Question) -> Across:
    counts: dict[Across, int] = {
        "date": len({row.date for row in rows} - {None}),
        "expiry": len({row.expiry for row in rows} - {None}),
    }
    if counts["date"] > 1:
        return "date"
    return "expiry" if counts["expiry"] > len(question.settings) else "threshold"


def _sections(source: Any, options: ChainOptions) -> Iterator[RawSection | CrossSection]:
    if isinstance(source, Iterator) and not hasattr(source, "read"):
        source = list(source)
    listed = source if isinstance(source, list | tuple) else [source]
    if all(isinstance(each, CrossSection) for each in listed):
        if given := [name for name, value in vars(options).items() if value is not None]:
            raise InputError(f"{given[0]} is for reading a file: leave it out with cross sections")
        return iter(listed)
    if all(isinstance(each, str | os.PathLike) for each in listed):
        return (raw for _, raw in sections_in(list(map(os.fspath, listed)), options))
    return raw_sections(source, options)


def _for_python(row: ProfileRow) -> ProfileRow:
    return replace(
        row,
        reason=in_python(row.reason),
        notices=tuple(map(in_python, row.notices)),
        caveats=caveats_in_python(row.caveats),
    )
