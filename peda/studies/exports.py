"""A study's results as rows and as a workbook. The page and `peda study` both use these."""

import peda
from peda import exports
from peda.exports import workbook_file
from peda.language import say
from peda.studies.study import StudyResult, StudyTable


def yearly_rows(result: StudyResult) -> list[list[object]]:
    """The header of keys, then one row a year."""
    return exports.yearly_rows(result.years, {key: result.arrays[key] for key in result.study.columns})


def short_table(result: StudyResult) -> StudyTable:
    """The main columns in a few round years."""
    years, columns = result.years, [result.study.columns[key] for key in result.study.summary]
    step = 10 if len(years) < 150 else 20
    rows = [
        [str(year), *(column.format(result.at(column.key, year)) for column in columns)]
        for year in years
        if year % step == 0 or year in (years[0], years[-1])
    ]
    units = [
        f"{say(column.label)}: {exports.unit_of(column)}"
        for column in columns
        if column.key not in ("population", "tfr")
    ]
    header = [say("Year"), *(say(column.label) for column in columns)]
    return StudyTable(say("Through the years"), " · ".join(units), header, rows)


def result_workbook(result: StudyResult) -> bytes:
    """The results with their units, parameters and cautions, and the source's figures beside ours."""
    study = result.study
    about = [
        ["PEDA", result.heading],
        [say(study.question), result.answer],
        *([say("Caution"), caution] for caution in result.cautions),
        *([say("About"), say(paragraph)] for paragraph in study.about),
        [say("Source"), study.source],
        [say("Version"), peda.__version__],
    ]
    values = [[say("Key"), say("Name"), say("Value"), say("Unit")]] + [
        [key, say(parameter.label), result.values[key], exports.unit_of(parameter)]
        for key, parameter in study.parameters.items()
    ]
    tables = [
        row
        for table in (*study.details(result), *study.published())
        for row in ([table.title], [table.remark], table.header, *table.rows, [])
    ]
    return workbook_file(
        {
            say("Indicators"): yearly_rows(result),
            say("Units"): exports.unit_rows(study.columns),
            say("About"): about,
            say("Assumptions"): values,
            say("Tables"): tables,
        }
    )
