"""The one caveat under the headline, and the notes that open from it."""

from functools import partial

import ipywidgets as widgets

from peda import sentences
from peda.language import counted
from peda.projection.notes import Remark
from peda.ui.kit import controls
from peda.ui.workshop.session import Session
from peda.ui.workshop.state import WorkshopState


def ranked_notes(session: Session) -> tuple[list[str], list[str]]:
    """The warnings, gravest first, and the notes that only inform, what the scenario assumes first."""
    on_inputs = set(map(str, session.result.assumptions.notes))
    warnings, quiet = [], [sentences.caption(session.country, session.scenario)]
    for note in session.cautions():
        (quiet if isinstance(note, Remark) and note.quiet else warnings).append(note)
    # A collapse or a lost life comes before how an input was read.
    warnings.sort(key=lambda note: isinstance(note, Remark) or note in on_inputs)
    return warnings, quiet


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
        return controls.each(page, lambda: notes, note_with_button, "peda-column")

    def count() -> None:
        opener.description = opener.tooltip = counted(
            "{count} note", "{count} notes", len(notes), count=len(notes)
        )

    page.watch(show)
    opener, opened = controls.popover(page, "", panel, page.unfolded, "notes")
    page.watch(count)
    return controls.box("peda-line peda-caveat", first, opener, opened.add_class("peda-aside"))


def _apply(page: WorkshopState, remark: Remark) -> None:
    page.change(page.session.scenario.set(remark.changes))
