"""What the analyses share: the scenario with its baseline, and long runs that report their progress."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from numbers import Integral

import numpy as np

from peda.assumptions import BATCH_YEARS, Assumptions, run_together
from peda.country import Country
from peda.errors import InputError, shorten
from peda.language import say
from peda.model.axes import Array
from peda.projection import project
from peda.result import Result
from peda.scenario import Scenario
from peda.sentences import NEXT_TO_NOBODY, SAME_COUNT

# Called after each batch with the share of the work that is done, from 0 to 1.
Progress = Callable[[float], object]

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
    """Differences under this are called none. For head counts it is the headline's rule."""
    position = baseline.position(year)
    population = baseline.series("population")[position]
    floor = {"food_insecure": population}.get(key, float(key.startswith("food_insecure_share")))
    return float(max(SAME_COUNT * baseline.series(key)[position], NEXT_TO_NOBODY * floor, 1e-9))


def run_stream(
    country: Country,
    stream: Iterable[Assumptions],
    shape: tuple[int, int],
    keys: Sequence[str],
    progress: Progress | None = None,
) -> dict[str, Array]:
    """Indicators of `shape` [run, year]. The runs share their rules, and are made a batch at a time."""
    count, year_count = shape
    size = max(BATCH_YEARS // year_count, 1)
    kept = {key: np.empty(shape) for key in keys}
    remaining = iter(stream)
    for first in range(0, count, size):
        with np.errstate(divide="ignore", invalid="ignore"):
            # The last batch lives until this one is made, so memory is reused rather than asked for anew.
            summary = run_together(country.start, list(itertools.islice(remaining, size)))
            found = {key: summary[key] for key in keys}
        for key, values in found.items():
            if not np.isfinite(values).all():
                # Rainfall and drought can each be valid only together with the other.
                raise InputError(
                    say("Nothing grows in the base year in one of the runs. Keep that year’s rainfall usual.")
                )
            kept[key][first : first + size] = values
        if progress:
            progress(min(first + size, count) / count)
    return kept


def bent(path: Array, change: float, years: int) -> Array:
    """A path [year, ...] times a factor that goes evenly from 1 to 1 + change in so many years, and holds."""
    factor = 1 + change * np.minimum(np.arange(len(path)) / years, 1)
    return path * factor.reshape(-1, *[1] * (path.ndim - 1))
