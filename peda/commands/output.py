"""What the commands print and write: notes, tables, files and progress."""

import argparse
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from tqdm import tqdm

from peda.errors import InputError
from peda.exports import Rows, csv_file, plain_csv, workbook_file
from peda.files import write_whole
from peda.language import Note, say
from peda.projection.batches import Progress
from peda.projection.notes import Remark

_LONG_SECONDS = 3


def warn(notes: Iterable[str | Note]) -> None:
    """Print notes where they cannot end up in piped data. Doubts about a user's figures come last."""
    doubts = []
    for note in notes:
        if isinstance(note, Note) and note.warning:
            doubts.append(say("Warning: {note}", note=note))
        else:
            syntax = note.syntax if isinstance(note, Remark) else ""
            tqdm.write(say("Note: {note}", note=f"{note} {syntax}".strip()), file=sys.stderr)
    for doubt in doubts:
        tqdm.write(doubt, file=sys.stderr)


def check_out(options: argparse.Namespace, *suffixes: str) -> str:
    """The kind of file that `--out` names: one of `suffixes`, or "-" for the screen.

    Refuses any other ending, and a file that is also one of the command's inputs.
    """
    if options.out == "-":
        return "-"
    target = Path(options.out)
    suffix = target.suffix.lower().lstrip(".")
    if suffix not in suffixes:
        endings = ", ".join(f".{suffix}" for suffix in suffixes)
        raise InputError(say("The name after --out must end in one of: {endings}.", endings=endings))
    for key, given in vars(options).items():
        for name in given if isinstance(given, list) else [given]:
            if key != "out" and isinstance(name, str) and _same_file(name, target):
                raise InputError(
                    say("{name} is one of your inputs. Choose another name after --out.", name=name)
                )
    return suffix


def _same_file(name: str, target: Path) -> bool:
    try:
        return target.samefile(name)
    except (OSError, ValueError):
        return False


def write_table(options: argparse.Namespace, rows: Rows, sheet: str) -> None:
    """Send rows to `--out`: plain CSV to the screen, or a CSV or Excel file."""
    kind = check_out(options, "csv", "xlsx")
    if kind == "-":
        sys.stdout.write(plain_csv(rows))
    else:
        write_whole(options.out, csv_file(rows) if kind == "csv" else workbook_file({sheet: rows}))


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """Columns for people: the first aligned left, the others right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for first, *others in rows:
        print("  ".join([first.ljust(widths[0]), *map(str.rjust, others, widths[1:])]))


@contextmanager
def progress_bar(in_logs: bool = True) -> Iterator[Progress]:
    """Yields a function to call with the share done, which moves a bar on the terminal.

    Where standard error is a log, the bar appears only once the work proves long, and only with `in_logs`.
    """
    log_timing = {} if sys.stderr.isatty() else {"delay": _LONG_SECONDS, "mininterval": _LONG_SECONDS}
    with tqdm(
        total=1,
        bar_format=say("Working… {share}", share="{percentage:3.0f}%") + " |{bar}|",
        leave=False,
        disable=False if in_logs else None,
        miniters=0,
        **log_timing,
    ) as bar:
        yield lambda share: bar.update(share - bar.n)
