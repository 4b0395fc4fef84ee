"""A user's table of people by age and sex, read and checked."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from peda.errors import InputError, shorten
from peda.files import UserFile
from peda.language import Note, format_number, phrase
from peda.model.axes import FEMALE, MALE, URBAN
from peda.prepare import bundled
from peda.prepare.continuity import resized
from peda.prepare.names import match_country, plain
from peda.prepare.residence import split_by_residence
from peda.projection.figures import DERIVED, GIVEN, INPUT_LABELS, ByAge, Figures, Source
from peda.readers import population_choice as choice
from peda.readers.demography import check_people
from peda.readers.headings import NOMAD
from peda.readers.population_choice import tell
from peda.readers.population_layout import Entry, Sheet, read_sheet, settle_letter_m
from peda.readers.population_sum import Summing, summed, total_of
from peda.readers.tables import open_tables
from peda.refusals import Listed, refusal, warning

SMALLEST_SHARE = 1 / 200  # of the country; a smaller total may be in thousands
LARGEST_MULTIPLE = 10
MOST_PEOPLE = 500_000_000  # where the country is not known
MAIN_INPUTS = ("population", "urban_share", "literacy", "e0", "tfr", "food_supply", "trends")
_MOST_WARNINGS = 4  # about totals


@dataclass(frozen=True)
class Census:
    """A file's sheets as read for one country, before any choice among them."""

    name: str
    sheets: list[Sheet]

    def __post_init__(self) -> None:
        settle_letter_m(self.sheets)

    def sheet_names(self) -> list[str]:
        """The sheets that can be picked."""
        return [sheet.name for sheet in self.sheets if sheet.entries]

    def place_names(self, figures: Figures, sheet: str | None = None) -> list[str]:
        """The places that can be picked."""
        sheets = choice.sheets_named(self.name, self.sheets, sheet)
        return list(choice.place_names(choice.with_paths(self.name, sheets, figures, None), figures))


@dataclass(frozen=True)
class AgeTable:
    """Persons [sex, age group] or [residence, sex, age group], with what the file said about them."""

    people: ByAge
    unit: float | None
    file_total: float  # with the places that were not picked
    place: str  # "" for the country as a whole
    year: int | None
    used: list[Note]
    notes: list[Note]


def read_census(figures: Figures, file: UserFile, on_progress: Callable[[], None] = lambda: None) -> Census:
    """All that a file has by age for the figures' country."""
    with open_tables(file, on_progress) as tables:
        census = Census(file.name, [read_sheet(table, figures) for table in tables])
    if not any(entry.meaning.sex in (FEMALE, MALE) for sheet in census.sheets for entry in sheet.entries):
        raise refusal(
            "{name} has no table by age and sex. It needs a header such as “age, male, female” or "
            "“age, sex, population”, with figures under it.",
            name=file.name,
        )
    return census


