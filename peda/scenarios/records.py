"""How fast African countries have moved a lever. The figures are in the table of levers."""

import math
from dataclasses import dataclass

import numpy as np

from peda.model.axes import Array

PERIODS = (5, 10, 15, 20, 25)  # years


@dataclass(frozen=True)
class Records:
    """Changes within each of `periods`: that of the best tenth of all periods, and the record.

    They are factors if `are_factors`, and otherwise differences in the measure's own unit, with their sign.
    """

    best_tenth: tuple[float, ...]
    record: tuple[float, ...]
    are_factors: bool = False
    periods: tuple[int, ...] = PERIODS
    from_level: float = 0  # they hold for a period that starts at this level or above

    @property
    def no_change(self) -> int:
        """The change that leaves a level as it is: a factor of 1, or a difference of 0."""
        return 1 if self.are_factors else 0

    @property
    def direction(self) -> float:
        """1 if progress is a rise, and -1 if it is a fall."""
        return math.copysign(1, self.record[0] - self.no_change)

    def change(self, before: Array, after: Array) -> Array:
        """A change in the records' terms."""
        return after / np.maximum(before, 1e-12) if self.are_factors else after - before

    def so_far(self, changes: tuple[float, ...]) -> Array:
        """`best_tenth` or `record` [period], where what was done in fewer years counts for more years too."""
        return self.direction * np.maximum.accumulate(self.direction * np.array(changes))

    def furthest(self, level: float, years: int) -> float:
        """Where a straight line from `level` can be after so many years without breaking any record."""
        records = self.so_far(self.record)
        moves = level * (records - 1) if self.are_factors else records
        return level + self.direction * float(
            np.abs(moves * np.maximum(years / np.array(self.periods), 1)).min()
        )
