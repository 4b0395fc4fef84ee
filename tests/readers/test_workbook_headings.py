"""A workbook's cells mean what their headings say, and doubtful ones are named."""

import numpy as np
import pytest

import peda
from peda.cli import main
from peda.prepare import bundled
from tests.readers.test_census_files import CENSUS, total, warnings
from tests.readers.test_population_file import CLEAN, notes
from tests.readers.test_workbook import problems, read
from tests.readers.workbooks import block, manual_ethiopia, typed

MALI = bundled.figures("MLI")


def sample(name):
    return peda.load_country(CENSUS / f"{name}.xlsx")


def test_the_samples_figures():
    assert total(sample("footnote-thousand").figures) == pytest.approx(2_915_000)
    assert total(sample("mopti-reference").figures) == pytest.approx(2_917_282)  # the same, not rounded
    assert sample("deaths-women-first").figures.e0 == pytest.approx([62.4, 59.5], abs=0.05)
    assert sample("migrants-thousands").figures.trends.net_migration[0] == pytest.approx(-53_900)


@pytest.mark.parametrize(
    ("name", "status", "message"),
    [
        ("imports-as-percent", 0, "Of which imported 587.5 587.5"),
        ("formula-without-value", 2, "Figures!B15 (Children per woman): This formula has no saved result"),
        ("births-changed-tfr-left", 0, "7.1 children per woman, which disagrees with the TFR of 5.46"),
        ("deaths-qx", 0, "look like probabilities of dying"),
        ("deaths-fall-at-old-ages", 0, "fall at ages 80-84, 85-89"),
    ],
)
def test_what_check_says_of_the_samples(name, status, message, capsys):
    assert main(["check", str(CENSUS / f"{name}.xlsx")]) == status
    assert message in " ".join(" ".join(capsys.readouterr()).split())


@pytest.mark.parametrize("name", ["deaths-zero", "deaths-above-1"])
def test_real_rates_give_a_result(name):
    country = sample(name)
    result = peda.project(country)
    assert np.isfinite(result.people).all() and result.series("e0_male")[0] == pytest.approx(57.5)
    assert "Deaths" not in warnings(country.figures)


def test_rates_per_thousand_and_columns_in_another_order():
    trends = MALI.trends
    moved = zip(
        trends.net_migration / 1e6, trends.e0[:, 0], trends.years, trends.e0[:, 1], trends.tfr, strict=True
    )
    headings = ["Solde migratoire (millions)", "e0 femmes", "Année", "e0 hommes", "ISF"]
    figures = read(
        typed(
            "MLI",
            Deaths={"B3": "Mulheres (‰)", "C3": "Homens (‰)"} | block(1000 * MALI.death_rates.values.T, "BC"),
            Births={"A1": "Births per 1,000 women"} | block(1000 * MALI.birth_rates.values[:, None], "B"),
            Trends=dict(zip(["A3", "B3", "C3", "D3", "E3"], headings, strict=True)) | block(moved, "ABCDE"),
        )
    )
    np.testing.assert_allclose(figures.death_rates.values, MALI.death_rates.values)
    np.testing.assert_allclose(figures.birth_rates.values, MALI.birth_rates.values)
    for name in ("years", "tfr", "e0", "net_migration"):
        np.testing.assert_allclose(getattr(figures.trends, name), getattr(trends, name))
    assert not warnings(figures)


def test_labels_that_were_swapped_or_are_not_understood():
    assert read(typed("MLI", Figures={"A12": "Men", "A13": "Women"})).e0.tolist() == MALI.e0[::-1].tolist()
    assert "taken as: Age; Men; Women" in warnings(
        read(typed("MLI", Deaths={"B3": "Wanaume", "C3": "Wanawake"}))
    )


@pytest.mark.parametrize(
    ("fields", "cells", "message"),
    [
        ({"losses": "=1/5"}, {}, "no saved result"),
        ({}, {"Population": {"C7": "=2*3"}}, "Population!C7: This formula"),
        ({}, {"Trends": {"E5": "=E4"}}, "Trends!E5: This formula"),
        ({}, {"Trends": {"E3": "Net migration per 1,000"}}, "not a rate"),
        ({"tfr": "5%"}, {}, "not a percentage"),
    ],
)
def test_cells_that_would_lose_their_meaning(fields, cells, message):
    assert message in problems(typed("MLI", fields, **cells))


def test_a_renamed_place_is_still_asked_about_its_unit():
    def district(factor, code):
        cells = block([(factor * men, factor * women) for _, men, women in CLEAN], "FG")
        return manual_ethiopia({"name": "Mopti", "code": code, "urban_share": 20}, Population=cells)

    for code in ("MLI", None):
        assert "Are the figures thousands?" in warnings(read(district(0.000025, code)))
        assert "Check the unit" in problems(district(25, code))
        assert "thousands" not in notes(read(district(0.025, code)))


def test_only_a_users_own_figure_overrules_the_calibrated_rules():
    old = sample("mopti-reference").figures
    assert "min_kcal" not in old.settings and old.trends.kcal_growth is None
    own = read(typed("MLI", {"min_kcal": 1760, "kcal_growth": 0, "pass_through": "100%", "rules": "manual"}))
    assert own.settings.items() >= {"min_kcal": 1760, "pass_through": 1, "rules": "manual"}.items()
    assert own.trends.kcal_growth == 0 and own.sources["min_kcal"].text == "Your workbook"
