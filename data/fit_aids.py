"""Fit the four numbers of the AIDS age pattern to Table 2-4 of the manual (aids_table.csv).

    pip install scipy
    python data/fit_aids.py

The result is AIDS_SHAPE in peda/model/life_table.py.
"""

from pathlib import Path

import numpy as np
from scipy.optimize import least_squares

import peda
from peda.model import life_table
from peda.model.axes import Array


def main() -> None:
    table = np.genfromtxt(Path(__file__).with_name("aids_table.csv"), delimiter=",")
    morbidity, e0, published = table[0, 1:], table[1:, 0], table[1:, 1:]
    free = peda.load_country("ETH-1995").start.mortality.tables(np.column_stack([e0, e0]))

    def errors(shape: Array) -> Array:
        spared = life_table.aids_survivors(morbidity[:, None], life_table.aids_pattern(*shape))
        lived = life_table.person_years(free.survivors[:, None] * spared, free.open_rate)
        return (lived.sum(axis=-1) - published[..., None]).ravel()

    # The table alone would put the bell later; the manual says that it lies in young adulthood.
    shape = least_squares(errors, [0.4, 0.3, 30, 8], bounds=([0, 0, 20, 4], [5, 5, 35, 10])).x.round(2)
    print(f"AIDS_SHAPE = {tuple(shape.tolist())}; worst error {np.abs(errors(shape)).max():.2f} years")


if __name__ == "__main__":
    main()
