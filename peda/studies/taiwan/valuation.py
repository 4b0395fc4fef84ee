"""What lower fertility is worth in the Taiwan model: present values, and the value of an averted birth.

Sums are discounted to 1965, which itself counts in full. A horizon of n years ends in 1964 + n.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from peda.model.axes import FEMALE, MALE, Array
from peda.studies.taiwan import inputs as taiwan_inputs
from peda.studies.taiwan import model as taiwan
from peda.studies.taiwan.model import WORKING, YEAR_COUNT

AVERTING_CUT = 0.3  # in 1965 alone
BIRTHS_AVERTED = 171_000  # the thesis's count, kept as the divisor so that the values compare with its own
LIFE_SPANS = {FEMALE: 70, MALE: 65}
YEARS_AT_HOME = 15
YEARS_OF_EXTRA_WORK = 4


@lru_cache(maxsize=128)
def trend(variant: str, cut: float) -> dict[str, Array]:
    """The run with a lasting cut in fertility."""
    return taiwan.simulate(taiwan_inputs.load(variant), [cut] * YEAR_COUNT)


@lru_cache
def averting(variant: str) -> dict[str, Array]:
    """The run with fewer births in 1965 alone."""
    return taiwan.simulate(taiwan_inputs.load(variant), [AVERTING_CUT] + [0] * (YEAR_COUNT - 1))


def present_values(yearly: Array, rate: float) -> Array:
    """The present value of a yearly amount for each horizon, from one year up."""
    return np.cumsum(yearly / (1 + rate) ** np.arange(len(yearly)))


def present_value(yearly: Array, rate: float, horizon: float = YEAR_COUNT) -> float:
    """The present value of an amount [year] over `horizon` years, discounted at `rate` a year."""
    return float(present_values(yearly, rate)[int(horizon) - 1])


def lead(variant: str, cut: float, column: str = "gdp_per_person") -> Array:
    """How far a column lies above the normal trend's each year, as a share of it."""
    return trend(variant, cut)[column] / trend(variant, 0)[column] - 1


def present_lead(variant: str, cut: float, column: str, rate: float, horizon: float = YEAR_COUNT) -> float:
    """How far a column's present value lies above the normal trend's, as a share of it."""
    ours = present_value(trend(variant, cut)[column], rate, horizon)
    normal = present_value(trend(variant, 0)[column], rate, horizon)
    return ours / normal - 1


def replacement_year(variant: str, cut: float) -> int:
    """The first year in which fertility is at its floor."""
    run = trend(variant, cut)
    return int(run["year"][run["gross_reproduction"].argmin()])


def births_averted(variant: str) -> float:
    """How many fewer are born in 1965."""
    return 1e6 * float(trend(variant, 0)["births"][0] - averting(variant)["births"][0])


@dataclass(frozen=True, eq=False)
class Gains:
    """Gains [year] from one averted birth, in 1971 NT$."""

    total: Array
    family_stays: Array  # the family's part, had the child stayed with it for life
    family_leaves: Array  # and had the child left at 15


@lru_cache
def gains(variant: str) -> Gains:
    """The total is V = Y' - (Y / P*) P*', where primes mark the run with fewer births.

    The family saves what the child would have consumed, gains the mother's extra output, and loses
    what the child would have produced.
    """
    inputs, normal, fewer = taiwan_inputs.load(variant), trend(variant, 0), averting(variant)
    per_birth = 1e9 / BIRTHS_AVERTED
    total = per_birth * (fewer["gdp"] - normal["gdp_per_consumer"] * fewer["consumers"])

    per_worker = normal["gdp"] / normal["labour_force"]  # thousands of NT$
    per_consumer = (normal["food_consumption"] + normal["other_consumption"]) / normal["consumers"]
    working = np.zeros((YEAR_COUNT, *inputs.consumer_weights.shape))
    working[:, :, WORKING] = normal["participation"] / 100
    saved, lost = np.zeros((2, YEAR_COUNT))
    boys = inputs.given["sex_ratio"] / (1 + inputs.given["sex_ratio"])
    for sex, share in ((FEMALE, 1 - boys), (MALE, boys)):
        ages = np.arange(LIFE_SPANS[sex])  # the child's age is also the number of years since 1965
        saved[ages] += 1000 * share * inputs.consumer_weights[sex, ages // 5] * per_consumer[ages]
        lost[ages] += 1000 * share * working[ages, sex, ages // 5] * per_worker[ages]

    women = normal["people"][:, FEMALE, 15:70].reshape(YEAR_COUNT, -1, 5).sum(axis=2)
    rise = (fewer["participation"] - normal["participation"])[:, FEMALE] / 100
    years = np.arange(YEAR_COUNT)
    extra = per_birth * (rise * women).sum(axis=1) * per_worker * (years < YEARS_OF_EXTRA_WORK)
    return Gains(total, saved + extra - lost, saved * (years < YEARS_AT_HOME) + extra)
