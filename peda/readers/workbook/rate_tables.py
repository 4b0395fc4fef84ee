"""Reading a country workbook's optional tables: death rates, birth rates and trends."""

import math

import numpy as np

from peda.errors import InputError, shorten
from peda.language import format_significant, say
from peda.prepare.graduation import HIGHEST_DEATH_RATE
from peda.projection.figures import ByAge, Trends
from peda.readers import cells
from peda.readers.cells import age_label, cell_at, text_of
from peda.readers.population_checks import WIDEST_GROUP, YOUNGEST_OPEN_AGE, Span, age_groups
from peda.readers.tables import Cell, Row
from peda.readers.workbook.sheets import Sheets, within, year
from peda.scenarios.changes import FIRST_YEAR
from peda.scenarios.levers import LAST_YEAR, LEVERS

LOWEST_DEATH_RATE = 1e-6
HIGHEST_BIRTH_RATE = 0.6


def _data_rows(sheets: Sheets, key: str, width: int) -> list[Row]:
    """The rows with figures under a sheet's header, which is its first row with several cells."""
    rows = [(line, row[:width]) for line, row in sheets.table(key).rows]
    has_values = [any(map(text_of, row[1:])) for _, row in rows]
    if True not in has_values:
        return []
    header = has_values.index(True)
    start = header + (not any(map(cells.is_number, rows[header][1])))
    return [row for row, is_filled in zip(rows[start:], has_values[start:], strict=True) if is_filled]


def _small_number(cell: Cell) -> float:
    return cells.number(cell, "," if "," in text_of(cell) else ".")


def _rate(cell: Cell, valid: tuple[float, float]) -> float:
    value = _small_number(cell)
    if value > valid[1] and value / 1000 <= valid[1]:
        raise InputError(
            say(
                "{value} is too high for a rate per person. If the rates are per 1,000, divide them all by "
                "1,000: this one is then {fixed}.",
                value=format_significant(value, 6),
                fixed=format_significant(value / 1000, 6),
            )
        )
    return within(value, valid)


def _rates(
    sheets: Sheets, key: str, columns: int, valid: tuple[float, float]
) -> tuple[list[Span], np.ndarray] | None:
    """Age groups that follow on, and rates [column, age group]; None if empty or wrong."""
    table, before = sheets.table(key), len(sheets.problems)
    spans, rates = [], []
    for line, row in _data_rows(sheets, key, columns + 1):
        with sheets.noting(table.where(line)):
            if (span := cells.age_span(row[0])) is None:
                raise InputError(
                    say(
                        "“{value}” is not an age. Write ages as 0-4, 5-9 … 80+.",
                        value=shorten(text_of(row[0])),
                    )
                )
            if span in spans:
                raise InputError(say("This figure is given twice."))
            spans.append(span)
        for column in range(1, columns + 1):
            with sheets.noting(table.where(line, column)):
                rates.append(_rate(cell_at(row, column), valid))
    if spans and len(sheets.problems) == before:
        with sheets.noting():
            closed = cells.closed_spans(spans)
            groups = age_groups(table.name, closed, 0 if key == "deaths" else min(closed)[0])
            return groups, np.reshape(rates, (-1, columns))[[closed.index(group) for group in groups]].T
    return None


def death_rates(sheets: Sheets) -> ByAge | None:
    """Rates [sex, age group]. The last group is open, whatever its label."""
    found = _rates(sheets, "deaths", 2, (LOWEST_DEATH_RATE, HIGHEST_DEATH_RATE))
    if found is None:
        return None
    groups, rates = found
    if groups[-1][0] < YOUNGEST_OPEN_AGE or any(last - first >= WIDEST_GROUP for first, last in groups[:-1]):
        problem = say(
            "{name}: give rates from age 0 to 60 or later, in groups of at most 10 years.",
            name=sheets.table("deaths").name,
        )
    elif rates[:, -1].min() < 0.01:  # the open group lives 1 / rate years
        problem = say(
            "{name}: the rates at ages {ages} are too low to be true.",
            name=sheets.table("deaths").name,
            ages=age_label(groups[-1][0], math.inf),
        )
    else:
        return ByAge(tuple(first for first, _ in groups), np.ascontiguousarray(rates[::-1]))
    sheets.problems.append(problem)
    return None


def birth_rates(sheets: Sheets) -> ByAge | None:
    """Rates [age group], in groups of one width."""
    found = _rates(sheets, "births", 1, (0, HIGHEST_BIRTH_RATE))
    if found is None:
        return None
    groups, rates = found
    ages = tuple(first for first, _ in groups)
    if (
        len(ages) > 4
        and 10 <= ages[0] <= 15
        and 40 <= ages[-1] <= 55
        and set(np.diff(ages)) in ({1}, {5})
        and rates.any()
    ):
        return ByAge(ages, rates[0])
    sheets.problems.append(
        say(
            "{name}: give rates in five-year groups or single ages, from 10 or 15 to between 44 and 59.",
            name=sheets.table("births").name,
        )
    )
    return None


def trends(sheets: Sheets) -> Trends | None:
    """The Trends sheet. A blank for migration is no migration."""
    table, before = sheets.table("trends"), len(sheets.problems)
    by_year: dict[int, list[float]] = {}
    for line, row in _data_rows(sheets, "trends", 5):
        values = []
        for column, lever in enumerate(("tfr", "e0", "e0"), 1):
            with sheets.noting(table.where(line, column)):
                values.append(within(_small_number(cell_at(row, column)), LEVERS[lever].valid))
        with sheets.noting(table.where(line, 4)):
            migrants = cells.number(cell_at(row, 4) if text_of(cell_at(row, 4)) else 0, whole=True)
            values.append(within(migrants, LEVERS["net_migration"].valid))
        with sheets.noting(table.where(line)):
            if (when := year(row[0], (FIRST_YEAR, LAST_YEAR))) in by_year:
                raise InputError(say("This figure is given twice."))
            by_year[when] = values
    if not by_year or len(sheets.problems) > before:
        return None
    years = tuple(sorted(by_year))
    tfr, men, women, migration = np.array([by_year[when] for when in years]).T
    return Trends(years, tfr, np.column_stack([women, men]), migration, sheets.values.get("kcal_growth", 0.0))
