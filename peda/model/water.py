"""What rainfall does to rain-fed and irrigated farming (manual, section 2.4).

Paths are [batch, year]. Water W runs from 0 to 1.5, and 1 is the best rainfall for crops.
"""

import numpy as np

from peda.model.axes import Array

Curve = tuple[tuple[float, float], ...]


def after_drought(water: Array, drought: Array) -> Array:
    """W = usual rainfall x (1 - the share that a drought takes)."""
    return water * (1 - drought)


def water_multiplier(water: Array, curve: Curve) -> Array:
    """WM(W), the share of the best harvest that rain-fed fields give: linear between the curve's points."""
    rainfall, harvest = zip(*curve, strict=True)
    return np.interp(water, rainfall, harvest)


def effective_irrigation(
    water: Array, irrigation: Array, reservoir: Array, elasticity: Array, rule: str
) -> Array:
    """EIR, which is 1 in the base year. Reservoir capacity RCE and the elasticity e are [batch].

        continuous:  [RCE (IR / IR0) min(W, 1) / min(W0, 1)]^e
        manual:      [RCE (IR / IR0) W / W0]^e where W < 1, and 1 elsewhere

    The manual's rule drops all irrigation at W = 1, so that more rain can give less food.
    """
    usable = water if rule == "manual" else np.minimum(water, 1)
    supply = irrigation / irrigation[:, :1] * usable / usable[:, :1]
    effect = (reservoir[:, None] * supply) ** elasticity[:, None]
    if rule == "manual":
        effect = np.where(water < 1, effect, 1.0)
    effect[:, 0] = 1
    return effect
