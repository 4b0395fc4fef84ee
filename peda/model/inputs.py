"""What the engine is given: a country's base year, and a batch of scenarios."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from peda.model import water
from peda.model.axes import Array
from peda.model.life_table import MortalityPattern


@dataclass(frozen=True, eq=False)
class Start:
    """A country in its base year."""

    people: Array  # persons [residence, literacy, sex, age]
    mortality: MortalityPattern
    fertility: Array  # share of lifetime births [residence, age]
    food_produced: float  # kcal a person a day, net of losses
    food_imported: float  # kcal a person a day, net of exports
    income_curve: Array | None  # ration relative to the mean [residence, percentile]

    @cached_property
    def mothers_ages(self) -> slice:
        """The ages at the start of a year of those who may give birth within it."""
        fertile = np.flatnonzero(self.fertility.any(axis=0))
        return slice(max(fertile[0] - 1, 0), fertile[-1] + 1)


@dataclass(frozen=True)
class Rules:
    """The settings that choose between equations. All scenarios of a batch share them."""

    distribution: str
    irrigation_rule: str
    fertiliser_rule: str
    water_curve: water.Curve
    aids_lowers_e0: bool
    needs_follow_age: bool


@dataclass(frozen=True, eq=False)
class Batch:
    """Scenarios that run together. An array's batch axis has length `size`, or 1 if all share its value.

    `paths` maps each lever to [batch, year], except for
        tfr        [batch, year, residence, literacy, security]
        e0         [batch, year, residence, literacy, security, sex]
        schooling  [batch, year, residence, sex]
    Some paths are optional. `supply_error` multiplies all food, for ensembles. `fed_kcal` fixes food per
    person, for finding the harvest that a given supply needs. `trade.Trade` names the baseline's paths.

    `base` holds the true base-year value [batch, 1] of each lever that the harvest or the land is measured
    against, and two factors: `supply` on all food, and `intake` on rations as set against the minimum.

    `constants` maps each numeric setting to [batch].
    """

    size: int
    paths: Mapping[str, Array]
    base: Mapping[str, Array]
    constants: Mapping[str, Array]
    rules: Rules

    @property
    def year_count(self) -> int:
        return self.paths["water"].shape[1]

    @cached_property
    def sex_shares(self) -> Array:
        """Of births [batch, sex]."""
        girls = self.constants["female_birth_share"]
        return np.array([girls, 1 - girls]).T
