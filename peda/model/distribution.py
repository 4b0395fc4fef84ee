"""Who gets the food (manual, sections 2.6.2 and 5.2).

Food is split between town and country, and then along a Lorenz curve within each. A person is
insecure when the ration of their own percentile is below the minimum. Rations are kcal a day.
"""

import math
from typing import Protocol

import numpy as np

from peda.model.axes import RURAL, URBAN, Array

PERCENTILES = (np.arange(100) + 0.5) / 100
_TINY = 1e-12  # stands in for zero where a logarithm or a quotient follows
_ERFC = np.frompyfunc(math.erfc, 1, 1)


def food_by_residence(mean_kcal: Array, urban_share: Array, urban_bias: Array) -> Array:
    """Food per person [batch, residence]. Towns get min(1, bias x urban share) of the food."""
    urban_food = np.minimum(urban_bias * urban_share, 1.0)
    rural_ratio = (1.0 - urban_food) / np.maximum(1.0 - urban_share, _TINY)
    return np.array([urban_food / urban_share * mean_kcal, rural_ratio * mean_kcal]).T


def minimum_ration(child_share: Array) -> Array:
    """FAO's minimum requirement in kcal a day, as it goes with the share of people under 15. Our fit."""
    return 2057.0 - 792.0 * child_share


class Distribution(Protocol):
    """How food is shared within town and country, over a whole run."""

    def insecure_share(self, year: int, kcal: Array) -> Array:
        """Share below the minimum [batch, residence] in one year, given food per person."""

    def shortfall(self, kcal: Array) -> Array:
        """Supply per person that would lift everybody to the minimum [batch, year, residence]."""

    def rations(self, year: int, kcal: Array) -> Array:
        """What each percentile eats [batch, residence, percentile] in one year, poorest first."""


class CalorieDistribution:
    """FAO's measure of undernourishment: log-normal intake, after retail losses.

        sigma = inequality x sqrt(ln(1 + CV²))
        share = Phi(ln(minimum / intake) / sigma + sigma / 2)

    Raising log-normal rations to a power only multiplies sigma by it.
    """

    def __init__(self, inequality: Array, minimum: Array, variation: Array, retail_loss: Array) -> None:
        self._sigma = np.maximum(inequality * np.sqrt(np.log1p(variation**2))[:, None], _TINY)[..., None]
        self._eaten = (1 - retail_loss)[:, None]
        self._needed = minimum[:, None] / self._eaten

    def insecure_share(self, year: int, kcal: Array) -> Array:
        return _normal_share(_score(self._needed, kcal, self._sigma[:, year]))

    def shortfall(self, kcal: Array) -> Array:
        needed = self._needed[:, None]
        score = _score(needed, kcal, self._sigma)
        return np.maximum(needed * _normal_share(score) - kcal * _normal_share(score - self._sigma), 0)

    def rations(self, year: int, kcal: Array) -> Array:
        from statistics import NormalDist

        edges = np.array([-np.inf, *(NormalDist().inv_cdf(rank / 100) for rank in range(1, 100)), np.inf])
        lorenz = _normal_share(edges - self._sigma[:, year, :, None])
        return (kcal * self._eaten)[..., None] * np.diff(lorenz) * 100


class IncomeDistribution:
    """The manual's measure: food is shared as income is.

    `curve` [residence, percentile] holds each percentile's ration relative to the mean. Inequality
    raises it to a power, and the result is scaled back to a mean of 1.
    """

    def __init__(self, inequality: Array, minimum: Array, curve: Array) -> None:
        curve = np.maximum(curve, _TINY)
        self._power = np.maximum(inequality, 1e-9)[..., None]
        powered = curve ** self._power[..., None]
        scale = powered.mean(axis=-1)
        self._relative = powered / scale[..., None]
        self._minimum = minimum[:, None]
        self._needed = scale * self._minimum[..., None]
        # Half a percentile is added at each end, so that the share reaches 0 and 1 without a jump.
        poorest = np.maximum(1.5 * curve[:, :1] - 0.5 * curve[:, 1:2], 0)
        self._nodes = np.hstack([poorest, curve, 1.5 * curve[:, -1:] - 0.5 * curve[:, -2:-1]])
        self._ranks = np.concatenate([[0], PERCENTILES, [1]])

    def insecure_share(self, year: int, kcal: Array) -> Array:
        # The point on the unchanged curve whose ration, once raised and scaled, is just the minimum.
        needed = self._needed[:, year] / np.maximum(kcal, _TINY)
        urban, rural = np.exp(np.minimum(np.log(needed) / self._power[:, year], 50)).T
        nodes, ranks = self._nodes, self._ranks
        return np.array([np.interp(urban, nodes[URBAN], ranks), np.interp(rural, nodes[RURAL], ranks)]).T

    def shortfall(self, kcal: Array) -> Array:
        lacking = self._minimum[..., None, None] - kcal[..., None] * self._relative
        return np.maximum(lacking, 0).mean(axis=-1)

    def rations(self, year: int, kcal: Array) -> Array:
        return kcal[..., None] * self._relative[:, year]


def income_curve(quintiles: Array) -> Array:
    """Ration of each percentile relative to the mean, from five quintile incomes or shares in any order.

    The Lorenz curve is a not-a-knot cubic spline through the cumulative shares. Its slope is then
    made never negative and never falling with rank.
    """

    def basis(rank: Array) -> Array:
        bends = [np.maximum(rank - knot, 0) ** 3 for knot in (0.4, 0.6)]
        return np.column_stack([rank**power for power in range(4)] + bends)

    cumulative = np.concatenate([[0], np.cumsum(np.sort(quintiles))]) / quintiles.sum()
    lorenz = basis(np.linspace(0, 1, 101)) @ np.linalg.solve(basis(np.linspace(0, 1, 6)), cumulative)
    # The slope of the greatest convex curve below the spline: the nearest rations that never fall.
    first, last = np.indices((100, 100))
    chords = np.where(last >= first, (lorenz[last + 1] - lorenz[first]) / (np.abs(last - first) + 1), np.inf)
    least_onward = np.minimum.accumulate(chords[:, ::-1], axis=1)[:, ::-1]
    rations = np.maximum(np.where(last >= first, least_onward, -np.inf).max(axis=0), 0)
    return rations / rations.mean()


def _score(needed: Array, kcal: Array, sigma: Array) -> Array:
    return np.log(needed / np.maximum(kcal, _TINY)) / sigma + 0.5 * sigma


def _normal_share(score: Array) -> Array:
    """Phi, the standard normal distribution function."""
    return 0.5 * np.asarray(_ERFC(score * -math.sqrt(0.5)), dtype=float)
