"""The engine against the plain loop of the tests: python -m benchmarks.engine"""

import timeit

import peda
from tests import plain_loop


def main() -> None:
    country = peda.load_country("ETH-1995")
    for name in country.scenarios:
        assumptions = peda.project(country, name).assumptions
        ours = min(
            timeit.repeat(lambda name=name: peda.project(country, name).indicators, number=1, repeat=40)
        )
        plain = min(
            timeit.repeat(lambda given=assumptions: plain_loop.project(country, given), number=1, repeat=4)
        )
        print(
            f"{name}, 55 years, every indicator: {1000 * ours:.1f} ms; plain loop {1000 * plain:.0f} ms; "
            f"{plain / ours:.0f} times as fast (wanted: 30)"
        )


if __name__ == "__main__":
    main()
