"""Single quantities, against values worked out apart from the code that gives them."""

from dataclasses import replace

import numpy as np
import pytest

import peda
from peda.model.distribution import IncomeDistribution
from peda.model.land import next_land
from peda.prepare.build import prepare


def test_the_income_gap_is_the_mean_shortfall():
    curve = np.tile(np.repeat([0.5, 0.8, 1.0, 1.7], 25), (2, 1))
    sharing = IncomeDistribution(np.ones((1, 1)), np.array([1800.0]), curve)
    # At 2,000 kcal a quarter lack 800 and a quarter 200. At 3,000 a quarter lack 300.
    assert sharing.shortfall(np.array([[[2000.0, 3000.0]]])).ravel() == pytest.approx([250, 75])


def test_only_literate_groups_have_literate_years(ethiopia):
    result = peda.project(ethiopia, end=2026)
    for number in range(1, 9):
        literate, whole = (result.series(key, f"st{number}")[0] for key in ("literate_life_expectancy", "e0"))
        # All but the years of childhood, of which a newborn lives 12 to 15.
        assert 12 < whole - literate < 15 if number in (1, 2, 5, 6) else literate == 0


def test_a_tiny_group_of_poor_counts_against_a_hundredth_of_the_people(ethiopia):
    fed = prepare(replace(ethiopia.figures, food_produced=4200.0, bundled=False))
    result = peda.project(fed, "constant-rates", 2026)
    poor = result.series("st8")[0] / result.series("population")[0]
    assert 1e-4 < poor < 0.008
    assert result.series("land")[1] == pytest.approx(
        1 + 0.0175 * 0.5 - 0.02 / 1.5 * (poor / 0.01) / 5, rel=1e-9
    )


def test_land_never_falls_below_nothing():
    constants = {"land_limit": 1.5, "land_recovery": 0, "land_degradation": 0.5, "land_eta": 0.1}
    assert next_land(np.array([1.0]), np.array([10.0]), np.array([10.0]), constants) == 0
