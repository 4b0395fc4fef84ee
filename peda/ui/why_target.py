"""The panel "What would it take?": a goal, the levers that share the effort, and answers to apply."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import ipywidgets as widgets

from peda.analysis.goal import Answer
from peda.analysis.outcomes import outcome_label
from peda.analysis.seeking import USUAL_LEVERS, target
from peda.changes import read_number
from peda.errors import InputError
from peda.language import current, format_percent, format_significant, say
from peda.levers import LEVERS
from peda.sentences import key_label
from peda.ui import controls
from peda.ui.inquiry import Inquiry, kept, notes

if TYPE_CHECKING:
    from peda.ui.workshop import Workshop

# The goals on offer, as they are typed: shares in percent.
_USUAL_GOALS = {
    "food_insecure_share": 5.0,
    "food_insecure_share_rural": 5.0,
    "food_insecure_share_urban": 5.0,
    "kcal_per_person": 2800.0,
}
_PICKABLE = [key for key, lever in LEVERS.items() if lever.policy or key == "water"]


@dataclass
class _Wish:
    """What the visitor has asked for."""

    page: "Workshop"
    indicator: str = "food_insecure_share"
    goals: dict[str, float] = field(default_factory=_USUAL_GOALS.copy)
    chosen_year: int = 2040
    levers: frozenset[str] = frozenset(USUAL_LEVERS)

    @property
    def is_share(self) -> bool:
        return self.indicator != "kcal_per_person"

    @property
    def years(self) -> list[int]:
        return self.page.session.result.years[1:].tolist()

    @property
    def year(self) -> int:
        return self.chosen_year if self.chosen_year in self.years else self.years[-1]

    def options(self) -> dict[str, Any]:
        goal = self.goals[self.indicator] / (100 if self.is_share else 1)
        return {"indicator": self.indicator, "goal": goal, "year": self.year, "levers": self.levers}

    def update(self, **changes: Any) -> None:
        vars(self).update(changes)
        self.page.refresh()


def target_panel(page: "Workshop") -> widgets.Widget:
    """The goal's fields over the answers."""
    wish = kept(page, "wish", lambda: _Wish(page))
    inquiry = kept(page, "target", lambda: Inquiry(page, target, wish.options))

    def details() -> widgets.Widget:
        answers = controls.changing(page, lambda: inquiry.answer, lambda: _answers(page, inquiry))
        return controls.box("peda-column", answers, notes(page, lambda: inquiry.answer.notes))

    picks = controls.fold(
        page, say("Pick the levers that share the effort"), lambda: _picks(page, wish), page.unfolded, "picks"
    )
    return controls.box("peda-column", _goal_fields(page, wish), picks, inquiry.panel(details))


def _goal_fields(page: "Workshop", wish: _Wish) -> widgets.Widget:
    def enter(text: str) -> None:
        goal = read_number(say("Goal"), text.strip().removesuffix("%"), (0, 100 if wish.is_share else 10_000))
        wish.update(goals=wish.goals | {wish.indicator: goal})

    names = {key: outcome_label(key) for key in _USUAL_GOALS}
    indicator = controls.dropdown(
        page, say("Goal"), names, wish.indicator, lambda key: wish.update(indicator=key), "peda-inline"
    )
    goal = controls.field(page, "", enter, "peda-inline peda-number")
    year = controls.dropdown(
        page, say("by the year"), {}, None, lambda year: wish.update(chosen_year=year), "peda-inline"
    )

    def show() -> None:
        goal.description = say("under (%)") if wish.is_share else say("over (kcal)")
        goal.value = format_significant(wish.goals[wish.indicator], 6).replace(current().thousands, "")
        controls.offer(year, {each: str(each) for each in wish.years}, wish.year)

    page.watch(show)
    return controls.box("peda-row", indicator, goal, year)


def _picks(page: "Workshop", wish: _Wish) -> widgets.Widget:
    def tick(key: str) -> widgets.Widget:
        def choose(on: bool) -> None:
            levers = wish.levers | {key} if on else wish.levers - {key}
            if not levers:
                raise InputError(say("Pick at least one lever."))
            wish.update(levers=levers)

        made = controls.checkbox(page, key_label(key), key in wish.levers, choose)
        page.watch(lambda: setattr(made, "value", key in wish.levers))
        return made

    return controls.box("peda-picks", *map(tick, _PICKABLE))


def _answers(page: "Workshop", inquiry: Inquiry) -> widgets.Widget:
    found = inquiry.answer
    if found.together is None:
        return controls.text(say("Try a harder goal or an earlier year, or undo the last change."))

    def apply_button(answer: Answer, name: str, classes: str = "") -> widgets.Widget:
        def apply() -> None:
            # A click may arrive just after a slider has moved.
            if inquiry.answer is found:
                page.change(page.session.scenario.set(answer.changes))

        return controls.button(
            page, say("Apply"), apply, classes, say("Apply to the sliders: {name}", name=name)
        )

    def line(key: str, text: str, *button: widgets.Widget, classes: str = "") -> widgets.Widget:
        words = controls.markup(f"<p>{controls.tag('b', key_label(key))} {controls.tag('span', text)}</p>")
        return controls.box(f"peda-remedy peda-remedy-{key} {classes}", words, *button)

    together = found.together
    even = [line(key, together.move(key)) for key in together.values]
    if together.met:
        how_far = say(
            "Each goes {share} of the way to the furthest value tried for it.",
            share=format_percent(together.effort, 0 if together.effort >= 0.01 else 2),
        )
        even += [controls.text(how_far, classes="peda-hint")]
        even += [apply_button(together, say("An even effort"), "peda-primary peda-apply-even")]
    else:
        even.append(
            controls.text(
                say("This is not enough. Pick more levers, or a later year."), classes="peda-caution"
            )
        )
    alone = [
        line(key, answer.text, apply_button(answer, key_label(key)))
        if answer.met
        else line(key, answer.text, classes="peda-short")
        for key, answer in found.alone.items()
    ]
    return controls.box(
        "peda-cards peda-remedies",
        controls.card(say("An even effort"), *even),
        controls.card(say("Each lever alone"), *alone),
    )
