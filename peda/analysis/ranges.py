"""How far each uncertain input may be from its value, and drawing inputs within those ranges.

Under the manual's rules every width is our assumption. Under the calibrated ones, the doubts on food
supply and on the level of hunger are as large as past errors. The draws are independent of each other.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from peda.analysis.runs import bent
from peda.errors import shorten
from peda.language import phrase, say
from peda.model.axes import Array
from peda.prepare import bundled
from peda.projection.assumptions import Assumptions
from peda.projection.paths import within_limits
from peda.refusals import not_among
from peda.scenarios.changes import MOST_KNOTS, read_share
from peda.scenarios.settings import NUMERIC, SETTINGS, Value

YEARS_TO_FULL_WIDTH = 15


@dataclass(frozen=True)
class Range:
    """An input is multiplied by a factor between 1 - width and 1 + width, unless `help` says otherwise."""

    label: str
    help: str
    width: float
    widest: float
    calibrated: float | None = None  # the width under the calibrated rules, where that differs


_GROWING = phrase("The doubt grows for 15 years, and then holds")
# Past errors already hold the doubts on `supply`, `calorie_cv` and `productivity`.
RANGES = {
    "history": Range(
        phrase("Past errors in food supply"),
        phrase("A random path, at 100% as far off as our baseline has been"),
        0,
        3,
        1,
    ),
    "hunger_level": Range(
        phrase("Level of hunger"),
        phrase("As if rations were off by this much: one standard deviation"),
        0,
        0.5,
        0.09,
    ),
    "pass_through": Range(
        phrase("Harvest that reaches plates"),
        phrase("At 50%, a share of 30% is drawn from 15% to 50%"),
        0,
        1,
        0.5,
    ),
    "rainfall": Range(phrase("Rainfall"), phrase("Drawn anew for each year after the base year"), 0.15, 0.5),
    "elasticities": Range(
        phrase("How harvests respond"), phrase("Each of the six elasticities is drawn apart"), 0.3, 1
    ),
    "land": Range(phrase("Land"), phrase("Recovery, wear, resilience and limit"), 0.3, 1),
    "supply": Range(phrase("Food supply in the base year"), phrase("Harvest and trade alike"), 0.05, 0.5, 0),
    "calorie_cv": Range(phrase("Spread of calories"), phrase("How unequal rations are"), 0.15, 0.9, 0),
    "tfr": Range(phrase("Children per woman"), _GROWING, 0.25, 0.9),
    "e0": Range(phrase("Life expectancy"), _GROWING, 0.06, 0.5),
    "productivity": Range(phrase("Farm productivity"), _GROWING, 0.15, 0.9, 0),
}
# The doubt on the level of hunger that an official figure leaves. FAO's revisions between the releases of
# December 2023 and April 2026 were as large as if supply were off by this much, one standard deviation.
OFFICIAL_LEVEL = 0.05

# The range that each drawn number belongs to. The yearly rainfall follows these in a draw.
_DRAWN = {key: "elasticities" for key in NUMERIC if key.startswith("elasticity.")}
_DRAWN |= {key: "land" for key in NUMERIC if key.startswith("land_")}
_DRAWN |= {key: key for key in ("supply", "calorie_cv", "tfr", "e0", "productivity")}


def checked_widths(own: Assumptions, given: Mapping[str, object] | None = None) -> dict[str, float]:
    """Every range's width: ours, unless one is given as a share (0.1) or a percentage ("10%")."""
    widths = {key: each.width for key, each in RANGES.items()}
    if own.settings["rules"] == "calibrated":
        widths |= {key: each.calibrated for key, each in RANGES.items() if each.calibrated is not None}
        widths |= {"hunger_level": OFFICIAL_LEVEL} if own.settings["hunger_now"] else {}
    for key, width in (given or {}).items():
        if key not in RANGES:
            raise not_among(say("There is no range “{key}”.", key=shorten(key)), key, RANGES)
        widths[key] = read_share(key, width, (0, RANGES[key].widest))
    return widths


def draws(own: Assumptions, widths: Mapping[str, float], count: int, seed: int) -> Iterator[Assumptions]:
    """So many variants of a scenario.

    A seed gives the same factors for every scenario, and more runs or years only add to them.
    """
    random, past = np.random.default_rng(seed), np.random.default_rng([seed, 1])
    outlook = bundled.outlook()
    scale = np.array([*(widths[name] for name in _DRAWN.values()), *[widths["rainfall"]] * MOST_KNOTS])
    for _ in range(count):
        changes = scale * random.uniform(-1, 1, len(scale))
        varied = _varied(own, dict(zip(_DRAWN, changes.tolist(), strict=False)), changes[len(_DRAWN) :])
        scores, place = past.standard_normal(MOST_KNOTS + 1), past.uniform(-1, 4 / 3)
        errors = widths["history"] * outlook.errors(scores[: own.year_count])
        share = own.number("pass_through")
        if share < 1:  # at 1, imports follow another rule
            share = min(share * (1 + widths["pass_through"] * place), max(share, 0.99))
        varied = varied.replacing({"supply_error": np.exp(errors)}, {"pass_through": share})
        yield varied.scaling(intake=math.exp(widths["hunger_level"] * scores[-1]))


def _varied(own: Assumptions, changes: dict[str, float], rainfall: Array) -> Assumptions:
    paths = {
        key: bent(own.paths[key], changes[key], YEARS_TO_FULL_WIDTH) for key in ("tfr", "e0", "productivity")
    }
    # The base year's harvest is observed, and all others are measured against it.
    rainfall[0] = 0
    paths["water"] = own.paths["water"] * (1 + rainfall[: own.year_count])
    factors = {"supply": 1 + changes["supply"]}
    if own.settings["distribution"] == "income":
        # An income curve has no CV. Inequality widens it in the same way.
        paths["inequality"] = own.paths["inequality"] * (1 + changes["calorie_cv"])

        factors["inequality"] = 1 + changes["calorie_cv"]
    settings: dict[str, Value] = {}
    for key in changes.keys() & SETTINGS.keys():
        value = own.number(key)
        doubted = value - 1 if key == "land_limit" else value
        low, high = SETTINGS[key].valid
        settings[key] = min(max(value + doubted * changes[key], low), high)
    return own.replacing({key: within_limits(key, path) for key, path in paths.items()}, settings).scaling(
        **factors
    )
