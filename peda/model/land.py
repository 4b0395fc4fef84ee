"""The stock of land, its quantity and quality in one index (manual, section 2.3)."""

from collections.abc import Mapping

import numpy as np

from peda.model.axes import Array

# The rural, illiterate and insecure count as at least this share of the base population.
# Otherwise a tiny group that doubled would wreck the land.
LEAST_POOR_SHARE = 0.01


def next_land(land: Array, crowding: Array, poor: Array, constants: Mapping[str, Array]) -> Array:
    """Next year's index R [batch], 1 in the base year.

        R(t + 1) = max(0, R + a (Rmax - R) - gamma (P / Rmax) P_I R / (R + eta))

    `crowding` is P, the population, and `poor` is P_I, group st8, each relative to the base year.
    """
    limit = constants["land_limit"]
    recovery = constants["land_recovery"] * (limit - land)
    degradation = constants["land_degradation"] / limit * crowding * poor * land
    return np.maximum(land + recovery - degradation / (land + constants["land_eta"]), 0)
