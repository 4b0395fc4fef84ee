"""Food production and what is left to eat (manual, sections 2.5 and 2.6.1).

    index = LF^a R^b FERT^c MECH^d LIT^e TE^f x EIR x EWM / EWM(base) x productivity
    EWM   = WM(W) R^WIF

LF is rural people aged 15 to 60, less the share ill with AIDS. LIT is the literate share of rural
people aged 10 to 45. Every input is relative to its base-year value.

The index is computed in two parts: what the scenario fixes beforehand, and what the population
and the land add year by year.
"""

from collections.abc import Mapping

import numpy as np

from peda.model import water
from peda.model.axes import Array


def scenario_factor(
    paths: Mapping[str, Array], constants: Mapping[str, Array], curve: water.Curve, irrigation_rule: str
) -> Array:
    """FERT^c MECH^d TE^f x EIR x WM / WM(base) x productivity, [batch, year]."""
    rainfall = water.after_drought(paths["water"], paths["drought"])
    factor = _relative(water.water_multiplier(rainfall, curve)) * _relative(paths["productivity"])
    for key in ("fertiliser", "machinery", "technical_education"):
        factor = factor * _relative(paths[key]) ** constants[f"elasticity.{key}"][:, None]
    return factor * water.effective_irrigation(
        rainfall,
        paths["irrigation"],
        constants["reservoir"],
        constants["elasticity.fertiliser"],
        irrigation_rule,
    )


def farm_factor(labour: Array, literacy: Array, land: Array, constants: Mapping[str, Array]) -> Array:
    """LF^a LIT^e R^(b + WIF) [batch], from inputs relative to the base year.

    Land counts twice: as an input, and because worn soil holds less of the rain.
    """
    return (
        labour ** constants["elasticity.labour"]
        * literacy ** constants["elasticity.literacy"]
        * land ** (constants["elasticity.land"] + constants["water_impact"])
    )


def food_available(gross: Array, losses: Array, imports: Array) -> Array:
    """max(0, gross production x (1 - losses) + net imports), kcal a day."""
    return np.maximum(gross * (1 - losses) + imports, 0)


def _relative(path: Array) -> Array:
    return path / path[:, :1]
