"""Going through a table, and giving each figure the meaning of the headings that govern it.

From near to far these are its column's headings, its row's labels, the caption of its block, the title,
and the name of its sheet.
"""

import itertools
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from peda.errors import InputError, shorten
from peda.language import Note, say
from peda.model.axes import FEMALE, MALE
from peda.projection.figures import Figures
from peda.readers.cells import age_span, cell_at, is_figure, text_of, year_of
from peda.readers.headings import (
    ALL,
    LETTER_M,
    MAIN_VARIANT,
    NOTHING,
    OTHER_SEX,
    PERCENT,
    Meaning,
    caption_of,
    kinds_in,
    meaning_of,
    moment_of,
)
from peda.readers.places import MOST_ROWS, rows_for, too_many_rows
from peda.readers.population_header import Cells, Counts, Header, Panel, find_header, is_numbering
from peda.readers.tables import MOST_COLUMNS, Cell, Row, Table
from peda.refusals import refusal

HEADER_ROWS = 50  # the first header must be among a table's first rows
MOST_FIGURES = 1_000_000
TOTAL, NOT_STATED = (-1, -1), (-2, -2)  # in place of an age
_SAMPLE = 300  # rows that show what a column holds
_BLOCKS = ("name", "residence", "sex")
_SEX_CODES = {"1": MALE, "2": FEMALE, "0": ALL, "3": ALL}


@dataclass(slots=True)
class Entry:
    """One cell among the figures, not yet read as a number."""

    cell: Cell
    meaning: Meaning  # its name is that of the block's caption
    places: tuple[str, ...]  # from the columns that name places, the largest first
    parts: tuple[str, ...]  # from labels and headings that peda does not know
    level: str  # in a table that mixes zones and districts
    table: Table
    line: int
    counts: Counts
    problem: tuple[int, str] | None  # a label that was not understood, and its column

    @property
    def where(self) -> Note | str:
        return self.table.where(self.line, self.counts.column)


@dataclass
class Sheet:
    """All figures by age in a text file or a sheet, and what else is there."""

    name: str
    entries: list[Entry] = field(default_factory=list)
    country: str = ""  # as a column of countries calls it
    other_columns: list[Counts] = field(default_factory=list)
    other_lines: list[int] = field(default_factory=list)
    has_sex_codes: bool = False


def read_sheet(table: Table, figures: Figures) -> Sheet:
    """A table's entries for this country. There are none if it is not a table by age."""
    sheet = Sheet(table.name)
    head = list(itertools.islice(table.rows, HEADER_ROWS + _SAMPLE))
    for above, body in _stretches(head):
        header = body and find_header(above, [cells for _, cells in body[:_SAMPLE]], True)
        if header and header.panels:
            break
    else:
        return sheet
    start, panel = head.index(body[0]), header.panels[0]
    rest: Iterable[Row] = itertools.chain(head[start:], table.rows)
    if countries := panel.columns("country", "m49"):
        m49 = next(iter(panel.columns("m49")), None)
        # Beside UN numbers, the first column of places holds countries too.
        names = panel.columns("country") + panel.columns("place")[: m49 is not None] or countries
        sheet.country, rest = rows_for(figures, table.name, rest, names, m49, header.is_un_bulk)
    rows = [*head[:start], *itertools.islice(rest, MOST_ROWS + 1)]
    if len(rows) - start > MOST_ROWS or len(rows) * len(panel.counts) > MOST_FIGURES:
        raise too_many_rows(table.name)
    _Walk(table, sheet).through(rows)
    return sheet


def settle_letter_m(sheets: list[Sheet]) -> None:
    """M is male, unless the table's other sex already is."""
    entries = [entry for sheet in sheets for entry in sheet.entries]
    sexes = {entry.meaning.sex for entry in entries}
    for entry in entries:
        if entry.meaning.sex == LETTER_M:
            entry.meaning = entry.meaning._replace(sex=FEMALE if sexes & {MALE, FEMALE} == {MALE} else MALE)


