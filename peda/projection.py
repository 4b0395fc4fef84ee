"""Running scenarios."""

from collections.abc import Iterable

from peda.assumptions import batches, run_together
from peda.country import Country
from peda.paths import resolve
from peda.result import Result
from peda.scenario import Scenario


def project(country: Country, scenario: Scenario | str | None = None, end: int | None = None) -> Result:
    """Project a country under a scenario or a standard scenario's name; by default, its default one.

    `end` replaces the scenario's `end_year`, which is 2050 unless set and at most 2100.
    """
    return project_many(country, [scenario or country.scenario()], end)[0]


def project_many(
    country: Country, scenarios: Iterable[Scenario | str], end: int | None = None
) -> list[Result]:
    """Project several scenarios together, which is quicker than one by one and gives the same."""
    chosen = [country.scenario(each) if isinstance(each, str) else each for each in scenarios]
    if end is not None:
        chosen = [scenario.set(end_year=end) for scenario in chosen]
    resolved = [resolve(country, scenario) for scenario in chosen]
    results: dict[int, Result] = {}
    for positions in batches(resolved):
        summary = run_together(country.start, [resolved[position] for position in positions])
        for row, position in enumerate(positions):
            results[position] = Result(country, chosen[position], resolved[position], summary, row)
    return [results[position] for position in range(len(chosen))]
