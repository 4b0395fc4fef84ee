"""Life tables by single age, and Brass's shift of an age pattern to a wanted life expectancy.

Age is always the last axis. Survivors l(x) start at 1, and rates are per person-year.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from peda.model.axes import AGES, OPEN_AGE, Array, Precision

# The part of the year that those who die at each age have lived: infants die early.
INFANT_PART_LIVED = 0.3
PART_LIVED = np.where(AGES[:OPEN_AGE] == 0, INFANT_PART_LIVED, 0.5)

# AIDS deaths per person-year at a morbidity of 1. The manual does not print this pattern;
# data/fit_aids.py fits the four numbers to its Table 2-4.
AIDS_SHAPE = (0.3, 0.19, 35.0, 10.0)

# The levels of mortality at which e0 is tabulated, from the shortest lives to the longest.
_NODES = np.arange(3001.0)
_LEVEL_STEP = -0.01
_LEVELS = 9 + _LEVEL_STEP * _NODES


def aids_pattern(child_height: float, adult_height: float, adult_age: float, adult_width: float) -> Array:
    """Excess death rate [age] at a morbidity of 1: a fall from birth plus a bell in young adulthood."""
    return child_height * np.exp(-AGES / 2) + adult_height * np.exp(
        -0.5 * ((AGES - adult_age) / adult_width) ** 2
    )


def aids_survivors(morbidity: Array, pattern: Array) -> Array:
    """Share not yet dead of AIDS [..., age] = exp(-morbidity x the pattern summed over earlier ages)."""
    return np.exp(-morbidity[..., None] * (np.cumsum(pattern) - pattern))


def survivors_from_rates(rates: Array) -> Array:
    """l(x) from death rates m(x), by q = min(1, m / (1 + (1 - part lived) m))."""
    closed = rates[..., :OPEN_AGE]
    surviving = np.maximum(1 - closed / (1 + (1 - PART_LIVED).astype(rates.dtype) * closed), 0)
    survivors = np.ones(rates.shape, rates.dtype)
    np.cumprod(surviving, axis=-1, out=survivors[..., 1:])
    return survivors


def person_years(survivors: Array, open_rate: Array) -> Array:
    """L(x) = l(x + 1) + part lived x d(x), years per birth. The open age lives 1 / m years."""
    lived = _with_next_age(np.add, survivors)
    lived *= 0.5  # from age 1, those who die have lived half the year
    lived[..., 0] = INFANT_PART_LIVED * survivors[..., 0] + (1 - INFANT_PART_LIVED) * survivors[..., 1]
    lived[..., OPEN_AGE] = survivors[..., OPEN_AGE] / open_rate
    return lived


def person_years_from_rates(rates: Array) -> Array:
    """L(x) from death rates m(x). Its sum over age is life expectancy at birth."""
    return person_years(survivors_from_rates(rates), rates[..., OPEN_AGE])


@dataclass(frozen=True)
class LifeTables:
    """Survivors [..., sex, age], with the open age's death rate [sex]. The rest follows from them."""

    survivors: Array
    open_rate: Array

    @cached_property
    def person_years(self) -> Array:
        """L(x)."""
        return person_years(self.survivors, self.open_rate)

    def baby_survival(self) -> Array:
        """L(0) [..., sex]: the share of a year's babies who are alive at its end."""
        return self.person_years[..., 0]

    def death_rates(self) -> Array:
        """m(x) = d(x) / L(x)."""
        rates = _with_next_age(np.subtract, self.survivors)
        rates /= self.person_years
        rates *= -1
        rates[..., OPEN_AGE] = self.open_rate
        return rates

    def survival(self) -> Array:
        """Share of those aged x who are alive a year later, L(x + 1) / L(x).

        Ages 99 and 100 both end in the open age, so they share T(100) / T(99).
        """
        lived = self.person_years
        ratios = _with_next_age(np.divide, lived)
        ratios[..., -2] = ratios[..., -1] = lived[..., -1] / (lived[..., -2] + lived[..., -1])
        return ratios


