"""Which summary figures a country still lacks."""

from dataclasses import replace

import numpy as np


def test_one_blank_makes_its_input_missing(ethiopia):
    figures = ethiopia.figures
    e0 = figures.e0.copy()
    e0.flat[0] = np.nan
    assert figures.missing == []
    assert replace(figures, e0=e0, food_imported=np.nan).missing == ["e0", "food_supply"]
