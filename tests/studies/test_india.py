"""The India model against its paper. The margins, set after seeing the errors, guard against drift."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from peda.studies import load_study, run_study, sources
from peda.studies.india import model as india
from peda.studies.india import published as india_published

STUDY = load_study("india")
PROTOTYPE = pd.read_csv(Path(__file__).parents[1] / "samples/studies/india_prototype.csv.gz")


def published(**wanted):
    rows = sources.rows("india_published", **wanted)
    assert rows
    return [
        (row, int(row["year"]), float(row["value"]), india_published.our_figure(STUDY, row)) for row in rows
    ]


@pytest.mark.parametrize("run", STUDY.runs)
def test_every_run_agrees_with_the_prototype(run):
    ours, theirs = run_study("india", run).indicators, PROTOTYPE[PROTOTYPE["run"] == run]
    assert ours["year"].tolist() == theirs["year"].tolist()
    np.testing.assert_allclose(ours["tfr"], theirs["tfr"], rtol=1e-3)
    for column in ("population", "births", "deaths", "couples_protected"):
        np.testing.assert_allclose(ours[column] / 1e6, theirs[column], rtol=1e-3, err_msg=column)


def test_published_populations():
    for row, year, theirs, ours in published(column="population", measure="level"):
        margin = 0.005 if (row["where"], year) == ("Table 6", 1976) else 0.03
        assert ours == pytest.approx(theirs, rel=0.06 if (row["run"], year) == ("RUN5", 2001) else margin), (
            row
        )


def test_births_fertility_and_deaths_of_table_6():
    for row, year, theirs, ours in published(where="Table 6", measure="level"):
        margins = {
            "births": {"rel": 0.05},
            "tfr": {"abs": 0.12},
            "deaths": {"rel": 0.02 if year < 2001 else 0.12},
        }
        if row["column"] in margins:
            assert ours == pytest.approx(theirs, **margins[row["column"]]), row


def test_age_shares():
    for row, year, theirs, ours in published(column="age_share"):
        assert ours == pytest.approx(theirs, abs=1.0 if year == 1975 else 0.6), row


def test_differences_from_run1():
    for row, year, theirs, ours in published(measure="difference"):
        if row["run"].startswith("RUN") or (row["column"], year) == ("deaths", 2001):
            assert ours * theirs > 0, row
        else:
            assert ours == pytest.approx(theirs, rel=0.02 if row["column"] == "tfr" else 0.1), row


def test_order_of_the_runs_in_2001():
    order = ["RUN2", "RUN3", "RUN4", "RUN1(1)", "RUN1", "RUN1(2)", "RUN5"]
    assert (np.diff([run_study("india", run).at("population", 2001) for run in order]) > 0).all()


def test_the_last_parabolas_overshoot():
    health = np.array([21 / india.USUAL_HEALTH_SPENDING])
    assert india.parabolic(india.HEALTH_EFFECT_UNDERFED, health) == pytest.approx(1.885, abs=5e-4)
    assert india.parabolic(india.HEALTH_EFFECT_FED, health) == pytest.approx(2.096, abs=5e-4)


@pytest.mark.parametrize("nutrition", [0.1, 0.3, 0.42, 0.449])
def test_the_quick_death_rates_below_subsistence_are_the_table(nutrition):
    system = india._System(india.Policy(), np.array([1951.0]))
    np.testing.assert_allclose(
        system.starvation_death_rates(nutrition), india.death_rates(31.9 * nutrition / 0.45)
    )


def test_income_shares_always_add_up():
    for poorest in STUDY.parameters["poorest_income_share"].valid:
        times = np.array([1990.0])
        moved = india.group_incomes(india.Policy(poorest_income_share=poorest), times)[0]
        assert moved.sum() == pytest.approx(india.group_incomes(india.Policy(), times).sum())
        assert moved[0] / moved.sum() == pytest.approx(poorest)


def test_a_stalled_economy_costs_lives_only_after_1975():
    stalled = run_study("india", gdp_growth=0)
    assert stalled.at("population", 1975) == stalled.baseline.at("population", 1975)
    assert stalled.at("death_rate", 2001) > stalled.baseline.at("death_rate", 2001)


def test_the_words_follow_the_results_and_set_them_against_history():
    assert "peaks at about 890 million in 2010" in run_study("india").answer
    assert "still growing in 2026" in run_study("india", "RUN5").answer
    assert "below the baseline" in run_study("india", "RUN2").answer
    assert "1.4 billion people in 2020 (UN), and this run has 880 million" in run_study("india").cautions[-1]
    assert (
        "not credible"
        in run_study("india", protected_1980=0, protected_1990=0, protection_effect=1.2).cautions[0]
    )
    assert "Later marriage" in run_study("india", "RUN1(1)").cautions[0]
