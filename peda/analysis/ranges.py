"""How far each uncertain input may be from its value, and drawing inputs within those ranges.

Under the manual's rules every width is our assumption. Under the calibrated ones, the doubts on food
supply and on the level of hunger are as large as past errors. The draws are independent of each other.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from peda.analysis.runs import bent
from peda.errors import shorten
from peda.language import current, format_significant, phrase, say
from peda.model.axes import Array
from peda.model.inputs import Batch
from peda.prepare import bundled
from peda.projection.assumptions import Assumptions, fertiliser_kg
from peda.projection.batches import BATCH_YEARS, stacked
from peda.projection.paths import within_limits
from peda.refusals import not_among
from peda.scenarios.changes import MOST_KNOTS, read_share
from peda.scenarios.settings import NUMERIC, SETTINGS

YEARS_TO_FULL_WIDTH = 15


@dataclass(frozen=True)
class Range:
    """An input is multiplied by a factor between 1 - width and 1 + width, unless `help` says otherwise."""

    label: str
    help: str
    width: float
    widest: float
    calibrated: float | None = None  # the width under the calibrated rules, where that differs


_WIDENING = phrase("Uncertainty widens over 15 years")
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
    "fertiliser_response": Range(
        phrase("Cereal from a kilogram of fertiliser"),
        phrase("At 100%, from half to double: 6 kg is drawn from 3 to 12. Only where today’s use is known"),
        1,
        3,
    ),
    "rainfall": Range(phrase("Rainfall"), phrase("Drawn anew for each year after the base year"), 0.15, 0.5),
    "elasticities": Range(
        phrase("How harvests respond"), phrase("Each of the six elasticities is drawn apart"), 0.3, 1
    ),
    "land": Range(phrase("Land"), phrase("Recovery, wear, resilience and limit"), 0.3, 1),
    "supply": Range(phrase("Food supply in the base year"), phrase("Harvest and trade alike"), 0.05, 0.5, 0),
    "calorie_cv": Range(phrase("Spread of calories"), phrase("How unequal rations are"), 0.15, 0.9, 0),
    "tfr": Range(phrase("Children per woman"), _WIDENING, 0.25, 0.9),
    "e0": Range(phrase("Life expectancy"), _WIDENING, 0.06, 0.5),
    "productivity": Range(phrase("Farm productivity"), _WIDENING, 0.15, 0.9, 0),
}
# The doubt on the level of hunger that an official figure leaves. FAO's revisions between the releases of
# December 2023 and April 2026 were as large as if supply were off by this much, one standard deviation.
OFFICIAL_LEVEL = 0.05

# The range that each drawn number belongs to. The yearly rainfall follows these in a draw.
_DRAWN = {key: "elasticities" for key in NUMERIC if key.startswith("elasticity.")}
_DRAWN |= {key: "land" for key in NUMERIC if key.startswith("land_")}
_BENT = ("tfr", "e0", "productivity")
_DRAWN |= {key: key for key in ("supply", "calorie_cv", *_BENT)}


def checked_widths(own: Assumptions, given: Mapping[str, object] | None = None) -> dict[str, float]:
    """Every range's width: ours, unless one is given as a share (0.1) or a percentage ("10%")."""
    widths = {key: each.width for key, each in RANGES.items()}
    if own.settings["rules"] == "calibrated":
        widths |= {key: each.calibrated for key, each in RANGES.items() if each.calibrated is not None}
        widths |= {"hunger_level": OFFICIAL_LEVEL} if own.settings["hunger_now"] else {}
    if not fertiliser_kg(own.settings):
        widths["fertiliser_response"] = 0  # the setting plays no part
    for key, width in (given or {}).items():
        if key not in RANGES:
            raise not_among(say("There is no range “{key}”.", key=shorten(key)), key, RANGES)
        widths[key] = read_share(key, width, (0, RANGES[key].widest))
    return widths


def width_text(key: str, width: float) -> str:
    """A range's width for a reader, such as ±15%, or ×0.5–2 for the one that is a factor either way."""
    if key == "fertiliser_response":
        return f"×{format_significant(1 / (1 + width), 3)}–{format_significant(1 + width, 3)}"
    return f"±{format_significant(100 * width, 3)}{current().percent}"


