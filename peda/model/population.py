"""One year in the life of the population: sorting, births, survival, schooling and migration.

`people` is [batch, residence, literacy, sex, age] and `groups` is
[batch, residence, literacy, security, sex, age], both in persons at mid-year.
"""

from functools import cache
from typing import Any

import numpy as np

from peda.model.axes import (
    ADULT_AGE,
    AGES,
    FEMALE,
    ILLITERATE,
    INSECURE,
    LITERATE,
    OPEN_AGE,
    RURAL,
    SECURE,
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
def _masks() -> Array:
    masks = np.zeros((len(_COUNTED), 2, 2, 2, len(AGES)))
    for mask, cells in zip(masks, _COUNTED, strict=True):
        mask[cells] = 1
    return masks.reshape(len(masks), -1)


def head_counts(people: Array) -> Array:
    """The totals [total, batch] of `_COUNTED`. One product is much quicker than seven sums."""
    return _masks() @ people.reshape(len(people), -1).T


def sort_by_food(people: Array, insecure_share: Array, groups: Array) -> Array:
    """Fill `groups` from people by the share insecure [batch, residence], evenly over the other axes."""
    shares = np.array([1 - insecure_share, insecure_share]).transpose(1, 2, 0)
    return np.multiply(people[:, :, :, None], shares[:, :, None, :, None, None], out=groups)


def mothers_ages(pattern: Array) -> slice:
    """The ages at the start of a year of those who may give birth within it, from f [residence, age]."""
    fertile = np.flatnonzero(pattern.any(axis=0))
    return slice(max(fertile[0] - 1, 0), fertile[-1] + 1)


def share_of_births(pattern: Array, survival: Array, ages: slice) -> Array:
    """The share of her TFR that a woman aged x at the start of a year bears within it.

        (f(x) + S(x) f(x + 1)) / 2      [..., residence, literacy, security, age]

    She spends half the year at each age. The pattern f is [residence, age] and sums to 1.
    """
    half = pattern[:, None, None, :] / 2
    share = survival[..., FEMALE, ages] * np.roll(half, -1, axis=-1)[..., ages]
    share += half[..., ages]
    return share


def grow_older(survivors: Array, newborns: Array) -> Array:
    """People a year on, from the groups' survivors and surviving babies [batch, residence, sex]."""
    merged = survivors[:, :, :, SECURE] + survivors[:, :, :, INSECURE]
    people = np.empty(merged.shape)
    people.ravel()[1:] = merged.ravel()[:-1]  # one age up; what lands on age 0 is replaced below
    people[..., OPEN_AGE] += merged[..., OPEN_AGE]
    people[:, :, LITERATE, :, 0] = 0
    people[:, :, ILLITERATE, :, 0] = newborns
    return people


def learning_chance(schooling: Array) -> Array:
    """Chance [..., school age] that an illiterate child learns to read on reaching each age.

        s (W(x) - W(x - 1)) / (1 - s W(x - 1))

    so that the share s W(x) of a cohort is literate at age x, W being LEARNED_BY_AGE.
    """
    share = schooling[..., None]
    before = np.roll(LEARNED_BY_AGE, 1)[SCHOOL_AGES]
    return np.minimum(share * (LEARNED_BY_AGE[SCHOOL_AGES] - before) / (1 - share * before), 1)


def moving_chance(lifetime_share: Array) -> Array:
    """Yearly chance [..., age] of moving to town, 1 - (1 - m)^s(x), for a lifetime share m."""
    return -np.expm1(np.log1p(-lifetime_share)[..., None] * MIGRATION_SCHEDULE)


def go_to_school(people: Array, chance: Array) -> None:
    """Move children from illiterate to literate, in place. `chance` is [batch, residence, sex, age]."""
    pupils = people[:, :, ILLITERATE, :, SCHOOL_AGES]
    learners = pupils * chance
    pupils -= learners
    people[:, :, LITERATE, :, SCHOOL_AGES] += learners


def move_to_town(people: Array, chance: Array) -> None:
    """Move people from the countryside to town, in place. `chance` is [batch, age]."""
    movers = people[:, RURAL] * chance[:, None, None, :]
    people[:, RURAL] -= movers
    people[:, URBAN] += movers


def migrate_abroad(people: Array, net_migration: Array) -> Array:
    """Add net migrants [batch] in place, in proportion to people x schedule. Returns those who moved."""
    by_age = people.reshape(len(people), -1, len(AGES)).sum(axis=1)
    exposed = by_age @ MIGRATION_SCHEDULE
    rates = np.maximum((net_migration / exposed)[:, None] * MIGRATION_SCHEDULE, -MOST_EMIGRATION)
    people *= (1 + rates)[:, None, None, None, :]
    return np.vecdot(by_age, rates)
