"""The Explore tab: the curve, the pyramid, the small charts, and whatever else the visitor charts."""

from collections.abc import Sequence

import ipywidgets as widgets

from peda.charts import results as charts
from peda.errors import InputError
from peda.language import phrase, say
from peda.scenarios.indicators import GROUP_LABELS, INDICATORS, SEX_LABELS
from peda.ui.kit import controls
from peda.ui.kit.charts import LineView, PyramidView
from peda.ui.kit.sliders import YearPicker
from peda.ui.workshop.plan_bar import plan_bar
from peda.ui.workshop.state import WorkshopState
from peda.ui.workshop.tabs import plan
from peda.ui.workshop.tabs.mechanisms import mechanisms
from peda.ui.workshop.view import DRAWN_GOAL, MOST_CHARTS


def curve(
    page: WorkshopState,
    key: str | None = None,
    group: str | None = None,
    sex: str | None = None,
    *extras: widgets.Widget,
    small: bool = False,
) -> widgets.Widget:
    """A chart on `page` of the indicator `key` against the baseline; without a key, of who lacks food.

    `group` (st1 to st8) and `sex` (female or male) narrow it. `extras` go in its corner, and a `small`
    one has a shorter legend.
    """
    if key is None:
        options = {
            "food_insecure": say(phrase("People", "switch")),
            "food_insecure_share": say(phrase("Percent", "switch")),
        }
        extras += (
            controls.toggles(page, options, lambda: page.view.measure, lambda key: page.look(measure=key)),
        )
    view, session = LineView("peda-small" * small if key else "peda-hunger", extras), page.session

    def show() -> None:
        shown = key or page.view.measure
        goal = None if key else dict(page.questions.goals).get(DRAWN_GOAL)
        chart = charts.against_baseline(
            shown,
            session.result,
            session.baseline,
            group=group,
            sex=sex,
            bands=session.bands,
            small=small,
            year=page.year,
            goal=goal and goal / 100,
        )
        view.explanation = say(INDICATORS[shown].help)
        view.show(chart, (session.frame, shown))

    page.adopt(view, show)
    return page.framed(view.widget)


def beside_curve(page: WorkshopState, content: widgets.Widget) -> widgets.Widget:
    """`content` with the main curve, which stays in view while it scrolls: beside it, or above on a phone."""
    return controls.box("peda-with-curve", curve(page), content)


def stacking_picker(page: WorkshopState) -> widgets.Dropdown:
    """Chooses how pyramids are stacked."""
    options = {key: say(label) for key, (label, _) in charts.STACKINGS.items()}
    label = say("Colour the pyramid")
    return controls.picker(
        page, label, options, lambda: page.view.stacking, lambda key: page.look(stacking=key)
    )


def year_picker(page: WorkshopState) -> widgets.Widget:
    """Chooses the year that pyramids and mechanisms show."""
    years = YearPicker(page, page.look_at_year)
    page.watch(lambda: years.show(page.year, *page.session.result.years[[0, -1]].tolist()))
    return years.widget


def pyramid(page: WorkshopState) -> widgets.Widget:
    """A chart on `page` of the population by age and sex, which plays through the years."""
    view, session = PyramidView(extras=[stacking_picker(page)]), page.session
    view.widget.children += (year_picker(page),)

    def show() -> None:
        view.show(
            charts.pyramid(session.result, page.year, page.view.stacking, session.baseline), session.frame
        )

    page.adopt(view, show)
    return page.framed(view.widget)


def _chosen_charts(page: WorkshopState) -> widgets.Widget:
    """Any indicator, for the country or one group and sex."""

    def narrow(key: str) -> None:
        for picker, allowed in ((group, "group" in INDICATORS[key].by), (sex, "sex" in INDICATORS[key].by)):
            picker.disabled = not allowed
            picker.value = picker.value if allowed else ""

    def add() -> None:
        if len(page.view.charts) >= MOST_CHARTS:
            raise InputError(say("At most {most} charts can be added. Remove one first.", most=MOST_CHARTS))
        page.look(charts=tuple(dict.fromkeys([*page.view.charts, (indicator.value, group.value, sex.value)])))

    def card(chosen: tuple[str, str, str]) -> widgets.Widget:
        def remove() -> None:
            page.look(charts=tuple(other for other in page.view.charts if other != chosen))

        close = controls.button(page, "✕", remove, "peda-icon", say("Remove this chart"))
        return curve(page, chosen[0], chosen[1] or None, chosen[2] or None, close)

    def picker(label: str, labels: dict[str, str], whole: str) -> widgets.Dropdown:
        options = {"": whole} | {key: say(text) for key, text in labels.items()}
        return controls.dropdown(page, label, options, "", lambda _: None)

    names = {key: say(one.label) for key, one in INDICATORS.items() if key not in GROUP_LABELS}
    indicator = controls.dropdown(page, say("Indicator"), names, "population", narrow)
    group = picker(say("Group"), GROUP_LABELS, say("Whole country"))
    sex = picker(say("Sex"), SEX_LABELS, say("Both sexes"))
    row = controls.box(
        "peda-row", indicator, group, sex, controls.button(page, say("Add chart"), add, "peda-primary")
    )
    cards = controls.each(page, lambda: dict.fromkeys(page.view.charts), card, "peda-cards")
    return controls.column(row, cards)


def explore_tab(
    page: WorkshopState, *small: str | widgets.Widget, main: Sequence[widgets.Widget] = ()
) -> widgets.Widget:
    """The first screen of `page`, and below it more to open.

    `main` are the large charts, by default hunger and the pyramid. `small` are charts, or indicators' keys.
    """
    below = [curve(page, each, small=True) if isinstance(each, str) else each for each in small]
    more = {
        "meaning": (say("What this plan means"), lambda: plan.meaning(page)),
        "goal": (say("Goal"), lambda: plan.goal_field(page)),
        "official": (say("Our official figure is different"), lambda: plan.official_field(page)),
        "mechanisms": (say("How it works"), lambda: mechanisms(page, year_picker(page))),
        "charts": (say("Chart any indicator"), lambda: _chosen_charts(page)),
    }
    if page.view.charts and not page.unfolded & more.keys():
        page.unfolded.add("charts")
    return controls.box(
        "peda-column peda-explore",
        controls.box(
            "peda-first-screen",
            controls.box("peda-main-charts", *(main or (curve(page), pyramid(page)))),
            controls.box("peda-small-charts", *below),
        ),
        plan_bar(page),
        controls.folds(page, more, page.unfolded),
    )
