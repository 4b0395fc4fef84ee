"""A scenario spelt out year by year, and running many of those through the engine in batches."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from peda.model import water
from peda.model.axes import Array
from peda.model.engine import Rules, Start, simulate
from peda.model.summary import Summary
from peda.settings import NUMERIC, Value

# Runs x years in one batch. More saves Python's overhead; fewer stay in the processor's cache.
BATCH_YEARS = 800


@dataclass(frozen=True, eq=False)
class Assumptions:
    """Every lever's path [year, ...] from the base year to the end, and every setting's value."""

    paths: Mapping[str, Array]
    settings: Mapping[str, Value]
    notes: tuple[str, ...] = ()

    @property
    def year_count(self) -> int:
        return len(self.paths["water"])

    @property
    def water_curve(self) -> water.Curve:
        curve = self.settings["water_curve"]
        assert isinstance(curve, tuple)
        return curve

    @property
    def rules(self) -> Rules:
        return Rules(
            str(self.settings["distribution"]),
            str(self.settings["irrigation_rule"]),
            self.water_curve,
            bool(self.settings["aids_lowers_e0"]),
        )

    def number(self, key: str) -> float:
        """A numeric setting."""
        value = self.settings[key]
        assert isinstance(value, float | int)
        return value

    def replacing(
        self, paths: Mapping[str, Array] | None = None, settings: Mapping[str, Value] | None = None
    ) -> "Assumptions":
        """A copy with some paths or settings replaced. Nothing is checked."""
        return Assumptions({**self.paths, **(paths or {})}, {**self.settings, **(settings or {})})

    def first_years(self, count: int) -> "Assumptions":
        """A copy cut to so many years."""
        return Assumptions({key: path[:count] for key, path in self.paths.items()}, self.settings)


def run_together(start: Start, batch: Sequence[Assumptions], fed_kcal: Array | None = None) -> Summary:
    """One call of the engine, for assumptions that share their years and rules.

    With `fed_kcal` [year], people get that supply whatever the harvest.
    """
    paths = {key: _stack([each.paths[key] for each in batch]) for key in batch[0].paths}
    if fed_kcal is not None:
        paths["fed_kcal"] = fed_kcal[None]
    constants = {key: np.array([each.number(key) for each in batch], dtype=float) for key in NUMERIC}
    constants["supply_factor"] = np.array([each.settings.get("supply_factor", 1.0) for each in batch])
    return Summary(start, paths, simulate(start, paths, constants, batch[0].rules))


def batches(many: Sequence[Assumptions]) -> Iterator[list[int]]:
    """Positions in `many`, grouped into batches that the engine can run together."""
    alike: dict[tuple[int, Rules], list[int]] = defaultdict(list)
    for position, each in enumerate(many):
        alike[each.year_count, each.rules].append(position)
    for (year_count, _), positions in alike.items():
        size = max(BATCH_YEARS // year_count, 1)
        for first in range(0, len(positions), size):
            yield positions[first : first + size]


def run_many(start: Start, many: Sequence[Assumptions], keys: Iterable[str]) -> dict[str, Array]:
    """The named indicators [run, year] for assumptions over the same years. Nothing else is kept."""
    kept = {key: np.empty((len(many), many[0].year_count)) for key in keys}
    for positions in batches(many):
        summary = run_together(start, [many[position] for position in positions])
        for key, values in kept.items():
            values[positions] = summary[key]
    return kept


def _stack(paths: list[Array]) -> Array:
    # A path that all runs share stays single, so that its life tables are built once.
    if len(paths) == 1:
        return paths[0][None]
    stacked = np.array(paths)
    return stacked[:1] if (stacked == stacked[0]).all() else stacked
