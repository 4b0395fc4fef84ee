"""Splitting a national age table into town and country."""

import numpy as np

from peda.model.axes import ADULT_AGE, FEMALE, RURAL, URBAN, Array
from peda.prepare.graduation import solve_rising
from peda.prepare.groups import logistic
from peda.projection.figures import ByAge, Differences


def split_by_residence(
    national: ByAge, urban_share: float, like: ByAge, children_by_births: bool = False
) -> ByAge:
    """Persons [residence, sex, age group] from persons [sex, age group].

    The odds of living in town vary with age and sex as in `like`, at the level that gives `urban_share`.
    With `children_by_births`, children are in town as often as births are. Otherwise the farm labour force
    would lurch when the first children born in the projection turn 15.
    """
    # Half a person in each cell keeps the odds finite.
    known = np.log((like.values[URBAN] + 0.5) / (like.values[RURAL] + 0.5))
    offsets = known[:, np.maximum(np.searchsorted(like.ages, national.ages, side="right") - 1, 0)]

    ages = np.array(national.ages)
    middles = ages + np.diff(ages, append=ages[-1] + 5) / 2
    # A typical pattern of births by age is near enough to weigh the mothers.
    mothers = national.values[FEMALE] * np.exp(-0.5 * ((middles - 28) / 7) ** 2)

    def urban(level: Array) -> Array:
        shares = logistic(level + offsets)
        if children_by_births:
            in_town = Differences.tfr_urban * mothers @ shares[FEMALE]
            shares[:, middles < ADULT_AGE] = in_town / (in_town + mothers @ (1 - shares[FEMALE]))
        return national.values * shares

    in_towns = urban(
        solve_rising(lambda level: urban(level).sum() / national.values.sum(), np.array(urban_share), -25, 25)
    )
    return ByAge(national.ages, np.stack([in_towns, national.values - in_towns]))