def with_population(
    figures: Figures,
    file: UserFile | Census,
    on_progress: Callable[[], None] = lambda: None,
    place: str | None = None,
    sheet: str | None = None,
) -> Figures:
    """The figures with their age table replaced by a file's. The base year stays.

    The file's places are summed unless `place` names one, and all its sheets are read unless `sheet` does.
    """
    census = file if isinstance(file, Census) else read_census(figures, file, on_progress)
    found = age_table(census, figures, place, sheet)
    people, before = found.people, float(figures.population.values.sum())
    total = float(people.values.sum())
    check_unit(census.name, found, before, national_total(figures.code))
    year = str(found.year or "")
    sources = {"population": Source(census.name, year, GIVEN)}
    about = ", ".join(
        filter(None, (found.place or next((one.country for one in census.sheets if one.country), ""), year))
    )
    text = phrase("Population from {name}: {total} people in {groups} age groups.")
    name = f"{census.name} ({about})" if about else census.name
    notes = [Note(text, name=name, total=total, groups=len(people.ages)), *found.used, *found.notes]
    if found.year not in (None, figures.base_year):
        text = phrase(
            "These are the people of {year}, used unchanged for {base_year}. To start from another year, "
            "use a country workbook."
        )
        notes.append(warning(text, year=found.year, base_year=figures.base_year))
    if people.values.ndim == 3:
        sources |= dict.fromkeys(("urban_share", "urban_ages"), sources["population"])
    else:
        share = float(figures.population.values[URBAN].sum()) / before
        people = split_by_residence(people, share, figures.population)
        text = phrase("It has no urban and rural columns, so {percent}% stay in towns, as before.")
        notes.append(Note(text, percent=round(100 * share, 1)))
        if "urban_share" in figures.sources and "urban_ages" not in figures.sources:
            earlier = figures.sources["urban_share"]
            sources["urban_ages"] = Source(earlier.text, earlier.year, DERIVED)
    check_people(census.name, people, notes)
    trends = resized(figures.trends, before, total, notes)
    changed = figures.changed("population", sources, notes, population=people, trends=trends)
    if found.place:
        changed = replace(changed, name=shorten(found.place, 80), translate_name=False)
    elif (
        figures.name
        in (earlier.values.get("place") for earlier in figures.notes if earlier.topic == "population")
        and (nation := nation_of(figures.code))
        and total > 0.6 * nation.population.values.sum()
    ):
        changed = replace(changed, name=nation.name, translate_name=True)  # after a province, the whole again
    return changed.changed("population", {}, [*notes, *still_national(changed)])


def nation_of(code: str) -> Figures | None:
    """The bundled country with this code, if there is one."""
    found = match_country(code)
    return bundled.figures(found) if found else None


def national_total(code: str) -> float | None:
    """Persons in the bundled country with this code, if there is one."""
    nation = nation_of(code)
    return float(nation.population.values.sum()) if nation else None


def still_national(figures: Figures, unchanged: set[str] | None = None, nation_name: str = "") -> list[Note]:
    """For a province, a warning that lists the main figures that are its nation's.

    Those are the `unchanged` ones, or else those whose source is still the bundled country's.
    """
    nation = nation_of(figures.code)
    if unchanged is None:
        if nation is None or match_country(figures.name):
            return []
        nation_name = nation.name
        unchanged = {
            key
            for key, source in figures.sources.items()
            if key in nation.sources and source.text.startswith((nation.sources[key].text, "FAOSTAT"))
        }
    inputs = Listed(
        (Note(INPUT_LABELS[key]) for key in MAIN_INPUTS if key in unchanged), len(MAIN_INPUTS), "; "
    )
    text = phrase("These figures for {place} are still those of {country}: {inputs}.")
    return [warning(text, place=figures.name, country=Note(nation_name), inputs=inputs)] * bool(inputs)


def check_unit(name: str, table: AgeTable, before: float | None, nation: float | None) -> None:
    """Refuse a total that is far from the persons there were `before`, or in the `nation`, and not guess."""
    total = table.file_total
    expected = max(before or 0, nation or 0)
    sizes = {"name": name, "total": format_number(total), "expected": format_number(expected)}
    if before and total < before * SMALLEST_SHARE and table.unit is None:
        raise refusal(
            "{name} adds up to {total} people, where about {expected} were expected. Are the figures "
            "thousands? State the unit in the header: “male (thousands)” or “male (persons)”.",
            **sizes | {"expected": format_number(before)},
        )
    if table.unit == 1 and (not before or total <= before / SMALLEST_SHARE):
        return
    if total > (LARGEST_MULTIPLE * expected or MOST_PEOPLE):
        raise refusal(
            "{name} adds up to {total} people, far more than this place can have. Check the unit in its "
            "header. If the figures are right, write “male (persons)” there.",
            **sizes,
        )


