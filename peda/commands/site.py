"""`peda site`."""

import argparse
from importlib.util import find_spec
from pathlib import Path

from peda.commands import options as shared
from peda.errors import InputError
from peda.language import format_number, say


def register(subparsers: shared.Subparsers) -> None:
    parser = shared.add_command(subparsers, "site", "Write the pages as files for any web host.", _site)
    parser.add_argument("--out", type=Path, required=True, metavar="FOLDER", help="where to write them")
    parser.add_argument(
        "--pyodide",
        type=Path,
        metavar="FOLDER",
        help="include this unpacked release of Pyodide, so that visitors need no internet",
    )
    shared.add_link_options(parser, with_site=False)
    parser.set_defaults(lang="")  # the visitor's own


def _site(options: argparse.Namespace) -> None:
    if not all(map(find_spec, ("voici_core", "jupyterlite_pyodide_kernel"))):
        raise InputError(say("The tools that build a site are not installed. Run “python start.py site”."))
    from peda.site.build import build_site
    from peda.site.parcels import FIRST

    shared.check_links(options)
    try:
        parcels = build_site(options.out, options.pyodide, options.repository, options.lang)
    except OSError as error:
        raise InputError(
            say("Cannot write {name}: {reason}.", name=error.filename or options.out, reason=error.strerror)
        ) from error
    first = sum(parcel.sent for parcel in parcels if parcel.stage == FIRST)
    print(
        say(
            "Copy the folder {folder} to a web host. A visitor downloads {size} MB before the first chart.",
            folder=options.out,
            size=format_number(first / 1e6),
        )
    )
