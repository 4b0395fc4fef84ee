"""`peda run` and `peda countries`."""

import argparse

from peda import exports
from peda.charts import results as charts
from peda.charts.pyramids import population_pyramid
from peda.commands import options as shared
from peda.commands import output
from peda.files import write_whole
from peda.language import phrase, say
from peda.prepare.names import list_countries
from peda.projection.result import Result
from peda.projection.runs import project
from peda.rounding import quoted
from peda.scenarios.stored import scenario_text
from peda.sentences import cautions, chart_cautions, headline, starting_point, trade_finding

_COLUMNS = {
    "population": phrase("Population"),
    "tfr": phrase("TFR"),
    "e0": phrase("e0"),
    "kcal_per_person": phrase("kcal"),
    "land": phrase("Land"),
    "food_insecure": phrase("Food insecure"),
    "food_insecure_share": phrase("Percent"),
}


def register(subparsers: shared.Subparsers) -> None:
    parser = shared.add_command(subparsers, "run", "Project one country under one scenario.", _run)
    shared.add_run_options(parser)
    parser.add_argument(
        "--out",
        metavar="FILE",
        help="results (.csv, .xlsx), a chart (.png, .svg), the scenario (.toml), or - for CSV on the screen",
    )
    parser.add_argument(
        "--chart",
        default="food_insecure",
        metavar="KEY",
        help="what a .png or .svg shows: an indicator, or pyramid (default food_insecure)",
    )
    shared.add_command(subparsers, "countries", "List the bundled countries.", _countries)


def _countries(options: argparse.Namespace) -> None:
    for listing in list_countries():
        remark = "" if listing.ready else say("needs your own food figures: see “peda template”")
        print(f"{listing.code:<9} {say(listing.name):<27} {listing.base_year}  {remark}".rstrip())


def _run(options: argparse.Namespace) -> None:
    kind = options.out and output.check_out(options, "csv", "xlsx", "png", "svg", "toml")
    country, scenario = shared.chosen(options)
    result = project(country, scenario)
    if kind in ("-", "csv"):
        output.write_table(options, exports.indicator_rows(result), "")
    elif kind == "xlsx":
        write_whole(options.out, exports.result_workbook(result))
    elif kind == "toml":
        write_whole(options.out, scenario_text(country.saved(scenario)).encode())
    else:
        baseline = project(country, country.baseline(scenario))
        if kind:
            write_whole(options.out, _picture(result, baseline, options.chart, kind))
        else:
            _print_summary(result, baseline)
    output.warn(result.notes)


def _picture(result: Result, baseline: Result, key: str, kind: str) -> bytes:
    from peda.charts.pictures import picture

    chart = (
        population_pyramid(result, result.years[-1], baseline=baseline)
        if key == "pyramid"
        else charts.against_baseline(key, result, baseline)
    )
    return picture(chart, exports.heading(result), kind, chart_cautions(result, baseline))


def _print_summary(result: Result, baseline: Result) -> None:
    sentences = [headline(result, baseline), starting_point(result)]
    sentences += [*cautions(result, baseline), trade_finding(result, baseline)]
    print(exports.heading(result), *filter(None, sentences), "", sep="\n")
    years = result.years
    step = 5 if len(years) < 60 else 10
    rows = [[say("Year"), *map(say, _COLUMNS.values())]]
    for row, year in enumerate(years):
        if year % step == 0 or year in (years[0], years[-1]):
            rows.append([str(year), *(quoted(result, key, row) for key in _COLUMNS)])
    output.print_table(rows)
