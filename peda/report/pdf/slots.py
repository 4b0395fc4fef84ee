"""Taking turns at making reports. Each visitor has a kernel of their own, so the turns are lock files."""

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
    """Wait until a core is free of this user's other reports. A process that dies gives its turn back."""
    with ExitStack() as held:
        # Where no lock can be made, a report out of turn is better than none.
        with suppress(OSError, NotImplementedError):
            if not _take(held):
                on_wait()
                while not _take(held):
                    time.sleep(_RETRY_SECONDS)
        yield


def _take(held: ExitStack) -> bool:
    for number in range(usual_worker_count()):
        with suppress(Timeout):
            held.enter_context(
                FileLock(Path(jupyter_runtime_dir()) / f"peda-report-{number}.lock", timeout=0)
            )
            return True
    return False
