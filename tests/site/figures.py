"""Figures that must come out the same in the browser's Python, which is given this file's text."""

import peda
from peda.scenarios.indicators import INDICATORS
from peda.studies import NAMES, load_study


def figures():
    found = {}
    for code in ("ETH-1995", "ETH", "MLI", "EGY", "ZAF"):
        country = peda.load_country(code)
        for name in country.scenarios:
            result = peda.project(country, name)
            found |= {f"{code} {name} {key}": result.series(key).tolist() for key in INDICATORS}
    country = peda.load_country("NER")
    scenario = country.scenario().set(tfr=3, e0=70, fertiliser=1.5, water=0.8, end_year=2100)
    found["people"] = peda.project(country, scenario).people[-1].ravel().tolist()
    scenario = scenario.set(end_year=2035)
    found["parts"] = list(peda.explain(country, scenario).parts.values())
    found["ensemble"] = peda.uncertainty(country, scenario, runs=100).values["population"][:, -1].tolist()
    for name in NAMES:
        found |= {f"{name} {key}": run.ravel().tolist() for key, run in load_study(name).run().arrays.items()}
    return found
