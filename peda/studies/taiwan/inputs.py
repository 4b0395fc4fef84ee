"""The Taiwan model's coefficients and starting values, read from `data/studies/taiwan_coefficients.csv`.

Money is in billions of 1971 NT$ and people are in millions. Arrays by sex have women first.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from peda.model.axes import Array
from peda.studies import sources

OPEN_AGE = 85


@dataclass(frozen=True, eq=False)
class Inputs:
    """One variant of the model."""

    economy: dict[str, dict[str, float]]  # by the thesis's symbol for an equation, then by term
    given: dict[str, float]  # starting values and bounds
    fertility: Array  # [constant, income, participation; group from 15-19 to 45-49]
    survival: Array  # [constant, food; sex; birth, then group from 0-4 to 75-79]
    participation: Array  # [constant, recent fertility, wage; sex; group from 15-19 to 65-69]
    consumer_weights: Array  # [sex, group from 0-4 to 85+]
    old_age_survival: Array  # [sex], over five years
    first_people: Array  # [sex, age] in 1965
    earlier_fertility: Array  # [group], per 1,000 women in 1962-64
    replacement_fertility: Array  # [group], per 1,000 women


@cache
def load(variant: str) -> Inputs:
    """The inputs of the variant `printed` or `reconciled`."""

    def values(block: str, sex: str, **term: str) -> Array:
        found = sources.rows("taiwan_coefficients", block=block, sex=sex, **term)
        return np.array([float(row[variant]) for row in found])

    def by_sex(block: str, **term: str) -> Array:
        return np.array([values(block, sex, **term) for sex in "fm"])

    economy: dict[str, dict[str, float]] = {}
    for row in sources.rows("taiwan_coefficients", sex=""):
        if row[variant]:
            economy.setdefault(row["block"], {})[row["term"]] = float(row[variant])
    given = economy.pop("input")

    participation = np.zeros((3, 2, 11))
    participation[0], participation[2] = (by_sex("participation", term=term) for term in ("const", "ln_WAG"))
    participation[1, 0, :7] = values("participation", "f", term="ln_F_sum4")
    people = np.repeat(by_sex("input_population_1965"), 5, axis=1)[:, : OPEN_AGE + 1]
    people[:, :OPEN_AGE] /= 5
    shape = values("input_replacement_shape", "f")
    return Inputs(
        economy=economy,
        given=given,
        fertility=np.array([values("fertility", "f", term=term) for term in ("const", "YD_per_head", "LP")]),
        survival=np.array([by_sex("survival", term=term) for term in ("const", "ln_food_per_head")]),
        participation=participation,
        consumer_weights=by_sex("consumer_weight"),
        old_age_survival=by_sex("input_old_age_survival")[:, 0],
        first_people=people * given["population_scale_1965"] / people.sum(),
        earlier_fertility=values("input_fertility_1962_64", "f"),
        replacement_fertility=shape * given["GRR_floor"] / (2.5 * shape.sum()),
    )
