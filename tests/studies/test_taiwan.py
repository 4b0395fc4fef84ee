"""The Taiwan model against its thesis. The margins, set after seeing the errors, guard against drift."""

from copy import deepcopy

import numpy as np
import pytest

from peda import InputError
from peda.studies import load_study, run_study, sources
from peda.studies.taiwan import inputs as taiwan_inputs
from peda.studies.taiwan import model as taiwan
from peda.studies.taiwan import tables, valuation

STUDY = load_study("taiwan")
CUTS = {"normal": 0, "low": 0.13, "very-low": 0.32}


def published(variant, table, **wanted):
    rows = [row for row in sources.rows("taiwan_published", table=table, **wanted) if row["run"] != "actual"]
    assert rows
    return [(row, float(row["value"]), tables.our_figure(STUDY, row, variant)) for row in rows]


@pytest.mark.parametrize(
    ("variant", "table", "column", "margin"),
    [
        ("reconciled", "4.2", None, 0.04),
        ("printed", "4.2", None, 0.1),
        *(("reconciled", table, "gdp", 0.02) for table in ("4.4", "4.5")),
        *(("printed", table, "gdp", 0.04) for table in ("4.4", "4.5")),
        ("reconciled", "4.10", None, 0.11),
        ("reconciled", "4.10", "population", 0.04),
        ("reconciled", "4.10", "labour_force", 0.06),
        ("reconciled", "4.10", "gross_reproduction", 0.06),
        ("printed", "4.10", "population", 0.08),
        ("printed", "4.10", "labour_force", 0.08),
        ("reconciled", "4.16", "births_averted", 0.1),
        ("printed", "4.16", "births_averted", 0.1),
        ("reconciled", "4.16", "total_per_birth", 0.15),
    ],
)
def test_published_tables(variant, table, column, margin):
    for row, theirs, ours in published(variant, table, **({"column": column} if column else {})):
        assert ours == pytest.approx(theirs, rel=margin), row


@pytest.mark.parametrize(
    ("table", "run", "points"),
    [("4.11", "low", 4), ("4.11", "very-low", 9), ("4.13", "low", 6), ("4.13", "very-low", 6)],
)
def test_published_ratios(table, run, points):
    for row, theirs, ours in published("reconciled", table, run=run):
        assert ours == pytest.approx(theirs, abs=points), row


def test_values_of_an_averted_birth_from_10_percent():
    for rate in (10, 15, 20):
        for row, theirs, ours in published("reconciled", "4.17", rate=rate):
            assert ours == pytest.approx(theirs, rel=0.15), row


def test_replacement_years():
    for cut, year in zip(CUTS.values(), (1977, 1972, 1967), strict=True):
        assert valuation.replacement_year("reconciled", cut) == year
        assert abs(valuation.replacement_year("printed", cut) - year) <= 2


def test_the_printed_equations_give_the_pattern_but_not_the_size():
    years = valuation.trend("printed", 0)["year"]
    for cut in (0.13, 0.32):
        lead = valuation.lead("printed", cut)
        assert (lead[(years >= 1970) & (years <= 2000)] > 0).all()
        assert (lead[years >= 2025] < 0).all()
        assert valuation.present_lead("printed", cut, "gdp_per_person", 0.1) > 0
    assert valuation.present_value(valuation.gains("printed").total, 0.2) > 0
    for row, theirs, ours in published("printed", "4.10", column="gdp", year=2075):
        assert 0.33 < 1 - ours / theirs < 0.38, row


def test_one_printed_equation_takes_away_much_of_the_gain():
    inputs = deepcopy(taiwan_inputs.load("reconciled"))
    inputs.economy["G_c_to_1975"] = taiwan_inputs.load("printed").economy["G_c_to_1975"]
    normal, very_low = (taiwan.simulate(inputs, [cut] * 111)["gdp_per_person"] for cut in (0, 0.32))
    assert valuation.lead("reconciled", 0.32).max() == pytest.approx(0.67, abs=0.005)
    assert (very_low / normal - 1).max() == pytest.approx(0.40, abs=0.005)


def test_the_thesis_own_columns_give_its_rms_errors():
    for row in sources.rows("taiwan_published", table="4.1"):
        actual, simulated = (
            tables.published_series("4.2", run, row["column"])[1] for run in ("actual", "normal")
        )
        assert 100 * tables.rms_error(simulated, actual) == pytest.approx(float(row["value"]), abs=0.02), row


def test_present_values_leave_1965_undiscounted():
    assert valuation.present_values(np.array([100.0, 110.0, 121.0]), 0.1) == pytest.approx([100, 200, 300])
    assert valuation.present_value(np.ones(111), 0, 20) == 20


@pytest.mark.parametrize("variant", ["reconciled", "printed"])
def test_each_year_solves_the_production_function(variant):
    run = valuation.trend(variant, 0.13)
    effective = run["capital"][:-4] + np.convolve(run["net_investment"], [0.1, 0.2, 0.4, 0.8], "valid")[1:]
    produced = np.exp(0.3031) * (effective * run["labour_force"][4:]) ** 0.6828
    np.testing.assert_allclose(run["gdp"][4:], produced, rtol=1e-7)


def test_a_year_that_does_not_converge_is_an_error(monkeypatch):
    monkeypatch.setattr(taiwan, "MOST_SWEEPS", 3)
    with pytest.raises(InputError, match="1965 do not converge"):
        taiwan.simulate(taiwan_inputs.load("reconciled"), [0] * 111)


def test_an_economy_that_eats_its_capital_is_an_error():
    inputs = deepcopy(taiwan_inputs.load("printed"))
    inputs.economy["C_N"]["const"] = 200
    with pytest.raises(InputError, match="do not converge"):
        taiwan.simulate(inputs, [0] * 111)


def test_columns_are_in_persons_and_dollars():
    first = run_study("taiwan").indicators.iloc[0]
    assert first["population"] == pytest.approx(12.959e6, rel=0.04)
    assert first["labour_force"] == pytest.approx(4.314e6, rel=0.04)
    assert first["gdp_per_person"] == pytest.approx(1e9 * first["gdp"] / first["population"])


def test_the_answer_never_comes_without_the_other_variant():
    result = run_study("taiwan", "very-low")
    assert "up to 67%" in result.answer and "800,000 NT$" in result.answer
    assert "As printed: up to 24%, and 230,000 NT$" in result.cautions[-1]
    assert "Refitted: 800,000 NT$" in run_study("taiwan", variant="printed").cautions[-1]
    assert "Do not quote" in run_study("taiwan", discount_rate="5%").cautions[0]
    assert "a deeper cut changes nothing" in run_study("taiwan", fertility_cut=0.4).cautions[0]
