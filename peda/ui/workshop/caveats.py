"""The one caveat under the headline, and the notes that open from it."""

from functools import partial

import ipywidgets as widgets

from peda import sentences
from peda.language import counted, labelled, say
from peda.prepare.standards import TRENDS
from peda.projection.extremes import extreme_notes
from peda.projection.notes import Remark, supply_adjustment
from peda.ui.kit import controls, sections
from peda.ui.workshop.session import Session
from peda.ui.workshop.state import WorkshopState

RECENT_GROWTH = 0.001  # of calories per person and year in Africa since 2010


def _follows_trends(session: Session) -> bool:
    """Whether the baseline's calories follow Africa's pace, and not a user's own figure or constant rates."""
    trends = session.country.figures.trends
    return session.baseline.scenario.base == TRENDS and trends is not None and trends.kcal_growth is None


def _has_recent_pace(session: Session) -> bool:
    return session.result.assumptions.number("calorie_growth") == RECENT_GROWTH


def _story_note(session: Session) -> list[str]:
    """What the story assumes, if there is one."""
    if session.scenario.base == session.baseline.scenario.base:
        return []
    return [sentences.caption(session.country, session.scenario)]


def _baseline_note(session: Session) -> list[str]:
    """What the baseline assumes. It is named beside a plan, which may assume otherwise."""
    country, baseline = session.country, session.baseline.scenario
    if _follows_trends(session) and _has_recent_pace(session):
        assumed = say("We assume that calories rise as slowly as they have in Africa since 2010.")
    elif baseline.changes.keys() & {"calorie_growth", "rules"}:
        return [] if _story_note(session) else [sentences.caption(country, session.scenario)]
    else:
        assumed = say(country.preset(baseline.base).description)
    return [assumed if sentences.is_own_baseline(session.result) else labelled(say("Baseline"), assumed)]


def ranked_notes(session: Session) -> tuple[list[str], list[str]]:
    """The warnings, gravest first, and the notes that only inform, the plan's before the baseline's."""
    assumptions = session.result.assumptions
    on_inputs = {*map(str, assumptions.notes), supply_adjustment(assumptions, session.country.base_year)}
    grave: list[str] = []
    lesser: list[str] = []
    quiet: list[str] = []
    for note in session.cautions():
        if isinstance(note, Remark) and note.quiet:
            quiet.append(note)
        elif isinstance(note, Remark) or note in on_inputs:
            lesser.append(note)
        else:
            grave.append(note)
    # The first of an upload's warnings is the one on inputs that a province borrows from its nation.
    uploaded = [note for note in session.country.figures.notes if note.warning]
    uploaded.sort(key=lambda note: "inputs" not in note.values)
    warnings = [*map(str, uploaded), *grave, *lesser]
    if uploaded:  # only an extreme result, such as a collapse, is graver
        extreme = list(extreme_notes(session.result.years, session.result.series))
        warnings.sort(key=lambda note: note not in extreme)
    if sentences.is_own_baseline(session.result):
        return warnings, [*_baseline_note(session), *quiet]
    return warnings, [*_story_note(session), *quiet, *_baseline_note(session)]


def trend_choice(page: WorkshopState) -> widgets.Widget:
    """The baseline's pace, since 1961 or since 2010. It is hidden where the baseline has no such pace."""
    session = page.session

    def chosen() -> str:
        if "calorie_growth" not in session.scenario.changes:
            return "long"
        return "recent" if _has_recent_pace(session) else "other"

    def choose(pace: str) -> None:
        scenario = session.scenario.unset("calorie_growth")
        page.change(scenario.set(calorie_growth=RECENT_GROWTH) if pace == "recent" else scenario)

    options = {"long": say("Since 1961"), "recent": say("Since 2010: slower")}
    label = controls.text(say("In the baseline, food per person grows at Africa’s pace:"))
    choice = controls.box("peda-row peda-trend", label, controls.toggles(page, options, chosen, choose))
    page.watch(lambda: controls.set_class(choice, "peda-hidden", not _follows_trends(session)))
    return choice


def caveat_line(page: WorkshopState) -> widgets.Widget:
    """The gravest warning, or else what the scenario assumes, with a button that opens every note."""
    notes: dict[str, bool] = {}  # whether each is a warning
    first = controls.markup(classes="peda-live")

    def show() -> None:
        warnings, quiet = ranked_notes(page.session)
        notes.clear()
        notes.update(dict.fromkeys(warnings, True) | dict.fromkeys(quiet, False))
        first.value = controls.tag("p", next(iter(notes)), "peda-caution" if warnings else "")

    def note_with_button(note: str) -> widgets.Widget:
        parts = [controls.text(note, classes="peda-warning" if notes[note] else "")]
        if isinstance(note, Remark) and note.button:
            parts.append(controls.button(page, note.button, partial(_apply, page, note)))
        return controls.box("peda-column peda-note", *parts)

    def panel() -> widgets.Widget:
        listed = sections.each(page, lambda: notes, note_with_button, "peda-column")
        return controls.column(listed, trend_choice(page))

    def count() -> None:
        label = counted("{count} note", "{count} notes", len(notes), count=len(notes))
        if len(notes) == 1 and _follows_trends(page.session):  # the line has said all
            label = say("Choose the pace")
        opener.description = opener.tooltip = label

    page.watch(show)
    opener, opened = sections.popover(page, "", panel, page.unfolded, "notes")
    page.watch(count)
    return controls.box("peda-line peda-caveat", first, opener, opened.add_class("peda-aside"))


def _apply(page: WorkshopState, remark: Remark) -> None:
    page.change(page.session.scenario.set(remark.changes))
