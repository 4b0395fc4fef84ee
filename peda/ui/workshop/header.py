"""The top of the workshop page: pickers, buttons, and the finding in a sentence."""

from collections.abc import Callable, Sequence

import ipywidgets as widgets

from peda import sentences
from peda.language import say
from peda.prepare.build import bundled_country
from peda.ui.kit import controls
from peda.ui.kit.share import share_panel
from peda.ui.workshop.state import WorkshopState

_OWN = "*"  # the picker's value for the visitor's own figures


def _country_picker(page: WorkshopState) -> widgets.Widget:
    def choose(code: str) -> None:
        page.switch_country(page.own_country if page.own_country and code == _OWN else bundled_country(code))

    def options() -> dict[str, str]:
        own = page.own_country
        return ({_OWN: say("{country} (your figures)", country=own.label)} if own else {}) | names

    def chosen() -> str:
        return page.session.country.code if page.session.country.figures.bundled else _OWN

    names = controls.country_names()
    return controls.picker(page, say("Country"), options, chosen, choose, "peda-unlabelled peda-country")


def _scenario_picker(page: WorkshopState) -> widgets.Widget:
    session = page.session

    def options() -> dict[str, str]:
        return {key: say(preset.label) for key, preset in session.country.presets.items()}

    def choose(base: str) -> None:
        # Assumptions stay; the levers start again from the new story.
        page.change(session.country.scenario(base).set(session.baseline.scenario.changes))

    classes = "peda-unlabelled peda-scenario"
    return controls.picker(page, say("Scenario"), options, lambda: session.scenario.base, choose, classes)


def _history_buttons(page: WorkshopState) -> list[widgets.Widget]:
    session = page.session

    def doing(step: Callable[[], None]) -> Callable[[], None]:
        def act() -> None:
            step()
            page.refresh()

        return act

    undo = controls.button(page, say("Undo"), doing(session.undo), "peda-undo")
    redo = controls.button(page, say("Redo"), doing(session.redo), "peda-redo")
    replay = controls.button(page, say("Replay"), page.replay, tip=say("Show the last change again"))
    reset = controls.button(page, say("Reset"), doing(page.reset), tip=say("Drop every change"))

    def show() -> None:
        undo.disabled = replay.disabled = not session.past
        redo.disabled = not session.future

    page.watch(show)
    return [undo, redo, replay, reset]


def toolbar(
    page: WorkshopState, extras: Sequence[Callable[[WorkshopState], widgets.Widget]]
) -> widgets.Widget:
    """The bar across the top, and the Share panel that opens under it."""

    def panel() -> widgets.Widget:
        if page.session.country.figures.bundled:
            return share_panel(page)
        caution = say("Your uploaded figures do not travel in a link. Send the file with it.")
        return share_panel(page, caution)

    share, sharing = controls.popover(
        page,
        say("Share"),
        lambda: controls.changing(page, lambda: page.session.country.figures.bundled, panel),
        page.unfolded,
        "share",
    )
    present = controls.button(
        page,
        say("Large type"),
        lambda: page.look(presenting=not page.view.presenting),
        "peda-toggle",
        say("Presentation mode"),
    )
    page.watch(lambda: controls.set_class(present, "peda-on", page.view.presenting))
    pickers = [controls.text("PEDA", "h1"), _country_picker(page), _scenario_picker(page)]
    buttons = [*_history_buttons(page), share, *(extra(page) for extra in extras), present]
    return controls.box(
        "peda-toolbar",
        controls.box("peda-pickers", *pickers),
        controls.box("peda-actions", *buttons, controls.language_switch(page)),
        sharing,
    )


def headline(page: WorkshopState) -> widgets.Widget:
    """The finding, and under it a caution if there is one, or else what the scenario assumes."""
    finding, session = controls.markup(classes="peda-headline peda-live"), page.session

    def show() -> None:
        result, baseline = session.result, session.baseline
        cautions = session.cautions()
        story = say(
            "A projection. {story}", story=say(session.country.preset(session.scenario.base).description)
        )
        below = (
            controls.tag("p", " ".join(cautions), "peda-caution")
            if cautions
            else controls.tag("p", story, "peda-hint")
        )
        finding.value = controls.tag("h2", sentences.headline(result, baseline)) + below

    page.watch(show)
    return finding
