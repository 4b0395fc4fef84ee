"""One story in a country and its neighbours, as shares without enough food."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from peda.analysis import runs
from peda.analysis.comparison import MOST_COMPARED
from peda.errors import InputError
from peda.language import labelled, say
from peda.prepare import bundled
from peda.prepare.build import bundled_country
from peda.projection.batches import Progress
from peda.projection.country import Country
from peda.projection.result import Result
from peda.projection.runs import project
from peda.projection.steps import Steps, stepwise
from peda.rounding import quoted, signed_change
from peda.scenarios.changes import lever_of
from peda.scenarios.scenario import Scenario
from peda.sentences import is_own_baseline
from peda.sentences.caveats import outcome_cautions
from peda.sentences.start import MEAN_MISS, WORST_MISS, fao_years

MOST_NEIGHBOURS = MOST_COMPARED - 1
INDICATOR = "food_insecure_share"
# Settings that mean the same everywhere. A lever's value does not: 4 children is a fall in Niger, and a rise
# in Algeria.
_SHARED_SETTINGS = ("end_year", "target_year", "rules", "calorie_growth")


def bordering(code: str) -> list[str]:
    """The codes of the countries that share a border with one, the longest border first."""
    known = bundled.table("nations").get(code)
    return known[0]["borders"].split("|") if known and known[0]["borders"] else []


def nearest(code: str) -> list[str]:
    """The other countries that can be projected: those on its borders, then the rest by distance.

    A code that is no African country's gets them in the order of their codes.
    """
    nations = bundled.table("nations")
    others = [other for other in nations if other != code]
    if code in nations:
        others.sort(key=lambda other: -_direction(code) @ _direction(other))
    return [other for other in dict.fromkeys(bordering(code) + others) if bundled.has_food_supply(other)]


def _direction(code: str) -> np.ndarray:
    """The unit vector from the Earth's centre to the middle of a country."""
    row = bundled.table("nations")[code][0]
    north, east = np.radians([float(row["latitude"]), float(row["longitude"])])
    return np.array([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])


@dataclass(frozen=True, eq=False)
class Neighbours:
    """What `neighbours` gives."""

    stories: tuple[tuple[Result, Result], ...]  # each country's story and baseline, the home country first
    plan: Result | None  # the home country with the user's levers, if any were moved

    @property
    def first_year(self) -> int:
        """The first that all the projections have."""
        return max(int(result.years[0]) for result, _ in self.stories)

    @property
    def story_label(self) -> str:
        home = self.stories[0][0]
        return say(home.country.preset(home.scenario.base).label)

    @property
    def plan_label(self) -> str:
        return say("{country}, your plan", country=self.stories[0][0].country.label)

    @property
    def finding(self) -> str:
        """The home country's share beside the range of the others. Near figures are too unsure to rank."""
        home, *others = (result for result, _ in self.stories)
        if not others:
            return say("Add a country to compare with.")
        others.sort(key=lambda result: result.series(INDICATOR)[-1])
        lowest, highest = (
            f"{quoted(result, INDICATOR)} ({result.country.label})" for result in (others[0], others[-1])
        )
        values = {"year": home.years[-1], "own": f"{quoted(home, INDICATOR)} ({home.country.label})"}
        values |= {"story": self.story_label, "low": lowest, "high": highest}
        if len(others) == 1:
            return say(
                "With “{story}”, the share without enough food in {year} is {own}, against {low}.", **values
            )
        return say(
            "With “{story}”, the share without enough food in {year} is {own}. Elsewhere it runs from {low} "
            "to {high}.",
            **values,
        )

    def table(self) -> list[list[str]]:
        """A header and a row for each country. A story that is its own baseline has no difference to show."""
        home, home_baseline = self.stories[0]
        years = (self.first_year, int(home.years[-1]))
        rows = [[say("Country"), *map(str, years), say("Difference from the baseline"), say("Starts from")]]
        named = [(result.country.label, result, baseline) for result, baseline in self.stories]
        if self.plan:
            named.insert(1, (self.plan_label, self.plan, home_baseline))
        for name, result, baseline in named:
            shares = (quoted(result, INDICATOR, result.position(year)) for year in years)
            gap = result.series(INDICATOR)[-1] - baseline.series(INDICATOR)[-1]
            rows.append([name, *shares, signed_change(INDICATOR, round(gap, 3)), _origin(result)])
        return [row[:3] + row[4:] for row in rows] if is_own_baseline(home) else rows

    @property
    def notes(self) -> list[str]:
        """What a reader must know before comparing these figures."""
        home, notes = self.stories[0][0], []
        if self.plan or home.scenario.changes.keys() - set(_SHARED_SETTINGS):
            notes.append(
                say("Your own changes were set for one country, so the others run the story without them.")
            )
        if not all(result.starting_hunger.share for result, _ in self.stories):
            notes.append(
                say(
                    "Our own estimates are typically {mean} points from FAO’s, and at worst {worst}. Compare "
                    "how the curves move, and do not rank countries by them.",
                    mean=MEAN_MISS,
                    worst=WORST_MISS,
                )
            )
        if home.years[0] != self.stories[-1][0].years[0]:
            notes.append(
                say(
                    "The first country’s projection starts in {year}, and the others in {others}.",
                    year=home.years[0],
                    others=self.stories[-1][0].years[0],
                )
            )
        for result, baseline in self.stories[1:]:
            found = [*result.notes, *outcome_cautions(result, baseline)]
            notes += [labelled(result.country.label, note) for note in found]
        return notes


def _origin(result: Result) -> str:
    """Whose figure for hunger a projection starts from."""
    start = result.starting_hunger
    if start.is_faos:
        return say("FAO’s figure for {years}", years=fao_years(start.year))
    return say("A figure entered by hand") if start.share else say("Our own estimate")


@stepwise
def neighbours(
    country: Country,
    scenario: Scenario,
    *,
    codes: Sequence[str],
    load: Callable[[str], Country] = bundled_country,
    progress: Progress | None = None,
) -> Steps[Neighbours]:
    """Run a scenario's story, without the user's levers, in `country` and in the countries of `codes`.

    `load` gives a code's country, with any official figures. `progress` is called with the share done.
    """
    levers = [key for key in scenario.changes if lever_of(key)]
    stories = [runs.with_baseline(country, scenario.unset(*levers))]
    plan = project(country, scenario) if levers else None
    shared = {key: value for key, value in scenario.changes.items() if key in _SHARED_SETTINGS}
    story = Scenario(scenario.base).set(shared, end_year=int(stories[0][0].years[-1]))
    for done, code in enumerate(codes, 1):
        if progress:
            progress(done / (len(codes) + 1))
        yield
        other = load(code)
        try:
            stories.append(runs.with_baseline(other, story))
        except InputError as error:
            raise InputError(labelled(other.label, error)) from error
    return Neighbours(tuple(stories), plan)
