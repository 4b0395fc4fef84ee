"""Our World3 sector against four runs of the complete pyworld3 1.1."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from peda.studies import load_study, run_study
from peda.studies.world3 import model as world3

COLUMNS = {
    "time": "year",
    "pop": "population",
    "le": "life_expectancy",
    "ple": "perceived_life_expectancy",
    "cmple": "compensation",
    "dcfs": "desired_family_size",
    "dtf": "desired_tfr",
    "mtf": "maximum_tfr",
    "nfc": "need_for_control",
    "fsafc": "control_share",
    "fcapc": "control_spending",
    "fcfpc": "control_facilities",
    "fce": "control_effectiveness",
    "tf": "tfr",
    "cbr": "birth_rate",
    "cdr": "death_rate",
    "p1": "aged_0_14",
    "p2": "aged_15_44",
    "p3": "aged_45_64",
    "p4": "aged_65_plus",
}
DRIVERS = {"iopc": "income", "sopc": "services", "fpc": "food", "ppolx": "pollution"}
RUNS = load_study("world3").runs


def reference(run):
    table = pd.read_csv(Path(__file__).parents[1] / f"samples/studies/world3_{run}.csv.gz")
    assert table.isna().sum().sum() == 1  # the birth rate of 1900
    return table


def assert_matches(ours, theirs, columns):
    for symbol, name in columns.items():
        known = theirs[symbol].notna().to_numpy()
        np.testing.assert_allclose(
            np.asarray(ours[name])[known], theirs[symbol][known], rtol=1e-8, err_msg=name
        )


@pytest.mark.parametrize("run", RUNS)
def test_every_step_matches_on_the_reference_drivers(run):
    theirs = reference(run)
    ours = world3.simulate(world3.Constants(**RUNS[run].values), theirs[list(DRIVERS)].to_numpy().T)
    assert_matches(ours, theirs, COLUMNS)


@pytest.mark.parametrize("run", RUNS)
def test_each_run_of_the_study_takes_its_own_drivers(run):
    assert_matches(run_study("world3", run).indicators, reference(run)[::2], COLUMNS | DRIVERS)


def test_a_finer_step_changes_little(monkeypatch):
    theirs = reference("standard")
    monkeypatch.setattr(world3, "STEP", 1 / 16)
    drivers = np.array([np.interp(world3.times(), theirs["time"], theirs[symbol]) for symbol in DRIVERS])
    ours = world3.simulate(world3.Constants(), drivers)
    np.testing.assert_allclose(ours["population"][::8], theirs["pop"], rtol=0.015)


def test_switching_a_step_earlier_as_dynamo_does_changes_little(monkeypatch):
    theirs = reference("two-children")
    monkeypatch.setattr(world3, "MODERN_MEDICINE_YEAR", 1939.9)
    ours = world3.simulate(world3.Constants(two_children_year=1974.9), theirs[list(DRIVERS)].to_numpy().T)
    assert 0.001 < np.abs(ours["population"] / theirs["pop"] - 1).max() < 0.01


@pytest.mark.parametrize("delay", ["perception_delay", "norm_delay", "services_delay"])
def test_each_delay_holds_fertility_up(delay):
    short, long = (run_study("world3", **{delay: years}).at("tfr", 1990) for years in (10, 30))
    assert short < long


def test_extra_growth_compounds_from_1975():
    result = run_study("world3", food_growth="1%")
    ratios = [result.at("food", year) / result.baseline.at("food", year) for year in (1950, 1975, 1985)]
    assert ratios == pytest.approx([1, 1, 1.01**10])


def test_the_words():
    result = run_study("world3")
    assert "4.4 children: 3.0 wanted, 0.8 in case some die, and 0.6 unplanned" in result.answer
    assert "7.1 billion in 2027" in result.answer
    assert "0.0 unplanned" in run_study("world3", "perfect-control").answer
    assert "do not respond to population" in result.cautions[-1]
    assert "too few deaths" in run_study("world3", food_growth=-0.01).cautions[0]
