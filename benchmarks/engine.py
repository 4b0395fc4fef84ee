"""The engine against the plain loop of the tests: python -m benchmarks.engine. Exits 1 under the aim."""

import math
import sys
import timeit

import peda
from benchmarks.aims import aim, figure
from tests.model import plain_loop

LEAST_SPEED_UP = 30


def compare(country: peda.Country, name: str) -> bool:
    assumptions = peda.project(country, name).assumptions
    keys = plain_loop.project(country, assumptions)[0].keys() - {"groups"}

    def same_figures() -> object:
        result = peda.project(country, name)
        return result.people, [result.series(key) for key in keys]

    work = {
        "plain": (1, lambda: plain_loop.project(country, assumptions)),
        "same": (20, same_figures),
        "table": (20, lambda: peda.project(country, name).indicators),
    }
    # In turns, so that all meet the same load; the least time of each is the undisturbed one.
    least = dict.fromkeys(work, math.inf)
    for _ in range(30):
        for kind, (repeat, function) in work.items():
            least[kind] = min(least[kind], *timeit.repeat(function, number=1, repeat=repeat))
    plain, same, table = (1000 * seconds for seconds in least.values())
    figure(f"{name}, 55 years: plain loop {plain:.0f} ms")
    figure(f"every indicator, as a DataFrame: {table:.1f} ms, {plain / table:.0f} times as fast")
    text = f"the same figures: {same:.1f} ms, {plain / same:.1f} times as fast (at least {LEAST_SPEED_UP})"
    return aim(text, plain / same >= LEAST_SPEED_UP)


if __name__ == "__main__":
    ethiopia = peda.load_country("ETH-1995")
    met = [compare(ethiopia, scenario) for scenario in ethiopia.scenarios]
    sys.exit(0 if all(met) else 1)
