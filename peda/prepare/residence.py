"""Splitting a national age table into town and country."""

import numpy as np

from peda.model.axes import RURAL, URBAN, Array
from peda.prepare.graduation import solve_rising
from peda.prepare.groups import logistic
from peda.projection.figures import ByAge


def split_by_residence(national: ByAge, urban_share: float, like: ByAge) -> ByAge:
    """Persons [residence, sex, age group] from persons [sex, age group].

    The odds of living in town vary with age and sex as in `like`, at the level that gives `urban_share`.
    """
    # Half a person in each cell keeps the odds finite.
    known = np.log((like.values[URBAN] + 0.5) / (like.values[RURAL] + 0.5))
    offsets = known[:, np.maximum(np.searchsorted(like.ages, national.ages, side="right") - 1, 0)]

    def share(level: Array) -> Array:
        return (national.values * logistic(level + offsets)).sum() / national.values.sum()

    urban = national.values * logistic(solve_rising(share, np.array(urban_share), -25, 25) + offsets)
    return ByAge(national.ages, np.stack([urban, national.values - urban]))
