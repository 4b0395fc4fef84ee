"""The parts of a brief. Sentences state figures side by side, so they hold whichever way things go."""

from collections.abc import Sequence
from dataclasses import replace

from peda.analysis.explain import explain
from peda.analysis.meaning import meaning_note, meaning_table
from peda.analysis.sensitivity import sensitivity
from peda.analysis.uncertainty import Uncertainty
from peda.charts import analysis as analysis_charts
from peda.charts import results as result_charts
from peda.language import format_number, labelled, say
from peda.projection.notes import supply_adjustment
from peda.projection.result import Result
from peda.projection.scales import Scales
from peda.report.content import blocks
from peda.report.content.panels import charts
from peda.rounding import quoted, signed_change
from peda.scenarios.indicators import INDICATORS
from peda.scenarios.levers import YEARS
from peda.sentences import (
    all_cautions,
    changes_in_words,
    headline,
    is_own_baseline,
    key_label,
    lives_lost,
    notes_of,
    same_rations,
    starting_point,
    trade_finding,
)

_CAUTION_LETTERS = 110  # to a line


def with_years(key: str, result: Result, position: int = -1) -> str:
    """A value as `peda run` gives it, with the word for years."""
    figure = quoted(result, key, position)
    return f"{figure} {say(YEARS)}" if INDICATORS[key].unit == YEARS else figure


def warnings_of(result: Result, baseline: Result) -> list[str]:
    """All that a reader of the first page alone must know."""
    doubts = [str(note) for note in result.country.figures.notes if note.warning]
    return [*all_cautions(result, baseline), *doubts]


