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

# Clockwise: each stop's indicator and name, and how it leads to the next.
_CIRCLE = (
    ("population", phrase("Population"), phrase("More people crowd the land")),
    ("land", phrase("Land"), phrase("Worn land gives smaller harvests")),
    ("kcal_per_person", phrase("Calories per person"), phrase("Less food leaves more people hungry")),
    ("st8", phrase("Rural, illiterate, hungry"), phrase("They wear the land, and have more children")),
)


def _circle(result: Result, year: int) -> str:
    stops = []
    for key, label, link in _CIRCLE:
        values = result.series(key)
        before = say("{value} in {year}", value=figure(key, values[0]), year=result.years[0])
        now = controls.tag("b", figure(key, values[result.position(year)]))
        stop = controls.tag("span", say(label)) + now + controls.tag("small", before)
        stops.append(f'<div class="peda-stop">{stop}</div>')
        stops.append(controls.tag("div", say(link), "peda-arrow"))
    title = controls.tag("h3", say("The vicious circle in {year}", year=year))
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
