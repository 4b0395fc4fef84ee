"""What the brief's first page and the slides both say, as plain text and chart descriptions."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import numpy as np

import peda
from peda.analysis import runs
from peda.analysis.ranges import RANGES, width_text
from peda.analysis.uncertainty import Uncertainty
from peda.charts import analysis as analysis_charts
from peda.charts.kinds import LineChart
from peda.charts.results import against_baseline, is_drawn_on
from peda.errors import shorten
from peda.language import current, labelled, phrase, say
from peda.projection.result import Result
from peda.rounding import figure, quoted, signed_change
from peda.scenarios.indicators import INDICATORS
from peda.scenarios.levers import YEARS
from peda.scenarios.terms import Pledge
from peda.sentences import all_cautions, changes_in_words, differs, extra_deaths, is_own_baseline
from peda.sentences.pace import pace_finding

Tile = tuple[str, str, str]  # a label, a large figure, and what to compare it with

HUNGER = "food_insecure"
LEVEL_TILES = (HUNGER, "population", "under_five_mortality")
# Beside hunger, the tiles show the two of these that a plan changes most.
_CHANGE_TILES = (
    "population",
    "under_five_mortality",
    "literate_life_expectancy",
    "kcal_per_person",
    "net_imports_tonnes",
    "food_insecure_share_rural",
)
_TILE_UNITS = {
    "under_five_mortality": INDICATORS["under_five_mortality"].unit,
    "kcal_per_person": phrase("kcal a day"),
    "net_imports_tonnes": phrase("tonnes"),
}
_SMALLEST_CHANGE = 0.005  # of the baseline's value


def usual_title(result: Result) -> str:
    """The title of a brief or of slides, unless the author gives one."""
    return say("Population and food to {year}", year=result.years[-1])


def byline(author: str, organisation: str) -> str:
    """Whoever is named, and today's date."""
    return " · ".join(filter(None, (author, organisation, date.today().isoformat())))


def footer() -> str:
    """The small print of every page and slide."""
    sentences = [say("A PEDA projection under stated assumptions.")]
    if current().code != "en":
        sentences.append(say("This translation was made by machine."))
    return f"{' '.join(sentences)} peda {peda.__version__}"


def licences() -> str:
    """The terms of the figures that a report rests on."""
    return say(
        "Where they are used, the UN’s figures are under CC BY 3.0 IGO, and FAO’s food balances under "
        "CC BY-NC-SA 3.0 IGO (not for commercial use). Neither has endorsed this report."
    )


def assumed_ranges(ranges: Mapping[str, float]) -> str:
    """The widths behind a band, in a sentence."""
    widths = ", ".join(
        f"{say(RANGES[key].label)} {width_text(key, width)}" for key, width in ranges.items() if width
    )
    return say("Assumed ranges: {ranges}.", ranges=widths)


def warnings_of(result: Result, baseline: Result) -> list[str]:
    """All that a reader of the first page alone must know. The pace has its own place, beside the plan."""
    doubts = [str(note) for note in result.country.figures.notes if note.warning]
    pace = pace_finding(result, baseline)
    return [*(note for note in all_cautions(result, baseline) if note != pace), *doubts]


def story(result: Result) -> str:
    """What a scenario assumes, in a sentence or two."""
    country, scenario = result.country, result.scenario
    told = say(country.preset(scenario.base).description)
    changes = [
        labelled(label, change)
        for key, (label, change) in changes_in_words(country, scenario).items()
        if key != "end_year"
    ]
    return f"{told} {say('Changed from that: {changes}.', changes=' · '.join(changes))}" if changes else told


def with_years(key: str, result: Result, position: int = -1) -> str:
    """A value as `peda run` gives it, with the word for years."""
    return _in_years(key, quoted(result, key, position))


def _in_years(key: str, text: str) -> str:
    return f"{text} {say(YEARS)}" if INDICATORS[key].unit == YEARS else text


def tile_label(key: str, year: int) -> str:
    """An indicator's name and year, with its unit where the name leaves that open."""
    label = say("{name} in {year}", name=say(INDICATORS[key].label), year=year)
    return f"{label} ({say(_TILE_UNITS[key])})" if key in _TILE_UNITS else label