@dataclass(frozen=True, eq=False)
class MortalityPattern:
    """A country's death rates [sex, age], which set the shape of mortality but not its level.

    Brass's logit shift multiplies the odds of having died by each age by one factor:

        l(x) = 1 / (1 + exp(level) (1 - ls(x)) / ls(x))

    That moves childhood most and old age least, so it does not breed centenarians.
    """

    rates: Array

    def tables(
        self,
        e0: Array,
        morbidity: Array | None = None,
        aids_lowers_e0: bool = True,
        precision: Precision = np.float64,
    ) -> LifeTables:
        """Life tables [..., sex, age] for e0 [..., sex] in years and AIDS morbidity broadcast to it.

        AIDS deaths come on top of the shifted pattern, or else go into the pattern before the
        shift, which leaves e0 as set (manual, section 2.7).
        """
        level = self._level(e0)
        if morbidity is None or not morbidity.any():
            survivors = _shift(self._odds, level, precision)
        elif aids_lowers_e0:
            spared = aids_survivors(morbidity, aids_pattern(*AIDS_SHAPE))
            survivors = _shift(self._odds, level, precision) * spared.astype(precision)
        else:
            spared = aids_survivors(morbidity, aids_pattern(*AIDS_SHAPE))
            survivors = self._search(_odds(self._standard * spared), level, e0).astype(precision)
        return LifeTables(survivors, self.rates[:, OPEN_AGE])

    @cached_property
    def _standard(self) -> Array:
        # A pattern in which nobody reaches old age could not be shifted at all.
        return np.maximum(survivors_from_rates(self.rates), 1e-12)

    @cached_property
    def _odds(self) -> Array:
        return _odds(self._standard)

    @cached_property
    def _weights(self) -> Array:
        """[sex, age] such that e0 = sum of weight x l(x)."""
        weights = np.zeros(self.rates.shape)
        weights[:, :OPEN_AGE] += PART_LIVED
        weights[:, 1:] += 1 - PART_LIVED
        weights[:, OPEN_AGE] += 1 / self.rates[:, OPEN_AGE]
        return weights

    def _e0_and_slope(self, survivors: Array) -> tuple[Array, Array]:
        """e0 and its derivative by the level, as dl / dlevel = l² - l."""
        e0 = np.einsum("...sa,sa->...s", survivors, self._weights)
        return e0, np.einsum("...sa,...sa,sa->...s", survivors, survivors, self._weights) - e0

    @cached_property
    def _grid(self) -> tuple[Array, Array, Array]:
        """e0 [sex, node] at each of _LEVELS, and how the level bows at the start and end of each interval.

        A bow is how far the tangent at that end departs from the straight line, over the whole interval.
        """
        e0, slopes = (each.T for each in self._e0_and_slope(_shift(self._odds, _LEVELS[:, None])))
        widths = np.diff(e0)
        return e0.copy(), widths / slopes[:, :-1] - _LEVEL_STEP, widths / slopes[:, 1:] - _LEVEL_STEP

    def _level(self, e0: Array) -> Array:
        """The level that gives e0 [..., sex], by cubic Hermite interpolation: no search in each run."""
        level = np.empty(e0.shape)
        for sex, (nodes, first_bows, last_bows) in enumerate(zip(*self._grid, strict=True)):
            position = np.interp(e0[..., sex], nodes, _NODES)
            left = np.minimum(position.astype(int), len(nodes) - 2)
            along = position - left
            bow = (1 - along) * first_bows[left] - along * last_bows[left]
            level[..., sex] = _LEVELS[left] + along * (_LEVEL_STEP + (1 - along) * bow)
        return level

    def _search(self, odds: Array, level: Array, e0: Array) -> Array:
        """Survivors with the wanted e0 for odds that differ from year to year, by Newton's method."""
        for _ in range(40):
            survivors = _shift(odds, level)
            reached, slope = self._e0_and_slope(survivors)
            if np.abs(reached - e0).max() < 1e-10:
                break
            level = level + np.clip((e0 - reached) / slope, -1.5, 1.5)
        return survivors


def _with_next_age(operation: np.ufunc, values: Array) -> Array:
    """operation(v(x + 1), v(x)), in one pass over all tables. The open age is left for the caller to set."""
    flat, combined = values.ravel(), np.empty(values.shape, values.dtype)
    operation(flat[1:], flat[:-1], out=combined.ravel()[:-1])
    combined[..., OPEN_AGE] = 0
    return combined


def _odds(survivors: Array) -> Array:
    return (1 - survivors) / survivors


def _shift(odds: Array, level: Array, precision: Precision = np.float64) -> Array:
    """l(x) = 1 / (1 + exp(level) odds(x)), for a level [..., sex] and odds [..., sex, age]."""
    factor = np.exp(level).astype(precision)
    survivors = np.einsum("...,...a->...a", factor, odds.astype(precision), order="C")
    survivors += 1
    return np.divide(1, survivors, out=survivors)
