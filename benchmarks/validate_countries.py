"""Compare every bundled country's `current-trends` with the UN's own figures.

    python benchmarks/validate_countries.py FOLDER

FOLDER holds these CSV files, which are not part of the project:

    wpp2024_annual.csv            iso3, year, pop, tfr, e0_both
    wpp2024_pop_age5_sex.csv      iso3, year, age, male, female
    wpp2024_pop_age1_sex.csv      the same, by single age
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

import peda


def compare(folder: Path) -> pd.DataFrame:
    """Our figure less theirs, one row a country."""
    annual = pd.read_csv(folder / "wpp2024_annual.csv", index_col=["iso3", "year"])
    by_five, by_one = (
        pd.read_csv(folder / f"wpp2024_pop_age{width}_sex.csv", index_col=["iso3", "year"]).sort_index()
        for width in (5, 1)
    )
    rows = {}
    for code in [one.code for one in peda.list_countries() if one.ready and one.base_year == 2025]:
        result = peda.project(peda.load_country(code), "current-trends", end=2050)
        ours = result.indicators.set_index("year")
        ages = result.people[-1].sum(axis=(0, 1)) / ours.population[2050]
        their_ages = by_five.loc[code, 2050][["female", "male"]].sum(axis=1).to_numpy()
        their_ages = their_ages / their_ages.sum()
        singles = by_one.loc[code, 2025][["female", "male"]].to_numpy().T
        rows[code] = {
            "population 2025, %": 100 * (ours.population[2025] / annual.loc[(code, 2025), "pop"] - 1),
            "population 2050, %": 100 * (ours.population[2050] / annual.loc[(code, 2050), "pop"] - 1),
            "under 15 in 2050, points": 100 * (ages[:15].sum() - their_ages[:3].sum()),
            "65 and over in 2050, points": 100 * (ages[65:].sum() - their_ages[13:].sum()),
            "TFR 2050": ours.tfr[2050] - annual.loc[(code, 2050), "tfr"],
            "e0 2050, years": ours.e0[2050] - annual.loc[(code, 2050), "e0_both"],
            "TFR 2025": ours.tfr[2025] - annual.loc[(code, 2025), "tfr"],
            "e0 2025, years": ours.e0[2025] - annual.loc[(code, 2025), "e0_both"],
            # Everybody who is put at a wrong age shows twice: missing here, and extra there.
            "misplaced by graduation, %": 50
            * np.abs(result.people[0].sum(axis=0) - singles).sum()
            / singles.sum(),
        }
    return pd.DataFrame.from_dict(rows, orient="index")


def main(folder: Path) -> None:
    print("| Ours less theirs | Countries | Median size | Mean size | Worst three |\n|---|---|---|---|---|")
    for name, errors in compare(folder).items():
        sizes = errors.dropna().abs()
        worst = ", ".join(f"{code} {errors[code]:+.2f}" for code in sizes.nlargest(3).index)
        print(f"| {name} | {len(sizes)} | {sizes.median():.2f} | {sizes.mean():.2f} | {worst} |")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
