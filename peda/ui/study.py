"""The page of one of the classic studies: its state and its frame. The tabs are in `study_tabs.py`."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

import ipywidgets as widgets

from peda.errors import InputError, shorten
from peda.language import phrase, say
from peda.studies import load_study
from peda.studies.study import Parameter
from peda.ui import controls, study_tabs
from peda.ui.page import Page
from peda.ui.share import share_panel

_TABS = {
    "explore": (phrase("Explore"), study_tabs.explore),
    "details": (phrase("Details"), study_tabs.details),
    "published": (phrase("Published figures"), study_tabs.published),
    "about": (phrase("About"), study_tabs.about),
}


class StudyPage(Page):
    """A study's page, which opens on `run`.

    `sliders` are keys of parameters; the others go under "More levers". `charts` are the one or two
    large charts, `small_charts` go beneath them, and `more_charts` in the Details tab. Each is a
    column's key, the name of one of the study's own charts, or "ages" for its pyramid.
    """

    def __init__(
        self,
        study: str,
        *,
        sliders: Sequence[str],
        charts: Sequence[str],
        small_charts: Sequence[str] = (),
        more_charts: Sequence[str] = (),
        run: str | None = None,
    ) -> None:
        super().__init__()
        self.study = load_study(study)
        self.notebook = f"studies/{self.study.name}.ipynb"
        self.charts, self.small_charts, self.more_charts = charts, small_charts, more_charts
        self._front = [self.study.parameter(key) for key in sliders]
        self.result = self.study.run(run)
        self.tab, self.year = "explore", self.result.years[-1]
        self.frame = 0  # while it stays the same, so do the charts' axes
        self.unfolded: set[str] = set()
        self.open()

    def state(self) -> dict[str, Any]:
        result = self.result
        return {
            "study": self.study.name,
            "base": result.run,
            "set": result.changes,
            "tab": self.tab,
            "year": self.year,
        }

    def restore(self, state: dict[str, Any]) -> None:
        if state.get("study", self.study.name) != self.study.name:
            raise InputError(say("This link is for another study, “{name}”.", name=shorten(state["study"])))
        changes, tab, year = state.get("set", {}), state.get("tab", self.tab), state.get("year", self.year)
        if not isinstance(changes, dict):
            raise InputError(say("This link is cut off or damaged. Ask for it again, whole."))
        self._take(state.get("base", self.result.run), changes)
        if changes.keys() - {parameter.key for parameter in self._front}:
            self.unfolded.add("levers")
        if tab not in list(_TABS) or year not in self.result.years:
            raise InputError(say("This link’s choice of charts could not be read."))
        self.tab, self.year = tab, int(year)

    def _take(self, run: object, changes: Mapping[str, object]) -> None:
        result = self.study.run(run, changes)
        # The words can need further runs. If one fails, the page must keep its last result.
        _ = result.answer, result.cautions
        self.result = result

    def change(self, run: str, changes: Mapping[str, object]) -> None:
        """Simulate a run and show it."""
        self._take(run, changes)
        self.refresh()

    def look(self, *, tab: str | None = None, year: int | None = None) -> None:
        """Open a tab, or choose the pyramid's year."""
        self.tab, self.year = tab or self.tab, year or self.year
        self.refresh()

    def build(self) -> widgets.Widget:
        labels = {key: say(label) for key, (label, _) in _TABS.items()}
        return controls.box(
            "peda-frame peda-study",
            self._toolbar(),
            self._headline(),
            self._levers(),
            *controls.tabs(
                self,
                labels,
                lambda: self.tab,
                lambda key: self.look(tab=key),
                lambda key: _TABS[key][1](self),
            ),
        )

    def _toolbar(self) -> widgets.Widget:
        def start(run: str, changes: Mapping[str, object]) -> None:
            self.frame += 1
            self.change(run, changes)

        runs = {name: say(run.label) for name, run in self.study.runs.items()}
        picker = controls.dropdown(
            self,
            say("Scenario"),
            runs,
            self.result.run,
            lambda run: start(run, self.result.assumptions),
            "peda-unlabelled",
        )
        self.watch(lambda: controls.offer(picker, runs, self.result.run))
        share, sharing = controls.popover(
            self, say("Share"), lambda: share_panel(self), self.unfolded, "share"
        )
        home = f'<a href="{escape(self.link_to("workshop.ipynb"))}">{escape(say("Back to PEDA"))}</a>'
        return controls.box(
            "peda-toolbar",
            controls.box("peda-pickers", controls.text(say(self.study.title), "h1"), picker),
            controls.box(
                "peda-actions",
                controls.markup(home, "peda-home"),
                controls.button(
                    self, say("Reset"), lambda: start(self.result.run, {}), tip=say("Drop every change")
                ),
                share,
                *study_tabs.download_buttons(self),
                controls.language_switch(self),
            ),
            sharing,
        )

    def _headline(self) -> widgets.Widget:
        finding = controls.markup(classes="peda-headline peda-live")

        def show() -> None:
            finding.value = (
                controls.tag("p", say(self.study.question), "peda-question")
                + controls.tag("h2", self.result.answer)
                + controls.tag("p", " ".join(self.result.cautions), "peda-caution")
            )

        self.watch(show)
        return finding

    def _levers(self) -> widgets.Widget:
        rest = [parameter for parameter in self.study.parameters.values() if parameter not in self._front]
        parts = [self._control(parameter) for parameter in self._front]
        if rest:

            def more() -> widgets.Widget:
                return controls.box("peda-column", *map(self._control, rest))

            parts.append(controls.fold(self, say("More levers"), more, self.unfolded, "levers"))
        return controls.box("peda-levers", *parts)

    def _control(self, parameter: Parameter) -> widgets.Widget:
        key, label, help = parameter.key, say(parameter.label), say(parameter.help)

        def move(value: object) -> None:
            # An assumption can change a chart's scale many times over, so the axes are fitted afresh.
            self.frame += parameter.assumption
            self.change(self.result.run, self.result.changes | {key: value})

        if parameter.choices:
            options = {choice: say(text) for choice, text in parameter.choices.items()}
            switch = controls.toggles(self, options, lambda: self.result.values[key], move)
            name = controls.text(label, "div", "peda-slider-head")
            return controls.box(
                "peda-column peda-choice", name, switch, controls.text(help, "p", "peda-hint")
            )

        slider = controls.Slider(self, label, help, move)
        usual = phrase("default {value}") if parameter.assumption else phrase("baseline {value}")
        reference = say(usual, value=parameter.format(float(parameter.default)))

        def show() -> None:
            value = self.result.values[key]
            span = (*parameter.valid, parameter.step)
            slider.show(value, span, parameter.reading(value), reference, value != parameter.default)

        self.watch(show)
        return slider.widget
