"""From the harvest to the plate: trade, stocks and feed.

In the manual (section 2.6.1) every calorie grown is eaten, and imports are a national total. That is
a `pass_through` of 1. Below 1 the step is ours. It counts mouths by their needs: people x r, where r is
the minimum ration over the baseline's in the same year. With k the baseline's supply per head, and p the
harvest after losses plus the usual imports, both per mouth:

    supply        = mouths x k (p / k)^pass_through + the change that the imports lever makes
    usual imports = the baseline's x (mouths / its people)^w,    w = min(1, 2 (1 - pass_through))

So imports follow mouths in full up to a pass-through of a half, and less from there on, which joins the
manual's rule without a jump. National amounts are kcal a day.
"""

from collections.abc import Mapping

import numpy as np

from peda.model.axes import Array


def passed_through(baseline: Array, harvest_and_imports: Array, pass_through: Array | float) -> Array:
    """k (p / k)^pass_through, in a form that allows k = 0."""
    return baseline ** (1.0 - pass_through) * np.maximum(harvest_and_imports, 0.0) ** pass_through


class Trade:
    """One batch's trade. `imported` is the base year's net imports, and `scale` multiplies all food.

    A pass-through under 1 needs the baseline's paths [batch, year]: `baseline_kcal` per head,
    `baseline_population`, `baseline_needs` against the base year's, and its lever `baseline_imports`.
    """

    def __init__(
        self, imported: float, scale: Array, paths: Mapping[str, Array], pass_through: Array
    ) -> None:
        self.planned = imported * scale * paths["imports"]  # net imports [batch, year]
        self._pass_through = pass_through if (pass_through < 1).any() else None
        if self._pass_through is not None:
            self._usual = imported * scale * paths["baseline_imports"] * (pass_through < 1)[:, None]
            self._on_top = self.planned - self._usual
            self._baseline_supply = scale * paths["baseline_kcal"] * paths["baseline_population"]
            self._baseline_needs = paths["baseline_population"] * paths["baseline_needs"]
            self._following = np.minimum(2 * (1 - pass_through), 1)

    def available(self, year: int, grown: Array, people: Array, needs: Array) -> Array:
        """The food that reaches people [batch].

        `grown` is the harvest after losses, and `needs` the minimum ration against the base year's.
        """
        if self._pass_through is None:
            return np.maximum(grown + self.planned[:, year], 0.0)
        crowding = people * needs / self._baseline_needs[:, year]  # mouths over the baseline's people
        own = grown + self._usual[:, year] * crowding**self._following
        eaten = passed_through(self._baseline_supply[:, year] * crowding, own, self._pass_through)
        return np.maximum(eaten + self._on_top[:, year], 0.0)
