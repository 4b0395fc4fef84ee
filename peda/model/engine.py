"""The yearly step, run for a batch of scenarios at once.

Year t holds stocks at mid-year t and the flows from t to t + 1, so that

    population(t + 1) = population(t) + births(t) - deaths(t) + net migration(t)

`paths` maps each lever to [batch, year], except for
    tfr        [batch, year, residence, literacy, security]
    e0         [batch, year, residence, literacy, security, sex]
    schooling  [batch, year, residence, sex]
`constants` maps each numeric setting to [batch].

`base` holds the true base-year value [batch, 1] of each lever that the harvest or the land is measured
against, and two factors: `supply` on all food, and `intake` on rations as they count against the minimum.

Some paths are optional. `supply_error` multiplies all food, for ensembles. `fed_kcal` fixes food per
person, for finding the harvest that a given supply needs. `trade.Trade` names the baseline's paths.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from peda.model import population
from peda.model.axes import AGES, FEMALE, ILLITERATE, LITERATE, Array
from peda.model.food import Food
from peda.model.inputs import Rules, Start
from peda.model.life_table import LifeTables


@dataclass(frozen=True)
class Run:
    """What happened. Every array starts with [batch, year]."""

    groups: Array  # persons [..., residence, literacy, security, sex, age]
    tables: LifeTables  # on the same axes
    survival: Array  # to the next year, on the same axes
    sex_shares: Array  # of births [batch, sex]
    food: Food
    records: Mapping[str, Array]  # what the yearly step recorded, by name

    @cached_property
    def deaths(self) -> Array:
        """[batch, year, residence, literacy, security, sex], babies of the year included."""
        deaths = np.einsum("...a->...", self.groups) - np.vecdot(self.groups, self.survival)
        lost = (1 - self.tables.baby_survival()[:, :, :, ILLITERATE]) * self.sex_shares[:, None, None, None]
        deaths[:, :, :, ILLITERATE] += self.records["births"].sum(axis=3)[..., None] * lost
        return deaths


class _Demography:
    """Steps 5 and 6 of the year: births and survival, then school, town and abroad."""

    def __init__(
        self, start: Start, paths: Mapping[str, Array], constants: Mapping[str, Array], rules: Rules
    ) -> None:
        morbidity = paths["aids_morbidity"][:, :, None, None, None, None]
        self.tables = start.mortality.tables(paths["e0"], morbidity, rules.aids_lowers_e0)
        self.survival = self.tables.survival()
        self.mothers = population.mothers_ages(start.fertility)
        self.fertility = population.share_of_births(start.fertility, self.survival, self.mothers)
        self.tfr = paths["tfr"]
        girls = constants["female_birth_share"]
        self.sex_shares = np.stack([girls, 1 - girls], axis=-1)
        # Babies are illiterate, and share their mother's residence and food.
        baby_survival = self.tables.baby_survival()[:, :, :, ILLITERATE]
        self.surviving_babies = baby_survival * self.sex_shares[:, None, None, None]
        self.learning = population.learning_chance(paths["schooling"])
        self.moving = population.moving_chance(paths["urban_migration"])
        self.net_migration = paths["net_migration"]
        self.has_migration = self.net_migration.any()

    def step(self, year: int, groups: Array) -> tuple[Array, dict[str, Array]]:
        """Next year's people, and the births [batch, residence, literacy, security] and migrants."""
        births = self.tfr[:, year] * np.vecdot(groups[..., FEMALE, self.mothers], self.fertility[:, year])
        by_food = births[:, :, LITERATE] + births[:, :, ILLITERATE]
        newborns = (by_food[..., None, :] @ self.surviving_babies[:, year])[..., 0, :]
        people = population.grow_older(groups * self.survival[:, year], newborns)
        population.go_to_school(people, self.learning[:, year])
        population.move_to_town(people, self.moving[:, year])
        migrants = np.zeros(len(people))
        if self.has_migration:
            migrants = population.migrate_abroad(people, self.net_migration[:, year])
        return people, {"births": births, "net_migration": migrants}


def simulate(
    start: Start,
    paths: Mapping[str, Array],
    base: Mapping[str, Array],
    constants: Mapping[str, Array],
    rules: Rules,
) -> Run:
    """Run every year that the paths cover."""
    batch = max(len(values) for values in (*paths.values(), *constants.values()))
    years = paths["water"].shape[1]
    food = Food(start, paths, base, constants, rules, batch)
    demography = _Demography(start, paths, constants, rules)

    people = np.repeat(start.people[None], batch, axis=0)
    groups = np.empty((batch, years, 2, 2, 2, 2, len(AGES)))
    yearly = []
    for year in range(years):
        harvest = food.step(year, people)
        sorted_people = population.sort_by_food(people, harvest["insecure_share"], groups[:, year])
        people, flows = demography.step(year, sorted_people)
        yearly.append(harvest | flows)

    records = {name: np.array([row[name] for row in yearly]).swapaxes(0, 1) for name in yearly[0]}
    return Run(groups, demography.tables, demography.survival, demography.sex_shares, food, records)
