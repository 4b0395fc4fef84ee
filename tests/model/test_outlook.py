"""The rule for calories per person, its fit and its band."""

import numpy as np
import pytest

from peda.model.outlook import Outlook, fit

RULE = Outlook(drift=0.004, catch_up=0.03, spread=0.04, mean_kcal=2500)


def test_a_poorly_fed_country_drifts_up_and_catches_up():
    # exp(20 x 0.004) x (2500 / 2000)^(1 - 0.97^20)
    assert RULE.supply(2000, 21)[[0, 20]] == pytest.approx([2000, 2398.7], abs=0.1)


def test_supply_never_falls_stops_at_a_full_diet_and_levels_off():
    assert np.diff(RULE.supply(np.array([1500, 3000, 3490, 3800]), 76)).min() >= 0
    assert Outlook(0.03, 0, 0, 2500).supply(3000, 76).max() == 3500
    steps = np.diff(np.log(RULE.supply(2500, 77)))
    assert steps[[24, 49, 74]] == pytest.approx([0.004, 0.002, 0])


def test_the_margin_holds_8_paths_in_10():
    errors = np.array(
        [RULE.errors(scores) for scores in np.random.default_rng(0).standard_normal((4000, 21))]
    )
    assert not errors[:, 0].any()
    assert (np.abs(errors) <= RULE.margin(21)).mean(axis=0)[[1, 5, 20]] == pytest.approx(0.8, abs=0.02)


def test_the_fit_finds_the_rule_that_made_a_history():
    random, logs = np.random.default_rng(0), np.log(np.linspace(1500, 2200, 600))[:, None]
    for _ in range(59):
        last = logs[:, -1]
        logs = np.column_stack(
            [logs, last + 0.006 + 0.02 * (last.mean() - last) + random.normal(0, 0.01, 600)]
        )
    found = fit(np.exp(logs))
    assert (found.drift, found.catch_up, found.spread) == pytest.approx((0.006, 0.02, 0.01), rel=0.15)
