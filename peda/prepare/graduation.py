"""From age groups to single years of age."""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from peda.model import life_table
from peda.model.axes import AGES, OPEN_AGE, Array
from peda.projection.figures import ByAge

HIGHEST_DEATH_RATE = 1.0


def graduate(edges: Sequence[int], totals: Array) -> Array:
    """Single ages [..., age] from the totals [..., group] between consecutive `edges`.

    The result is the smoothest curve on a log scale that keeps every total, so unlike a cubic
    spline it cannot go negative.
    """
    widths = np.diff(edges)
    starts = np.array(edges[:-1]) - edges[0]
    smoother = _smoother(tuple(edges))
    # An empty group would drag its neighbours down without end.
    floor = np.maximum(totals.max(axis=-1, keepdims=True) * 1e-6, 1e-300)
    log_totals = np.log(np.maximum(totals, floor))
    levels = log_totals - np.log(widths)
    for _ in range(12):  # adjust each group's level until its single ages add up to its total
        singles = np.exp(levels @ smoother.T)
        sums = np.add.reduceat(singles, starts, axis=-1)
        levels = levels + 0.7 * (log_totals - np.log(sums))
    return singles * np.repeat(totals / sums, widths, axis=-1)


@lru_cache(maxsize=16)
def _smoother(edges: tuple[int, ...]) -> Array:
    """The matrix [age, group] that turns group means into the values with the least second differences."""
    widths = np.diff(edges)
    count, groups = widths.sum(), len(widths)
    means = np.repeat(np.eye(groups) / widths, widths, axis=1)
    if groups == 1:
        return np.ones((count, 1))
    second_differences = np.diff(np.eye(count), n=2, axis=0)
    system = np.block(
        [[second_differences.T @ second_differences, means.T], [means, np.zeros((groups, groups))]]
    )
    return np.linalg.solve(system, np.eye(count + groups)[:, count:])[:count]


def single_age_population(population: ByAge, death_rates: Array) -> Array:
    """Persons [..., sex, age]. The open group is spread as the life table for `death_rates` spreads it."""
    ages = [age for age in population.ages if age <= OPEN_AGE]
    closed = population.values[..., : len(ages) - 1]
    oldest = population.values[..., len(ages) - 1 :].sum(axis=-1, keepdims=True)
    lived = life_table.person_years_from_rates(death_rates)[:, ages[-1] :] + 1e-300
    return np.concatenate(
        [graduate(ages, closed), oldest * lived / lived.sum(axis=-1, keepdims=True)], axis=-1
    )


def single_age_death_rates(rates: ByAge) -> Array:
    """Death rates [sex, age]. Within the open group they go on rising as before, around its given rate."""
    ages = [age for age in rates.ages if age <= OPEN_AGE]
    closed = graduate(ages, rates.values[:, : len(ages) - 1] * np.diff(ages))
    open_rate = rates.values[:, len(ages) - 1]
    span = min(10, closed.shape[1] - 1)
    slope = np.clip(np.log((closed[:, -1] + 1e-9) / (closed[:, -1 - span] + 1e-9)) / max(span, 1), 0, 0.12)
    rising = np.exp(slope[:, None] * (AGES[ages[-1] :] - ages[-1]))

    def with_level(level: Array) -> Array:
        return np.minimum(np.hstack([closed, np.exp(level)[:, None] * rising]), HIGHEST_DEATH_RATE)

    def crude_rate(level: Array) -> Array:
        trial = with_level(level)
        trial[:, : ages[-1]] = 0
        return 1 / life_table.person_years_from_rates(trial)[:, ages[-1] :].sum(axis=-1)

    if ages[-1] == OPEN_AGE:
        return with_level(np.log(open_rate))
    return with_level(solve_rising(crude_rate, open_rate, -12, 1))


def single_age_birth_pattern(rates: ByAge) -> Array:
    """The share of lifetime births [age], from rates in groups; the last is as wide as the one before."""
    edges = [*rates.ages, 2 * rates.ages[-1] - rates.ages[-2]]
    pattern = np.zeros(len(AGES))
    pattern[edges[0] : edges[-1]] = graduate(edges, rates.values * np.diff(edges))
    return pattern / pattern.sum()


def solve_rising(function: Callable[[Array], Array], wanted: Array, low: float, high: float) -> Array:
    """Where a rising function meets `wanted`, element by element, by bisection between low and high."""
    middle = np.full(wanted.shape, (low + high) / 2)
    step = (high - low) / 4
    for _ in range(44):  # each step halves the interval
        middle = middle + np.where(function(middle) < wanted, step, -step)
        step /= 2
    return middle
