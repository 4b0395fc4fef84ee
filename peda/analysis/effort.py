"""Searching along a route: levers moved from their values toward limits, all by the same share of the way.

An effort of 0 leaves them where they are, and 1 takes them to the limits. Nothing is assumed to be
monotonic: a grid covers the whole route, and is then made finer where that matters.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from peda.projection.steps import Steps
from peda.scenarios.levers import LEVERS, SHARE

GRID_STEPS = 16
FINER_STEPS = 6

Values = tuple[tuple[str, float], ...]  # levers and their values


@dataclass(frozen=True, order=True)
class Trial:
    """One run. Trials sort best first."""

    miss: float  # how far the indicator is from the goal; negative if the goal is met
    lack: float  # minus the calories per person, to rank runs in which everybody is hungry
    effort: float
    reached: float
    values: Values


# Gives (miss, lack, reached) for each set of values.
Measure = Callable[[Sequence[Values]], Steps[list[tuple[float, float, float]]]]


def limits_from(key: str, start: float) -> list[float]:
    """The ends of the routes that a lever may take from its value: none, one or two."""
    lever = LEVERS[key]
    if lever.most_times:
        return [min(start * lever.most_times, lever.valid[1])]
    low, high = lever.search or lever.usual
    return [end for end, way in ((low, -1), (high, 1)) if end is not None and way * (end - start) > 1e-9]


def is_two_way(key: str) -> bool:
    """Whether a lever is tried both lower and higher."""
    return not LEVERS[key].most_times and None not in (LEVERS[key].search or ())


def value_at(key: str, start: float, end: float, effort: float) -> float:
    """A lever's value part of the way along, to two more decimals than people are shown."""
    lever = LEVERS[key]
    value = start * (end / start) ** effort if lever.most_times else start + (end - start) * effort
    return min(
        max(round(value, lever.decimals + (4 if lever.unit == SHARE else 2)), lever.valid[0]), lever.valid[1]
    )


class Route:
    """`ends` maps each lever to its value at efforts 0 and 1."""

    def __init__(self, ends: Mapping[str, tuple[float, float]], measure: Measure) -> None:
        self._ends, self._measure = ends, measure
        self._trials: dict[Values, Trial] = {}

    def survey(self) -> Steps[None]:
        """Try the whole route. This comes before `best` and `least`."""
        yield from self._try(0, 1, GRID_STEPS)
        # A peak between two points of the grid may be the only place that meets the goal.
        for _ in range(4):
            before, after = self._around(self.best)
            if self.best in (before, after) and len(self._trials) > GRID_STEPS + 1:
                break
            yield from self._try(before.effort, after.effort, FINER_STEPS)

    @property
    def best(self) -> Trial:
        return min(self._trials.values())

    def least(self) -> Steps[Trial | None]:
        """The smallest effort that meets the goal, if any does."""
        gap = math.inf
        while meeting := [trial for trial in self._trials.values() if trial.miss < 0]:
            first = min(meeting, key=lambda trial: trial.effort)
            before, _ = self._around(first)
            # The gap stops closing once rounding leaves no values in between.
            if not 1e-6 < first.effort - before.effort < gap:
                return first
            gap = first.effort - before.effort
            yield from self._try(before.effort, first.effort, FINER_STEPS)
        return None

    def _around(self, trial: Trial) -> tuple[Trial, Trial]:
        ordered = sorted(self._trials.values(), key=lambda each: each.effort)
        position = ordered.index(trial)
        return ordered[max(position - 1, 0)], ordered[min(position + 1, len(ordered) - 1)]

    def _try(self, low: float, high: float, steps: int) -> Steps[None]:
        fresh: dict[Values, float] = {}
        for effort in np.linspace(low, high, steps + 1).tolist():
            values = tuple((key, value_at(key, *ends, effort)) for key, ends in self._ends.items())
            if values not in self._trials:
                fresh.setdefault(values, effort)
        measured = yield from self._measure(list(fresh))
        for values, (miss, lack, reached) in zip(fresh, measured, strict=True):
            self._trials[values] = Trial(miss, lack, fresh[values], reached, values)
