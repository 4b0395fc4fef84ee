"""The India model of 1983: 15 age levels by 4 income groups, from 1951 to 2026. See docs/india.md.

People are held as [group, level], poorest group first. Time is continuous, and year t reports the
stocks and the yearly rates of flow at the instant t. Nobody changes group.
"""

from dataclasses import dataclass

import numpy as np

from peda.model.axes import Array

FIRST_YEAR, LAST_YEAR = 1951, 2026
STEPS_A_YEAR = 8
POLICY_YEAR, REFORM_YEAR = 1975, 1980

LEVEL_STARTS = (0, 1, *range(5, 70, 5))
FERTILE = slice(4, 10)  # ages 15 to 44

FIRST_POPULATION = 361e6
GROUP_SHARES = (0.4, 0.3, 0.2, 0.1)
INCOME_SHARES = (0.131, 0.218, 0.286, 0.365)
GDP_GROWTH = 0.05

# The paper does not give these three. Each was fitted to one of its figures for 1976 or earlier.
FIRST_GROWTH = 0.0129
NUTRITION_ELASTICITY = 0.5376
PROTECTION_BEGINS = 1964.7

UNPROTECTED_TFR = 6.0
BIRTH_RATE_DROP = 0.26419e-6  # RBRPTS: births per 1,000 people, for each standard couple protected
FERTILE_YEARS = 30
FEMALES_PER_MALE = (0.9485, 0.9534, 0.946, 0.9312, 0.9032, 0.8879)
STANDARD_COUPLES = (0.72, 1, 0.9, 0.71, 0.51, 0.31)
BIRTH_WEIGHTS = (
    (0.146, 0.254, 0.235, 0.181, 0.123, 0.065),  # before 1968
    (0.098, 0.226, 0.246, 0.2015, 0.1545, 0.074),  # in 1968
    (0.090, 0.241, 0.2455, 0.208, 0.145, 0.0705),  # from 1969
)

SUBSISTENCE = 0.45  # as a nutrition level, in which 1 is 2,250 kcal a day
FIRST_LIFE_EXPECTANCY = 31.9
USUAL_HEALTH_SPENDING = 1.099

Curve = tuple[tuple[float, ...], tuple[float, ...]]
HEALTH_SPENDING: Curve = (  # HCPC, by year
    (1951, 1953, 1958, 1963, 1967, 1971, 1976, 1981, 2001),
    (0.6, 0.7799, 1.099, 1.505, 2.138, 4.27, 6.4249, 8.5, 21),
)
HEALTH_EFFECT_UNDERFED: Curve = (  # SE, by spending over the usual
    (0, 0.54595, 1.1383, 1.5969, 3.1979, 5.5303, 8.5, 100),
    (1, 1, 1.2931, 1.41065, 1.476489, 1.567398, 1.645768, 1.645768),
)
HEALTH_EFFECT_FED: Curve = (  # BE
    (0, 0.54595, 1.1383, 1.5969, 3.1979, 5.5303, 10, 100),
    (1, 1, 1.55172, 1.69278, 1.771786, 1.880877, 1.95924, 1.95924),
)

# Yearly death rates [level, life expectancy of 20, 30 ... 70].
DEATH_RATES = (
    (0.4, 0.28, 0.2, 0.14, 0.07, 0.02),
    (0.08, 0.05, 0.03, 0.02, 0.008, 0.002),
    (0.02, 0.01, 0.007, 0.004, 0.002, 0.001),
    (0.01, 0.008, 0.005, 0.003, 0.001, 0.0005),
    (0.02, 0.01, 0.007, 0.004, 0.002, 0.0008),
    (0.02, 0.01, 0.01, 0.006, 0.003, 0.001),
    (0.02, 0.02, 0.01, 0.006, 0.003, 0.001),
    (0.03, 0.02, 0.01, 0.007, 0.004, 0.002),
    (0.03, 0.02, 0.01, 0.007, 0.004, 0.002),
    (0.04, 0.02, 0.01, 0.008, 0.005, 0.003),
    (0.04, 0.03, 0.02, 0.01, 0.006, 0.004),
    (0.05, 0.03, 0.02, 0.01, 0.009, 0.006),
    (0.06, 0.04, 0.03, 0.02, 0.01, 0.009),
    (0.07, 0.05, 0.04, 0.03, 0.02, 0.01),
    (0.13, 0.11, 0.09, 0.07, 0.06, 0.05),
)


