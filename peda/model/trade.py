"""From the harvest to the plate: trade, stocks and feed.

In the manual (section 2.6.1) every calorie grown is eaten, and imports are a national total. That is
a `pass_through` of 1. Below 1 the step is ours. With k the baseline's supply per head, and p the
harvest after losses plus the baseline's imports, both per head:

    supply per head = k (p / k)^pass_through + the imports lever's change per head

National amounts are kcal a day.
"""

from collections.abc import Mapping

import numpy as np

from peda.model.axes import Array


def passed_through(baseline: Array, harvest_and_imports: Array, pass_through: Array | float) -> Array:
    """k (p / k)^pass_through, in a form that allows k = 0."""
    return baseline ** (1 - pass_through) * np.maximum(harvest_and_imports, 0) ** pass_through


class Trade:
    """One batch's trade. `imported` is the base year's net imports, and `scale` multiplies all food.

    A pass-through under 1 needs the baseline's paths [batch, year]: `baseline_kcal` per head,
    `baseline_population`, and its lever `baseline_imports`.
    """

    def __init__(
        self, imported: float, scale: Array, paths: Mapping[str, Array], pass_through: Array
    ) -> None:
        self.planned = imported * scale * paths["imports"]  # net imports [batch, year]
        self._pass_through = pass_through if (pass_through < 1).any() else None
        if self._pass_through is not None:
            usual = imported * scale * paths["baseline_imports"] * (pass_through < 1)[:, None]
            self._per_head, self._on_top = usual / paths["baseline_population"], self.planned - usual
            self._baseline = scale * paths["baseline_kcal"]

    def available(self, year: int, grown: Array, people: Array) -> Array:
        """The food that reaches people [batch], from the harvest after losses."""
        if self._pass_through is None:
            return np.maximum(grown + self.planned[:, year], 0)
        own = grown / people + self._per_head[:, year]
        eaten = passed_through(self._baseline[:, year], own, self._pass_through)
        return np.maximum(eaten * people + self._on_top[:, year], 0)
