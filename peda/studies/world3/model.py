"""World3's population sector with four age levels (Meadows and others, 1974). See docs/world3.md.

Euler steps of half a year from 1900 to 2100: everything is worked out at t, and then all 15 states
advance together. A switch acts from the first step after its year. The states are so few that plain
floats are quicker than arrays. The book's symbols are in the comments.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from peda.model.axes import Array

FIRST_YEAR, LAST_YEAR = 1900, 2100
STEP = 0.5

FIRST_PEOPLE = (650e6, 700e6, 190e6, 60e6)  # aged 0-14, 15-44, 45-64 and 65 or more
NORMAL_LIFE_EXPECTANCY = 28  # LEN
SUBSISTENCE_FOOD = 230  # SFPC, kilograms a person a year
MODERN_MEDICINE_YEAR = 1940  # IPHST
NORMAL_MAXIMUM_FERTILITY = 12  # MTFN
FERTILE_YEARS = 30  # RLT


def _lookup_table(low: float, high: float, *values: float) -> Callable[[float], float]:
    """A function that is linear between evenly spaced points, and flat outside them."""
    last = len(values) - 1
    density = last / (high - low)

    def read(at: float) -> float:
        position = (at - low) * density
        if position <= 0:
            return values[0]
        if position >= last:
            return values[last]
        index = int(position)
        return values[index] + (position - index) * (values[index + 1] - values[index])

    return read


# Functions of life expectancy: the four levels' death rates (M1 to M4), and fecundity (FM).
DEATH_RATES = (
    _lookup_table(20, 80, 0.0567, 0.0366, 0.0243, 0.0155, 0.0082, 0.0023, 0.001),
    _lookup_table(20, 80, 0.0266, 0.0171, 0.011, 0.0065, 0.004, 0.0016, 0.0008),
    _lookup_table(20, 80, 0.0562, 0.0373, 0.0252, 0.0171, 0.0118, 0.0083, 0.006),
    _lookup_table(20, 80, 0.13, 0.11, 0.09, 0.07, 0.06, 0.05, 0.04),
)
fecundity = _lookup_table(0, 80, 0, 0.2, 0.4, 0.6, 0.8, 0.9, 1, 1.05, 1.1)

# Each comment gives the book's symbol, and what the table is a function of.
life_from_food = _lookup_table(0, 5, 0, 1, 1.2, 1.3, 1.35, 1.4)  # LMF, of food over subsistence
health_spending = _lookup_table(0, 2000, 0, 20, 50, 95, 140, 175, 200, 220, 230)  # HSAPC, of services
life_from_early_health = _lookup_table(0, 100, 1, 1.1, 1.4, 1.6, 1.7, 1.8)  # LMHS1, of health services
life_from_modern_health = _lookup_table(0, 100, 1, 1.4, 1.6, 1.8, 1.95, 2)  # LMHS2
life_from_pollution = _lookup_table(0, 100, 1, 0.99, 0.97, 0.95, 0.9, 0.85, 0.75, 0.65, 0.55, 0.4, 0.2)  # LMP
urban_share = _lookup_table(0, 16e9, 0, 0.2, 0.4, 0.5, 0.58, 0.65, 0.72, 0.78, 0.8)  # FPU, of population
harm_of_crowding = _lookup_table(
    0, 1600, 0.5, 0.05, -0.1, -0.08, -0.02, 0.05, 0.1, 0.15, 0.2
)  # CMI, of income

compensation_for = _lookup_table(0, 80, 3, 2.1, 1.6, 1.4, 1.3, 1.2, 1.1, 1.05, 1)  # CMPLE, of perceived life
social_norm = _lookup_table(0, 800, 1.25, 1, 0.9, 0.8, 0.75)  # SFSN, of delayed income
family_response = _lookup_table(-0.2, 0.2, 0.5, 0.6, 0.7, 0.85, 1)  # FRSN, of expected growth in income
services_for_control = _lookup_table(0, 10, 0, 0.005, 0.015, 0.025, 0.03, 0.035)  # FSAFC, of the need
effectiveness_of = _lookup_table(0, 3, 0.75, 0.85, 0.9, 0.95, 0.98, 0.99, 1)  # FCET, of facilities

# What each step records, in order.
_RECORDED = (
    "year population tfr births deaths life_expectancy perceived_life_expectancy compensation "
    "desired_family_size desired_tfr maximum_tfr need_for_control control_share control_spending "
    "control_facilities control_effectiveness aged_0_14 aged_15_44 aged_45_64 aged_65_plus"
)


@dataclass(frozen=True)
class Constants:
    """What a run may change. The defaults are the book's. Delays are in years, and at least 3 steps."""

    perception_delay: float = 20  # LPD
    norm_delay: float = 20  # SAD
    services_delay: float = 20  # HSID, for health services and fertility control alike
    income_averaging: float = 3  # IEAT
    family_size_norm: float = 4  # DCFSN
    two_children_year: float = LAST_YEAR  # ZPGT
    perfect_control_year: float = LAST_YEAR  # FCEST