@dataclass(frozen=True)
class Policy:
    """What a run may change. The defaults are the paper's RUN1; shares run from 0 to 1."""

    protected_1980: float = 0.3
    protected_1990: float = 0.7
    protected_2001: float = 1.0
    marriage_age: float = 15
    poorest_income_share: float = INCOME_SHARES[0]
    gdp_growth: float = GDP_GROWTH
    protection_effect: float = 1.0


def parabolic(curve: Curve, at: Array) -> Array:
    """Read a curve by the parabola through the end of each interval and the two points before it.

    The paper's simulation language reads curves by parabolas, so the overshoot on the long last
    intervals is part of the model.
    """
    x, y = np.array(curve)
    at = np.clip(at, x[0], x[-1])
    last = np.maximum(np.searchsorted(x, at), 2)
    first, middle = last - 2, last - 1
    early = (y[middle] - y[first]) / (x[middle] - x[first])
    late = (y[last] - y[middle]) / (x[last] - x[middle])
    return y[first] + (at - x[first]) * (early + (at - x[middle]) * (late - early) / (x[last] - x[first]))


def death_rates(life_expectancy: Array | float) -> Array:
    """Yearly death rates [..., level]: linear in life expectancy, and held outside 20 to 70 years."""
    return np.stack([np.interp(life_expectancy, range(20, 80, 10), row) for row in DEATH_RATES], axis=-1)


def ageing_rates() -> Array:
    """The share of each level's survivors who move up in a year. The last level is open."""
    return np.append(1 / np.diff(LEVEL_STARTS), 0)


def initial_population() -> Array:
    """Persons [group, level] in 1951: a stable population under that year's mortality."""
    dying = death_rates(FIRST_LIFE_EXPECTANCY)
    leaving = (1 - dying) * ageing_rates()
    sizes = np.cumprod([1, *(leaving[:-1] / (FIRST_GROWTH + dying + leaving)[1:])])
    return FIRST_POPULATION * np.outer(GROUP_SHARES, sizes / sizes.sum())


def protected_share(policy: Policy, times: Array) -> Array:
    """PSCP: the share of couples protected against births."""
    shares = (0, 0.15, policy.protected_1980, policy.protected_1990, policy.protected_2001)
    return np.interp(times, (PROTECTION_BEGINS, POLICY_YEAR, 1980, 1990, 2001), shares)


def counting_weights(policy: Policy, times: Array) -> Array:
    """Weights [time, level, count] that count people, fertile women, standard couples and mothers.

    Mothers are women times the birth weight over 5, so that births are the TFR times mothers.
    """
    birth_weights = np.array(BIRTH_WEIGHTS)[np.searchsorted((1968, 1969), times, side="right")]
    unmarried = (policy.marriage_age - 15) / 5
    birth_weights[:, 0] *= np.interp(times, (POLICY_YEAR, REFORM_YEAR), (1, 1 - unmarried))
    women = np.divide(FEMALES_PER_MALE, np.add(1, FEMALES_PER_MALE))
    weights = np.zeros((len(times), len(LEVEL_STARTS), 4))
    weights[:, :, 0] = 1
    weights[:, FERTILE, 1] = women
    weights[:, FERTILE, 2] = women * STANDARD_COUPLES
    weights[:, FERTILE, 3] = women * birth_weights / 5
    return weights


def group_incomes(policy: Policy, times: Array) -> Array:
    """Each group's income [time, group], in units of the poorest group's income per person in 1951.

    From 1980 all four shares move along the line from the paper's first shares to 25% each.
    """
    shares = np.array(INCOME_SHARES)
    moved = (policy.poorest_income_share - shares[0]) / (0.25 - shares[0])
    shares = shares + np.outer(times >= REFORM_YEAR, moved * (0.25 - shares))
    since = np.maximum(times - POLICY_YEAR, 0)
    gdp = (1 + GDP_GROWTH) ** (times - since - FIRST_YEAR) * (1 + policy.gdp_growth) ** since
    return shares * gdp[:, None] * FIRST_POPULATION * GROUP_SHARES[0] / INCOME_SHARES[0]


