"""Whether a scenario differs from its baseline by enough to mention."""

from functools import lru_cache

import numpy as np

from peda.projection.batches import run_together
from peda.projection.result import Result
from peda.rounding import NEXT_TO_NOBODY

SAME_COUNT = 0.005  # counts that differ by less than this share are called the same
SHORTER_LIFE = 0.25  # years of life expectancy lost before it is mentioned
FEW_DEATHS = 0.002  # extra deaths under this share of all deaths are not counted


def is_own_baseline(result: Result) -> bool:
    """Whether a scenario has no story and moves no lever."""
    return result.scenario.named("") == result.country.baseline(result.scenario)


def differs(result: Result, baseline: Result) -> np.ndarray:
    """For each year, whether the numbers without enough food differ by enough to mention."""
    ours, theirs = result.series("food_insecure"), baseline.series("food_insecure")
    least = np.maximum(SAME_COUNT * theirs, NEXT_TO_NOBODY * baseline.series("population"))
    return np.abs(ours - theirs) > least


def years_lost(result: Result, baseline: Result) -> np.ndarray:
    """Life expectancy lost in each year. Hunger itself shortens lives, so hungrier years count as 0."""
    hungrier = differs(result, baseline) & (result.series("food_insecure") > baseline.series("food_insecure"))
    return np.where(hungrier, 0, baseline.series("e0") - result.series("e0"))


def shortens_lives(result: Result, baseline: Result) -> bool:
    """Whether people die younger than in the baseline, in a year in which hunger is not the cause."""
    return bool(years_lost(result, baseline).max() > SHORTER_LIFE)


def more_leave(result: Result, baseline: Result) -> bool:
    """Whether net migration up to the last year is lower than the baseline's, by enough to mention."""
    ours, theirs = (each.series("net_migration")[:-1].sum() for each in (result, baseline))
    return bool(theirs - ours > NEXT_TO_NOBODY * baseline.series("population")[-1])


@lru_cache(maxsize=1)  # a slider's move asks three times, and the answer may take a projection
def extra_deaths(result: Result, baseline: Result) -> float:
    """Deaths up to the last year less the baseline's: below 0 if lives are saved, and 0 if too few to say.

    More births and migrants bring more deaths too, so the baseline gets the scenario's for this count.
    Hunger alone does not count: the model has no famine deaths, and its figure would be far too low.
    Lives count as saved only by the levers that act on deaths. What schooling or food does to them
    rests on Ethiopia's groups in 1995.
    """
    ours, theirs = result.assumptions.paths, baseline.assumptions.paths
    longer, less_ill = ours["e0"] - theirs["e0"], theirs["aids_morbidity"] - ours["aids_morbidity"]
    may_save = longer.max() > 0 or less_ill.max() > 0
    may_cost = longer.min() < 0 or less_ill.min() < 0 or shortens_lives(result, baseline)
    if not (may_save or may_cost):
        return 0.0
    usual = baseline.series("deaths")
    if people := {key: ours[key] for key in ("tfr", "net_migration") if (ours[key] != theirs[key]).any()}:
        usual = run_together(result.country.start, [baseline.assumptions.replacing(people)])["deaths"][0]
    extra = float((result.series("deaths") - usual)[:-1].sum())
    is_meant = may_cost if extra > 0 else may_save
    return extra if is_meant and abs(extra) > FEW_DEATHS * usual[:-1].sum() else 0.0
