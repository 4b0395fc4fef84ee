"""How it works: the vicious circle, who gets the food, and what rain does."""

from collections.abc import Callable

import ipywidgets as widgets

from peda.charts import mechanisms as charts
from peda.charts.kinds import LineChart
from peda.language import phrase, say
from peda.projection.result import Result
from peda.rounding import figure
from peda.sentences import same_rations
from peda.ui.kit import controls
from peda.ui.kit.charts import LineView
from peda.ui.workshop.state import WorkshopState

LITTLE_CHANGE = 0.005

# Clockwise: each stop's indicator and name, and how it leads to the next when it has risen and when it has
# not.
_CIRCLE = (
    (
        "population",
        phrase("Population"),
        phrase("More people crowd the land"),
        phrase("Fewer people crowd the land"),
    ),
    (
        "land",
        phrase("Land"),
        phrase("Better land gives larger harvests"),
        phrase("Worn land gives smaller harvests"),
    ),
    (
        "kcal_per_person",
        phrase("Calories per person"),
        phrase("More food leaves a smaller share hungry"),
        phrase("Less food leaves a larger share hungry"),
    ),
    (
        "st8",
        phrase("Rural, illiterate, hungry"),
        phrase("More of them wear the land, and have large families"),
        phrase("Fewer of them wear the land, and have large families"),
    ),
)


def _circle(result: Result, year: int) -> str:
    stops, turning = [], []
    for key, label, risen, fallen in _CIRCLE:
        values = result.series(key)
        change = values[result.position(year)] / values[0] - 1 if values[0] else 0
        link = phrase("Little change") if abs(change) < LITTLE_CHANGE else risen if change > 0 else fallen
        turning.append(link == (risen if key in ("population", "st8") else fallen))
        before = say("{value} in {year}", value=figure(key, values[0]), year=result.years[0])
        now = controls.tag("b", figure(key, values[result.position(year)]))
        stop = controls.tag("span", say(label)) + now + controls.tag("small", before)
        stops.append(f'<div class="peda-stop">{stop}</div>')
        stops.append(controls.tag("div", say(link), "peda-arrow"))
    heading = phrase("The vicious circle in {year}") if all(turning) else phrase("The circle in {year}")
    title = controls.tag("h3", say(heading, year=year))
    return f'{title}<div class="peda-circle">{"".join(stops)}</div>'


def mechanisms(page: WorkshopState, year_picker: widgets.Widget) -> widgets.Widget:
    """Four explanations, for the scenario and year on screen."""
    session = page.session
    circle = controls.live(page, lambda: _circle(session.result, page.year), "peda-card")

    def card(describe: Callable[[Result, int], LineChart]) -> widgets.Widget:
        view = LineView()
        page.adopt(view, lambda: view.show(describe(session.result, page.year), session.frame))
        return view.widget

    alike = controls.live(page, lambda: controls.tag("p", same_rations(session.result), "peda-hint"))
    cards = map(card, (charts.water_curve, charts.lorenz_curves, charts.rations))
    return controls.column(year_picker, controls.box("peda-cards", circle, *cards), alike)
