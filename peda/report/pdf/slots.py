"""Limiting how many reports are made at once. Visitors have separate kernels, so it uses lock files."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout
from jupyter_core.paths import jupyter_runtime_dir

from peda.report.pdf.workers import usual_worker_count

_RETRY_SECONDS = 0.3


@contextmanager
def turn(on_wait: Callable[[], object]) -> Iterator[None]:
    """Wait for a free slot, calling `on_wait` if there is none yet. A process that dies frees its slot."""
    with ExitStack() as held:
        # Where no lock can be made, a report out of turn is better than none.
        with suppress(OSError, NotImplementedError):
            if not _try_to_lock(held):
                on_wait()
                while not _try_to_lock(held):
                    time.sleep(_RETRY_SECONDS)
        yield


def _try_to_lock(held: ExitStack) -> bool:
    for number in range(usual_worker_count()):
        with suppress(Timeout):
            held.enter_context(
                FileLock(Path(jupyter_runtime_dir()) / f"peda-report-{number}.lock", timeout=0)
            )
            return True
    return False
