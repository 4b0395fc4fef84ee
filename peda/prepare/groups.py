"""Splitting a population into the eight groups, and giving each its own rates (manual, 5.3 to 5.5)."""

import numpy as np

from peda.model import national, population
from peda.model.axes import ADULT_AGE, AGES, RURAL, URBAN, Array
from peda.model.life_table import MortalityPattern
from peda.prepare.graduation import solve_rising
from peda.projection.figures import Differences
from peda.scenarios.levers import LEVERS

MOST_URBAN_MIGRATION = 0.7


def logistic(log_odds: Array) -> Array:
    """The share that has these log odds."""
    return 1 / (1 + np.exp(-log_odds))


def split_by_literacy(people: Array, literacy: Array, differences: Differences) -> tuple[Array, Array]:
    """People [residence, literacy, sex, age] and schooling [residence, sex], from [residence, sex, age].

    Adults' log odds of literacy fall evenly with age, from the level that gives the adult rate.
    Children are on their way to the literacy of today's 15-year-olds.
    """
    is_national = literacy.ndim == 1
    urban_lead = np.log([differences.literacy_urban_odds if is_national else 1, 1])[:, None, None]
    offsets = urban_lead - differences.literacy_age_slope * np.maximum(AGES - ADULT_AGE, 0)
    adults = people * (AGES >= ADULT_AGE)
    summed = (0, 2) if is_national else 2  # the axes of residence and age, or of age alone

    def adult_rate(level: Array) -> Array:
        return (adults * logistic(level[..., None] + offsets)).sum(axis=summed) / adults.sum(axis=summed)

    eventual = logistic(solve_rising(adult_rate, literacy, -25, 25)[..., None] + offsets)
    literate = eventual * population.LEARNED_BY_AGE
    return np.stack([people * literate, people * (1 - literate)], axis=1), eventual[..., 0]


def first_guess_e0(observed: Array, differences: Differences) -> Array:
    """e0 [residence, literacy, security, sex]: the observed value times the multipliers (Figure 5-3)."""
    by_residence = observed if observed.ndim == 2 else np.outer([differences.e0_urban, 1], observed)
    by_literacy = [differences.e0_literate, differences.e0_illiterate]
    by_security = [differences.e0_secure, differences.e0_insecure]
    return np.einsum("rs,l,f->rlfs", by_residence, by_literacy, by_security)


def first_guess_tfr(observed: Array, differences: Differences) -> Array:
    """TFR [residence, literacy, security]: the observed value times the multipliers (Figure 5-6).

    Food security changes fertility only in the countryside.
    """
    by_residence = observed if observed.ndim == 1 else observed * np.array([differences.tfr_urban, 1])
    by_literacy = [differences.tfr_literate, differences.tfr_illiterate]
    by_security = [[1, 1], [differences.tfr_rural_secure, differences.tfr_rural_insecure]]
    return np.einsum("r,l,rf->rlf", by_residence, np.array(by_literacy), np.array(by_security))


def _residence_slices(by_residence: bool) -> list[slice]:
    """Towns and countryside as separate slices of the residence axis, or the nation as one."""
    return [slice(URBAN, URBAN + 1), slice(RURAL, RURAL + 1)] if by_residence else [slice(None)]


def scale_e0(guess: Array, groups: Array, mortality: MortalityPattern, observed: Array) -> Array:
    """The guess, scaled for each sex (and residence, if given) until summed deaths give the observed e0."""
    e0 = guess.copy()
    limits = LEVERS["e0"].group_valid or LEVERS["e0"].valid
    for part, wanted in zip(_residence_slices(observed.ndim == 2), observed.reshape(-1, 2), strict=True):
        factor = np.ones(2)
        for _ in range(60):
            e0[part] = np.clip(guess[part] * factor, *limits)
            reached = national.person_years(groups[part], mortality.tables(e0[part]).death_rates()).sum(
                axis=-1
            )
            if np.abs(reached - wanted).max() < 1e-9:
                break
            factor *= wanted / reached
    return e0


def scale_tfr(guess: Array, groups: Array, pattern: Array, observed: Array) -> Array:
    """The guess, scaled (for each residence, if given) so that summed births give the observed TFR."""
    tfr = guess.copy()
    for part, wanted in zip(_residence_slices(observed.ndim == 1), observed.reshape(-1), strict=True):
        tfr[part] *= wanted / national.total_fertility(groups[part], guess[part], pattern[part])
    return tfr


def urban_migration_for(people: Array, natural_increase: Array, urban_growth: float) -> float:
    """The lifetime share moving to town at which the urban share grows by `urban_growth` a year.

    `natural_increase` is births less deaths [residence]. Movers supply what that does not.
    """
    residents = people.sum(axis=(1, 2, 3))
    national_growth = natural_increase.sum() / residents.sum()
    movers = residents[URBAN] * (national_growth + urban_growth) - natural_increase[URBAN]
    hazard = max(movers, 0) / (people[RURAL].sum(axis=(0, 1)) @ population.MIGRATION_SCHEDULE)
    return float(min(-np.expm1(-hazard), MOST_URBAN_MIGRATION))
