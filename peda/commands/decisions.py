"""`peda pledges` and `peda bill`."""

import argparse

from peda import exports
from peda.analysis.bill import bill
from peda.analysis.pledges import pledges
from peda.commands import options as shared
from peda.commands import output
from peda.language import labelled, say
from peda.sentences import starting_point


def register(subparsers: shared.Subparsers) -> None:
    def add(name: str, summary: str, action: object) -> argparse.ArgumentParser:
        parser = shared.add_command(subparsers, name, summary, action)
        shared.add_run_options(parser)
        parser.add_argument("--out", metavar="FILE", help="a table (.csv, .xlsx), or - for CSV on the screen")
        return parser

    shared.add_pledge_option(
        add("pledges", "Score a plan against the SDG, Kampala and Abuja pledges.", _pledges)
    )
    parser = add("bill", "Work out what a plan costs and saves in a year.", _bill)
    parser.add_argument("--year", type=int, help="the year to look at (default: the last)")
    shared.add_cost_option(parser)


def _pledges(options: argparse.Namespace) -> None:
    found = pledges(*shared.chosen(options))
    if options.out:
        output.write_table(options, found.rows(), options.command)
    else:
        print(exports.heading(found.result), found.finding, starting_point(found.result), "", sep="\n")
        output.print_table(found.table())
    output.warn(found.notes)


def _bill(options: argparse.Namespace) -> None:
    found = bill(*shared.chosen(options), year=options.year)
    if options.out:
        output.write_table(options, found.rows(), options.command)
    else:
        print(
            exports.heading(found.result),
            found.finding,
            starting_point(found.result),
            *(labelled(*each) for each in found.measures),
            sep="\n",
        )
        for table in found.tables():
            print()
            output.print_table(table)
        if found.lines:
            print("", say("Unit costs"), *(f"  {text}" for text in found.sources), sep="\n")
    output.warn(found.notes)
