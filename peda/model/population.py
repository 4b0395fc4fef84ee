"""One year in the life of the population: sorting, births, survival, schooling and migration.

`people` is [batch, residence, literacy, sex, age], in persons at mid-year. Food security is no axis of it:
people are sorted anew each year, in the same shares at every literacy, sex and age.
"""

from functools import cache
from typing import Any

import numpy as np

from peda.model.axes import (
    ADULT_AGE,
    AGES,
    FEMALE,
    ILLITERATE,
    LITERATE,
    OPEN_AGE,
    RURAL,
    URBAN,
    Array,
)

# Of the children who learn to read, the share who have done so by each age: from 6 to 14, fastest at 10.
_LEARNING = np.maximum(5.0 - np.abs(AGES - 10), 0)
LEARNED_BY_AGE = np.cumsum(_LEARNING) / _LEARNING.sum()
SCHOOL_AGES = slice(6, 15)

# Rogers and Castro's (1981) standard schedule: children with their parents, young adults, and a floor.
_MOVING = 0.02 * np.exp(-0.1 * AGES) + 0.06 * np.exp(-0.1 * (AGES - 20) - np.exp(-0.4 * (AGES - 20))) + 0.003
MIGRATION_SCHEDULE = _MOVING / _MOVING.sum()

# Emigration takes at most this share of any age in a year, so that counts stay positive.
MOST_EMIGRATION = 0.5

_ALL_SECURE = np.array([1.0, 0.0])  # shares [security]


# Who is counted by `head_counts`, as slices of [residence, literacy, sex, age].
_COUNTED: tuple[Any, ...] = (
    np.s_[:],  # everybody
    np.s_[..., :ADULT_AGE],
    np.s_[URBAN],
    np.s_[RURAL, ILLITERATE],
    np.s_[RURAL, :, :, 15:61],  # of working age
    np.s_[RURAL, :, :, 10:46],  # whose literacy counts for the harvest
    np.s_[RURAL, LITERATE, :, 10:46],
)


@cache
def _masks(precision: np.dtype) -> Array:
    masks = np.zeros((len(_COUNTED), 2, 2, 2, len(AGES)), precision)
    for mask, cells in zip(masks, _COUNTED, strict=True):
        mask[cells] = 1
    return masks.reshape(len(masks), 1, -1)


def head_counts(people: Array) -> Array:
    """The totals [total, batch] of `_COUNTED`. One product is much quicker than seven sums."""
    return np.vecdot(_masks(people.dtype), people.reshape(len(people), -1)).astype(float, copy=False)


def security_shares(insecure_share: Array) -> Array:
    """The shares secure and insecure [..., security], 1 - s and s, from the share insecure s."""
    return np.abs(_ALL_SECURE - insecure_share[..., None])


def share_of_births(pattern: Array, survival: Array, ages: slice) -> Array:
    """The share of her TFR that a woman aged x at the start of a year bears within it.

        (f(x) + S(x) f(x + 1)) / 2      [..., residence, literacy, security, age]

    She spends half the year at each age. The pattern f is [residence, age] and sums to 1.
    """
    half = (pattern[:, None, None, :] / 2).astype(survival.dtype)
    share = survival[..., FEMALE, ages] * half[..., (AGES[ages] + 1) % len(AGES)]
    share += half[..., ages]
    return share


def survive(people: Array, shares: Array, survival: Array) -> Array:
    """Those who live through the year: people x the mean of the secure's and the insecure's survival.

    `shares` [batch, residence, security] weigh `survival` [batch, residence, literacy, security, sex, age].
    """
    weights = shares.astype(people.dtype, copy=False)[:, :, None, None, :]
    survivors = (weights @ survival.reshape(*survival.shape[:4], -1)).reshape(people.shape)
    survivors *= people
    return survivors


def grow_older(survivors: Array, newborns: Array) -> Array:
    """People a year on, from the survivors and the surviving babies [batch, residence, sex]."""
    people = np.empty(survivors.shape, survivors.dtype)
    people.ravel()[1:] = survivors.ravel()[:-1]  # one age up; what lands on age 0 is replaced below
    people[..., OPEN_AGE] = survivors[..., OPEN_AGE - 1] + survivors[..., OPEN_AGE]
    people[:, :, LITERATE, :, 0] = 0
    people[:, :, ILLITERATE, :, 0] = newborns
    return people


def learning_chance(schooling: Array) -> Array:
    """Chance [..., school age] that an illiterate child learns to read on reaching each age.

        s (W(x) - W(x - 1)) / (1 - s W(x - 1))

    so that the share s W(x) of a cohort is literate at age x, W being LEARNED_BY_AGE.
    """
    share = schooling[..., None]
    before = LEARNED_BY_AGE[AGES[SCHOOL_AGES] - 1]
    return np.minimum(share * (LEARNED_BY_AGE[SCHOOL_AGES] - before) / (1 - share * before), 1)


def moving_chance(lifetime_share: Array) -> Array:
    """Yearly chance [..., age] of moving to town, 1 - (1 - m)^s(x), for a lifetime share m."""
    return -np.expm1(np.log1p(-lifetime_share)[..., None] * MIGRATION_SCHEDULE)


def go_to_school(people: Array, chance: Array) -> None:
    """Move children from illiterate to literate, in place. `chance` is [batch, residence, sex, age]."""
    readers, pupils = people[:, :, LITERATE, :, SCHOOL_AGES], people[:, :, ILLITERATE, :, SCHOOL_AGES]
    learners = pupils * chance
    pupils -= learners
    readers += learners


def move_to_town(people: Array, chance: Array) -> None:
    """Move people from the countryside to town, in place. `chance` is [batch, age]."""
    urban, rural = people[:, URBAN], people[:, RURAL]
    movers = rural * chance[:, None, None, :]
    rural -= movers
    urban += movers


def migrate_abroad(people: Array, net_migration: Array) -> Array:
    """Add net migrants [batch] in place, in proportion to people x schedule. Returns those who moved."""
    ones, schedule = _migration_weights(people.dtype)
    cells = people.reshape(len(people), len(ones), len(AGES))
    by_age = ones @ cells  # much quicker than a sum
    level = net_migration.astype(people.dtype, copy=False) / np.vecdot(by_age, schedule)
    rates = np.maximum(level[:, None] * schedule, -MOST_EMIGRATION)
    cells *= (1.0 + rates)[:, None]
    return np.vecdot(by_age, rates)


@cache
def _migration_weights(precision: np.dtype) -> tuple[Array, Array]:
    """A 1 for each residence, literacy and sex, and the schedule [age]."""
    return np.ones(8, precision), MIGRATION_SCHEDULE.astype(precision)
