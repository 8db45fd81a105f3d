"""A profile: what was asked, the table of bounds, and the rows that have none."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING

from tailproof._exact.numbers import written
from tailproof._exact.selection import QUOTE_SETS
from tailproof.plain_text import counted
from tailproof.render.describe.profile_row import SHOWN, range_text, row_data
from tailproof.render.description import Block, Description
from tailproof.render.wording import payoff_name
from tailproof.study.profiles.question import QUANTITIES, Question
from tailproof.study.profiles.results import Profile, ProfileRow, Status, place_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_STATUSES: dict[Status, str] = {
    "sharp": "sharp",
    "outer": "outer bounds, of American quotes",
    "relaxed": "RELAXED",
    "arbitrage": "with an arbitrage",
    "unusable": "unusable",
    "failed": "FAILED, by our fault",
}
_MOST_REMARKS = 6
_AXES = {"threshold": "thresholds", "expiry": "expiries", "date": "dates"}


def describe(profile: Profile) -> Description:
    question, rows, caveats = profile._question, profile.rows, profile.caveats
    statuses = Counter(row.status for row in rows)
    unanswered = [row for row in rows if row.reason]
    census = "; ".join(f"{statuses[x]:,} {text}" for x, text in _STATUSES.items() if statuses[x])
    axis = "tails" if question.kind == "tail" and profile.across == "threshold" else None
    title = _subject(question)
    if question.kind != "price" or profile.across != "threshold":
        title += f" across {axis or _AXES[profile.across]}"

    def draw() -> "Figure":
        from tailproof.render.study.profile_chart import profile_chart

        return profile_chart(profile)

    return Description(
        title=title,
        tone="caution" if unanswered or statuses["relaxed"] else "yes",
        headline=f"{counted(len(rows), 'row')}: {census}" + ", with caveats" * bool(caveats),
        answer=f"{title}. Each bound has a certificate that passed the checker.",
        caveats=caveats,
        blocks=[
            Block(text=_meaning(question)),
            _bounds(profile),
            *_remarks("Rows without bounds", ((row, row.reason) for row in unanswered)),
            *_remarks("Notices", ((row, text) for row in rows for text in row.notices)),
        ],
        data={
            "question": question.kind,
            "across": profile.across,
            "gamma": question.gamma,
            "support_cap": question.cap,
            "rows": [row_data(row) | {"caveats": row.caveats} for row in rows],
        },
        certificate=None,
        draw=draw if len(unanswered) < len(rows) else None,
        caption="Each bar is the whole range of one row. Not every value in a bar goes with every "
        "value in the bars above and below it.",
        assumed=_assumed(profile),
    )


def _subject(question: Question) -> str:
    if question.payoff is not None:
        return f"Bounds on the price of {payoff_name(question.payoff)}"
    names = {"crash": "Crash", "physical": "Physical crash", "tail": "Tail risk"}
    return f"{names[question.kind]} bounds"


def _meaning(question: Question) -> str:
    if question.kind == "price":
        return "These are risk-neutral means at expiry. Times the discount, they are prices today."
    if question.kind == "tail":
        return (
            f"These are risk-neutral, for the {question.side} tail. VaR and shortfall are measured "
            "from the forward."
        )
    crash = "A crash is the index at or below the threshold at expiry."
    if question.gamma is None:
        return f"These are risk-neutral. {crash}"
    return (
        f"These rest on a declared utility, with a risk aversion of {question.gamma}, and each "
        f"range is enclosed to a millionth of its width. {crash}"
    )


def _bounds(profile: Profile) -> Block:
    """A column that is the same in every row is left to `_assumed`."""
    question = profile._question
    names = [name for name in ("date", "expiry", "root") if len(_values(profile, name)) > 1]
    setting = (
        [] if question.kind == "price" else ["tail" if question.kind == "tail" else "threshold"]
    )
    quantities = QUANTITIES[question.kind]
    rows = [
        (
            *(str(getattr(row, name) or "-") for name in names),
            *[row.setting] * len(setting),
            row.status,
            *(range_text(row, name) for name in quantities),
        )
        for row in profile
    ]
    header = *names, *setting, "status", *(SHOWN[name][0] for name in quantities)
    return Block("Bounds", header=header, rows=rows)


def _remarks(heading: str, remarks: Iterable[tuple[ProfileRow, str]]) -> list[Block]:
    """A paragraph to each distinct text, led by the first place where it holds."""
    places: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for row, text in remarks:
        places[text][place_of(row)] = None
    texts = [
        f"{first}{f' and {len(rest):,} more' * bool(rest)}: {text}"
        for text, (first, *rest) in places.items()
    ]
    if len(texts) > _MOST_REMARKS:
        texts[_MOST_REMARKS:] = [f"The table has {len(texts) - _MOST_REMARKS:,} more."]
    return [Block(heading * (index == 0), text) for index, text in enumerate(texts)]


def _values(profile: Profile, name: str) -> list[object]:
    return list(dict.fromkeys(getattr(row, name) for row in profile))


def _assumed(profile: Profile) -> list[tuple[str, str]]:
    question = profile._question
    found = [
        (name, str(values[0]))
        for name in ("date", "expiry", "root")
        if len(values := _values(profile, name)) == 1 and values[0]
    ]
    read = [row for row in profile if row.forward is not None]
    for name in ("forward", "discount") if read else ():
        first = f"{written(getattr(read[0], name))}, {getattr(read[0], f'{name}_source')}"
        varies = len({getattr(row, name) for row in read}) > 1
        found.append((name, f"each row has its own. The first is {first}" if varies else first))
    usual = f"{QUOTE_SETS[question.usual_quotes]}; or all, if they were chosen or given by hand"
    found.append(("quotes", QUOTE_SETS[question.quotes] if question.quotes else usual))
    if question.budget is not None:
        found.append(("budget", str(question.budget)))
    if question.cap is not None:
        found.append(("cap", f"the index ends at most at {written(question.cap)} forwards"))
    return found
