"""Food production (manual, section 2.5).

    index = LF^a R^b FERT^c MECH^d LIT^e TE^f x EIR x EWM / EWM(base) x productivity
    EWM   = WM(W) R^WIF

LF is rural people aged 15 to 60, less the share ill with AIDS. LIT is the literate share of rural
people aged 10 to 45. Every input is relative to its true base-year value, whatever
a scenario sets for that year.

The index is computed in two parts: what the scenario fixes beforehand, and what the population
and the land add year by year.
"""

from collections.abc import Mapping

from peda.model import water
from peda.model.axes import Array


def scenario_factor(
    paths: Mapping[str, Array],
    base: Mapping[str, Array],
    constants: Mapping[str, Array],
    curve: water.Curve,
    irrigation_rule: str,
) -> Array:
    """FERT^c MECH^d TE^f x EIR x WM / WM(base) x productivity, [batch, year]. `base` is [batch, 1]."""
    rainfall, usual = (water.after_drought(each["water"], each["drought"]) for each in (paths, base))
    sensitivity = constants["rain_sensitivity"][:, None]
    factor = water.water_multiplier(rainfall, curve, sensitivity) / water.water_multiplier(
        usual, curve, sensitivity
    )
    factor = factor * (paths["productivity"] / base["productivity"])
    for key in ("fertiliser", "machinery", "technical_education"):
        factor = factor * (paths[key] / base[key]) ** constants[f"elasticity.{key}"][:, None]
    irrigation = paths["irrigation"] / base["irrigation"]
    return factor * water.effective_irrigation(rainfall, usual, irrigation, constants, irrigation_rule)


def farm_factor(labour: Array, literacy: Array, land: Array, constants: Mapping[str, Array]) -> Array:
    """LF^a LIT^e R^(b + WIF) [batch], from inputs relative to the base year.

    Land counts twice: as an input, and because worn soil holds less of the rain.
    """
    return (
        labour ** constants["elasticity.labour"]
        * literacy ** constants["elasticity.literacy"]
        * land ** (constants["elasticity.land"] + constants["water_impact"])
    )
