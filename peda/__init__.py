"""The PEDA model: population, environment, development and agriculture.

    country = peda.load_country("ETH-1995")
    scenario = country.scenario("constant-rates").set(tfr=2.5, fertiliser=2)
    result = peda.project(country, scenario)

The names in `__all__` are the public interface; see docs/python.md.
"""

from peda.analysis.attribution import explain
from peda.analysis.ensemble import uncertainty
from peda.analysis.history import hindcast
from peda.analysis.seeking import target
from peda.analysis.tornado import sensitivity
from peda.countries import list_countries, load_country
from peda.country import Country
from peda.errors import InputError
from peda.language import set_language
from peda.projection import project, project_many
from peda.result import Result
from peda.scenario import Scenario
from peda.stored import load_scenario

__version__ = "0.1.0"

__all__ = [
    "Country",
    "InputError",
    "Result",
    "Scenario",
    "explain",
    "hindcast",
    "list_countries",
    "load_country",
    "load_scenario",
    "project",
    "project_many",
    "sensitivity",
    "set_language",
    "target",
    "uncertainty",
]
