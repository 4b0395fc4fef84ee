"""What must be said beside a finding."""

import numpy as np

from peda.language import format_count, phrase, say
from peda.projection.notes import quiet_remark
from peda.projection.pace import Precedent, paces
from peda.projection.result import Result
from peda.rounding import level, quoted, rounded_share
from peda.scenarios.indicators import RESIDENCE_LABELS
from peda.scenarios.levers import AGRICULTURE, LEVERS
from peda.sentences.differences import differs, more_leave, shortens_lives, years_lost
from peda.sentences.findings import lives_lost
from peda.sentences.pace import pace_sentence
from peda.sentences.start import age_reminder

LITTLE = 0.03  # a difference under this share of the baseline's hungry is hard to see

LIMITS = (
    phrase(
        "“Without enough food” is what FAO calls undernourishment: eating less than the minimum dietary "
        "energy requirement over a year. The projected figures are the model’s, not FAO’s."
    ),
    phrase("These are projections: what follows if the assumptions hold. They do not say what will happen."),
    phrase("Use them to compare scenarios. The level in any one of them rests heavily on assumptions."),
    phrase(
        "How harvests respond to inputs was estimated across many countries in 1971, and not for this one."
    ),
    phrase(
        "How much of a harvest reaches plates, and what rain does, are averages over African history. They "
        "are associations, not proof of cause."
    ),
    phrase(
        "The model has no prices, incomes or wars, and food means calories alone. Further warming counts "
        "only where a scenario sets it."
    ),
    phrase("Hunger lowers life expectancy only a little here. The model has no famine deaths."),
)


def outcome_cautions(result: Result, baseline: Result) -> list[str]:
    """What the headline alone would hide: shorter lives, emigration, and a crisis before the last year."""
    sentences = []
    gap = result.series("food_insecure") - baseline.series("food_insecure")
    differing = differs(result, baseline)
    if shortens_lives(result, baseline) and (gap[-1] < 0 or not differing[-1]):
        row = years_lost(result, baseline).argmax()
        sentences.append(
            say(
                "People die younger: life expectancy in {year} is {years} years instead of {baseline}.",
                year=result.years[row],
                years=LEVERS["e0"].format(result.series("e0")[row]),
                baseline=LEVERS["e0"].format(baseline.series("e0")[row]),
            )
        )
    if more_leave(result, baseline) and gap[-1] < 0 and differing[-1]:
        sentences.append(
            say("More people live abroad than in the baseline, and their hunger is not counted.")
        )
    worst = int(gap.argmax())
    if differing[worst] and gap[worst] > 2 * max(gap[-1], 0) and gap[worst] > 0.1 * abs(gap[-1]):
        sentences.append(
            say(
                "On the way, in {year}, {count} more go hungry than in the baseline.",
                year=result.years[worst],
                count=format_count(gap[worst]),
            )
        )
    return sentences


def cautions(result: Result, baseline: Result) -> list[str]:
    """`outcome_cautions`, then those on the pace, lost rain, levers that do little, and old figures."""
    return (
        outcome_cautions(result, baseline)
        + _pace_caution(result, baseline)
        + (unrelieved(result) if _rain_is_cushioned(result) else [])
        + _why_levers_do_little(result, baseline)
        + list(filter(None, [age_reminder(result)]))
    )


def _pace_caution(result: Result, baseline: Result) -> list[str]:
    """The sentence on the plan's pace. It is a warning only if that pace was never kept."""
    if not (boldest_first := paces(result, baseline)):
        return []
    sentence = pace_sentence(boldest_first)
    return [sentence if boldest_first[0].precedent == Precedent.NEVER_DONE else quiet_remark(sentence)]


def _rain_is_cushioned(result: Result) -> bool:
    own = result.assumptions
    return own.number("pass_through") < 1 and bool((result.series("water") != own.base["water"]).any())


