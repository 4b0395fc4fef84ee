"""A user's table of people by age and sex, read and checked."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from peda.errors import InputError, shorten
from peda.files import UserFile
from peda.language import Note, format_number, phrase, say
from peda.model.axes import RURAL, URBAN
from peda.prepare.continuity import resized
from peda.prepare.residence import split_by_residence
from peda.projection.figures import DERIVED, GIVEN, ByAge, Figures, Source
from peda.readers import cells, population_checks
from peda.readers.cells import cell_at, text_of, words
from peda.readers.places import rows_for
from peda.readers.population_checks import NOT_STATED, TOTAL, Count
from peda.readers.population_layout import ALL, TOTALS, Layout, find_layout, residence_of, sex_of, unit_of
from peda.readers.tables import Percentage, Row, Table, open_tables
from peda.refusals import Problems, at

_MOST_PROBLEMS = 100
_NOT_STATED = {"unknown", "stated", "declare", "declares", "nd", "ns", "inconnu", "unspecified", "precise"}
_MAIN_VARIANTS = {"medium", "median", "estimates", "estimate", "moyenne"}


@dataclass(frozen=True)
class AgeTable:
    """Persons [sex, age group] or [residence, sex, age group], with what the file said about them."""

    people: ByAge
    states_unit: bool
    place: str
    year: int | None
    notes: list[Note]


def with_population(
    figures: Figures, file: UserFile, on_progress: Callable[[], None] = lambda: None
) -> Figures:
    """The figures with their age table replaced by a file's. The base year stays."""
    with open_tables(file, on_progress) as tables:
        found = next(filter(None, (read_age_table(table, figures) for table in tables)), None)
    if found is None:
        raise no_age_table(file.name)
    people, before = found.people, float(figures.population.values.sum())
    total = float(people.values.sum())
    check_unit(file.name, found, before)
    year = str(found.year or "")
    sources = {"population": Source(file.name, year, GIVEN)}
    name = (
        f"{file.name} ({', '.join(filter(None, (found.place, year)))})" if found.place or year else file.name
    )
    text = phrase("Population from {name}: {total} people in {groups} age groups.")
    notes = [Note(text, name=name, total=total, groups=len(people.ages)), *found.notes]
    if found.year not in (None, figures.base_year):
        text = phrase(
            "These are the people of {year}, used unchanged for {base_year}. To start from another year, "
            "use a country workbook."
        )
        notes.append(Note(text, warning=True, year=found.year, base_year=figures.base_year))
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
    population_checks.check_people(file.name, people, notes)
    trends = resized(figures.trends, before, total, notes)
    return figures.changed("population", sources, notes, population=people, trends=trends)


def no_age_table(name: str) -> InputError:
    """The refusal of a file in which no header was found."""
    return InputError(
        say(
            "{name} has no table by age and sex. It needs a header such as “age, male, female” or "
            "“age, sex, population”, with figures under it.",
            name=name,
        )
    )


def check_unit(name: str, table: AgeTable, expected: float) -> None:
    """Refuse a total that is about a thousand times from the `expected` persons, rather than guess."""
    total = float(table.people.values.sum())
    sizes = {"name": name, "total": format_number(total), "expected": format_number(expected)}
    if total < expected / 200 and not table.states_unit:
        raise InputError(
            say(
                "{name} adds up to {total} people, where about {expected} were expected. Are the figures "
                "thousands? State the unit in the header: “male (thousands)” or “male (persons)”.",
                **sizes,
            )
        )
    if total > expected * 200:
        raise InputError(
            say(
                "{name} adds up to {total} people, where about {expected} were expected. Check the unit in "
                "its header.",
                **sizes,
            )
        )


