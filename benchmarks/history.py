"""Check the headline, the harvest equation and the response to rain against other people's data.

    python benchmarks/history.py FOLDER

FOLDER holds these CSV files, which are not part of the project:

    farm_inputs.csv              code, year, and NAME_quantity for the output and the inputs named below
    world_bank.csv               code, year, pou (FAO's undernourishment, percent), literacy, rural_pop, urban
    rain.csv                     code, year, rain_mm
    fao_food_security_2022.csv   iso3, year, mder_kcal, cv, retail_loss_pct
    wpp2024_pop_age5_sex.csv     iso3, year, age, male, female

Errors in shares are mean absolute points. Others are mean absolute log points, which are about percent.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

import peda
from peda.model import outlook
from peda.model.distribution import CalorieDistribution, minimum_ration
from peda.model.water import water_multiplier
from peda.prepare import bundled
from peda.prepare.rules import NATIONAL_RAIN, national_values
from peda.scenarios.settings import DEFAULTS

CODES = [one.code for one in peda.list_countries() if one.ready and one.base_year == 2025]
USUAL_RAIN = 0.88
HEADLINE_STARTS, HEADLINE_END = (2002, 2005, 2010, 2013), 2023
FAO_FLOOR = 2.5  # percent; FAO prints nothing lower
BUNDLED_AGE = 6  # years from the middle of the bundled supply to the base year


def by_year(folder: Path, name: str, column: str) -> pd.DataFrame:
    """One column as a table of years by countries."""
    return pd.read_csv(folder / f"{name}.csv").pivot_table(column, "year", "code")


def bundled_history(column: str) -> pd.DataFrame:
    return pd.read_csv(bundled.DATA / "fao_history.csv").pivot_table(column, "year", "code")


def harvest_equation(folder: Path) -> dict[str, float]:
    """Farm output's growth from 1990 to 2018, each the mean of three years, from all inputs but training."""

    def growth(table: pd.DataFrame) -> pd.Series:
        means = table.where(table > 0).rolling(3, center=True).mean()
        return np.log(means.loc[2018] / means.loc[1990])

    output, workers, land, fertiliser, machinery, irrigation = (
        growth(by_year(folder, "farm_inputs", f"{name}_quantity"))
        for name in ("output", "labor", "cropland", "fertilizer", "machinery", "irrigation")
    )
    rural = by_year(folder, "world_bank", "rural_pop")
    literacy = by_year(folder, "world_bank", "literacy").reindex(range(1960, 2024))
    inputs = {"land": land, "machinery": machinery, "fertiliser": fertiliser + irrigation}
    inputs["literacy"] = growth(literacy.interpolate(limit_direction="both"))
    others = sum(DEFAULTS[f"elasticity.{key}"] * each for key, each in inputs.items())
    predicted = others + DEFAULTS["elasticity.labour"] * growth(rural)
    guesses = {
        "the equation, with rural people as labour": predicted,
        "the same, with farm workers as labour": others + DEFAULTS["elasticity.labour"] * workers,
        "the same as the first, with cropland counted again through rain": predicted + land,
        "constant output per head": growth(rural / (1 - by_year(folder, "world_bank", "urban") / 100)),
    }
    misses = 100 * pd.DataFrame(guesses).sub(output, axis=0).reindex(CODES).dropna()
    return {"countries": len(misses)} | {
        f"error of {name}": each.abs().mean() for name, each in misses.items()
    }


def rain_response(folder: Path) -> dict[str, float]:
    """Years with 20 to 30% less rain than in the eight around them."""

    def surprise(table: pd.DataFrame) -> pd.Series:
        around = table.rolling(9, center=True, min_periods=1)
        return (table / ((around.sum() - table) / (around.count() - 1))).stack()

    columns = {key: surprise(bundled_history(key)) for key in ("harvest", "kcal")}
    years = pd.DataFrame({"rain": surprise(by_year(folder, "rain", "rain_mm")), **columns}).dropna()
    years["sensitivity"] = [national_values(code)[0]["rain_sensitivity"] for _, code in years.index]
    dry = years[years.rain.between(0.7, 0.8)]
    rainfall, manual = USUAL_RAIN * dry.rain.to_numpy(), DEFAULTS["water_curve"]
    ours = water_multiplier(rainfall, NATIONAL_RAIN, dry.sensitivity.to_numpy())
    theirs = water_multiplier(rainfall, manual) / water_multiplier(USUAL_RAIN, manual)
    slopes = years.groupby("code").apply(lambda own: np.polyfit(np.log(own.rain), np.log(own.harvest), 1)[0])
    long = years.groupby("code").size() > 40
    return {
        "dry years": len(dry),
        "observed change in supply, %": 100 * np.expm1(np.log(dry.kcal).mean()),
        "observed change in harvest, %": 100 * np.expm1(np.log(dry.harvest).mean()),
        "calibrated curve, %": 100 * np.expm1(np.log(ours).mean()),
        "manual's curve, %": 100 * np.expm1(np.log(theirs).mean()),
        "correlation of our sensitivity with the measured response": slopes[long].corr(
            years.sensitivity.groupby("code").first()
        ),
    }


def pass_through() -> dict[str, float]:
    """The slope of the 20-year surprise in supply on that in harvest and imports."""
    origins = peda.backtest().origins
    harvest, supply = (
        np.log(np.concatenate([pick(each)[:, -1] / each.guesses["baseline"][:, -1] for each in origins]))
        for pick in (lambda each: each.guesses["harvest_manual"], lambda each: each.observed)
    )
    return {"cases": len(supply), "slope": np.polyfit(harvest, supply, 1)[0]}


