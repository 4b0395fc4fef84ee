"""What a projection gives."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from peda.errors import InputError, shorten
from peda.language import say
from peda.model.axes import ADULT_AGE, AGES, GROUPS, SEXES, Array
from peda.model.summary import Summary
from peda.projection.assumptions import Assumptions
from peda.projection.country import Country
from peda.projection.extremes import extreme_notes
from peda.projection.notes import reading_notes
from peda.projection.official import StartingHunger
from peda.refusals import out_of_range
from peda.scenarios.indicators import INDICATORS, check_indicator
from peda.scenarios.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd


class Result:
    """One scenario's projection. Get one from `peda.project`.

    Year t holds stocks at mid-year t, and the flows from t to t + 1. docs/reference.md gives the key and
    the unit of every indicator.

    Attributes:
        country: The `Country` that was projected.
        scenario: The `Scenario` that was projected.
        years: The calendar years [year], from the base year to the last.
        indicators: A table with one row a year.
        population: A table of persons by year, group, sex and age. `people` is the same as an array.
        notes: What a reader must know before quoting these figures.

    Example:
        >>> result = peda.project(peda.load_country("ETH-1995"), end=2000)
        >>> list(result.population.columns)
        ['year', 'group', 'sex', 'age', 'population']
        >>> result.people.shape
        (6, 8, 2, 101)
    """

    def __init__(
        self, country: Country, scenario: Scenario, assumptions: Assumptions, summary: Summary, row: int
    ) -> None:
        self.country = country
        self.scenario = scenario
        self.assumptions = assumptions
        self.years = country.base_year + np.arange(assumptions.year_count)
        self.years.flags.writeable = False
        self._summary, self._row = summary, row

    def __repr__(self) -> str:
        return f"<Result: {self.country.code}, {self.scenario.base}, {self.years[0]}-{self.years[-1]}>"

    @cached_property
    def indicators(self) -> "pd.DataFrame":
        """One row a year: `year`, then every indicator and lever."""
        import pandas as pd

        table = pd.DataFrame(np.column_stack([self.series(key) for key in INDICATORS]), columns=[*INDICATORS])
        table.insert(0, "year", self.years)
        return table

    @cached_property
    def population(self) -> "pd.DataFrame":
        """One row for each `year`, `group`, `sex` and `age`, with its `population` in persons."""
        import pandas as pd

        index = pd.MultiIndex.from_product(
            [self.years, GROUPS, SEXES, AGES], names=["year", "group", "sex", "age"]
        )
        return pd.DataFrame({"population": self.people.ravel()}, index=index).reset_index()

    @property
    def people(self) -> Array:
        """Persons [year, group, sex, age]: groups st1 to st8, women first, and ages 0 to 100 and over.

        The array is a copy, so changing it leaves the result as it was.
        """
        return self._by_group(self._summary.run.cohorts.groups)

    @property
    def starting_hunger(self) -> StartingHunger:
        """The share undernourished that the base year was given, whose it is, and FAO's history."""
        return StartingHunger.from_settings(self.assumptions.settings)

    @property
    def notes(self) -> list[str]:
        """What a reader must know before quoting these figures."""
        return [
            *extreme_notes(self.years, self.series),
            *map(str, self.assumptions.notes),
            *reading_notes(self.country, self.scenario, self.assumptions, self.series),
        ]

    def series(self, key: str, group: str | None = None, sex: str | None = None) -> Array:
        """One indicator or lever, year by year.

        Args:
            key: Its key in docs/reference.md, such as "food_insecure" (persons) or "e0" (years).
            group: One of "st1" to "st8", where the indicator is known by group. By default, everybody.
            sex: "female" or "male", where the indicator is known by sex. By default, both.

        Returns:
            An array [year] in the indicator's unit, matching `years`. Shares run from 0 to 1. It may be
            read-only: copy it before you change it.
        """
        check_indicator(key)
        if group is None and sex is None:
            return self._summary[key][self._row]
        indicator = INDICATORS[key]
        for given, choices in (
            (group, GROUPS if "group" in indicator.by else ()),
            (sex, SEXES if "sex" in indicator.by else ()),
        ):
            if given is not None and given not in choices:
                raise InputError(say("{name} is not available for “{part}”.", name=key, part=shorten(given)))
        return self._series_by_group_or_sex(key, None if group is None else GROUPS.index(group), sex)

    def rations(self, year: int) -> Array:
        """What each percentile eats [residence, percentile] in kcal a day, towns and poorest first."""
        position = self.position(year)
        run = self._summary.run
        return run.food.sharing.rations(position, run.records["kcal"][:, position])[self._row]

    def deaths_under(self, age: int) -> Array:
        """Deaths [year] before the birthday `age`, from the life tables behind `under_five_mortality`.

        Those aged one less at mid-year reach that birthday halfway to the next.
        """
        cohorts = self._summary.run.cohorts
        tables, sex_shares = cohorts.national_tables, cohorts.sex_shares[self._row]
        babies = self.series("births") * ((1 - tables.baby_survival()[self._row]) @ sex_shares)
        dying = (self.people.sum(axis=1) * (1 - tables.survival()[self._row])).sum(axis=1)
        return babies + dying[:, : age - 1].sum(axis=1) + dying[:, age - 1] / 2

    def position(self, year: int) -> int:
        """The index of a calendar `year` in `years`, and so in every series."""
        if year not in self.years:
            raise out_of_range(say("Year"), self.years[0], self.years[-1], shorten(year))
        return int(year - self.years[0])

    def _by_group(self, values: Array) -> Array:
        """This run's row of a batch array, with its three group axes as one. It is a copy."""
        row = values[self._row if len(values) > 1 else 0]
        return row.reshape(len(row), len(GROUPS), *row.shape[4:]).copy()

    def _series_by_group_or_sex(self, key: str, group: int | None, sex: str | None) -> Array:
        """An indicator [year] for one group, one sex or both. `group` is an index into GROUPS."""
        cohorts = self._summary.run.cohorts
        sex_shares = cohorts.sex_shares[self._row]
        if key == "tfr":
            return self._by_group(cohorts.paths["tfr"])[:, group]
        if key in ("population", "births", "deaths"):
            if key == "births":
                counts = self._by_group(cohorts.records["group_births"])[..., None] * sex_shares
            else:
                counts = self.people.sum(axis=-1) if key == "population" else self._by_group(cohorts.deaths)
            by_sex = counts.sum(axis=1) if group is None else counts[:, group]
            return by_sex.sum(axis=-1) if sex is None else by_sex[:, SEXES.index(sex)]
        if group is None:
            by_sex = (cohorts.e0 if key == "e0" else cohorts.literate_years)[self._row]
        else:
            lived = self._by_group(cohorts.tables.person_years)[:, group]
            is_literate = group % 4 < 2
            by_sex = lived.sum(axis=-1) if key == "e0" else lived[..., ADULT_AGE:].sum(axis=-1) * is_literate
        return by_sex @ sex_shares if sex is None else by_sex[:, SEXES.index(sex)]