def draws(own: Assumptions, widths: Mapping[str, float], count: int, seed: int) -> Iterator[Batch]:
    """`count` variants of a scenario, in batches for the engine.

    A seed gives the same factors for every scenario, and more runs or years only add to them.
    """
    # Each kind of draw has a generator of its own, so that a new kind leaves the others as they were.
    even, past, fertiliser = (np.random.default_rng(each) for each in (seed, [seed, 1], [seed, 2]))
    scale = np.array([*(widths[name] for name in _DRAWN.values()), *[widths["rainfall"]] * MOST_KNOTS])
    most = max(BATCH_YEARS // own.year_count, 1)
    for done in range(0, count, most):
        size = min(most, count - done)
        changes = scale * even.uniform(-1, 1, (size, len(scale)))
        by_key = dict(zip(_DRAWN, changes.T, strict=False))
        batch = _with_even_changes(_copies(own, size), by_key, changes[:, len(_DRAWN) :])
        batch = _with_past_errors(batch, widths, past)
        # Even on a log scale, so that half the draws lie on each side of the setting.
        factor = (1 + widths["fertiliser_response"]) ** fertiliser.uniform(-1, 1, size)
        response = _valid("fertiliser_response", own.number("fertiliser_response") * factor)
        yield replace(batch, constants={**batch.constants, "fertiliser_response": response})


def _copies(own: Assumptions, size: int) -> Batch:
    """A scenario so many times over. The copies share its paths."""
    one = stacked([own])
    base = {key: np.repeat(value, size, axis=0) for key, value in one.base.items()}
    constants = {key: np.repeat(value, size) for key, value in one.constants.items()}
    return Batch(size, one.paths, base, constants, one.rules)


def _with_even_changes(batch: Batch, changes: Mapping[str, Array], rainfall: Array) -> Batch:
    """Multiply inputs by 1 + their change [run], and water by 1 + `rainfall` [run, year]."""
    paths = {key: bent(batch.paths[key][0], changes[key], YEARS_TO_FULL_WIDTH) for key in _BENT}
    # The base year's harvest is observed, and all others are measured against it.
    is_later = np.arange(batch.year_count) > 0
    paths["water"] = batch.paths["water"] * (1 + is_later * rainfall[:, : batch.year_count])
    base = {**batch.base, "supply": batch.base["supply"] * (1 + changes["supply"][:, None])}
    if batch.rules.distribution == "income":
        # An income curve has no CV. Inequality widens it in the same way.
        widening = 1 + changes["calorie_cv"][:, None]
        paths["inequality"] = batch.paths["inequality"] * widening
        base["inequality"] = batch.base["inequality"] * widening
    constants = dict(batch.constants)
    for key in changes.keys() & constants.keys():
        doubted = constants[key] - 1 if key == "land_limit" else constants[key]
        constants[key] = _valid(key, constants[key] + doubted * changes[key])
    limited = {key: within_limits(key, path) for key, path in paths.items()}
    return replace(batch, paths={**batch.paths, **limited}, base=base, constants=constants)


def _with_past_errors(batch: Batch, widths: Mapping[str, float], random: np.random.Generator) -> Batch:
    """Draw the errors in food supply and in the level of hunger, and the share that reaches plates."""
    scores, places = np.empty((batch.size, MOST_KNOTS + 1)), np.empty(batch.size)
    for run in range(batch.size):  # in turn, so that a run's draws do not depend on the batch's size
        scores[run], places[run] = random.standard_normal(MOST_KNOTS + 1), random.uniform(-1, 4 / 3)
    errors = widths["history"] * bundled.outlook().errors(scores[:, : batch.year_count])
    intake = batch.base["intake"] * np.exp(widths["hunger_level"] * scores[:, -1:])
    share = batch.constants["pass_through"]
    drawn = np.minimum(share * (1 + widths["pass_through"] * places), np.maximum(share, 0.99))
    return replace(
        batch,
        paths={**batch.paths, "supply_error": np.exp(errors)},
        base={**batch.base, "intake": intake},
        # At 1, imports follow another rule.
        constants={**batch.constants, "pass_through": np.where(share < 1, drawn, share)},
    )


def _valid(setting: str, values: Array) -> Array:
    return np.clip(values, *SETTINGS[setting].valid)