def child_share(folder: Path) -> pd.Series:
    """The share of people under 15, by country and year."""
    people = pd.read_csv(folder / "wpp2024_pop_age5_sex.csv", index_col=["iso3", "year"])
    total = people.male + people.female
    return total[people.age < 15].groupby(["iso3", "year"]).sum() / total.groupby(["iso3", "year"]).sum()


def ration(folder: Path) -> dict[str, float]:
    """Our minimum ration against FAO's requirement."""
    theirs = pd.read_csv(folder / "fao_food_security_2022.csv", index_col=["iso3", "year"]).mder_kcal
    misses = (minimum_ration(child_share(folder)) - theirs).dropna()
    return {
        "country-years": len(misses),
        "our miss, kcal": misses.abs().mean(),
        "miss of 1,760": (1760 - theirs[misses.index]).abs().mean(),
    }


def base_year_hunger(folder: Path) -> dict[str, object]:
    """Our share for 2025 against FAO's latest."""
    published = by_year(folder, "world_bank", "pou")
    official = published.iloc[-1].reindex(CODES).dropna()
    misses, supply = {}, []
    for code, percent in official.items():
        country = peda.load_country(code)
        misses[code] = 100 * peda.project(country, end=2026).series("food_insecure_share")[0] - percent
        given = country.scenario("constant-rates").set(rules="calibrated", hunger_now=percent / 100)
        supply.append(np.log(peda.project(country, given, end=2026).assumptions.base["supply"]))
    sizes = pd.Series(misses).abs()
    return {
        "year": published.index[-1],
        "countries": len(sizes),
        "mean miss, points": sizes.mean(),
        "countries over 10 points": int((sizes > 10).sum()),
        "worst": ", ".join(f"{code} {misses[code]:+.0f}" for code in sizes.nlargest(5).index),
        "standard deviation of the supply factor that would mend it": np.std(supply),
    }


def percent_hungry(kcal: np.ndarray, minimum: pd.Series, fao: pd.DataFrame) -> np.ndarray:
    """The model's share [country, case] for supplies [country, case], with FAO's spread and retail loss."""
    sharing = CalorieDistribution(
        np.ones((len(fao), 1)), minimum.to_numpy(), fao.cv.to_numpy(), fao.retail_loss_pct.to_numpy() / 100
    )
    return np.maximum(100 * sharing.insecure_share(0, kcal), FAO_FLOOR)


def headline_misses(folder: Path, start: int) -> pd.DataFrame:
    """Each guess of the share undernourished in HEADLINE_END, less FAO's, in points [country, guess].

    The baseline's rule is fitted on the years up to `start`. The spread of rations stays as it was then, and
    the minimum ration follows the true share of children.
    """
    history, published = bundled_history("kcal"), by_year(folder, "world_bank", "pou")
    rule = outlook.fit(history.dropna(axis=1).loc[:start].to_numpy().T)
    fao = pd.read_csv(folder / "fao_food_security_2022.csv", index_col=["year", "iso3"]).loc[start]
    children = child_share(folder).unstack("iso3").reindex(range(2000, 2026)).interpolate()
    supply = history.rolling(3, center=True).mean()  # FAO's shares are for three years too
    known = fao[["cv", "retail_loss_pct"]].assign(
        kcal=supply.loc[start],
        old_kcal=supply.loc[start - BUNDLED_AGE],
        then=published.loc[start],
        outcome=published.loc[HEADLINE_END],
        ration_then=minimum_ration(children.loc[start]),
        ration_later=minimum_ration(children.loc[HEADLINE_END]),
    )
    known = known.reindex(CODES).dropna()
    grid = np.arange(4000.0, 1000.0, -1)
    shares = percent_hungry(np.tile(grid, (len(known), 1)), known.ration_then, known)
    matching = [np.interp(percent, row, grid) for percent, row in zip(known.then, shares, strict=True)]
    supplies = {"from FAO's share": matching, "from FAO's supply": known.kcal}
    supplies[f"from a supply {BUNDLED_AGE} years old"] = known.old_kcal
    later = rule.supply(np.column_stack(list(supplies.values())), HEADLINE_END - start + 1)[..., -1]
    guesses = pd.DataFrame(percent_hungry(later, known.ration_later, known), known.index, list(supplies))
    return guesses.assign(**{"no change": known.then}).sub(known.outcome, axis=0)


def headline(folder: Path) -> dict[str, object]:
    """The mean error of each guess from each start, and its mean with signs in brackets."""
    figures = {}
    for start in HEADLINE_STARTS:
        misses = headline_misses(folder, start)
        errors = (f"{name} {each.abs().mean():.1f} ({each.mean():+.1f})" for name, each in misses.items())
        figures[f"{start}, {len(misses)} countries"] = ", ".join(errors)
    return figures


def main(folder: Path) -> None:
    for title, figures in {
        f"The share undernourished in {HEADLINE_END}": headline(folder),
        "The harvest equation": harvest_equation(folder),
        "Rain": rain_response(folder),
        "Pass-through": pass_through(),
        "The minimum ration": ration(folder),
        "Base-year hunger": base_year_hunger(folder),
    }.items():
        print(title)
        for name, value in figures.items():
            print(f"  {name}: {value:.2f}" if isinstance(value, float) else f"  {name}: {value}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
