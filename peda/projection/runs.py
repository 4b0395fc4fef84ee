"""Running scenarios."""

from collections.abc import Iterable

from peda.projection.batches import run_batches
from peda.projection.country import Country
from peda.projection.paths import resolve
from peda.projection.result import Result
from peda.scenarios.scenario import Scenario


def project(country: Country, scenario: Scenario | str | None = None, end: int | None = None) -> Result:
    """Project `country`, from `load_country`, and give its `Result`.

    `scenario` is a `Scenario` or a standard scenario's name; by default, the country's default one.
    `end` replaces the scenario's `end_year`, which is 2050 unless set and at most 2100.
    """
    return project_many(country, [scenario or country.scenario()], end)[0]


def project_many(
    country: Country, scenarios: Iterable[Scenario | str], end: int | None = None
) -> list[Result]:
    """As `project`, with one `Result` for each of `scenarios`. It is quicker than one by one."""
    chosen = [country.scenario(each) if isinstance(each, str) else each for each in scenarios]
    if end is not None:
        chosen = [scenario.set(end_year=end) for scenario in chosen]
    resolved = [resolve(country, scenario) for scenario in chosen]
    rows = ((summary, row) for size, summary in run_batches(country.start, resolved) for row in range(size))
    return [
        Result(country, scenario, spelt, *row)
        for scenario, spelt, row in zip(chosen, resolved, rows, strict=True)
    ]
