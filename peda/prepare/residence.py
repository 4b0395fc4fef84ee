"""Splitting a national age table into towns and countryside."""

import numpy as np

from peda.model.axes import AGES, FEMALE, OPEN_AGE, RURAL, URBAN, Array
from peda.model.population import MIGRATION_SCHEDULE
from peda.prepare.graduation import solve_rising
from peda.prepare.groups import MOST_URBAN_MIGRATION, logistic
from peda.projection.figures import ByAge, Differences

FASTEST_URBANISATION = 0.1  # a year, in the log odds of living in town
# The bundled countries’ mean pattern of births by age is near enough to weigh the mothers.
_BIRTH_WEIGHTS = np.exp(-0.5 * ((AGES - 28.6) / 7) ** 2)


def split_by_residence(national: ByAge, urban_share: float, like: ByAge) -> ByAge:
    """Persons [residence, sex, age group] from persons [sex, age group].

    The odds of living in town vary with age and sex as in `like`, at the level that gives `urban_share`.
    """
    # Half a person in each cell keeps the odds finite.
    known = np.log((like.values[URBAN] + 0.5) / (like.values[RURAL] + 0.5))
    offsets = known[:, np.maximum(np.searchsorted(like.ages, national.ages, side="right") - 1, 0)]
    return _split(national, urban_share, offsets)


def steady_residence(national: ByAge, urban_share: float, urban_growth: float = 0.0) -> ByAge:
    """Persons [residence, sex, age group], where only the national table and the urban share are known.

    The split by age is the steady one, which the engine's own births and moves would maintain.
    Any other would make the farm labour force lurch in the first years of a projection. The odds o of
    living in town grow at one pace g at every age, under a lifetime hazard H of moving:

        o(x + 1) = exp(-g) ((1 + o(x)) exp(H s(x + 1)) - 1)

    g follows from `urban_growth`, the yearly growth of the urban share. H is the one at which infants are
    in town as often as births are. Where even the highest H is too low for that, g is less.
    """
    widths = np.diff(national.ages, append=max(OPEN_AGE, national.ages[-1]) + 1)
    group_of_age = np.repeat(np.arange(len(widths)), widths)[: len(AGES)]
    people = (national.values / widths)[:, group_of_age]
    weights, mothers = people.sum(axis=0) / people.sum(), people[FEMALE] * _BIRTH_WEIGHTS

    # Candidate pairs of H and g. From step 0 to 1, H rises to its highest. From 1 to 2, g falls to 0.
    steps = np.linspace(0, 2, 41)
    hazards = -np.log1p(-MOST_URBAN_MIGRATION) * np.minimum(steps, 1)
    pace = np.clip(urban_growth / max(1 - urban_share, 1e-9), 0, FASTEST_URBANISATION)
    paces = pace * np.minimum(2 - steps, 1)
    moves = np.exp(np.outer(hazards, MIGRATION_SCHEDULE * (AGES > 0)))
    # The recurrence is linear, so o(x) = o(0) carried(x) + added(x).
    carried = np.cumprod(moves * np.exp(-np.outer(paces, AGES > 0)), axis=1)
    added = carried * np.cumsum((moves - 1) * np.exp(-paces)[:, None] / carried, axis=1)

    def shares(infant_log_odds: Array) -> Array:
        return 1 - 1 / (1 + np.exp(infant_log_odds)[:, None] * carried + added)

    infant_log_odds = solve_rising(
        lambda level: shares(level) @ weights, np.full(len(steps), urban_share), -25, 25
    )
    by_age = shares(infant_log_odds)
    birth_log_odds = np.log(
        Differences.tfr_urban * (by_age @ mothers + 1e-9) / ((1 - by_age) @ mothers + 1e-9)
    )
    steady_step = np.interp(0, np.maximum.accumulate(birth_log_odds - paces - infant_log_odds), steps)
    by_group = np.add.reduceat(by_age, np.minimum(national.ages, OPEN_AGE), axis=1)
    by_group /= np.maximum(np.bincount(group_of_age, minlength=len(widths)), 1)
    share = np.clip([np.interp(steady_step, steps, column) for column in by_group.T], 1e-12, 1 - 1e-12)
    return _split(national, urban_share, np.log(share / (1 - share)))


def _split(national: ByAge, urban_share: float, log_odds: Array) -> ByAge:
    """Split by the log odds of living in town [..., age group], shifted so that `urban_share` holds."""

    def urban(level: Array) -> Array:
        return national.values * logistic(level + log_odds)

    level = solve_rising(
        lambda level: urban(level).sum() / national.values.sum(), np.array(urban_share), -25, 25
    )
    return ByAge(national.ages, np.stack([urban(level), national.values - urban(level)]))
