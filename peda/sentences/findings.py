"""The finding, in a sentence or two."""

import numpy as np

from peda.language import format_count, phrase, say
from peda.projection.result import Result
from peda.rounding import NEXT_TO_NOBODY, quoted, rounded_share
from peda.sentences.differences import differs, extra_deaths, is_own_baseline


def _of_people(text: str) -> str:
    """Such as "21 million people"."""
    # French puts "de" after millions, and not after a plain number.
    return (
        say("{count} people", count=text) if text[-1].isdigit() else say("{millions} people", millions=text)
    )


def _comparison(baseline: Result) -> str:
    return say(baseline.country.preset(baseline.scenario.base).comparison)


def lives_lost(result: Result, baseline: Result, deaths: float | None = None) -> str:
    """The sentence that every finding starts with if the scenario costs lives, and otherwise nothing."""
    if not (deaths := extra_deaths(result, baseline) if deaths is None else deaths):
        return ""
    return say(
        "By {year}, there are {count} more deaths than {comparison}.",
        year=result.years[-1],
        count=format_count(deaths),
        comparison=_comparison(baseline),
    )


def headline(result: Result, baseline: Result, extra: float | None = None) -> str:
    """Who lacks food in the last year, against the baseline. Lives lost come first, and are no gain.

    A sum of countries gives its own count of `extra` deaths.
    """
    count, share = result.series("food_insecure"), result.series("food_insecure_share")
    gap = count[-1] - baseline.series("food_insecure")[-1]
    is_nobody, deaths = share[-1] < NEXT_TO_NOBODY, lives_lost(result, baseline, extra)
    values = {
        "year": result.years[-1],
        "people": _of_people(quoted(result, "food_insecure")),
        "share": rounded_share(share[-1]),
        "count": format_count(abs(gap)),
        "comparison": _comparison(baseline),
    }
    is_different = differs(result, baseline)[-1]
    if is_own_baseline(result):
        values |= {
            "count": quoted(result, "food_insecure", 0),
            "first_share": rounded_share(share[0]),
            "first": result.years[0],
        }
        if is_nobody:
            text = phrase(
                "By {year}, almost nobody lacks enough food {comparison}, against {count} "
                "({first_share}) in {first}."
            )
        else:
            text = phrase(
                "By {year}, {people} ({share}) lack enough food {comparison}, against {count} "
                "({first_share}) in {first}."
            )
    elif deaths and is_different and gap > 0:
        text = phrase("Of those alive, {people} ({share}) lack enough food: {count} more than {comparison}.")
    elif deaths:
        text = phrase("Of those alive, {people} ({share}) lack enough food.")
        text = phrase("Of those alive, almost nobody lacks enough food.") if is_nobody else text
    elif not is_different:
        text = phrase("By {year}, {people} ({share}) lack enough food: about as many as {comparison}.")
        text = phrase("By {year}, almost nobody lacks enough food, as {comparison}.") if is_nobody else text
    elif gap > 0:
        text = phrase("By {year}, {people} ({share}) lack enough food: {count} more than {comparison}.")
    elif is_nobody:
        text = phrase("By {year}, almost nobody lacks enough food: {count} fewer than {comparison}.")
    else:
        text = phrase("By {year}, {people} ({share}) lack enough food: {count} fewer than {comparison}.")
    return f"{deaths} {say(text, **values)}".strip()


def trade_finding(result: Result, baseline: Result) -> str:
    """The imports saved or needed in the last year, or at a peak on the way. Empty if next to none."""
    saved = baseline.series("net_imports_tonnes") - result.series("net_imports_tonnes")
    row = -1 if abs(saved[-1]) >= np.abs(saved).max() / 2 else int(np.abs(saved).argmax())
    kcal = (baseline.series("net_imports") - result.series("net_imports"))[row] / result.series("population")[
        row
    ]
    values = {
        "year": result.years[row],
        "tonnes": format_count(abs(saved[row])),
        "kcal": format_count(abs(kcal)),
    }
    if abs(kcal) < 5:
        return ""
    if kcal > 0:
        return say(
            "Imports saved in {year}, in tonnes of cereal: {tonnes} ({kcal} kcal a person a day).", **values
        )
    return say(
        "Imports needed in {year}, in tonnes of cereal: {tonnes} more ({kcal} kcal a person a day).", **values
    )
