"""The engine against the plain loop of the tests: python -m benchmarks.engine"""

import math
import timeit

import peda
from tests.model import plain_loop


def compare(country: peda.Country, name: str) -> None:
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
    print(f"{name}, 55 years: plain loop {plain:.0f} ms")
    print(f"  the same figures: {same:.1f} ms, {plain / same:.0f} times as fast (wanted: 30)")
    print(f"  every indicator, as a DataFrame: {table:.1f} ms, {plain / table:.0f} times as fast")


if __name__ == "__main__":
    ethiopia = peda.load_country("ETH-1995")
    for scenario in ethiopia.scenarios:
        compare(ethiopia, scenario)