class _System:
    """The flows at any half step. Whatever depends on time alone is worked out beforehand."""

    def __init__(self, policy: Policy, times: Array) -> None:
        self.count_weights = counting_weights(policy, times)
        self.incomes = group_incomes(policy, times).tolist()
        self.protected = protected_share(policy, times).tolist()
        self.tfr_drop = policy.protection_effect * BIRTH_RATE_DROP * FERTILE_YEARS / 1000
        health = parabolic(HEALTH_SPENDING, times) / USUAL_HEALTH_SPENDING
        effects = [parabolic(curve, health) for curve in (HEALTH_EFFECT_UNDERFED, HEALTH_EFFECT_FED)]
        self.dying = death_rates(FIRST_LIFE_EXPECTANCY * np.stack(effects, axis=1))  # [time, fed, level]
        self.dying_at_20, self.dying_at_30, self.dying_at_40 = death_rates(np.array([20.0, 30.0, 40.0]))
        # survivors @ ageing takes people out of each level and into the next.
        self.ageing = np.diag(ageing_rates()[:-1], 1) - np.diag(ageing_rates())

    def starvation_death_rates(self, nutrition: float) -> Array:
        """Death rates [level] below subsistence. Quicker than `death_rates`, as e0 is under 40 here."""
        decades = max(FIRST_LIFE_EXPECTANCY * nutrition / SUBSISTENCE - 30, -10) / 10
        other = self.dying_at_40 if decades > 0 else self.dying_at_20
        return self.dying_at_30 + abs(decades) * (other - self.dying_at_30)

    def flows(self, half_step: int, people: Array) -> tuple[Array, Array, float]:
        """The yearly change and deaths, both [group, level], and the TFR.

        TFR = max(0, 6 - RBRPTS * standard couples protected * 30 * (population / 1000) / women)
        nutrition = 0.45 * (income per person) ** elasticity
        """
        sizes, women, couples, mothers = people.dot(self.count_weights[half_step]).T.tolist()
        protected = self.protected[half_step] * sum(couples)
        tfr = max(0.0, UNPROTECTED_TFR - self.tfr_drop * protected * sum(sizes) / sum(women))
        nutrition = [
            SUBSISTENCE * (income / size) ** NUTRITION_ELASTICITY
            for income, size in zip(self.incomes[half_step], sizes, strict=True)
        ]
        dying = self.dying[half_step].take([level >= 1 for level in nutrition], axis=0)
        for group, level in enumerate(nutrition):
            if level < SUBSISTENCE:
                dying[group] = self.starvation_death_rates(level)
        deaths = dying * people
        change = (people - deaths).dot(self.ageing) - deaths
        for group, count in enumerate(mothers):
            change[group, 0] += tfr * count
        return change, deaths, tfr


def simulate(policy: Policy) -> dict[str, Array]:
    """Integrate the model from 1951 to 2026, by classical Runge-Kutta.

    Returns arrays [year] by name: persons, flows a year, and crude rates per 1,000. `people` is persons
    [year, group, level].
    """
    step, half_steps_a_year = 1 / STEPS_A_YEAR, 2 * STEPS_A_YEAR
    times = FIRST_YEAR + np.arange((LAST_YEAR - FIRST_YEAR) * half_steps_a_year + 1) / half_steps_a_year
    system, people, record = _System(policy, times), initial_population(), []
    for half_step in range(0, len(times), 2):
        first, deaths, tfr = system.flows(half_step, people)
        if half_step % half_steps_a_year == 0:
            record.append((people, deaths.sum(), tfr))
        if half_step + 1 < len(times):
            second = system.flows(half_step + 1, people + step / 2 * first)[0]
            third = system.flows(half_step + 1, people + step / 2 * second)[0]
            fourth = system.flows(half_step + 2, people + step * third)[0]
            people = people + step / 6 * (first + 2 * (second + third) + fourth)

    stocks, all_deaths, tfrs = map(np.array, zip(*record, strict=True))
    population, women, _, mothers = np.einsum(
        "tgl,tlc->ct", stocks, system.count_weights[::half_steps_a_year]
    )
    protected = protected_share(policy, times[::half_steps_a_year])
    return {
        "year": times[::half_steps_a_year],
        "population": population,
        "births": tfrs * mothers,
        "deaths": all_deaths,
        "tfr": tfrs,
        "birth_rate": 1000 * tfrs * mothers / population,
        "death_rate": 1000 * all_deaths / population,
        "protected_share": protected,
        "couples_protected": protected * women,
        "people": stocks,
    }
