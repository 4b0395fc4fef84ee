"""`peda explain`, `peda target`, `peda uncertainty` and `peda backtest`."""

import argparse
from collections.abc import Callable

from peda import exports
from peda.analysis import tables
from peda.analysis.backtest import backtest
from peda.analysis.explain import Explanation, explain
from peda.analysis.goal import Target
from peda.analysis.ranges import RANGES, width_text
from peda.analysis.sensitivity import Sensitivity, sensitivity
from peda.analysis.target import USUAL_LEVERS, target
from peda.analysis.uncertainty import MOST_RUNS, USUAL_INDICATORS, USUAL_RUNS, Uncertainty, uncertainty
from peda.charts import analysis as charts
from peda.charts.kinds import BarChart, LineChart
from peda.commands import options as shared
from peda.commands import output
from peda.files import write_whole
from peda.language import labelled, say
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
    parser.add_argument(
        "--seed", type=int, default=0, help="for the sampling that over ten changed levers need (default 0)"
    )

    parser = add("target", "Find the lever values that meet a goal.", _target, table)
    add_question(parser, "food_insecure_share", "--year", "--by")
    parser.add_argument("--goal", metavar="VALUE", help="the value to pass (default 5%% for a share)")
    parser.add_argument(
        "--levers",
        default=",".join(USUAL_LEVERS),
        metavar="KEY,KEY",
        help="the levers to move together (default %(default)s)",
    )

    parser = add(
        "uncertainty", "Give uncertainty bands, from many runs within assumed ranges.", _uncertainty, either
    )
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
        subparsers,
        "backtest",
        "Test the baseline against FAO's history, fitting on earlier years only.",
        _backtest,
    )
    parser.add_argument("country", metavar="COUNTRY", nargs="?", help="also give this country's own record")
    parser.add_argument("--out", metavar="FILE", help=f"{table}, or - for CSV on the screen")


def _backtest(options: argparse.Namespace) -> None:
    answer = backtest(options.country)
    if options.out:
        output.write_table(options, answer.rows(), options.command)
    else:
        print(answer.finding, "", sep="\n")
        output.print_table(tables.backtest_table(answer))
    output.warn(answer.notes)


def _explain(options: argparse.Namespace) -> None:
    if options.tornado:
        _sensitivity(options)
        return
    kind = options.out and output.check_out(options, *_TABLES, *_PICTURES)
    country, scenario = shared.chosen(options)
    with output.progress_bar() as progress:
        answer = explain(
            country,
            scenario,
            indicator=options.indicator,
            year=options.year,
            seed=options.seed,
            progress=progress,
        )
    if kind:
        _write_answer(options, kind, answer, lambda: charts.waterfall(answer))
    else:
        _print_finding(answer)
        if answer.changed:
            output.print_table(tables.parts_table(answer))
        if answer.interaction:
            print(f"\n{answer.interaction}")
    output.warn(answer.notes)


def _sensitivity(options: argparse.Namespace) -> None:
    kind = options.out and output.check_out(options, *_TABLES, *_PICTURES)
    country, scenario = shared.chosen(options)
    with output.progress_bar() as progress:
        answer = sensitivity(
            country, scenario, indicator=options.indicator, year=options.year, progress=progress
        )
    if kind:
        _write_answer(options, kind, answer, lambda: charts.tornado(answer))
    else:
        _print_finding(answer)
        output.print_table(tables.swings_table(answer))
    output.warn(answer.notes)


def _target(options: argparse.Namespace) -> None:
    kind = options.out and output.check_out(options, *_TABLES)
    country, scenario = shared.chosen(options)
    with output.progress_bar() as progress:
        answer = target(
            country,
            scenario,
            indicator=options.indicator,
            goal=options.goal,
            year=options.year,
            levers=options.levers.replace(",", " ").split(),
            progress=progress,
        )
    if kind:
        output.write_table(options, answer.rows(), options.command)
    elif answer.already_met:
        _print_finding(answer)
    else:
        _print_finding(answer)
        if answer.together.met:
            print(say("An even effort"), f"  {answer.together.arguments}", "", sep="\n")
        print(say("Each lever alone"))
        for key, alone in answer.alone.items():
            print(" ", labelled(key_label(key), alone.text))
            if alone.met:
                print(f"    {alone.arguments}")
    output.warn(answer.notes)


def _uncertainty(options: argparse.Namespace) -> None:
    kind = options.out and output.check_out(options, *_TABLES, *_PICTURES)
    country, scenario = shared.chosen(options)
    with output.progress_bar() as progress:
        answer = uncertainty(
            country,
            scenario,
            runs=options.runs,
            seed=options.seed,
            ranges=shared.parse_pairs(options.range),
            indicators=(*USUAL_INDICATORS, options.chart),
            progress=progress,
        )
    if kind:
        _write_answer(options, kind, answer, lambda: charts.band_chart(answer, options.chart))
    else:
        _print_finding(answer)
        output.print_table(tables.bands_table(answer))
    widths = ", ".join(f"{key} {width_text(key, width)}" for key, width in answer.ranges.items())
    output.warn([*answer.notes, say("Assumed ranges: {ranges}.", ranges=widths)])


def _print_finding(answer: Explanation | Sensitivity | Target | Uncertainty) -> None:
    print(exports.heading(answer.result), answer.finding, starting_point(answer.result), "", sep="\n")


def _write_answer(
    options: argparse.Namespace,
    kind: str,
    answer: Explanation | Sensitivity | Uncertainty,
    chart: Callable[[], BarChart | LineChart],
) -> None:
    """Write the table or the chart that `--out` names. `kind` is the file's suffix."""
    if kind in _PICTURES:
        from peda.charts.pictures import picture

        write_whole(options.out, picture(chart(), exports.heading(answer.result), kind))
    else:
        output.write_table(options, answer.rows(), options.command)
