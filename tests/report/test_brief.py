"""The brief's charts, before they are drawn."""

import peda
from peda.report.content import brief


def test_the_hunger_curve_fills_its_axis_and_the_difference_has_the_band(monkeypatch):
    drawn = []
    monkeypatch.setattr(brief, "charts", lambda row, height: drawn.extend(row))
    brief.hunger_curve(peda.uncertainty(peda.load_country("MLI"), "family-planning", runs=20))
    level, difference = drawn
    assert (level.y_axis.high, level.bands) == (3e6, ())  # the baseline ends at 2.6 million
    assert difference.y_axis.low <= difference.bands[0].low.min() < 0