def _is_body(cells: Cells, is_amid: bool) -> bool:
    """Whether a row holds figures. Years or ages across a header are numbers too."""
    numbers = [text_of(cell) for cell in cells if is_figure(cell)]
    if any(not re.fullmatch(r"(19[5-9]|20\d|210)\d(\.5)?", text) for text in numbers):
        rising = [text for text in numbers if len(text) < 4][:7]
        return rising not in (
            list("0123456"),
            ["0", "1", *map(str, range(5, 30, 5))],
            list(map(str, range(0, 35, 5))),
        )
    labels = [cell for cell in cells if text_of(cell) and not is_figure(cell)]
    if sum(age_span(cell) is not None for cell in labels) == 1:
        return True
    return (
        bool(numbers and labels)
        and is_amid
        and all(kinds_in(text_of(cell)) & {"total", "unstated"} for cell in labels)
    )


def _stretches(rows: list[Row]) -> Iterator[tuple[list[Cells], list[Row]]]:
    """Each run of rows with figures, after the rows of text above it. The last run may be empty."""
    above: list[Cells] = []
    body: list[Row] = []
    for line, cells in rows:
        if len(cells) > MOST_COLUMNS:
            cells = cells[:MOST_COLUMNS]
        if not any(map(text_of, cells)) or (not body and is_numbering(cells)):
            continue
        if _is_body(cells, bool(body)):
            body.append((line, cells))
            continue
        if body:
            yield above, body
            above, body = [], []
        above.append(cells)
    yield above, body