def age_table(
    census: Census, figures: Figures, place: str | None = None, sheet: str | None = None
) -> AgeTable:
    """The people of one place or of all, at the date nearest the base year."""
    name, notes = census.name, list[Note]()
    sheets = choice.sheets_named(name, census.sheets, sheet)
    everywhere = choice.with_paths(name, sheets, figures, place)
    places = choice.place_names(everywhere, figures)
    path: choice.Path = ()
    if place and (place in places or not choice.is_nation(place, figures)):
        path = choice.find_place(name, places, place)
    elif place is None and not match_country(figures.name):  # a province's workbook finds its own rows
        path = next((its for label, its in places.items() if plain(label) == plain(figures.name)), ())
    expected = national_total(figures.code)
    placed, year = choice.one_count(
        [pair for pair in everywhere if pair[0][: len(path)] == path], figures, notes
    )
    summing = Summing(name, placed, figures, expected)
    parts = summing.parts(placed, path, notes)
    people, file_total = summed(parts), total_of(parts)
    if path and expected and file_total < SMALLEST_SHARE * expected:  # a district's unit shows in the whole
        with suppress(InputError):
            file_total = total_of(summing.parts(choice.one_count(everywhere, figures, [])[0], (), []))
    entries = [entry for part in parts for entry in part.entries if choice.is_detailed(entry)]
    own_name = path[-1] if path else ""
    if not path and len({entry.places for entry in entries}) == 1 and entries[0].places:
        is_less = not expected or file_total < 0.6 * expected
        own_name = (
            entries[0].places[-1] if is_less and not choice.is_nation(entries[0].places[-1], figures) else ""
        )

    if len(parts) > 1:
        text = phrase("These {count} parts are added up: {names}.")
        is_unknown = any(entry.parts for entry in entries) and len({entry.parts for entry in entries}) > 1
        names = Listed(part.path[-1] for part in parts)
        notes.append(Note(text, warning=is_unknown, count=len(parts), names=names))
        if people.values.ndim == 2 and any(part.people.values.ndim == 3 for part in parts):
            notes.append(Note("Only some places tell town from countryside, so that split is not used."))
    notes += _merged([note for part in parts for note in part.notes])
    if others := summing.others(parts):
        text = phrase(
            "{count} people who are intersex, or whose sex is not stated, are left out: the model has "
            "two sexes."
        )
        notes.append(Note(text, warning=others > 0.005 * total_of(parts), count=others))
    if any(entry.meaning.residence == NOMAD for entry in entries):
        notes.append(Note("Nomads are counted as rural."))
    used = _used(census, entries, notes)
    unit = max((entry.meaning.unit for entry in entries if entry.meaning.unit), default=None)
    return AgeTable(people, unit, file_total, own_name, year, used, notes)


def _merged(notes: list[Note]) -> list[Note]:
    """The places' notes: one of each kind, with counts added up, and only the first few warnings."""
    kinds: dict[str, Note] = {}
    for note in notes:
        if not note.warning and kinds.setdefault(note.text, note) is not note and "count" in note.values:
            kinds[note.text].values["count"] += note.values["count"]  # type: ignore[operator]
    return [*kinds.values(), *[note for note in notes if note.warning][:_MOST_WARNINGS]]


def _used(census: Census, entries: list[Entry], notes: list[Note]) -> list[Note]:
    """Notes on the sheets and columns that were used. What was passed over is added to `notes`."""
    used: list[Note] = []
    names = dict.fromkeys(entry.table.name for entry in entries)
    sheets = [sheet for sheet in census.sheets if sheet.name in names]
    if len(census.sheets) > 1:
        tell(used, phrase("Sheets used: {names}."), names)
        tell(
            used,
            phrase("Sheets passed over: {names}."),
            (one.name for one in census.sheets if one.name not in names),
        )
    tell(used, phrase("Columns used: {names}."), (entry.counts.heading for entry in entries))
    columns = [one for sheet in sheets for one in sheet.other_columns]
    # "Semi-urban men" may be people who are now missing.
    may_be_people = any(one.meaning.sex in (FEMALE, MALE) and one.meaning.unit != 0 for one in columns)
    tell(notes, phrase("Columns passed over: {names}."), (one.heading for one in columns), may_be_people)
    tell(
        notes,
        phrase("Rows passed over, as they have no age: {names}."),
        (line for sheet in sheets for line in sheet.other_lines),
    )
    if any(sheet.has_sex_codes for sheet in sheets):
        notes.append(Note("Sex is given as a code: 1 is taken as male, and 2 as female."))
    return used
