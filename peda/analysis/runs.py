"""What the analyses share: the scenario with its baseline, and long runs that report their progress."""

from numbers import Integral

import numpy as np

from peda.errors import InputError, shorten
from peda.language import say
from peda.model.axes import Array
from peda.projection.country import Country
from peda.projection.result import Result
from peda.projection.runs import project
from peda.rounding import NEXT_TO_NOBODY
from peda.scenarios.scenario import Scenario
from peda.sentences import SAME_COUNT

LARGEST_SEED = 2**32 - 1


def with_baseline(country: Country, scenario: Scenario | str | None) -> tuple[Result, Result]:
    """The projections of a scenario and of its baseline."""
    result = project(country, scenario)
    return result, project(country, country.baseline(result.scenario))


def whole_number(name: str, given: object, low: int, high: int) -> int:
    """An integer within its limits, or an error that states them."""
    if isinstance(given, bool) or not isinstance(given, Integral) or not low <= int(given) <= high:
        raise InputError(
            say(
                "{name} must be a whole number from {low} to {high}, not {value}.",
                name=name,
                low=low,
                high=high,
                value=shorten(given),
            )
        )
    return int(given)


def chosen_year(result: Result, year: int | None) -> int:
    """A year after the base year; by default the last."""
    first, last = int(result.years[1]), int(result.years[-1])
    return last if year is None else whole_number(say("Year"), year, first, last)


def changed_levers(result: Result, baseline: Result) -> tuple[str, ...]:
    """The levers whose paths differ by more than rounding, be it by the user's hand or by a story."""
    theirs = baseline.assumptions.paths
    return tuple(
        key
        for key, path in result.assumptions.paths.items()
        if not np.allclose(path, theirs[key], rtol=1e-12, atol=1e-14)
    )


def least_difference(baseline: Result, key: str, year: int) -> float:
    """The smallest difference in an indicator that is worth mentioning. For counts it is the headline's."""
    position = baseline.position(year)
    population = baseline.series("population")[position]
    everybody = 0  # in the indicator's unit; only hunger has a floor
    if key == "food_insecure":
        everybody = population
    elif key.startswith("food_insecure_share"):
        everybody = 1
    return float(max(SAME_COUNT * baseline.series(key)[position], NEXT_TO_NOBODY * everybody, 1e-9))


def bent(path: Array, change: Array | float, years: int) -> Array:
    """A path [year, ...] times a factor that goes evenly from 1 to 1 + change in so many years, and holds.

    An array of changes [run] gives [run, year, ...].
    """
    factor = 1 + np.multiply.outer(change, np.minimum(np.arange(len(path)) / years, 1))
    return path * factor.reshape(*factor.shape, *[1] * (path.ndim - 1))
