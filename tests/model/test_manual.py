"""The figures printed in the PEDA Technical Manual (UNECA, 2007)."""

import numpy as np
import pytest

import peda
from peda.model import national
from peda.prepare import groups
from peda.projection.figures import Differences
from peda.resources import DATA


@pytest.fixture(scope="module")
def constant(ethiopia_1995):
    return peda.project(ethiopia_1995, "constant-rates")


@pytest.fixture(scope="module")
def baseline(ethiopia_1995):
    return peda.project(ethiopia_1995, "manual-baseline")


def test_figure_5_2_population(constant):
    assert constant.series("population")[0] == pytest.approx(54_649_154, abs=1e-3)
    by_residence_and_sex = constant.people[0].reshape(2, 4, 2, -1).sum(axis=(1, 3))
    np.testing.assert_allclose(by_residence_and_sex, [[3_924_075, 3_662_625], [23_226_459, 23_835_995]])


def test_section_5_2_hunger(constant):
    assert constant.series("kcal_per_person")[0] == pytest.approx(1830)
    assert constant.series("food_insecure_share_rural")[0] == pytest.approx(0.53, abs=0.015)
    assert constant.series("food_insecure_share_urban")[0] == pytest.approx(0.67, abs=0.015)


def test_figure_5_3_life_expectancies(ethiopia_1995):
    guess = groups.first_guess_e0(ethiopia_1995.figures.e0, Differences()).reshape(8, 2)
    women = [64.3, 59.4, 57.1, 52.7, 58.6, 54.1, 52.0, 48.0]
    men = [60.5, 55.9, 53.7, 49.6, 56.0, 51.8, 49.7, 46.0]
    np.testing.assert_allclose(guess.T, [women, men], atol=0.05)


def test_figure_5_6_fertility(ethiopia_1995):
    guess = groups.first_guess_tfr(ethiopia_1995.figures.tfr, Differences()).ravel()
    misses = np.abs(guess - [4.08, 4.08, 4.60, 4.60, 6.07, 6.96, 6.84, 7.87])
    assert np.delete(misses, 5).max() < 0.005
    # st6 and st8 share a multiplier, and none gives both 6.96 and 7.87. The one for st8 gives 6.98.
    assert 6.965 / (7.19 * 0.906877) < 7.865 / (7.19 * 1.023256)
    assert misses[5] < 0.02


@pytest.mark.parametrize(("residence", "e0", "tfr"), [(0, [56, 52.7], 4.5), (1, [51, 48.8], 7.19)])
def test_groups_add_up_to_the_observed_rates(ethiopia_1995, constant, residence, e0, tfr):
    part, start, paths = slice(residence, residence + 1), ethiopia_1995.start, constant.assumptions.paths
    people = constant.people[0].reshape(2, 2, 2, 2, -1)[part]
    death_rates = start.mortality.tables(paths["e0"][0][part]).death_rates()
    np.testing.assert_allclose(national.person_years(people, death_rates).sum(axis=-1), e0, atol=1e-6)
    assert national.total_fertility(people, paths["tfr"][0][part], start.fertility[part]) == pytest.approx(
        tfr
    )


def test_national_fertility_is_the_census_figure(constant):
    assert constant.series("tfr")[0] == pytest.approx(6.74, abs=0.01)


FIGURE_4_7 = {
    "losses": [0.15, 0.1485, 0.14702, 0.14554, 0.14409, 0.14265, 0.14122, 0.13981, 0.13841, 0.13703],
    "imports": [1, 1.02, 1.0404, 1.06121, 1.08243, 1.10408, 1.12616, 1.14869, 1.17166, 1.19509],
    "urban_bias": [1] * 10,
    "aids_morbidity": [0.011] * 10,
    "fertiliser": [1, 1.05526, 1.11051, 1.16577, 1.22103, 1.27628, 1.34680, 1.41733, 1.48785, 1.55837],
    "machinery": [1, 1.005, 1.01003, 1.01508, 1.02015, 1.02525, 1.03038, 1.03553, 1.04071, 1.04591],
    "technical_education": [1, 1.015, 1.03023, 1.04568, 1.06136, 1.07728, 1.09344, 1.10984, 1.12649, 1.14339],
    "water": [0.88, 1, 0.84, 0.89, 0.78, 0.77, 0.91, 0.85, 0.88, 1],
    "irrigation": [1, 1.01, 1.0201, 1.03030, 1.04060, 1.05101, 1.06152, 1.07214, 1.08286, 1.09369],
}


@pytest.mark.parametrize("lever", FIGURE_4_7)
def test_figure_4_7_paths(baseline, lever):
    np.testing.assert_allclose(baseline.series(lever)[:10], FIGURE_4_7[lever], atol=5.1e-6)


def test_figure_4_5_ratios(baseline):
    knots = [0, 10, 20, 35]
    tfr, e0 = baseline.series("tfr", "st1")[knots], baseline.series("e0", "st4", "male")[knots]
    np.testing.assert_allclose(
        tfr / tfr[0], np.array([4.28204, 3.56837, 2.85470, 2.28376]) / 4.28204, atol=1e-4
    )
    np.testing.assert_allclose(
        e0 / e0[0], np.array([49.3849, 54.3158, 59.1773, 65.2837]) / 49.3849, atol=1e-4
    )


def test_table_2_4_aids(ethiopia_1995):
    table = np.genfromtxt(DATA / "aids_table.csv", delimiter=",")
    morbidity, e0, published = table[0, 1:], table[1:, 0], table[1:, 1:]
    assert (published[0, 0], published[10, 4], published[-1, -1]) == (38.2, 38.0, 39.2)
    tables = ethiopia_1995.start.mortality.tables(np.tile(e0[:, None, None], 2), morbidity[None, :, None])
    assert np.abs(tables.person_years.sum(axis=-1) - published[..., None]).max() < 1.5


def test_constant_rates_run_into_the_vicious_circle(constant):
    assert constant.series("land")[-1] < 0.5
    assert constant.series("food_insecure_share")[-1] > 0.95
    assert "Nobody survives on that" in constant.notes[0]
