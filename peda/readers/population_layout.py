"""Finding the header of a population table, and what each of its columns holds."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from peda.model.axes import FEMALE, MALE, RURAL, URBAN
from peda.readers.cells import age_span, cell_at, is_number, text_of, words, year_of
from peda.readers.tables import MOST_COLUMNS, Cell, Row, Table

ALL = 2  # both sexes, or town and country together
HEADER_ROWS = 50  # the header must be among a table's first rows

_SEXES = {
    FEMALE: {"f", "female", "females", "women", "woman", "femme", "femmes", "feminin", "feminine", "fem"},
    MALE: {"m", "h", "male", "males", "men", "man", "homme", "hommes", "masculin", "masculine", "masc"},
}
_RESIDENCES = {
    URBAN: {"urban", "urbain", "urbaine", "urbains", "urbaines", "town", "towns", "ville", "villes"},
    RURAL: {"rural", "rurale", "ruraux", "rurales", "countryside", "campagne"},
}
TOTALS = {
    "total",
    "totals",
    "totale",
    "totaux",
    "all",
    "both",
    "ensemble",
    "tous",
    "deux",
    "national",
    "t",
    "sum",
}
_NOT_COUNTS = {"%", "percent", "percentage", "pct", "pourcentage", "ratio", "rapport", "share", "proportion"}
_COUNTS = {"population", "pop", "value", "valeur", "count", "number", "nombre", "effectif", "effectifs"}
_COUNTS |= {"persons", "personnes", "people", "total", "n", "thousands", "milliers", "habitants"}
_SEX_HEADINGS = {"sex", "sexe", "gender", "genre"}
_PLACES = {"location", "country", "pays", "area", "zone", "region", "province", "iso", "entity"}


def _kind(cell: Cell, kinds: dict[int, set[str]]) -> int | None:
    """Which of two kinds a cell names, ALL for both or a total, or None."""
    said = set(words(cell))
    said |= {word.removeprefix("pop") for word in said}
    named = [kind for kind, names in kinds.items() if said & names]
    return named[0] if len(named) == 1 else ALL if named or said & TOTALS else None


def sex_of(cell: Cell) -> int | None:
    """FEMALE, MALE, ALL or None."""
    return _kind(cell, _SEXES)


def residence_of(cell: Cell) -> int | None:
    """URBAN, RURAL, ALL or None."""
    return _kind(cell, _RESIDENCES)


def unit_of(text: str) -> float | None:
    """Persons in one unit, if the text says."""
    said = set(words(text))
    if said & {"thousand", "thousands", "millier", "milliers"} or re.search(
        r"(?:[('’x×]|\b(?:in|en)) ?(?:1[ ,.]?)?000s?\b", text.lower()
    ):
        return 1000.0
    if "millions" in said:
        return 1e6
    return 1.0 if said & {"persons", "personnes"} else None


@dataclass(frozen=True)
class Counts:
    """A column of counts. What its header does not say, another column of the row does."""

    column: int
    sex: int | None = None
    residence: int | None = None
    age: Cell = None
    unit: float | None = None


@dataclass
class Layout:
    """The columns of a table, and the rows under its header."""

    rows: Iterator[Row]
    title: str
    counts: list[Counts] = field(default_factory=list)
    roles: dict[str, int] = field(default_factory=dict)  # age, sex, residence, year, variant, unit, m49
    places: list[int] = field(default_factory=list)
    is_un_bulk: bool = False
    year: int | None = None  # of the column chosen, where each year has one


def find_layout(table: Table, base_year: int) -> Layout | None:
    """The layout of a table by age and sex, or None if it is not one."""
    head = list(itertools.islice(table.rows, HEADER_ROWS + 250))
    grid = [cells[:MOST_COLUMNS] for _, cells in head]
    for position in range(min(HEADER_ROWS, len(grid))):
        header, below = _header(grid, position)
        title = " ".join(text_of(cell) for cells in grid[:position] for cell in cells)
        layout = Layout(itertools.chain(head[below:], table.rows), title)
        if _describe(layout, header, grid[below:], base_year):
            return layout
    return None


def _header(grid: list[Sequence[Cell]], position: int) -> tuple[list[str], int]:
    """The header at a position, and where the data start. Two rows of residence and sex are merged."""
    upper, lower = (
        [text_of(cell) for cell in grid[row]] if row < len(grid) else [] for row in (position, position + 1)
    )
    if not any(
        {0, 1} <= set(map(first, upper)) and {0, 1} <= set(map(second, lower)) - set(map(second, upper))
        for first, second in ((residence_of, sex_of), (sex_of, residence_of))
    ):
        return upper, position + 1
    merged, spanning = [], ""
    for top, bottom in itertools.zip_longest(upper, lower, fillvalue=""):
        spanning = top or spanning
        merged.append(f"{spanning} {bottom}" if bottom else top)
    return merged, position + 2


def _describe(layout: Layout, header: list[str], sample: list[Sequence[Cell]], base_year: int) -> bool:
    names_sex = any(set(words(heading)) & _SEX_HEADINGS for heading in header)
    if sum(map(bool, header)) < 2 or not (names_sex or {FEMALE, MALE} <= set(map(sex_of, header))):
        return False
    numeric: list[int] = []
    for column, heading in enumerate(header):
        values = [cells[column] for cells in sample if text_of(cell_at(cells, column))]
        role = _role(heading, values)
        if role == "place":
            layout.places.append(column)
        elif role:
            layout.roles.setdefault(role, column)
        elif values and not set(words(heading)) & _NOT_COUNTS:
            numeric.append(column)
    layout.is_un_bulk = {"popmale", "popfemale"} <= {"".join(words(heading)) for heading in header} and bool(
        {"m49", "variant"} & layout.roles.keys()
    )

    def counts(column: int, age: Cell = None) -> Counts:
        heading = header[column]
        return Counts(column, sex_of(heading), residence_of(heading), age, unit_of(heading))

    if "sex" not in layout.roles:
        layout.counts = [one for one in map(counts, numeric) if one.sex in (FEMALE, MALE)]
        layout.counts += [one for one in map(counts, numeric) if one.sex == ALL]
    elif "age" not in layout.roles:
        layout.counts = [Counts(column, age=header[column]) for column in numeric if age_span(header[column])]
        return len(layout.counts) > 5
    else:
        years = {year_of(header[column]) or 0: column for column in numeric if is_number(header[column])}
        named = [column for column in numeric if set(words(header[column])) & _COUNTS]
        if any(residence_of(header[column]) == URBAN for column in numeric):
            named = [column for column in numeric if residence_of(header[column]) is not None]
        elif years:
            nearest = min(years, key=lambda year: abs(year - base_year))
            named, layout.year = [years[nearest]], nearest or None
        layout.counts = [counts(column) for column in named or numeric]
    if "age" in layout.roles:
        layout.title += f" {header[layout.roles['age']]}"
    return "age" in layout.roles


def _role(heading: str, values: list[Cell]) -> str | None:
    """What a column says about its rows, by its heading or else by what is in it."""
    said = set(words(heading))
    if re.search("m49|^locid$", "".join(words(heading))):
        return "m49"
    if said & {"id", "code", "span", "type", "notes", "note"} and "iso" not in said:
        return None
    if said & {"variant", "variante"}:
        return "variant"
    if said & {"unit", "units", "unite"} and not any(map(is_number, values)):
        return "unit"
    texts = {text_of(value) for value in values}
    if len(texts) <= 8:
        if said & _SEX_HEADINGS or {FEMALE, MALE} <= set(map(sex_of, texts)):
            return "sex" if not all(map(is_number, texts)) or said <= {"sex", "sexe"} else None
        if any(residence_of(text) in (URBAN, RURAL) and len(words(text)) <= 2 for text in texts):
            return "residence"
    if sex_of(heading) in (FEMALE, MALE):
        return None
    if said & {"age", "ages", "agegrp", "agegroup"} and not age_span(heading):
        return "age"
    if said & {"time", "year", "annee", "period", "periode", "date"} and any(map(year_of, texts)):
        return "year"
    if said & _PLACES and not all(map(is_number, texts)):
        return "place"
    spans = [age_span(value) for value in values]
    return "age" if sum(span is not None and span[1] is not None for span in spans) > 5 else None
