"""The process that runs report notebooks through papermill and typesets them. `workers.Worker` starts it.

It reads one job a line, as JSON, and answers each with lines of progress and then one outcome.
"""

import base64
import json
import os
import shutil
import socket
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import DeadKernelError

from peda.report.content.elements import FIRST_PAGE_ENDS, OMISSION, Block
from peda.report.pdf.outputs import notebook_blocks
from peda.report.pdf.typesetting import typeset
from peda.support.errors import InputError, shorten
from peda.support.files import LARGEST_NOTEBOOK, decode, read_bytes
from peda.support.language import say, set_language

_START_SECONDS = 300  # patient enough for an old laptop with a virus scanner


def _connection() -> dict[str, str]:
    """How to reach a kernel: by socket files in this process's temporary folder if it can hold them.

    Ports are chosen a second before the kernel binds them. Two kernels that start together may so get the
    same one, and then one of them dies or never answers.
    """
    stem = Path(tempfile.gettempdir(), "kernel")
    trial = stem.with_name("kernel-trial")  # no shorter than the names that a kernel will get
    try:
        with socket.socket(socket.AF_UNIX) as probe:
            probe.bind(str(trial))
    except (AttributeError, OSError):  # Windows has no such sockets, and their paths end at about 100 bytes
        return {}
    trial.unlink()
    return {"transport": "ipc", "ip": str(stem)}


class _OwnKernel(AsyncKernelManager):
    """Starts this very Python, whatever other kernels the computer has."""

    def __init__(self, **options: Any) -> None:
        super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **_connection(), **options)


def _read_notebook(path: Path) -> Any:
    text = decode(read_bytes(path, LARGEST_NOTEBOOK))
    try:
        notebook = nbformat.reads(text, as_version=4)
        is_ready = any("parameters" in cell.metadata.get("tags", ()) for cell in notebook.cells)
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError) as error:
        raise InputError(say("{name} is not a notebook, or is damaged.", name=path.name)) from error
    if not is_ready:
        raise InputError(
            say("{name} has no cell tagged “parameters”. Start from a copy of brief.ipynb.", name=path.name)
        )
    # A copy saved after a run holds that run's parameters and outputs.
    notebook.cells = [
        cell for cell in notebook.cells if "injected-parameters" not in cell.metadata.get("tags", ())
    ]
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = []
    return notebook


def _execute(path: Path, parameters: dict[str, Any], progress: Callable[[float], None]) -> Any:
    notebook = _read_notebook(path)
    code = "".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    for key in ("place", "sheet", "reading"):
        # An older copy would report on the whole table under a province's name.
        if parameters.get(key) and f"{key} =" not in code:
            raise InputError(
                say(
                    "{name} has no parameter “{key}”. Start from a new copy of the notebook.",
                    name=path.name,
                    key=key,
                )
            )
    steps = len(notebook.cells) + 2  # the injected parameters, and typesetting
    try:
        return papermill.execute_notebook(
            notebook,
            None,
            parameters,
            kernel_name="python3",
            language="python",
            progress_bar=False,
            start_timeout=_START_SECONDS,
            kernel_manager_class=_OwnKernel,
            shutdown_kernel="immediate",
            on_cell_executed=lambda cell_index, **_: progress((cell_index + 1) / steps),
        )
    except papermill.PapermillExecutionError as error:
        if error.ename in ("InputError", "Problems"):
            raise InputError(error.evalue) from error
        problem = say(
            "{name} failed in the cell that starts “{start}”: {reason}",
            name=path.name,
            start=shorten(error.source, 40),
            reason=shorten(f"{error.ename}: {error.evalue}", 200),
        )
        raise InputError(problem) from error
    except DeadKernelError as error:
        raise InputError(say("Python stopped while running {name}.", name=path.name)) from error


def _first_page(blocks: list[Block], path: Path) -> list[Block]:
    """The blocks of the first page, and the files that are attached."""
    kinds = [block["type"] for block in blocks]
    if FIRST_PAGE_ENDS not in kinds:
        raise InputError(say("{name} has no first page that stands alone. Leave out --memo.", name=path.name))
    end = kinds.index(FIRST_PAGE_ENDS)
    return [*(block for block in blocks[end:] if block["type"] == "files"), *blocks[: end + 1]]


def _make_report(job: dict[str, Any], scratch: Path, progress: Callable[[float], None]) -> dict[str, Any]:
    path = Path(job["notebook"])
    set_language(job["parameters"]["language"])
    is_memo = job["parameters"].pop("memo", False)  # ours: a notebook runs whole either way
    notebook = _execute(path, job["parameters"], progress)
    blocks, left_out = notebook_blocks(notebook, path.parent)
    if is_memo:
        blocks = _first_page(blocks, path)
    pdf, warnings = typeset(blocks, job["parameters"].get("title") or path.stem, scratch)
    notebook.metadata.papermill["input_path"] = path.name  # papermill left the whole source here
    return {
        "pdf": base64.b64encode(pdf).decode(),
        "notebook": nbformat.writes(notebook) if job["keep"] else "",
        "warnings": left_out + warnings,
        "omissions": [block["body"] for block in blocks if block["type"] == OMISSION],
    }


def _serve_jobs(scratch: Path) -> None:
    # Kernels inherit our output, and whatever they print must not be taken for an answer.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "w", encoding="utf-8")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())

    def answer(message: dict[str, Any]) -> None:
        print(json.dumps(message), file=answers, flush=True)

    try:
        for line in sys.stdin:
            try:
                answer(_make_report(json.loads(line), scratch, lambda share: answer({"progress": share})))
            except InputError as error:
                answer({"error": str(error)})
            except Exception as error:
                reason = shorten(repr(error), 200)
                answer({"error": say("Something went wrong in peda itself: {reason}", reason=reason)})
    finally:
        # Whoever started us has gone, as when a visitor closes the page.
        shutil.rmtree(scratch, ignore_errors=True)


if __name__ == "__main__":
    _serve_jobs(Path(sys.argv[1]))