def level_tile(key: str, result: Result, baseline: Result) -> Tile:
    """An indicator in the last year, over the baseline's and the base year's."""
    others = [] if is_own_baseline(result) else [(say("Baseline"), with_years(key, baseline))]
    others.append((str(result.years[0]), with_years(key, result, 0)))
    return (
        tile_label(key, result.years[-1]),
        with_years(key, result),
        "\n".join(labelled(label, note) for label, note in others),
    )


def tiles(result: Result, baseline: Result) -> dict[str, Tile]:
    """By indicator, up to three things that a plan changes. Without a plan, three levels."""
    if not runs.changed_levers(result, baseline):
        return {key: level_tile(key, result, baseline) for key in LEVEL_TILES}
    gaps = np.abs(result.series(HUNGER) - baseline.series(HUNGER))
    # A drought that has passed shows no difference in the last year.
    has_passed = gaps[-1] < gaps.max() / 2 and differs(result, baseline)[gaps.argmax()]
    row = int(gaps.argmax()) if has_passed else -1
    sizes = {key: _relative_change(key, result, baseline, row) for key in _CHANGE_TILES}
    changed = sorted((key for key in sizes if sizes[key] > _SMALLEST_CHANGE), key=lambda key: -sizes[key])
    # Lives come first, as in the headline: hunger also falls when people die.
    first = ["e0", HUNGER] if extra_deaths(result, baseline) else [HUNGER]
    return {key: _change_tile(key, result, baseline, row) for key in (first + changed)[:3]}


def _relative_change(key: str, result: Result, baseline: Result, row: int) -> float:
    """The difference as a share of what it is felt against. It is 0 if rounding hides it."""
    ours, theirs = (float(each.series(key)[row]) for each in (result, baseline))
    rounds_to_nothing = figure(key, abs(ours - theirs)) == figure(key, 0)
    if rounds_to_nothing or quoted(result, key, row) == quoted(baseline, key, row):
        return 0
    if key == "net_imports_tonnes":  # they may be near 0, so they count against all the food
        change = result.series("net_imports")[row] - baseline.series("net_imports")[row]
        return float(abs(change) / baseline.series("food_available")[row])
    if key == "food_insecure_share_rural":  # news only where towns gain or lose at the villages' expense
        return abs(ours - theirs) if "urban_bias" in runs.changed_levers(result, baseline) else 0
    return abs(ours - theirs) / max(abs(theirs), 1e-9)


def _change_tile(key: str, result: Result, baseline: Result, row: int) -> Tile:
    gap = result.series(key)[row] - baseline.series(key)[row]
    change = signed_change(key, gap)
    if not INDICATORS[key].digits:  # to the decimals of the levels beside it
        change = _in_years(key, ("+" if gap > 0 else "") + figure(key, gap))
    if key == HUNGER and not differs(result, baseline)[row]:
        change = say("about the same")
    levels = ((say("This plan"), result, row), (say("Baseline"), baseline, row), (result.years[0], result, 0))
    return (
        tile_label(key, result.years[row]),
        change,
        "\n".join(labelled(label, with_years(key, each, at)) for label, each, at in levels),
    )


def hunger_chart(result: Result, baseline: Result, goal: Pledge | None) -> LineChart:
    """The number without enough food, with the goal if that is for hunger. A named plan is called so."""
    chart = against_baseline(HUNGER, result, baseline, goal=goal)
    *others, own = chart.lines
    return replace(chart, lines=(*others, replace(own, label=shorten(result.scenario.name, 30) or own.label)))


def goal_charts(result: Result, baseline: Result, goal: Pledge | None) -> list[LineChart]:
    """The chart of a goal that the hunger curve cannot show, if there is one."""
    if goal is None or is_drawn_on(goal, HUNGER):
        return []
    return [against_baseline(goal.indicator, result, baseline, goal=goal)]


def range_chart(spread: Uncertainty, goal: Pledge | None) -> LineChart:
    """The range of a plan's difference from the baseline. A baseline alone gets the range of its level."""
    if spread.gaps is not None:
        return analysis_charts.difference_chart(spread)
    bands = analysis_charts.bands(spread)
    return against_baseline(HUNGER, spread.result, spread.baseline, bands=bands, goal=goal)
