"""Results and scenarios in plain words, rounded to what the model can support."""

import numpy as np

from peda.language import format_count, format_significant, phrase, say
from peda.projection.country import Country
from peda.projection.paths import target_year
from peda.projection.result import Result
from peda.rounding import NEXT_TO_NOBODY, quoted, rounded_share
from peda.scenarios.changes import Change, Growth, Knots, Reach, lever_of, write_change
from peda.scenarios.indicators import GROUP_LABELS, RESIDENCE_LABELS, SEX_LABELS
from peda.scenarios.levers import LEVERS, SHARE
from peda.scenarios.scenario import Scenario, parsed_changes
from peda.scenarios.settings import SETTINGS, Value

SAME_COUNT = 0.005  # counts that differ by less than this share are called the same
SHORTER_LIFE = 0.25  # years of life expectancy lost before it is mentioned

LIMITS = (
    phrase("These are projections: what follows if the assumptions hold. They do not say what will happen."),
    phrase("Use them to compare scenarios. The level in any one of them rests heavily on assumptions."),
    phrase(
        "How harvests respond to inputs was estimated across many countries in 1971, and not for this one."
    ),
    phrase("There are no prices, incomes, costs, wars or climate change, and food means calories alone."),
    phrase("Hunger lowers life expectancy only a little here. The model has no famine deaths."),
)


def scenario_label(country: Country, scenario: Scenario) -> str:
    """The user's name for a scenario, or else its standard name, marked if it has been changed."""
    if scenario.name:
        return scenario.name
    label = say(country.preset(scenario.base).label)
    changed = scenario.changes.keys() - {"end_year", "target_year"}
    return say("{scenario}, changed", scenario=label) if changed else label


def is_own_baseline(result: Result) -> bool:
    """Whether a scenario has no story and moves no lever."""
    return result.scenario.named("") == result.country.baseline(result.scenario)


def _of_people(text: str) -> str:
    """Such as "21 million people"."""
    # French puts "de" after millions, and not after a plain number.
    return (
        say("{count} people", count=text) if text[-1].isdigit() else say("{millions} people", millions=text)
    )


def differs(result: Result, baseline: Result) -> np.ndarray:
    """For each year, whether the numbers without enough food differ by enough to mention."""
    ours, theirs = result.series("food_insecure"), baseline.series("food_insecure")
    least = np.maximum(SAME_COUNT * theirs, NEXT_TO_NOBODY * baseline.series("population"))
    return np.abs(ours - theirs) > least


def headline(result: Result, baseline: Result) -> str:
    """The finding in one sentence: who lacks food in the last year, against the baseline."""
    year, count, share = (
        result.years[-1],
        result.series("food_insecure"),
        result.series("food_insecure_share"),
    )
    if share[-1] < NEXT_TO_NOBODY:
        finding = say("By {year}, almost nobody lacks enough food", year=year)
    else:
        finding = say(
            "By {year}, {people} ({share}) lack enough food",
            year=year,
            people=_of_people(quoted(result, "food_insecure")),
            share=rounded_share(share[-1]),
        )
    comparison = say(baseline.country.preset(baseline.scenario.base).comparison)
    if is_own_baseline(result):
        return say(
            "{finding} {comparison}, against {count} ({share}) in {year}.",
            finding=finding,
            comparison=comparison,
            count=quoted(result, "food_insecure", 0),
            share=rounded_share(share[0]),
            year=result.years[0],
        )
    if not differs(result, baseline)[-1]:
        return say("{finding}: about as many as {comparison}.", finding=finding, comparison=comparison)
    gap = count[-1] - baseline.series("food_insecure")[-1]
    values = {"finding": finding, "count": format_count(abs(gap)), "comparison": comparison}
    if gap < 0:
        return say("{finding}: {count} fewer than {comparison}.", **values)
    return say("{finding}: {count} more than {comparison}.", **values)


def _years_lost(result: Result, baseline: Result) -> np.ndarray:
    """Life expectancy lost in each year. Hunger itself shortens lives, so hungrier years count as 0."""
    hungrier = differs(result, baseline) & (result.series("food_insecure") > baseline.series("food_insecure"))
    return np.where(hungrier, 0, baseline.series("e0") - result.series("e0"))


def shortens_lives(result: Result, baseline: Result) -> bool:
    """Whether people die younger than in the baseline, in a year in which hunger is not the cause."""
    return bool(_years_lost(result, baseline).max() > SHORTER_LIFE)


