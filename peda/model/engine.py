"""The yearly step, run for a batch of scenarios at once.

Year t holds stocks at mid-year t and the flows from t to t + 1, so that

    population(t + 1) = population(t) + births(t) - deaths(t) + net migration(t)

`paths` maps each lever to [batch, year], except for
    tfr        [batch, year, residence, literacy, security]
    e0         [batch, year, residence, literacy, security, sex]
    schooling  [batch, year, residence, sex]
`constants` maps each numeric setting to [batch].

Two inputs are optional. The constant `supply_factor` multiplies the base year's food, for ensembles
that doubt that figure. The path `fed_kcal` fixes food per person, for finding the harvest that a
given supply needs.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from peda.model import land, population, production, water
from peda.model.axes import AGES, FEMALE, ILLITERATE, LITERATE, RURAL, Array
from peda.model.distribution import CalorieDistribution, Distribution, IncomeDistribution, food_by_residence
from peda.model.life_table import LifeTables, MortalityPattern


@dataclass(frozen=True, eq=False)
class Start:
    """A country in its base year."""

    people: Array  # persons [residence, literacy, sex, age]
    mortality: MortalityPattern
    fertility: Array  # share of lifetime births [residence, age]
    food_produced: float  # kcal a person a day, net of losses
    food_imported: float  # kcal a person a day, net of exports
    income_curve: Array | None  # ration relative to the mean [residence, percentile]


@dataclass(frozen=True)
class Rules:
    """The settings that choose between equations. All scenarios of a batch share them."""

    distribution: str
    irrigation_rule: str
    water_curve: water.Curve
    aids_lowers_e0: bool


@dataclass(frozen=True)
class Run:
    """What happened. Every array starts with [batch, year]."""

    groups: Array  # persons [..., residence, literacy, security, sex, age]
    tables: LifeTables  # on the same axes
    survival: Array  # to the next year, on the same axes
    sex_shares: Array  # of births [batch, sex]
    sharing: Distribution
    records: Mapping[str, Array]  # what the yearly step recorded, by name

    @cached_property
    def deaths(self) -> Array:
        """[batch, year, residence, literacy, security, sex], babies of the year included."""
        deaths = np.einsum("...a->...", self.groups) - np.vecdot(self.groups, self.survival)
        lost = (1 - self.tables.baby_survival()[:, :, :, ILLITERATE]) * self.sex_shares[:, None, None, None]
        deaths[:, :, :, ILLITERATE] += self.records["births"].sum(axis=3)[..., None] * lost
        return deaths


def food_sharing(
    start: Start, inequality: Array, constants: Mapping[str, Array], distribution: str
) -> Distribution:
    """The chosen kind of food distribution."""
    if distribution == "income":
        assert start.income_curve is not None
        return IncomeDistribution(inequality, constants["min_kcal"], start.income_curve)
    return CalorieDistribution(
        inequality, constants["min_kcal"], constants["calorie_cv"], constants["retail_loss"]
    )


class _Food:
    """Steps 1, 2 and 4 of the year: the harvest, who gets it, and the wear on the land."""

    def __init__(
        self, start: Start, paths: Mapping[str, Array], constants: Mapping[str, Array], rules: Rules
    ) -> None:
        self.paths, self.constants = paths, constants
        self.sharing = food_sharing(start, paths["inequality"], constants, rules.distribution)
        self.base_population = start.people.sum()
        supply = self.base_population * constants.get("supply_factor", np.ones(1))
        self.base_gross = start.food_produced * supply / (1 - paths["losses"][:, 0])
        self.imports = start.food_imported * supply[:, None] * paths["imports"]
        self.factor = production.scenario_factor(paths, constants, rules.water_curve, rules.irrigation_rule)
        self.healthy = 1 - paths["aids_morbidity"]

    def step(self, year: int, people: Array) -> dict[str, Array]:
        """This year's figures, each [batch] or [batch, residence]. The land moves on to next year."""
        total, urban, rural_illiterate, working_age, skilled_age, skilled = population.head_counts(people)
        labour, literacy = working_age * self.healthy[:, year], skilled / skilled_age
        if year == 0:
            self.base_labour, self.base_literacy, self.land = labour, literacy, np.ones(len(people))
        index = self.factor[:, year] * production.farm_factor(
            labour / self.base_labour, literacy / self.base_literacy, self.land, self.constants
        )
        gross = self.base_gross * index
        available = production.food_available(gross, self.paths["losses"][:, year], self.imports[:, year])
        if "fed_kcal" in self.paths:
            available = self.paths["fed_kcal"][:, year] * total
        kcal = food_by_residence(available / total, urban / total, self.paths["urban_bias"][:, year])
        insecure_share = self.sharing.insecure_share(year, kcal)

        poor = rural_illiterate * insecure_share[:, RURAL]
        if year == 0:
            self.base_poor = np.maximum(poor, land.LEAST_POOR_SHARE * self.base_population)
        this_land = self.land
        self.land = land.next_land(
            this_land, total / self.base_population, poor / self.base_poor, self.constants
        )
        return {
            "labour_force": labour,
            "labour_literacy": literacy,
            "land": this_land,
            "production_index": index,
            "food_production": gross,
            "food_available": available,
            "kcal": kcal,
            "insecure_share": insecure_share,
        }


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
        newborns = np.vecmat(by_food, self.surviving_babies[:, year])
        people = population.grow_older(groups * self.survival[:, year], newborns)
        population.go_to_school(people, self.learning[:, year])
        population.move_to_town(people, self.moving[:, year])
        migrants = np.zeros(len(people))
        if self.has_migration:
            migrants = population.migrate_abroad(people, self.net_migration[:, year])
        return people, {"births": births, "net_migration": migrants}


def simulate(start: Start, paths: Mapping[str, Array], constants: Mapping[str, Array], rules: Rules) -> Run:
    """Run every year that the paths cover."""
    batch = max(len(values) for values in (*paths.values(), *constants.values()))
    years = paths["water"].shape[1]
    food = _Food(start, paths, constants, rules)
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
    return Run(groups, demography.tables, demography.survival, demography.sex_shares, food.sharing, records)
