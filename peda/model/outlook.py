"""Where a country's food supply is heading, and how far off such a path has been. Our addition.

Log supply per head drifts up, and closes a share of its gap to Africa's mean each year:

    step(t) = max(drift + catch_up (1 - catch_up)^t gap, min(drift, 0)),   gap = ln(mean / supply(0))

Errors follow e(t + 1) = (1 - catch_up) e(t) + spread z, from e(0) = 0, with z standard normal.
Supply is in kcal a person a day.
"""

from dataclasses import dataclass, replace

import numpy as np

from peda.model.axes import Array

STEADY_YEARS = 25  # the drift holds for this long
FADING_YEARS = 50  # and then fades to nothing over this long
HIGHEST_KCAL = 3500  # no path is continued past this supply
BASE_YEARS = 3  # a path starts from the mean supply of so many years
FITTED_YEARS = 10  # the rule is fitted to changes over this long
BAND_SCORE = 1.2815515655446004  # 80% of a standard normal lies within this


@dataclass(frozen=True)
class Outlook:
    """The rule's constants. The first three are per year, on a log scale."""

    drift: float
    catch_up: float
    spread: float
    mean_kcal: float

    def supply(self, base_kcal: Array | float, count: int) -> Array:
        """[..., year] for so many years, from the base year's supply [...]."""
        base, elapsed = np.asarray(base_kcal)[..., None], np.arange(count - 1)
        drift = self.drift * np.clip(1 - (elapsed + 1 - STEADY_YEARS) / FADING_YEARS, 0, 1)
        closing = self.catch_up * (1 - self.catch_up) ** elapsed * np.log(self.mean_kcal / base)
        steps = np.maximum(drift + closing, np.minimum(drift, 0))
        path = base * np.exp(np.insert(np.cumsum(steps, axis=-1), 0, 0, axis=-1))
        return np.minimum(path, np.maximum(base, HIGHEST_KCAL))

    def errors(self, scores: Array) -> Array:
        """Paths of log errors [..., year], from standard normal scores [..., year]. The first is not used."""
        kept = (1 - self.catch_up) ** np.arange(scores.shape[-1])
        return self.spread * kept * (np.cumsum(scores / kept, axis=-1) - scores[..., :1])

    def margin(self, count: int) -> Array:
        """The log error [year] that 80% of paths stay within."""
        variance = np.cumsum((1 - self.catch_up) ** (2 * np.arange(count - 1)))
        return BAND_SCORE * self.spread * np.sqrt(np.insert(variance, 0, 0))


def starting_points(history: Array) -> Array:
    """The mean of each BASE_YEARS years in a row [country, year], from the first year that ends one."""
    return np.lib.stride_tricks.sliding_window_view(history, BASE_YEARS, axis=1).mean(axis=-1)


def fit(history: Array) -> Outlook:
    """The rule for supply [country, year] up to the year in which its paths start.

    Drift and catch-up come from least squares of every ten-year change on the gap at its start. The spread
    is the one whose band is as wide as the middle 80% of the rule's own misses after 5, 10, 15 and 20 years.
    """
    starts, later = starting_points(history), history[:, BASE_YEARS - 1 :]
    means = np.exp(np.log(starts).mean(axis=0))
    gaps = np.log(means / starts)[:, :-FITTED_YEARS]
    changes = np.log(later[:, FITTED_YEARS:] / starts[:, :-FITTED_YEARS])
    closed, drifted = np.polyfit(gaps.ravel(), changes.ravel(), 1).tolist()
    span = FITTED_YEARS + (BASE_YEARS - 1) / 2  # from the middle of the years that a start averages
    rule = Outlook(drifted / span, 1 - (1 - closed) ** (1 / span), 1.0, float(means[-1]))
    margin, misses = rule.margin(21), []
    for year, mean in enumerate(means):
        paths = replace(rule, mean_kcal=mean).supply(starts[:, year], 21)
        for ahead in range(5, min(21, len(means) - year), 5):
            misses.append(np.log(later[:, year + ahead] / paths[:, ahead]) / margin[ahead])
    return replace(rule, spread=float(np.ptp(np.quantile(misses, [0.1, 0.9])) / 2))
