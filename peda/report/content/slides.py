"""What the slides say. Every sentence, figure and chart comes from where the brief gets it."""

from collections.abc import Iterable
from dataclasses import dataclass

from peda import exports
from peda.analysis import runs
from peda.analysis.bill import bill_of
from peda.analysis.meaning import meaning_note, meaning_table
from peda.analysis.pledges import scorecard
from peda.analysis.sensitivity import sensitivity
from peda.analysis.uncertainty import Uncertainty
from peda.charts import analysis as analysis_charts
from peda.charts.kinds import BarChart, LineChart
from peda.charts.results import against_baseline
from peda.language import labelled, say
from peda.projection.notes import Remark
from peda.projection.result import Result
from peda.report.content import summary
from peda.report.content.summary import Tile
from peda.scenarios.terms import Terms
from peda.sentences import LIMITS, headline, starting_point
from peda.sentences.pace import pace_finding


@dataclass(frozen=True)
class Slide:
    """One slide's content, from the top down. All of it is repeated in the speaker's notes."""

    title: str
    lead: str  # the finding
    tiles: tuple[Tile, ...] = ()
    cautions: tuple[str, ...] = ()
    paragraphs: tuple[str, ...] = ()  # after the cautions, beside the charts; the weightiest first
    charts: tuple[LineChart | BarChart, ...] = ()
    table: tuple[tuple[str, ...], ...] = ()  # a header and rows
    verdicts: tuple[bool | None, ...] = ()  # for each row of the table, whether it is good news
    talk: tuple[str, ...] = ()  # only in the notes
    sources: tuple[str, ...] = ()  # only in the notes


def slides_of(spread: Uncertainty, terms: Terms) -> list[Slide]:
    """Six slides of the projections in `spread`. Without a plan there is no bill, and so five."""
    result, baseline = spread.result, spread.baseline
    is_planned = bool(runs.changed_levers(result, baseline))
    return [
        _where_we_are(baseline),
        _where_we_are_heading(baseline),
        _the_plan(result, baseline, terms) if is_planned else _what_matters(result),
        _pledges(result, baseline, terms),
        *([_the_bill(result, baseline, terms)] if is_planned else []),
        _how_sure(spread, terms),
    ]


def _spoken(table: Iterable[Iterable[str]]) -> tuple[str, ...]:
    """A table's rows as lines to read out."""
    (_, *header), *rows = table
    return tuple(
        f"{name} – " + say("; ").join(labelled(*pair) for pair in zip(header, cells, strict=True) if pair[1])
        for name, *cells in rows
    )


def _model_source() -> tuple[str, ...]:
    return (say("The PEDA model, on the figures named under the first slide."),)


def _where_we_are(baseline: Result) -> Slide:
    year = int(baseline.years[0])
    inputs = [
        labelled(label, f"{source} ({say(', ').join(filter(None, details))})")
        for label, source, *details in exports.source_rows(baseline)[1:]
    ]
    doubts = tuple(str(note) for note in baseline.country.figures.notes if note.warning)
    if not baseline.country.figures.bundled:
        doubts = (say("This report uses figures supplied by its author: see the sources."), *doubts)
    return Slide(
        say("Where we are in {year}", year=year),
        "",
        tiles=tuple(
            (summary.tile_label(key, year), summary.with_years(key, baseline, 0), "")
            for key in summary.LEVEL_TILES
        ),
        cautions=doubts,
        paragraphs=(starting_point(baseline),),
        talk=(say(LIMITS[0]), *baseline.country.notes),
        sources=(*inputs, summary.licences()),
    )


def _warnings(result: Result, baseline: Result) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Those on the results, which a slide shows, and remarks on how inputs were read, which are only said."""
    found = summary.warnings_of(result, baseline)
    remarks = tuple(note for note in found if isinstance(note, Remark))
    return tuple(note for note in found if note not in remarks), remarks


def _where_we_are_heading(baseline: Result) -> Slide:
    cautions, remarks = _warnings(baseline, baseline)
    return Slide(
        say("Where we are heading"),
        headline(baseline, baseline),
        cautions=cautions,
        paragraphs=(summary.story(baseline),),
        charts=(
            summary.hunger_chart(baseline, baseline, None),
            against_baseline("population", baseline, baseline),
        ),
        talk=(*remarks, say(LIMITS[1])),
        sources=_model_source(),
    )


def _the_plan(result: Result, baseline: Result, terms: Terms) -> Slide:
    cautions, remarks = _warnings(result, baseline)
    return Slide(
        say("The plan, and what it changes"),
        headline(result, baseline),
        tiles=tuple((label, change, "") for label, change, _ in summary.tiles(result, baseline).values()),
        cautions=cautions,
        paragraphs=tuple(filter(None, (summary.story(result), pace_finding(result, baseline)))),
        charts=(summary.hunger_chart(result, baseline, terms.goal),),
        talk=(*remarks, *_spoken(meaning_table(result, baseline)), meaning_note()),
        sources=_model_source(),
    )


def _what_matters(result: Result) -> Slide:
    swings = sensitivity(result.country, result.scenario)
    return Slide(
        say("What matters most?"),
        swings.finding,
        charts=(analysis_charts.tornado(swings, most=5),),
        talk=tuple(swings.notes),
        sources=_model_source(),
    )


def _pledges(result: Result, baseline: Result, terms: Terms) -> Slide:
    card = scorecard(result, baseline, terms)
    return Slide(
        say("Are we on track for our pledges?"),
        card.finding,
        paragraphs=tuple(card.readings),
        table=tuple(map(tuple, card.table())),
        verdicts=tuple(score.met for score in card.scores),
        talk=_spoken(card.table()),
        sources=(
            say(
                "Sustainable Development Goals 2.1 and 3.2, and the African Union’s declarations of "
                "Kampala (2025) and Abuja (2006)."
            ),
        ),
    )


def _the_bill(result: Result, baseline: Result, terms: Terms) -> Slide:
    bill = bill_of(result, baseline, terms)
    return Slide(
        say("What will it cost?"),
        bill.finding,
        cautions=(bill.caveat,),
        paragraphs=tuple(labelled(*each) for each in bill.measures),
        charts=(analysis_charts.bill_chart(bill),) if bill.lines else (),
        talk=(*(line for table in bill.tables() for line in (table[0][0], *_spoken(table))), *bill.notes),
        sources=tuple(bill.sources),
    )


def _how_sure(spread: Uncertainty, terms: Terms) -> Slide:
    return Slide(
        say("How sure is this?"),
        spread.finding,
        paragraphs=(spread.notes[0], say(LIMITS[1])),
        charts=(summary.range_chart(spread, terms.goal),),
        talk=(*spread.notes, *map(say, LIMITS)),
        sources=(summary.assumed_ranges(spread.ranges),),
    )