class _Delay:
    """Stages in series that each close their gap to the one before. All start at the first input."""

    def __init__(self, years: float, stages: int) -> None:
        self._pace, self._count = STEP * stages / years, stages
        self._stages: list[float] = []

    def step(self, value: float) -> float:
        """The delayed value now. The stages then advance by one step towards `value`."""
        stages = self._stages = self._stages or [value] * self._count
        delayed = stages[-1]
        for index, old in enumerate(stages):
            stages[index] = old + self._pace * (value - old)
            value = old
        return delayed


def times() -> Array:
    """The year of each step."""
    return np.arange(FIRST_YEAR, LAST_YEAR + STEP, STEP)


def simulate(constants: Constants, drivers: Array) -> dict[str, Array]:
    """Results by name for each step, from `drivers` [driver, step].

    The drivers are industrial output (IOPC) and services (SOPC) in dollars a person a year, food (FPC)
    in kilograms a person a year, and the pollution index (PPOLX).

    TFR = min(maximum, maximum * (1 - effectiveness) + desired * effectiveness)
    """
    health_services = _Delay(constants.services_delay, 1)  # EHSPC
    average_income = _Delay(constants.income_averaging, 1)  # AIOPC
    customary_income = _Delay(constants.norm_delay, 3)  # DIOPC
    perception = _Delay(constants.perception_delay, 3)  # PLE
    control_services = _Delay(constants.services_delay, 3)  # FCFPC
    young, fertile, older, old = people = FIRST_PEOPLE
    record = []
    for year, income, services, food, pollution in zip(times().tolist(), *drivers.tolist(), strict=True):
        population = young + fertile + older + old
        life_from_health = life_from_modern_health if year > MODERN_MEDICINE_YEAR else life_from_early_health
        life_expectancy = (  # LE
            NORMAL_LIFE_EXPECTANCY
            * life_from_food(food / SUBSISTENCE_FOOD)
            * life_from_health(health_services.step(health_spending(services)))
            * life_from_pollution(pollution)
            * (1 - harm_of_crowding(income) * urban_share(population))
        )
        deaths = [rate(life_expectancy) * count for rate, count in zip(DEATH_RATES, people, strict=True)]

        expectation = income / average_income.step(income) - 1  # FIE
        norm = constants.family_size_norm * social_norm(customary_income.step(income))
        family_size = 2.0 if year > constants.two_children_year else norm * family_response(expectation)
        perceived = perception.step(life_expectancy)
        compensation = compensation_for(perceived)
        desired = family_size * compensation  # DTF, from DCFS
        maximum = NORMAL_MAXIMUM_FERTILITY * fecundity(life_expectancy)  # MTF
        need = maximum / desired - 1  # NFC
        share = services_for_control(need)
        spending = share * services  # FCAPC
        facilities = control_services.step(spending)
        effectiveness = 1.0 if year > constants.perfect_control_year else effectiveness_of(facilities)  # FCE
        tfr = min(maximum, maximum * (1 - effectiveness) + desired * effectiveness)
        births = tfr * fertile / (2 * FERTILE_YEARS)

        record.append(
            (year, population, tfr, births, sum(deaths), life_expectancy, perceived, compensation)  # noqa: RUF005
            + (family_size, desired, maximum, need, share, spending, facilities, effectiveness, *people)
        )
        turning_15 = (young - deaths[0]) / 15
        turning_45 = (fertile - deaths[1]) / 30
        turning_65 = (older - deaths[2]) / 20
        young, fertile, older, old = people = (
            young + STEP * (births - deaths[0] - turning_15),
            fertile + STEP * (turning_15 - deaths[1] - turning_45),
            older + STEP * (turning_45 - deaths[2] - turning_65),
            old + STEP * (turning_65 - deaths[3]),
        )

    results = dict(zip(_RECORDED.split(), np.array(record).T, strict=True))
    # As in the book, the crude rates set the last step's flows against this step's population.
    for rate, flow in (("birth_rate", results["births"]), ("death_rate", results["deaths"])):
        results[rate] = 1000 * np.append(flow[0], flow[:-1]) / results["population"]
    return results
