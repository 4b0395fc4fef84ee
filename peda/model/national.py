"""Figures for several groups together, from their summed births, deaths and exposure by age.

`groups` is [..., residence, literacy, security, sex, age] in persons. Pass a slice of the residence
axis to get the figure for town or country alone.
"""

import numpy as np

from peda.model import life_table
from peda.model.axes import ADULT_AGE, FEMALE, LITERATE, Array

_NOBODY = 1e-25  # persons; keeps 0 / 0 out of an age at which nobody lives


def total_fertility(groups: Array, tfr: Array, pattern: Array) -> Array:
    """Children per woman [...]: the sum over age of births / women.

    `tfr` is [..., residence, literacy, security] and `pattern` is [residence, age].
    """
    fertile = np.flatnonzero(pattern.any(axis=0))
    ages = slice(fertile[0], fertile[-1] + 1)
    women = groups[..., FEMALE, ages] + _NOBODY
    births = np.einsum("...rlfa,...rlf->...ra", women, tfr) * pattern[:, ages]
    return (births.sum(axis=-2) / np.einsum("...rlfa->...a", women)).sum(axis=-1)


def person_years(groups: Array, death_rates: Array) -> Array:
    """L(x) [..., sex, age] of the life table for deaths / people at each age."""
    people = np.einsum("...rlfsa->...sa", groups)
    if not people.all():
        groups = groups + _NOBODY
        people = np.einsum("...rlfsa->...sa", groups)
    deaths = np.einsum("...rlfsa,...rlfsa->...sa", groups, death_rates)
    return life_table.person_years_from_rates(deaths / people)


def literate_life_expectancy(people: Array, lived: Array) -> Array:
    """Years lived literate from age 15, per birth [..., sex]: the sum of L(x) x the share literate.

    `people` is [..., residence, literacy, sex, age], and `lived` is L(x) [..., sex, age].
    """
    adults = people.sum(axis=-4)[..., ADULT_AGE:]
    share = adults[..., LITERATE, :, :] / (adults.sum(axis=-3) + _NOBODY)
    return np.vecdot(lived[..., ADULT_AGE:], share)