class _Walk:
    """The state of a reader who goes down the page: the last header and the captions in force."""

    def __init__(self, table: Table, sheet: Sheet) -> None:
        self._table, self._sheet = table, sheet
        self._outermost = caption_of(table.name)._replace(name=None) if table.is_sheet else NOTHING
        self._captions: dict[str, object] = {}  # by field of Meaning
        self._nesting: list[str] = []  # the kinds of block, the outermost first

    def through(self, rows: list[Row]) -> None:
        header: Header | None = None
        headings: Cells = ()
        entries, footnotes = self._sheet.entries, []
        for above, body in _stretches(rows):
            if not body:
                footnotes = [caption_of(_line(cells), is_title=False) for cells in above]
                break
            sample = [cells for _, cells in body[:_SAMPLE]]
            if found := find_header(above, sample, header is None or headings in above):
                headings = above[found.last]
                header, above = found, above[: found.first] + above[found.last + 1 :]
                self._sheet.other_columns += found.passed_over
                if self._captions.get("unit") == PERCENT:
                    del self._captions["unit"]
            self._take_captions(list(map(_line, above)))
            if not header or not header.panels:
                self._sheet.other_lines += [line for line, _ in body]
                header = None
                continue
            for panel in header.panels:
                self._read(panel, body, 1000.0 if header.is_un_bulk else None)
            if len(entries) > MOST_FIGURES:
                raise too_many_rows(self._table.name)
        if self._outermost != NOTHING and len({entry.meaning.name for entry in entries}) == 1:
            for entry in entries:  # the sheet's name tells it from the others, so its title need not
                entry.meaning = entry.meaning._replace(name=None)
        if unit := next((note.unit for note in footnotes if note.unit), None):
            for entry in entries:
                entry.meaning = entry.meaning.over(Meaning(unit=unit))

    def _take_captions(self, lines: list[str]) -> None:
        """A new caption ends the blocks within the one that it replaces. "Total" ends a block too."""
        said: dict[str, object] = {}
        order: list[str] = []  # of the blocks that these lines open
        for line in lines:
            meaning, kinds = caption_of(line), kinds_in(line)
            stated = {key: value for key, value in meaning._asdict().items() if value is not None}
            said |= stated
            order = [key for key in order if key not in stated] + [key for key in _BLOCKS if key in stated]
            if len(line.split()) <= 3 and meaning._replace(year=None) == NOTHING:
                if "total" in kinds:
                    if not self._sheet.entries:  # what came before was the title
                        said.pop("name", None)
                    order = [key for key in order if key in said or key == "total"] + ["total"]
                if "count" in kinds and self._captions.get("unit") == PERCENT:
                    said["unit"] = None
        named = [key for key in order if key != "total"]
        if not self._sheet.entries:  # a title cannot overrule the name of its sheet
            said = {key: value for key, value in said.items() if getattr(self._outermost, key) is None}
        if len(named) > 1:
            self._nesting = [key for key in self._nesting if key not in named] + named
        new = [key for key in named if key not in self._nesting]
        self._nesting = new + self._nesting if order[-1:] == ["total"] else self._nesting + new
        ended = [self._nesting.index(key) for key in named]
        if "total" in order:
            ended.append(max(len(self._nesting) - len(order[order.index("total") :]), 0))
        self._captions |= dict.fromkeys(self._nesting[min(ended, default=len(_BLOCKS)) :]) | said

    def _read(self, panel: Panel, body: list[Row], unit: float | None) -> None:
        units = {one.meaning.unit for one in panel.counts} - {None}
        shared = Meaning(unit=units.pop() if len(units) == 1 else unit)
        # A word in the title cannot make rural what the table itself sets beside "urban".
        own = {
            key: None
            for key in ("sex", "residence")
            if panel.columns(key) or any(getattr(one.meaning, key) is not None for one in panel.counts)
        }
        ages = [cell_at(cells, column) for column in panel.columns("age") for _, cells in body]
        spans = list(map(age_span, ages))
        last_age = max((position for position, span in enumerate(spans) if span), default=-1)
        across = [_across(one, bool(ages)) for one in panel.counts]
        place_above: tuple[str, ...] = ()
        block = None
        age: tuple[int, int] | None
        for position, (line, cells, labels) in enumerate(_filled_down(panel, body)):
            if not any(text_of(cell_at(cells, one.column)) for one in panel.counts):
                if not ages:
                    self._take_captions([_line(cells)])
                    block = None
                if not ages or not spans[position]:
                    continue
            row = _Labels(panel, labels, place_above)
            place_above = row.places
            if ages and not row.meaning.age:
                text = text_of(ages[position])
                starts_block = [span and span[0] for span in spans[position + 1 : position + 2]] == [0]
                is_caption = meaning_of(text) != NOTHING or (position and len(panel.labels) == 1)
                if (
                    starts_block
                    and text
                    and is_caption
                    and not kinds_in(text) & {"unstated"}
                    and not text[0].isdigit()
                ):
                    self._take_captions([text])
                    block, age = None, TOTAL
                elif (age := _other_age(text, labels.values())) is None:
                    if not text or (position > last_age and not text[0].isdigit()):
                        self._sheet.other_lines.append(line)
                        continue
                    problem = say(
                        "“{value}” is not an age. Write ages as 0-4, 5-9 … 80+.", value=shorten(text)
                    )
                    row.problem = panel.columns("age")[0], problem
                row.meaning = row.meaning._replace(age=age or TOTAL)
            elif not ages and panel.labels and not any(map(text_of, labels.values())):
                self._sheet.other_lines.append(line)
                continue
            self._sheet.has_sex_codes |= row.has_sex_code
            block = block or shared.over(Meaning(**self._captions).over(self._outermost)._replace(**own))  # type: ignore[arg-type]
            down = row.meaning.over(block)
            for one, meaning in zip(panel.counts, across, strict=True):
                parts = (*row.parts, one.meaning.name) if one.meaning.name else row.parts
                self._sheet.entries.append(
                    Entry(
                        cell_at(cells, one.column),
                        meaning.over(down),
                        row.places,
                        parts,
                        row.level,
                        self._table,
                        line,
                        one,
                        row.problem,
                    )
                )


def _line(cells: Cells) -> str:
    return ", ".join(filter(None, map(text_of, cells)))


def _across(counts: Counts, has_age_column: bool) -> Meaning:
    meaning = counts.meaning._replace(name=None)
    if has_age_column or meaning.age:
        return meaning
    return meaning._replace(age=NOT_STATED if "unstated" in kinds_in(counts.heading) else TOTAL)


def _other_age(text: str, labels: Iterable[Cell]) -> tuple[int, int] | None:
    kinds = kinds_in(text) if text else frozenset().union(*(kinds_in(text_of(cell)) for cell in labels))
    if "unstated" in kinds:
        return NOT_STATED
    return TOTAL if "total" in kinds and text and meaning_of(text)[:3] == NOTHING[:3] else None


