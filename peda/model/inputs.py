"""What the engine starts from, besides the levers' paths and the numeric settings."""

from dataclasses import dataclass

from peda.model import water
from peda.model.axes import Array
from peda.model.life_table import MortalityPattern


@dataclass(frozen=True, eq=False)
class Start:
    """A country in its base year."""

    people: Array  # persons [residence, literacy, sex, age]
    mortality: MortalityPattern
    fertility: Array  # share of lifetime births [residence, age]
    food_produced: float  # kcal a person a day, net of losses
    food_imported: float  # kcal a person a day, net of exports
    income_curve: Array | None  # ration relative to the mean [residence, percentile]


@dataclass(frozen=True)
class Rules:
    """The settings that choose between equations. All scenarios of a batch share them."""

    distribution: str
    irrigation_rule: str
    fertiliser_rule: str
    water_curve: water.Curve
    aids_lowers_e0: bool
    needs_follow_age: bool
