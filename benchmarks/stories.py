"""Every story's effect under both sets of rules, and one sheet of all countries' curves.

python benchmarks/stories.py [SHEET.png]
"""

import sys

import numpy as np
from matplotlib.figure import Figure

import peda

CODES = [one.code for one in peda.list_countries() if one.ready and one.base_year == 2025]
NAMES = [name for name in peda.load_country("ETH").scenarios if name != "constant-rates"]


def curves(rules: str) -> np.ndarray:
    """[country, scenario, hungry or kcal, year]."""
    found = []
    for country in map(peda.load_country, CODES):
        results = peda.project_many(country, [country.scenario(name).set(rules=rules) for name in NAMES])
        found.append([[each.series("food_insecure"), each.series("kcal_per_person")] for each in results])
    return np.array(found)


def main(sheet: str = "") -> None:
    both = [curves("calibrated"), curves("manual")]
    print(
        "Millions hungry in 2025 and 2050:",
        *(each[:, 0, 0, [0, -1]].sum(axis=0) // 1e5 / 10 for each in both),
    )
    for column, name in list(enumerate(NAMES))[1:]:
        values = [each[..., 7 if name == "drought" else -1][:, [0, column]] for each in both]
        hungry = (f"{(each[:, 1, 0] - each[:, 0, 0]).sum() / 1e6:+.0f}" for each in values)
        kcal = (f"{np.median(each[:, 1, 1] / each[:, 0, 1] - 1):+.1%}" for each in values)
        print(f"| `{name}` | {' | '.join([*hungry, *kcal])} |".replace("| -", "| −"))
    if sheet:
        figure = Figure((26, 20), layout="constrained")
        for place, axes in enumerate(figure.subplots(10, 12).flat[: 2 * len(CODES)]):
            axes.plot(np.arange(2025, 2051), both[0][place // 2, :, place % 2].T)
            axes.set_title(f"{CODES[place // 2]} {('hungry', 'kcal')[place % 2]}")
        figure.legend(NAMES, loc="lower right")
        figure.savefig(sheet)


if __name__ == "__main__":
    main(*sys.argv[1:])