def _filled_down(panel: Panel, body: list[Row]) -> Iterator[tuple[int, Cells, dict[int, Cell]]]:
    """Rows with their labels. A merged cell stands only in its first row, so it never repeats."""
    texts = {column: [text_of(cell_at(cells, column)) for _, cells in body] for column in panel.labels}
    merged = {
        column
        for column, its in texts.items()
        if not any(one and one == other for one, other in itertools.pairwise(its))
    }
    above: dict[int, Cell] = {}
    for position, (line, cells) in enumerate(body):
        filled = [column for column in panel.labels if texts[column][position]]
        labels, is_new = {}, not filled
        for column, role in panel.labels.items():
            labels[column] = cell_at(cells, column)
            if column in filled:
                is_new |= role != "age" and labels[column] != above.get(column)
            elif column in merged and not is_new and (role != "age" or column < filled[-1]):
                labels[column] = above.get(column)
        above = labels if filled else above
        yield line, cells, labels


class _Labels:
    """What a row's labels say."""

    def __init__(self, panel: Panel, labels: dict[int, Cell], place_above: tuple[str, ...]) -> None:
        self.meaning, self.level, self.has_sex_code = NOTHING, "", False
        self.places: tuple[str, ...] = ()
        self.parts: tuple[str, ...] = ()
        self.problem: tuple[int, str] | None = None
        for column, role in panel.labels.items():
            if text := text_of(labels[column]):
                try:
                    said = self._read(role, text, labels[column], place_above)
                except InputError as error:
                    self.problem, said = (column, str(error)), NOTHING
                if said is not NOTHING:
                    self.meaning = said.over(self.meaning)

    def _read(self, role: str, text: str, cell: Cell, place_above: tuple[str, ...]) -> Meaning:
        meaning, kinds = meaning_of(cell), kinds_in(text)
        is_total = "total" in kinds and not meaning.name
        match role:
            case "age":
                return Meaning(age=meaning.age) if meaning == Meaning(age=meaning.age) else NOTHING
            case "year":
                year = year_of(cell)
                return Meaning(year=moment_of(cell) or (year and year + 0.5))
            case "unit":
                return Meaning(unit=1.0 if "persons" in kinds and meaning.unit is None else meaning.unit)
            case "variant":
                return Meaning(variant=MAIN_VARIANT if meaning.variant == MAIN_VARIANT else text)
            case "level":
                self.level = text if text.isdigit() else ""
            case "code" | "place" if level := re.match(
                r"[A-Z]{3}(?:_(\d)_|(?:_demo)?$)", text if role == "code" else ""
            ):
                self.level = self.level or level[1] or "0"  # as in UNAIDS' MWI_2_1
            case "place" if (
                meaning.residence is not None
                and not meaning.name
                and kinds & {"urban", "rural", "nomad"}
                and len(text) > 4
            ):
                self.places = place_above
                return Meaning(residence=meaning.residence)
            case "place" if not is_total or len(text) == 1:  # zone B is no "both"
                self.places += (text,)
            case "part":
                self.parts += (
                    (text,) if meaning.name or (meaning == NOTHING and len(text) < 3 and not is_total) else ()
                )
                return NOTHING if meaning.name else meaning._replace(age=None)
            case "sex" if text in _SEX_CODES:
                self.has_sex_code = True
                return Meaning(sex=_SEX_CODES[text])
            case "sex" | "residence":
                if getattr(meaning, role) is not None and (role == "sex" or not meaning.name):
                    return Meaning(sex=meaning.sex, residence=meaning.residence)
                if "total" in kinds or "both_sexes" in kinds or text[:2] == "T_":
                    return Meaning(**{role: ALL})  # type: ignore[arg-type]
                if role == "sex" and "unstated" in kinds:
                    return Meaning(sex=OTHER_SEX)
                raise refusal(
                    "“{value}” is not understood. Write male or female, urban or rural.", value=shorten(text)
                )
        return NOTHING
