"""The panel "What would it take?": a goal, the levers that share the effort, and answers to apply."""

from typing import Any

import ipywidgets as widgets

from peda.analysis.goal import Answer
from peda.analysis.outcomes import outcome_label
from peda.analysis.target import target
from peda.errors import InputError
from peda.language import current, format_percent, format_significant, say
from peda.scenarios.changes import read_number
from peda.scenarios.indicators import INDICATORS
from peda.scenarios.levers import SHARE
from peda.sentences import key_label
from peda.ui.kit import controls
from peda.ui.workshop.inquiry import Inquiry, kept, notes
from peda.ui.workshop.state import WorkshopState
from peda.ui.workshop.view import GOALS, PICKABLE_LEVERS, with_pair


def _is_share(page: WorkshopState) -> bool:
    return INDICATORS[page.questions.aim].unit == SHARE


def _years(page: WorkshopState) -> tuple[int, list[int]]:
    """The goal's year, and those that it could be."""
    years, asked = page.session.result.years[1:].tolist(), page.questions.goal_year
    return asked if asked in years else years[-1], years


def target_panel(page: WorkshopState) -> widgets.Widget:
    """The goal's fields over the answers."""

    def options() -> dict[str, Any]:
        asked = page.questions
        goal = asked.goal / (100 if _is_share(page) else 1)
        return {"indicator": asked.aim, "goal": goal, "year": _years(page)[0], "levers": asked.levers}

    inquiry = kept(page, "target", lambda: Inquiry(page, target, options))

    def details() -> widgets.Widget:
        answers = controls.changing(page, lambda: inquiry.answer, lambda: _answers(page, inquiry))
        return controls.column(answers, notes(page, lambda: inquiry.answer.notes))

    picks = controls.fold(
        page, say("Pick the levers that share the effort"), lambda: _picks(page), page.unfolded, "picks"
    )
    return controls.column(_goal_fields(page), picks, inquiry.panel(details))


def _goal_fields(page: WorkshopState) -> widgets.Widget:
    def enter(text: str) -> None:
        aim = page.questions.aim
        goal = read_number(say("Goal"), text.strip().removesuffix("%"), (0, GOALS[aim][1]))
        page.ask(goals=with_pair(page.questions.goals, aim, goal))

    names = {key: outcome_label(key) for key in GOALS}
    indicator = controls.dropdown(
        page, say("Goal"), names, page.questions.aim, lambda key: page.ask(aim=key), "peda-inline"
    )
    goal = controls.field(page, "", enter, "peda-inline peda-number")
    year = controls.dropdown(
        page, say("by the year"), {}, None, lambda year: page.ask(goal_year=year), "peda-inline"
    )

    def show() -> None:
        goal.description = say("under (%)") if _is_share(page) else say("over (kcal)")
        goal.value = format_significant(page.questions.goal, 6).replace(current().thousands, "")
        chosen, years = _years(page)
        controls.offer(year, {each: str(each) for each in years}, chosen)

    page.watch(show)
    return controls.box("peda-row", indicator, goal, year)


def _picks(page: WorkshopState) -> widgets.Widget:
    def tick(key: str) -> widgets.Widget:
        def choose(on: bool) -> None:
            levers = tuple(other for other in page.questions.levers if other != key) + (key,) * on
            if not levers:
                raise InputError(say("Pick at least one lever."))
            page.ask(levers=levers)

        made = controls.checkbox(page, key_label(key), key in page.questions.levers, choose)
        page.watch(lambda: setattr(made, "value", key in page.questions.levers))
        return made

    return controls.box("peda-picks", *map(tick, PICKABLE_LEVERS))


def _answers(page: WorkshopState, inquiry: Inquiry) -> widgets.Widget:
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
        even += [controls.hint(how_far)]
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
