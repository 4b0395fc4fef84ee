"""The parts of a brief. Each takes a scenario's `Result` and its baseline's, and shows blocks.

Sentences state figures side by side, so they hold whichever way things go.
"""

from collections.abc import Sequence
from dataclasses import replace

from peda.analysis.bill import Bill, bill_of
from peda.analysis.explain import explain
from peda.analysis.meaning import meaning_note, meaning_table
from peda.analysis.pledges import scorecard
from peda.analysis.runs import changed_levers
from peda.analysis.sensitivity import sensitivity
from peda.analysis.uncertainty import Uncertainty
from peda.charts import analysis as analysis_charts
from peda.charts import results as result_charts
from peda.charts.pyramids import population_pyramid, widest_bar
from peda.language import format_number, labelled, say
from peda.projection.notes import supply_adjustment
from peda.projection.result import Result
from peda.projection.scales import Scales
from peda.report.content import blocks, summary
from peda.report.content.panels import charts
from peda.report.content.summary import story, warnings_of, with_years
from peda.rounding import signed_change
from peda.scenarios.indicators import INDICATORS
from peda.sentences import (
    headline,
    is_own_baseline,
    is_own_estimate,
    key_label,
    lives_lost,
    notes_of,
    same_rations,
    starting_point,
    trade_finding,
)
from peda.sentences.pace import pace_finding

_CAUTION_LETTERS = 110  # to a line


def main_height(room: float, warnings: Sequence[str], least: float = 4.5) -> float:
    """The height in centimetres of the first page's chart: `room`, less what the warnings take."""
    lines = sum(len(warning) // _CAUTION_LETTERS + 1.4 for warning in warnings)
    return max(room - 0.45 * lines - 0.6 * bool(warnings), least)


def finding(result: Result, baseline: Result, *keys: str, notes: Sequence[str] = ()) -> None:
    """Show the headline for `result` against `baseline`, its cautions, and key numbers.

    The numbers are what the plan changes most, or else the levels of the indicators in `keys`. `notes`
    are further cautions.
    """
    tiles = {key: summary.level_tile(key, result, baseline) for key in keys} or summary.tiles(
        result, baseline
    )
    blocks.text(headline(result, baseline), style="finding")
    blocks.text(starting_point(result), style="small")
    blocks.caution(*warnings_of(result, baseline), *notes)
    blocks.key_numbers(list(tiles.values()))
    if "literate_life_expectancy" in tiles:
        blocks.text(literate_years(), style="small")


def literate_years() -> str:
    """The definition, for wherever a report first uses the term."""
    return say("Literate life expectancy is the years that a newborn can expect to live as a literate adult.")


def hunger_curve(spread: Uncertainty, notes: Sequence[str] = ()) -> None:
    """Show the number without enough food, and the range of its difference from the baseline.

    `spread` comes from `peda.uncertainty`. A baseline alone gets the range of its level. `notes` are
    those given to `finding`, so that they are not repeated.
    """
    result, baseline, terms = spread.result, spread.baseline, spread.result.scenario.terms
    above = [*warnings_of(result, baseline), *notes]
    row = [summary.range_chart(spread, terms.goal)]
    if spread.gaps is not None:
        row.insert(0, summary.hunger_chart(result, baseline, terms.goal))
    charts(row, main_height(4.2 if spread.gaps is not None else 5.5, above, 2.8))
    lives = lives_lost(result, baseline)
    said = [*above, pace_finding(result, baseline)]
    unsaid = [note for note in spread.notes if note not in said]
    blocks.text(spread.finding.removeprefix(lives).strip(), *unsaid, style="small")


def so_what(result: Result, baseline: Result) -> None:
    """Show the plan in `result`, its pledges and its bill against `baseline`, which end the first page.

    What it means in births, pupils, hectares and tonnes follows.
    """
    terms, is_planned = result.scenario.terms, bool(changed_levers(result, baseline))
    card, bill = scorecard(result, baseline, terms), bill_of(result, baseline, terms)
    blocks.heading(say("The plan, and our pledges"), 2)
    blocks.text(story(result), pace_finding(result, baseline), card.finding, style="small")
    rows = card.table()
    blocks.table(rows, widths=(4.2, 1.2, 0.7, *[1.15] * (len(rows[0]) - 3)))
    blocks.text(*card.readings, style="note")
    if is_planned:
        blocks.heading(say("The bill"), 2)
        measures = say("; ").join(labelled(*each) for each in bill.measures)
        blocks.text(bill.finding, measures and f"{measures}.", bill.caveat, style="small")
    blocks.show({"type": "end of first page"}, "")

    blocks.heading(say("What this plan means"), 2)
    rows = meaning_table(result, baseline)
    blocks.table(rows, widths=(3.2, *[1] * (len(rows[0]) - 1)))
    if goal := summary.goal_charts(result, baseline, terms.goal):
        charts(goal, 4.2)
    if bill.lines:
        _bill_by_line(bill)


def _bill_by_line(bill: Bill) -> None:
    blocks.heading(say("The bill in {year}, line by line", year=bill.year), 2)
    for table in bill.tables():
        blocks.table(table, widths=(2.3, 4.2, 1.2, 1.4, 1.3, 1.3), total=True)
    blocks.text(*bill.readings, style="small")
    blocks.bullets(bill.sources)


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
    """Show what `result` and `baseline` assume, and what counts as hunger."""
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
    elif is_own_estimate(result):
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
    """Show the indicators in `keys` for `result` against `baseline`: a sentence each, then their charts.

    `words` are added to the sentences.
    """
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
    """Show the population of `result` in its first and last years, the last over the `baseline` outline."""
    first, last = result.years[[0, -1]].tolist()
    blocks.text(*(in_words(key, result, baseline) for key in ("population", "tfr")))
    outline = None if is_own_baseline(result) else baseline
    widest = widest_bar(result, baseline)
    row = [
        population_pyramid(result, first, widest=widest),
        population_pyramid(result, last, baseline=outline, widest=widest),
    ]
    charts(row, 6, legend="shared")


def what_changed(result: Result, baseline: Result) -> None:
    """Show each changed lever's part of the difference between `result` and `baseline`.

    If no lever is changed, show those that would matter most.
    """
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
