"""`peda explain`, `peda target` and `peda uncertainty`."""

import argparse
from collections.abc import Callable

from peda import exports
from peda.analysis import tables
from peda.analysis.backtest import backtest
from peda.analysis.explain import Explanation, explain
from peda.analysis.goal import Target
from peda.analysis.ranges import RANGES
from peda.analysis.sensitivity import Sensitivity, sensitivity
from peda.analysis.target import USUAL_LEVERS, target
from peda.analysis.uncertainty import MOST_RUNS, USUAL_INDICATORS, USUAL_RUNS, Uncertainty, uncertainty
from peda.charts import analysis as charts
from peda.charts.kinds import BarChart, LineChart
from peda.commands import options as shared
from peda.files import write_whole
from peda.language import format_significant, labelled, say
from peda.scenarios.indicators import BETTER
from peda.sentences import key_label, starting_point

_TABLES, _PICTURES = ("csv", "xlsx"), ("png", "svg")


def register(subparsers: shared.Subparsers) -> None:
    def add(name: str, summary: str, action: object, files: str) -> argparse.ArgumentParser:
        parser = shared.add_command(subparsers, name, summary, action)
        shared.add_run_options(parser)
        parser.add_argument("--out", metavar="FILE", help=f"{files}, or - for CSV on the screen")
        return parser

    def add_question(parser: argparse.ArgumentParser, indicator: str, *year_names: str) -> None:
        choices = f"{', '.join(BETTER)} (default {indicator})"
        parser.add_argument("--indicator", default=indicator, metavar="KEY", help=choices)
        parser.add_argument(*year_names, type=int, help="the year to look at (default: the last)")

    table = "a table (.csv, .xlsx)"
    either = f"{table}, a chart (.png, .svg)"
    parser = add("explain", "Split the difference from the baseline among the levers.", _explain, either)
    add_question(parser, "food_insecure", "--year")
    parser.add_argument("--tornado", action="store_true", help="instead, rank all levers and assumptions")
    parser.add_argument("--seed", type=int, default=0, help="for the sample, beyond ten levers (default 0)")

    parser = add("target", "Find the lever values that meet a goal.", _target, table)
    add_question(parser, "food_insecure_share", "--year", "--by")
    parser.add_argument(
        "--goal", metavar="VALUE", help="to get under, or over where more is better (default 5%% for a share)"
    )
    parser.add_argument(
        "--levers",
        default=",".join(USUAL_LEVERS),
        metavar="KEY,KEY",
        help="those that share the even effort (default %(default)s)",
    )

    parser = add("uncertainty", "Run many times within assumed ranges, for bands.", _uncertainty, either)
    parser.add_argument(
        "--runs", type=int, default=USUAL_RUNS, help=f"up to {MOST_RUNS} (default %(default)s)"
    )
    parser.add_argument("--seed", type=int, default=0, help="the same seed gives the same bands (default 0)")
    parser.add_argument(
        "--range",
        action="append",
        default=[],
        metavar="KEY=WIDTH",
        help=f"such as rainfall=25%%; for {', '.join(RANGES)}",
    )
    parser.add_argument(
        "--chart", default="food_insecure", metavar="KEY", help="the indicator that a .png or .svg shows"
    )

    parser = shared.add_command(
        subparsers, "backtest", "Test the baseline blind against FAO's history.", _backtest
    )
    parser.add_argument("country", metavar="COUNTRY", nargs="?", help="also give this country's own record")
    parser.add_argument("--out", metavar="FILE", help=f"{table}, or - for CSV on the screen")


def _backtest(options: argparse.Namespace) -> None:
    found = backtest(options.country)
    if options.out:
        shared.write_table(options, found.rows(), options.command)
    else:
        print(found.finding, "", sep="\n")
        shared.print_table(tables.backtest_table(found))
    shared.warn(found.notes)


def _explain(options: argparse.Namespace) -> None:
    kind = options.out and shared.check_out(options, *_TABLES, *_PICTURES)
    country, scenario = shared.chosen(options)
    with shared.progress_bar() as progress:
        question = {"indicator": options.indicator, "year": options.year, "progress": progress}
        found: Sensitivity | Explanation = (
            sensitivity(country, scenario, **question)
            if options.tornado
            else explain(country, scenario, seed=options.seed, **question)
        )
    if isinstance(found, Sensitivity):
        if _report(options, kind, found, lambda: charts.tornado(found)):
            shared.print_table(tables.swings_table(found))
    elif _report(options, kind, found, lambda: charts.waterfall(found)) and found.changed:
        shared.print_table(tables.parts_table(found))
        if found.interaction:
            print(f"\n{found.interaction}")
    shared.warn(found.notes)


def _target(options: argparse.Namespace) -> None:
    kind = options.out and shared.check_out(options, *_TABLES)
    country, scenario = shared.chosen(options)
    with shared.progress_bar() as progress:
        found = target(
            country,
            scenario,
            indicator=options.indicator,
            goal=options.goal,
            year=options.year,
            levers=options.levers.replace(",", " ").split(),
            progress=progress,
        )
    if _report(options, kind, found) and not found.already_met:
        if found.together.met:
            print(say("An even effort"), f"  {found.together.arguments}", "", sep="\n")
        print(say("Each lever alone"))
        for key, answer in found.alone.items():
            print(" ", labelled(key_label(key), answer.text))
            if answer.met:
                print(f"    {answer.arguments}")
    shared.warn(found.notes)


def _uncertainty(options: argparse.Namespace) -> None:
    kind = options.out and shared.check_out(options, *_TABLES, *_PICTURES)
    country, scenario = shared.chosen(options)
    with shared.progress_bar() as progress:
        found = uncertainty(
            country,
            scenario,
            runs=options.runs,
            seed=options.seed,
            ranges=shared.parse_pairs(options.range),
            indicators=(*USUAL_INDICATORS, options.chart),
            progress=progress,
        )
    if _report(options, kind, found, lambda: charts.band_chart(found, options.chart)):
        shared.print_table(tables.bands_table(found))
    widths = ", ".join(f"{key} ±{format_significant(100 * width, 3)}%" for key, width in found.ranges.items())
    shared.warn([*found.notes, say("Assumed ranges: {ranges}.", ranges=widths)])


def _report(
    options: argparse.Namespace,
    kind: str | None,
    found: Explanation | Sensitivity | Target | Uncertainty,
    chart: Callable[[], BarChart | LineChart] | None = None,
) -> bool:
    """Write the file that `--out` names. Without one, print the finding and return true."""
    heading = exports.heading(found.result)
    if not kind:
        print(heading, found.finding, starting_point(found.result), "", sep="\n")
    elif chart and kind in _PICTURES:
        from peda.charts.pictures import picture

        write_whole(options.out, picture(chart(), heading, kind))
    else:
        shared.write_table(options, found.rows(), options.command)
    return not kind
