"""`peda app`."""

import argparse
import os

from peda.commands import options as shared
from peda.scenarios.binder import launch_address


def register(subparsers: shared.Subparsers) -> None:
    parser = shared.add_command(subparsers, "app", "Open the workshop page.", _app)
    parser.add_argument("--port", type=int, metavar="N", help="default: 8866, or the next free one")
    parser.add_argument(
        "--ip", default="127.0.0.1", metavar="A", help="serve a room from this address, such as 0.0.0.0"
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    parser.add_argument("--no-token", action="store_true", help="let anybody on the network in")
    parser.add_argument(
        "--repository",
        default=os.environ.get("PEDA_REPOSITORY", ""),
        metavar="OWNER/NAME",
        help="the public GitHub copy of peda that Binder links open",
    )


def _app(options: argparse.Namespace) -> None:
    from peda.ui.server import serve

    if options.repository:
        launch_address(options.repository)  # refuses a wrong one now, and not in front of the room
    serve(
        options.ip,
        options.port,
        open_browser=not options.no_browser,
        use_token=not options.no_token,
        repository=options.repository,
        language=options.lang,
    )
