"""Whether a plan's pace is usual, rare or never done in Africa, in words."""

from collections.abc import Sequence

from peda.language import format_significant, phrase, say
from peda.projection.pace import Pace, Precedent, paces
from peda.projection.result import Result
from peda.refusals import Listed
from peda.scenarios.levers import FERTILISER_KG_RECORDS, LEVERS

PRECEDENT_LABELS = {
    Precedent.USUAL: phrase("a usual pace in Africa"),
    Precedent.RARE: phrase("a rare pace in Africa"),
    Precedent.NEVER_DONE: phrase("never done in Africa"),
}

# A change and its record, by what the record measures.
_BEYOND_RECORD = {
    "tfr": phrase("Children per woman fall by {change} in {years} years, and the record is {record}."),
    "e0": phrase(
        "Life expectancy rises by {change} in {years} years, and the record from such a level is {record}."
    ),
    "fertiliser": phrase("Fertiliser use grows {change} times in {years} years, and the record is {record}."),
    "irrigation": phrase(
        "The irrigated area grows {change} times in {years} years, and the record is {record}."
    ),
    "inequality": phrase(
        "The gaps between rations shrink by {change}% in {years} years, and the record is {record}%."
    ),
    "schooling": phrase(
        "Adult literacy rises by {change} points in {years} years, and the record is about {record}."
    ),
}
_BEYOND_KG_RECORD = phrase(
    "Fertiliser use rises by {change} kg a hectare in {years} years, and the record is {record} outside "
    "Egypt, Mauritius, Seychelles and Djibouti."
)


def pace_finding(result: Result, baseline: Result) -> str:
    """How the plan's boldest change compares with Africa's records. Empty if none of its levers has one."""
    return pace_sentence(paces(result, baseline))


def pace_sentence(found: Sequence[Pace]) -> str:
    """The sentence on a plan's pace, from the list that `paces` gives, the boldest first."""
    if not found:
        return ""
    boldest = found[0]
    names = Listed(say(LEVERS[pace.lever].label) for pace in found if pace.precedent == boldest.precedent)
    if boldest.precedent == Precedent.USUAL:
        return say(
            "This pace is usual in Africa: at least one past period in ten matched it ({levers}).",
            levers=names,
        )
    if boldest.precedent == Precedent.RARE:
        return say(
            "This pace is rare in Africa: it beats nine past periods out of ten ({levers}).", levers=names
        )
    verdict = say("This pace was never done in Africa ({levers}).", levers=names)
    return f"{verdict} {_beyond_record(boldest)}"


def _beyond_record(pace: Pace) -> str:
    sizes = [abs(pace.change), abs(pace.record)]
    if pace.lever == "inequality":
        sizes = [100 * (1 - size) for size in sizes]
    elif pace.lever == "schooling":
        sizes = [100 * size for size in sizes]
    change, record = (format_significant(size, 3) for size in sizes)
    text = _BEYOND_KG_RECORD if pace.records is FERTILISER_KG_RECORDS else _BEYOND_RECORD[pace.lever]
    return say(text, change=change, record=record, years=pace.years)