def main_height(room: float, warnings: Sequence[str], least: float = 4.5) -> float:
    """The first page's chart gives way to warnings, so that the page stays one page. In centimetres."""
    lines = sum(len(warning) // _CAUTION_LETTERS + 1.4 for warning in warnings)
    return max(room - 0.45 * lines - 0.6 * bool(warnings), least)


def key_number(key: str, result: Result, baseline: Result) -> tuple[str, str, str]:
    """An indicator in the last year, over the baseline's and the base year's."""
    others = [] if is_own_baseline(result) else [(say("Baseline"), with_years(key, baseline))]
    others.append((str(result.years[0]), with_years(key, result, 0)))
    return (
        say("{name} in {year}", name=say(INDICATORS[key].label), year=result.years[-1]),
        with_years(key, result),
        "\n".join(labelled(label, note) for label, note in others),
    )


def finding(result: Result, baseline: Result, *keys: str, notes: Sequence[str] = ()) -> None:
    """The finding in a sentence, what it would hide, and key numbers."""
    blocks.text(headline(result, baseline), style="finding")
    blocks.text(starting_point(result), style="small")
    blocks.caution(*warnings_of(result, baseline), *notes)
    blocks.key_numbers([key_number(key, result, baseline) for key in keys])
    if "literate_life_expectancy" in keys:
        blocks.text(literate_years(), style="small")


def literate_years() -> str:
    """The definition, for wherever a report first uses the term."""
    return say("Literate life expectancy is the years that a newborn can expect to live as a literate adult.")


def hunger_curve(spread: Uncertainty, notes: Sequence[str] = ()) -> None:
    """The number without enough food, and the range of its difference from the baseline.

    A baseline alone gets the range of its level. `notes` are those given to `finding`.
    """
    result, baseline = spread.result, spread.baseline
    above = [*warnings_of(result, baseline), *notes]
    if spread.gaps is None:
        row = [analysis_charts.band_chart(spread)]
    else:
        level = result_charts.against_baseline("food_insecure", result, baseline)
        row = [level, analysis_charts.difference_chart(spread)]
    charts(row, main_height(5.9, above, 2.8))
    said = [*above, lives_lost(result, baseline)]
    blocks.text(
        spread.finding.removeprefix(said[-1]).strip(), *(note for note in spread.notes if note not in said)
    )


def so_what(result: Result, baseline: Result) -> None:
    """The plan, and what it means in real units. It ends the first page."""
    blocks.heading(say("What this plan means"), 2)
    blocks.text(story(result), style="small")
    rows = meaning_table(result, baseline)
    blocks.table(rows, widths=(3.2, *[1] * (len(rows[0]) - 1)))
    blocks.show({"type": "end of first page"}, "")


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


def scenario_lines(result: Result, baseline: Result) -> list[str]:
    """What the scenario and the baseline are."""
    lines = [labelled(say("This scenario"), story(result))]
    if not is_own_baseline(result):
        preset = baseline.country.preset(baseline.scenario.base)
        label = f"{say('Baseline')} ({say(preset.label)})"
        same = say("the same, without the changes to levers.")
        note = same if baseline.scenario.base == result.scenario.base else say(preset.description)
        lines.append(labelled(label, note))
    return lines


def how_to_read(result: Result, baseline: Result) -> None:
    """The scenario, the baseline, and what counts as hunger."""
    lines = scenario_lines(result, baseline)
    lines.append(
        say(
            "A person lacks food below {kcal} kcal a day in {year}.",
            kcal=format_number(result.assumptions.number("min_kcal")),
            year=result.years[0],
        )
    )
    if result.starting_hunger.is_faos:
        lines.append(supply_adjustment(result.assumptions, result.country.base_year))
    elif not result.starting_hunger.share:
        lines[-1] += " " + say("That year’s figure is the model’s own estimate, not an official statistic.")
    lines += [meaning_note(), *filter(None, [same_rations(result)])]
    lines.append(say("Figures are rounded, so they may not add up. Those for hunger are rounded most."))
    if not result.country.figures.bundled:
        lines.append(say("This report uses figures supplied by its author: see the sources."))
    blocks.heading(say("How to read this"), 2)
    blocks.bullets(lines)


def in_words(key: str, result: Result, baseline: Result) -> str:
    """An indicator's first and last values, and the baseline's last."""
    values = {
        "name": say(INDICATORS[key].label),
        "start": with_years(key, result, 0),
        "end": with_years(key, result),
        "first": result.years[0],
        "last": result.years[-1],
    }
    if is_own_baseline(result):
        return say("{name}: {start} in {first} and {end} in {last}.", **values)
    values["baseline"] = with_years(key, baseline)
    return say("{name}: {start} in {first} and {end} in {last} (baseline: {baseline}).", **values)


def indicators(result: Result, baseline: Result, *keys: str, words: str = "") -> None:
    """Indicators in a sentence each, then as charts against the baseline, two to a row."""
    row = [result_charts.against_baseline(key, result, baseline) for key in keys]
    blocks.text(*(in_words(key, result, baseline) for key in keys), words)
    if len({INDICATORS[key].unit for key in keys}) == 1:
        widest = result_charts.value_axis(
            INDICATORS[keys[0]].unit, [line.y for chart in row for line in chart.lines]
        )
        row = [replace(chart, y_axis=widest) for chart in row]
    for first in range(0, len(row), 2):
        charts(row[first : first + 2], 4.2)


def pyramids(result: Result, baseline: Result) -> None:
    """The population now and at the end, on one scale."""
    first, last = result.years[[0, -1]].tolist()
    blocks.text(*(in_words(key, result, baseline) for key in ("population", "tfr")))
    outline = None if is_own_baseline(result) else baseline
    widest = result_charts.widest_bar(result, baseline)
    row = [
        result_charts.pyramid(result, first, widest=widest),
        result_charts.pyramid(result, last, baseline=outline, widest=widest),
    ]
    charts(row, 6, legend="shared")


def what_changed(result: Result, baseline: Result) -> None:
    """Each changed lever and its part of the difference; without any, the levers that would matter."""
    found = explain(result.country, result.scenario)
    if not found.changed:
        swings = sensitivity(result.country, result.scenario)
        blocks.text(found.finding, swings.finding)
        charts([analysis_charts.tornado(swings, most=5)])
        return
    shown = notes_of(result, baseline)
    blocks.text(found.finding, found.interaction, *(note for note in found.notes if note not in shown))
    charts([analysis_charts.waterfall(found)])
    blocks.text(trade_finding(result, baseline))
    rows = [[say("Lever"), say("Baseline"), say("This scenario"), say("Its part"), say("On its own")]]
    for key in found.changed:
        ours, theirs = result.series(key), baseline.series(key)
        # A drought that has passed shows no difference in the last year.
        gaps = abs(ours - theirs)
        when = -1 if gaps[-1] >= gaps.max() / 2 else int(gaps.argmax())
        values = (
            say(
                "{value} in {year}",
                value=Scales.of(result, result.years[when]).reading(key, path[when]),
                year=result.years[when],
            )
            for path in (theirs, ours)
        )
        effects = (signed_change(found.indicator, each[key]) for each in (found.parts, found.alone))
        rows.append([key_label(key), *values, *effects])
    blocks.table(rows, widths=(1.8, 1.4, 1.4, 1.1, 1.1))
    blocks.text(
        say(
            "The last two columns count people without enough food in {year}. The parts add up to the whole "
            "difference; “on its own” is the effect if no other lever moves.",
            year=found.year,
        ),
        style="small",
    )