def more_leave(result: Result, baseline: Result) -> bool:
    """Whether net migration up to the last year is lower than the baseline's, by enough to mention."""
    ours, theirs = (each.series("net_migration")[:-1].sum() for each in (result, baseline))
    return bool(theirs - ours > NEXT_TO_NOBODY * baseline.series("population")[-1])


def cautions(result: Result, baseline: Result) -> list[str]:
    """What the headline alone would hide: shorter lives, emigration, and a crisis before the last year."""
    found = []
    gap = result.series("food_insecure") - baseline.series("food_insecure")
    differing = differs(result, baseline)
    if shortens_lives(result, baseline) and (gap[-1] < 0 or not differing[-1]):
        row = _years_lost(result, baseline).argmax()
        found.append(
            say(
                "People die younger: life expectancy in {year} is {years} years instead of {baseline}.",
                year=result.years[row],
                years=LEVERS["e0"].format(result.series("e0")[row]),
                baseline=LEVERS["e0"].format(baseline.series("e0")[row]),
            )
        )
    if more_leave(result, baseline) and gap[-1] < 0 and differing[-1]:
        found.append(say("More people live abroad than in the baseline, and their hunger is not counted."))
    worst = int(gap.argmax())
    if differing[worst] and gap[worst] > 2 * max(gap[-1], 0) and gap[worst] > 0.1 * abs(gap[-1]):
        found.append(
            say(
                "On the way, in {year}, {count} more go hungry than in the baseline.",
                year=result.years[worst],
                count=format_count(gap[worst]),
            )
        )
    return found


def notes_of(result: Result, baseline: Result) -> list[str]:
    """The scenario's notes, and those that only its baseline has."""
    notes = result.notes
    return notes + [say("In the baseline: {note}", note=note) for note in baseline.notes if note not in notes]


def all_cautions(result: Result, baseline: Result) -> list[str]:
    """Everything that must be said beside the headline."""
    return [*notes_of(result, baseline), *cautions(result, baseline)]


def same_rations(result: Result) -> str:
    """Why town and country do not differ, if they do not."""
    urban, rural = (result.series(f"food_insecure_share_{place}") for place in RESIDENCE_LABELS)
    if not np.allclose(urban, rural):
        return ""
    return say("This scenario assumes that towns and countryside eat alike. Their being equal is no finding.")


def key_label(key: str) -> str:
    """The name of a lever or setting, with the group or sex that a narrow key picks."""
    if key in SETTINGS:
        return say(SETTINGS[key].label)
    lever, _, parts = key.partition(".")
    return f"{say(LEVERS[lever].label)} ({parts_label(key)})" if parts else say(LEVERS[lever].label)


def parts_label(key: str) -> str:
    """The group, residence and sex that a narrow key picks, in lower case."""
    labels = GROUP_LABELS | SEX_LABELS | RESIDENCE_LABELS
    return ", ".join(say(labels[part]).lower() for part in key.split(".")[1:])


def setting_text(key: str, value: Value) -> str:
    """A setting's value as people read it."""
    if isinstance(value, bool):
        return say("yes") if value else say("no")
    if isinstance(value, str):
        return say(value)
    if isinstance(value, float):
        return SETTINGS[key].format(value) if SETTINGS[key].unit == SHARE else format_significant(value, 5)
    return write_change(value)


def change_text(country: Country, scenario: Scenario, key: str, change: Change) -> str:
    """One change as people read it, such as "2.1 by 2050"."""
    if not isinstance(change, Reach | Growth | Knots):
        return setting_text(key, change)
    lever = LEVERS[lever_of(key) or key]
    if isinstance(change, Reach):
        year = change.year or target_year(country, scenario)
        return say("{value} by {year}", value=lever.format(change.value), year=year)
    if isinstance(change, Growth):
        sign = "+" if change.percent > 0 else ""
        return say("{percent}% a year", percent=sign + format_significant(change.percent, 3))
    if len(change.points) > 6:
        return say("its own yearly path")
    return "; ".join(
        say("{value} in {year}", value=lever.format(value), year=year) for year, value in change.points
    )


def changes_in_words(country: Country, scenario: Scenario) -> dict[str, tuple[str, str]]:
    """Each changed key's label and its change."""
    return {
        key: (key_label(key), change_text(country, scenario, key, change))
        for key, change in parsed_changes(scenario).items()
    }
