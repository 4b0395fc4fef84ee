"""The `current-trends` scenario: paths that make the nation follow given trends.

Fertility, life expectancy and migration follow national paths. Food is an assumption, not a
finding: productivity is set so that calories per person follow their recent trend. With farm inputs
held constant instead, every baseline would run into a famine that nobody expects.
"""

import numpy as np

from peda.model.axes import Array
from peda.model.engine import Start
from peda.model.summary import Summary
from peda.prepare.groups import logistic
from peda.projection.assumptions import Assumptions
from peda.projection.batches import run_together
from peda.projection.figures import Figures, Trends
from peda.projection.paths import within_limits

STEADY_YEARS = 25  # productivity grows at one rate for this long
FADING_YEARS = 50  # and the calorie trend then fades to nothing over this long
PRODUCTIVITY_GROWTH = (-0.03, 0.06)  # bounds on that rate
HIGHEST_KCAL = 3500  # no trend is continued past this supply
ROUNDS = 3  # the same for every country, so that results never jump with a small change of input


def current_trends(
    figures: Figures, trends: Trends, start: Start, constant: Assumptions
) -> tuple[Assumptions, Array]:
    """Scale the groups' paths, round after round, until the national figures land on the trends.

    Also gives the national TFR [year].
    """
    elapsed = np.arange(constant.year_count, dtype=float)
    years = figures.base_year + elapsed
    first = run_together(start, [constant.first_years(1)])

    def from_base(base_value: float, values: Array) -> Array:
        # The base year's own figure wins over the trend's, and the gap closes by the trend's next year.
        later = np.array(trends.years) > figures.base_year
        return np.interp(years, [years[0], *np.array(trends.years)[later]], [base_value, *values[later]])

    tfr = from_base(first["tfr"][0, 0], trends.tfr)
    base_e0 = first.person_years[0, 0].sum(axis=-1)
    e0 = np.column_stack([from_base(base_e0[sex], trends.e0[:, sex]) for sex in range(2)])
    kcal = calorie_path(first["kcal_per_person"][0, 0], trends.kcal_growth, elapsed)
    schooling = np.clip(constant.paths["schooling"], 1e-12, 1 - 1e-12)
    gained = figures.differences.literacy_age_slope * elapsed[:, None, None]
    assumptions = constant.replacing(
        {
            "schooling": logistic(np.log(schooling / (1 - schooling)) + gained),
            "net_migration": np.interp(years, trends.years, trends.net_migration),
        }
    )
    tfr_factor, e0_factor, fed = tfr / tfr[0], e0 / e0[0], kcal
    for turn in range(ROUNDS + 1):
        assumptions = assumptions.replacing(
            {
                "tfr": within_limits("tfr", constant.paths["tfr"] * tfr_factor[:, None, None, None]),
                "e0": within_limits("e0", constant.paths["e0"] * e0_factor[:, None, None, None]),
            }
        )
        if turn < ROUNDS:
            # People are fed as they will be in the end. Otherwise each round's error in the harvest
            # would go round the vicious circle, and grow.
            summary = run_together(start, [assumptions], fed)
            tfr_factor = tfr_factor * tfr / summary["tfr"][0]
            e0_factor = e0_factor * e0 / summary.person_years[0].sum(axis=-1)
            food_paths, fed = _food_paths(start, assumptions, summary, kcal)
            assumptions = assumptions.replacing(food_paths)
    return assumptions, tfr


def calorie_path(base_kcal: float, growth: float, elapsed: Array) -> Array:
    """Calories per person [year]: steady growth that then fades, and stops at a full diet."""
    pace = np.clip(1 - (elapsed - STEADY_YEARS) / FADING_YEARS, 0, 1)
    path = base_kcal * (1 + growth) ** (np.cumsum(pace) - 1)
    return np.minimum(path, max(HIGHEST_KCAL, base_kcal))


def _food_paths(
    start: Start, assumptions: Assumptions, summary: Summary, kcal: Array
) -> tuple[dict[str, Array], Array]:
    """Trade and productivity that aim at `kcal` for the people of this round, and the supply they give."""
    eaten = kcal * summary["population"][0]
    # Importers keep importing the same share of their food. Exporters keep exporting the same amount.
    imports = within_limits("imports", eaten / eaten[0] if start.food_imported > 0 else np.ones(len(kcal)))
    to_grow = eaten - start.food_imported * summary["population"][0, 0] * imports
    grown = summary["food_production"][0] * (1 - assumptions.paths["losses"])
    needed = assumptions.paths["productivity"] * to_grow / np.maximum(grown, 1e-9)
    steady = min(STEADY_YEARS, len(kcal) - 1)
    rate = np.clip(needed[steady] ** (1 / steady) - 1, *PRODUCTIVITY_GROWTH)
    productivity = (1 + rate) ** np.arange(len(kcal))
    # One rate for ever would heap up food as population growth slows.
    productivity[steady:] = needed[steady:] * productivity[steady] / needed[steady]
    productivity = within_limits("productivity", productivity)
    supply = eaten + grown * (productivity - needed) / assumptions.paths["productivity"]
    return {"imports": imports, "productivity": productivity}, np.maximum(supply, 0) / summary["population"][
        0
    ]
