"""Results as CSV and Excel files. The page and `peda run --out` both write these."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from datetime import date

import peda
from peda.files import file_name
from peda.language import current, phrase, say
from peda.model.axes import AGES, GROUPS, SEXES, Array
from peda.projection.figures import GIVEN, INPUT_LABELS, OBSERVED
from peda.projection.result import Result
from peda.scenarios.indicators import GROUP_LABELS, INDICATORS, SEX_LABELS
from peda.scenarios.levers import SHARE, Quantity
from peda.scenarios.settings import ADJUSTABLE, SETTINGS
from peda.sentences import changes_in_words, scenario_label, setting_text, starting_point

Rows = Iterable[Sequence[object]]

_WORLD_BANK = phrase("FAO, through the World Bank’s release of {date} (CC BY 4.0)")


def export_name(result: Result, suffix: str, *more: str) -> str:
    """A file name with the country and the scenario in it."""
    return file_name(
        result.country.label, scenario_label(result.country, result.scenario), *more, suffix=suffix
    )


def heading(result: Result) -> str:
    """The country and the scenario of a `result`, as a title such as "Mali · Drought"."""
    return f"{result.country.label} · {scenario_label(result.country, result.scenario)}"


def yearly_rows(years: Sequence[int], columns: Mapping[str, Array]) -> list[list[object]]:
    """The header of keys, then one row a year."""
    values = (column.tolist() for column in columns.values())
    return [["year", *columns], *map(list, zip(years, *values, strict=True))]


def indicator_rows(result: Result) -> list[list[object]]:
    """`yearly_rows` for every indicator of a result."""
    return yearly_rows(result.years.tolist(), {key: result.series(key) for key in INDICATORS})


def unit_of(quantity: Quantity) -> str:
    """A column's unit as a file holds it."""
    return say("share, 0 to 1") if quantity.unit == SHARE else say(quantity.unit)


def unit_rows(columns: Mapping[str, Quantity]) -> list[list[str]]:
    """The sheet that explains the columns."""
    header = [say("Column"), say("Indicator"), say("Unit"), say("Meaning")]
    return [header, *([key, say(one.label), unit_of(one), say(one.help)] for key, one in columns.items())]


def plain_csv(rows: Rows) -> str:
    """Commas and decimal points at full precision, in any language."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def csv_file(rows: Rows) -> bytes:
    """CSV as the current language's Excel reads it: with semicolons where the decimal mark is a comma."""
    decimal = current().decimal

    def cell(value: object) -> object:
        if isinstance(value, float):
            return repr(float(value)).replace(".", decimal)
        return f"'{value}" if isinstance(value, str) and value[:1] in tuple("=+-@\t\r") else value

    text = io.StringIO()
    csv.writer(text, delimiter=";" if decimal == "," else ",").writerows(map(cell, row) for row in rows)
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def workbook_file(sheets: Mapping[str, Rows]) -> bytes:
    """An Excel file with a bold, frozen first row on each sheet. Text never becomes a formula."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    for title, given in sheets.items():
        sheet, rows = book.create_sheet(title), list(given)
        sheet.freeze_panes, sheet.sheet_view.rightToLeft = "A2", current().direction == "rtl"
        for column in range(max(map(len, rows))):
            texts = [row[column] for row in rows[1:60] if column < len(row)]
            longest = max((len(text) for text in texts if isinstance(text, str)), default=0)
            sheet.column_dimensions[get_column_letter(column + 1)].width = min(max(longest + 2, 16), 110)
        for number, row in enumerate(rows):
            cells = list(row)
            for column, value in enumerate(cells):
                if number == 0 or (isinstance(value, str) and value[:1] in "=#"):
                    cell = cells[column] = WriteOnlyCell(sheet, value)
                    if isinstance(value, str):
                        cell.data_type = "s"
                    if number == 0:
                        cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True, vertical="top")
            sheet.append(cells)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def source_rows(result: Result) -> list[list[str]]:
    """A header, then where each input comes from."""
    sources = result.country.sources
    return (
        [[say("Input"), say("Source"), say("Year"), say("Status")]]
        + [
            [say(label), say(sources[key].text), sources[key].year, say(sources[key].status)]
            for key, label in INPUT_LABELS.items()
            if key in sources
        ]
        + _official_rows(result)
    )


def _official_rows(result: Result) -> list[list[str]]:
    start, rows = result.starting_hunger, []
    if start.is_faos and start.release:
        source = say(_WORLD_BANK, date=start.release)
        rows.append([say("Undernourishment"), source, f"{start.year - 1}-{start.year + 1}", say(OBSERVED)])
    elif start.share:
        rows.append([say("Undernourishment"), say("Entered by hand"), str(result.years[0]), say(GIVEN)])
    year, release = (result.assumptions.settings[key] for key in ("fertiliser_year", "fertiliser_release"))
    if isinstance(year, int) and year and release:
        source = say(_WORLD_BANK, date=date.fromisoformat(str(release)))
        rows.append([say("Fertiliser use"), source, f"{year - 2}-{year}", say(OBSERVED)])
    return rows


def result_workbook(result: Result) -> bytes:
    """The results with their units, assumptions and sources, and the population by age."""
    country, scenario = result.country, result.scenario
    preset = country.preset(scenario.base)
    about = [
        ["PEDA", say("A PEDA projection under stated assumptions.")],
        [say("Country"), f"{country.label} ({country.code})"],
        [say("Scenario"), scenario_label(country, scenario)],
        [say("Starts from"), f"{say(preset.label)}. {say(preset.description)}"],
        [say("Undernourishment"), starting_point(result)],
        [say("Version"), peda.__version__],
        *([say("Caution"), note] for note in result.notes),
    ]
    assumptions = [[say("Key"), say("Name"), say("Value"), say("Changed to")]]
    changed = changes_in_words(country, scenario)
    for key, (label, text) in changed.items():
        if key not in SETTINGS:
            assumptions.append([key, label, text, scenario.changes[key]])
    for key, setting in ADJUSTABLE.items():
        value = setting_text(key, result.assumptions.settings[key])
        assumptions.append([key, say(setting.label), value, scenario.changes.get(key, "")])
    ages: list[list[object]] = [["year", "group", say("Group"), say("Sex"), *AGES.tolist()]]
    for year, people in zip(result.years.tolist(), result.people.round(2), strict=True):
        for group, by_sex in zip(GROUPS, people.tolist(), strict=True):
            for sex, counts in zip(SEXES, by_sex, strict=True):
                ages.append([year, group, say(GROUP_LABELS[group]), say(SEX_LABELS[sex]), *counts])
    return workbook_file(
        {
            say("Indicators"): indicator_rows(result),
            say("Units"): unit_rows(INDICATORS),
            say("About"): about,
            say("Assumptions"): assumptions,
            say("Sources"): source_rows(result),
            say("Population by age"): ages,
        }
    )
