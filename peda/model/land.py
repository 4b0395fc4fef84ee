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
    return np.maximum(land + recovery - degradation / (land + constants["land_eta"]), 0.0)


def balancing_recovery(poor: float, constants: Mapping[str, float]) -> float:
    """The a at which the land neither gains nor loses in the base year.

    a (Rmax - 1) = gamma P_I / (Rmax (1 + eta))
    """
    limit = constants["land_limit"]
    wear = constants["land_degradation"] * poor / (limit * (1 + constants["land_eta"]))
    return wear / (limit - 1) if limit > 1 else 0.0
