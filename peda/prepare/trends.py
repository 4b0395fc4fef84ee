"""The `current-trends` scenario: paths that make the nation follow given trends.

Fertility, life expectancy and migration follow national paths. Food is an assumption, not a
finding: productivity is solved year by year so that calories per person follow `model.outlook`. With farm
inputs held constant instead, every baseline would run into a famine that nobody expects.
"""

from dataclasses import replace

import numpy as np

from peda.model.axes import Array
from peda.model.inputs import Start
from peda.model.summary import Summary
from peda.prepare.groups import logistic
from peda.prepare.rules import outlook_of
from peda.projection.assumptions import Assumptions
from peda.projection.batches import run_together
from peda.projection.figures import Figures, Trends
from peda.projection.paths import within_limits

ROUNDS = 4  # the same for every country, so that results never jump with a small change of input


def current_trends(
    figures: Figures, trends: Trends, start: Start, constant: Assumptions, first: Summary
) -> tuple[Assumptions, Summary]:
    """Scale the groups' paths, round after round, until the national figures land on the trends.

    `constant` has a pass-through of 1, and `first` is the base year as it was given.
    Returns the assumptions, and the last round's run, which has the same population as they give.
    """
    elapsed = np.arange(constant.year_count, dtype=float)
    years = figures.base_year + elapsed

    def from_base(base_value: float, values: Array) -> Array:
        # The base year's own figure wins over the trend's, and the gap closes by the trend's next year.
        later = np.array(trends.years) > figures.base_year
        return np.interp(years, [years[0], *np.array(trends.years)[later]], [base_value, *values[later]])

    tfr = from_base(first["tfr"][0, 0], trends.tfr)
    base_e0 = first.run.cohorts.e0[0, 0]
    e0 = np.column_stack([from_base(base_e0[sex], trends.e0[:, sex]) for sex in range(2)])
    outlook = replace(outlook_of(figures), drift=np.log1p(constant.number("calorie_growth")))
    kcal = outlook.supply(first["kcal_per_person"][0, 0] * constant.base["supply"], len(years))
    schooling = np.clip(constant.paths["schooling"], 1e-12, 1 - 1e-12)
    gained = figures.differences.literacy_age_slope * elapsed[:, None, None]
    assumptions = constant.replacing(
        {
            "schooling": logistic(np.log(schooling / (1 - schooling)) + gained),
            "net_migration": np.interp(years, trends.years, trends.net_migration),
        }
    )
    tfr_factor, e0_factor = tfr / tfr[0], e0 / e0[0]
    for _ in range(ROUNDS):
        assumptions = assumptions.replacing(
            {
                "tfr": within_limits("tfr", constant.paths["tfr"] * tfr_factor[:, None, None, None]),
                "e0": within_limits("e0", constant.paths["e0"] * e0_factor[:, None, None, None]),
            }
        )
        # People are fed as they will be in the end, so that productivity can be solved afterwards.
        summary = run_together(start, [assumptions], kcal)
        tfr_factor = tfr_factor * tfr / summary["tfr"][0]
        e0_factor = e0_factor * e0 / summary.run.cohorts.e0[0]
    return assumptions.replacing(_food_paths(start, summary)), summary


def _food_paths(start: Start, summary: Summary) -> dict[str, Array]:
    """The trade and productivity that give this run's people the food that they were fed."""
    eaten, imported = summary["food_available"][0], summary.run.food.trade.planned[0]
    # Importers keep importing the same share of their food. Exporters keep exporting the same amount.
    imports = within_limits("imports", eaten / eaten[0] if start.food_imported > 0 else np.ones(len(eaten)))
    grown = summary["food_production"][0] * (1 - summary["losses"][0])
    needed = (eaten - imported * imports) / np.maximum(grown, 1e-9)
    return {"imports": imports, "productivity": within_limits("productivity", needed / needed[0])}