def unrelieved(result: Result) -> list[str]:
    """A caution with the number hungry if nothing makes up for lost rain, where that number differs.

    FAO's balances smooth what people eat and miss local famine, so the main figure may be too low.
    """
    counts = result.series("food_insecure_unrelieved")
    row = int((counts - result.series("food_insecure")).argmax())
    usual, worst = quoted(result, "food_insecure", row), level(result, "food_insecure", counts[row], row)
    text = say(
        "If nothing makes up for the lost harvest, {count} lack food in {year} instead of {usual}.",
        count=worst,
        year=result.years[row],
        usual=usual,
    )
    return [text] if worst != usual else []


def _why_levers_do_little(result: Result, baseline: Result) -> list[str]:
    """Why a lever that was moved does little in this country, or not what one would expect."""
    own, theirs = result.assumptions, baseline.assumptions.paths
    moved = {key for key in LEVERS if not np.array_equal(own.paths[key], theirs[key])}
    hungry, start = baseline.series("food_insecure"), result.country.start
    is_little = (np.abs(result.series("food_insecure") - hungry) <= LITTLE * hungry).all()
    imported = start.food_imported / (start.food_imported + start.food_produced)
    sentences = []
    if moved and baseline.series("food_insecure_share").max() < 0.03:
        sentences.append(
            say("Few people lack food here even in the baseline, so no lever can feed many more.")
        )
    if moved & {"water", "drought"} and own.number("rain_sensitivity") < 0.2:
        sentences.append(
            say("Rain changes little here: this country’s harvests have hardly swung from year to year.")
        )
    # A story's own levers are not the visitor's choice, and the story may well do much in all.
    if "irrigation" in result.scenario.changes and own.settings["irrigation_rule"] == "area":
        share = own.number("irrigated_share")
        if share > 0.8:
            text = say(
                "Irrigation can add little here: {share} of the cropland is irrigated already.",
                share=rounded_share(share),
            )
            sentences.append(text)
        elif share * own.paths["irrigation"].max() < 0.15:
            text = say(
                "Irrigation changes little here: {share} of the cropland is irrigated today.",
                share=rounded_share(share),
            )
            sentences.append(text)
    if imported > 0.5 and any(LEVERS[key].ministry == AGRICULTURE for key in moved):
        sentences.append(
            say(
                "Farming acts on only part of the food here: {share} of it is imported.",
                share=rounded_share(imported),
            )
        )
    if moved == {"e0"} and result.series("e0")[-1] > baseline.series("e0")[-1]:
        if is_little or quoted(result, "food_insecure") == quoted(baseline, "food_insecure"):
            sentences.append(say("Longer lives change hunger little: they add both mouths and farm workers."))
        elif result.series("food_insecure")[-1] > hungry[-1]:
            sentences.append(say("More lack food because more are alive: longer lives call for more food."))
    if (
        "fertiliser" in moved
        and own.settings["fertiliser_rule"] == "physical"
        and not own.settings["fertiliser_now"]
    ):
        sentences.append(say("Fertiliser’s effect may be overstated, as today’s use is not given."))
    return sentences


def notes_of(result: Result, baseline: Result) -> list[str]:
    """The scenario's notes, and those that only its baseline has."""
    notes = result.notes
    return notes + [say("In the baseline: {note}", note=note) for note in baseline.notes if note not in notes]


def all_cautions(result: Result, baseline: Result) -> list[str]:
    """Everything that must be said beside the headline."""
    return [*notes_of(result, baseline), *cautions(result, baseline)]


def chart_cautions(result: Result, baseline: Result) -> list[str]:
    """`all_cautions` after any lives lost or saved, for a chart that is shown without the headline."""
    return [*filter(None, [lives_lost(result, baseline)]), *all_cautions(result, baseline)]


def same_rations(result: Result) -> str:
    """A sentence saying that towns and countryside are assumed to eat alike, if they do in `result`.

    Otherwise an empty string.
    """
    urban, rural = (result.series(f"food_insecure_share_{place}") for place in RESIDENCE_LABELS)
    if not np.allclose(urban, rural):
        return ""
    return say("This scenario assumes that towns and countryside eat alike. Their being equal is no finding.")