def read_age_table(table: Table, figures: Figures) -> AgeTable | None:
    """The table's people for this country, in the year nearest its base year; None if it is no such table."""
    layout = find_layout(table, figures.base_year)
    if layout is None or not layout.counts:
        return None
    roles = layout.roles
    place, rows = rows_for(
        figures,
        table.name,
        layout.rows,
        layout.places,
        roles.get("m49"),
        layout.is_un_bulk and bool(layout.places),
    )
    footnotes = [row for row in rows if sum(bool(text_of(cell)) for cell in row[1]) == 1]
    rows = [row for row in rows if _has_data(row, layout)]
    if "variant" in roles:
        rows = [row for row in rows if set(words(cell_at(row[1], roles["variant"]))) & _MAIN_VARIANTS] or rows
    year = layout.year or _year_named(layout.title)
    years = [cells.year_of(cell_at(row[1], roles.get("year"))) for row in rows]
    if any(years):
        year = min(filter(None, years), key=lambda one: (abs(one - figures.base_year), one))
        rows = [row for row, its_year in zip(rows, years, strict=True) if its_year in (year, None)]
    if not rows:
        return None
    remarks = [text_of(cell) for _, row in footnotes for cell in row]
    remarks.append(text_of(cell_at(rows[0][1], roles.get("unit"))))
    stated = [*(one.unit for one in layout.counts), unit_of(" ".join([layout.title, *remarks]))]
    unit = 1000.0 if layout.is_un_bulk else next(filter(None, stated), None)
    notes: list[Note] = []
    counts = _counts(table, layout, rows, unit or 1.0)
    people = population_checks.assemble(table.name, counts, unit or 1.0, notes)
    return AgeTable(people, unit is not None, place, year, notes)


def _year_named(title: str) -> int | None:
    """The year of a title such as "Census 2007", unless it names several."""
    years = set(re.findall(r"(?<!\d)(?:19[5-9]|20\d)\d(?!\d)", title))
    return int(years.pop()) if len(years) == 1 else None


def _has_data(row: Row, layout: Layout) -> bool:
    """Not a blank row, a footnote or a repeated header. An age without figures counts, to be refused."""
    if any(cells.is_number(cell_at(row[1], one.column)) for one in layout.counts):
        return True
    return cells.age_span(cell_at(row[1], layout.roles.get("age"))) is not None


def _counts(table: Table, layout: Layout, rows: list[Row], unit: float) -> list[Count]:
    roles = layout.roles
    mark = cells.decimal_mark(cell_at(row, one.column) for _, row in rows for one in layout.counts)
    mark = mark or ("." if layout.is_un_bulk else None)
    problems: list[str] = []
    counts = []
    above: dict[str, object] = {}
    for line, row in rows:
        # A merged cell names the sex or residence only in its first row.
        above |= {role: row[column] for role, column in roles.items() if text_of(cell_at(row, column))}
        for one in layout.counts:
            column = one.column
            try:
                value = _persons(cell_at(row, column), mark, whole=unit == 1) * (one.unit or unit)
                column = roles.get("age", column)
                age = _age(one.age or cell_at(row, column), row)
                column = roles.get("sex", column)
                sex = _named(sex_of, above.get("sex")) if "sex" in roles else one.sex
                column = roles.get("residence", column)
                residence = one.residence if one.residence in (URBAN, RURAL) else ALL
                if "residence" in roles:
                    residence = _named(residence_of, above.get("residence"))
                assert sex is not None
                counts.append(Count(residence, sex, age, value, table.where(line, one.column)))
            except InputError as error:
                if one.sex != ALL or "sex" in roles:  # a column of totals is only a check
                    problems.append(at(table.where(line, column), error))
        if len(problems) >= _MOST_PROBLEMS:
            break
    if problems:
        raise Problems(problems)
    return counts


def _persons(cell: object, mark: str | None, whole: bool) -> float:
    if text_of(cell) in ("-", "–", "—"):  # how census reports print nobody
        return 0.0
    value = cells.number(cell, mark, whole)
    if value < 0 or isinstance(value, Percentage) or not math.isfinite(value):
        raise InputError(say("“{value}” is not a count of people.", value=shorten(cell)))
    return value


def _age(cell: object, row: Iterable[object]) -> tuple[int, float | None]:
    if span := cells.age_span(cell):
        return span
    said = set(words(cell)) or {word for other in row for word in words(other)}
    if said & _NOT_STATED or said == {"n", "d"}:
        return NOT_STATED
    if said & TOTALS:
        return TOTAL
    raise InputError(
        say("“{value}” is not an age. Write ages as 0-4, 5-9 … 80+.", value=shorten(text_of(cell)))
    )


def _named(read: Callable[[object], int | None], cell: object) -> int:
    kind = read(cell)
    if kind is None:
        raise InputError(
            say(
                "“{value}” is not understood. Write male or female, urban or rural.",
                value=shorten(text_of(cell)),
            )
        )
    return kind
