"""How long reports take: `python benchmarks/reports.py [COUNTRY...]`. Exits 1 if an aim is missed.

Times are on the clock, for whole commands, so the machine should be quiet and have two cores or more.
The batch is all countries, unless some are named.
"""

import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat

MOST_OVER_BARE = 3
MOST_OF_SERIAL = 0.65
REPEATS = 3
BARE = """
import matplotlib.pyplot as plt
import numpy
import pandas

plt.plot([1, 2, 3])
plt.savefig("chart.svg")
plt.close()
"""


def seconds(folder: str, *command: str) -> float:
    began = time.perf_counter()
    done = subprocess.run([sys.executable, "-m", *command], cwd=folder, capture_output=True, check=False)
    if done.returncode:
        sys.exit(done.stderr.decode(errors="replace"))
    return time.perf_counter() - began


def main(countries: list[str]) -> int:
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    report = ("peda", "report", "--scenario", "family-planning")
    with tempfile.TemporaryDirectory() as folder:
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(BARE)])
        nbformat.write(notebook, Path(folder) / "bare.ipynb")
        # In turns, so that both meet the same load. The first pair only warms the caches.
        pairs = [
            (
                seconds(folder, "papermill", "bare.ipynb", "run.ipynb", "-k", "python3", "-l", "python"),
                seconds(folder, *report, "MLI", "--out", "brief.pdf"),
            )
            for _ in range(REPEATS + 1)
        ]
        bare, brief = map(statistics.median, zip(*pairs[1:], strict=True))
        print(f"One brief {brief:.1f} s, bare papermill {bare:.1f} s: ", end="")
        print(f"{brief / bare:.2f} times (at most {MOST_OVER_BARE})", flush=True)

        serial, parallel = (
            seconds(folder, *report, *countries, "--jobs", jobs, "--out", jobs) for jobs in "12"
        )
        count = len(list(Path(folder, "2").iterdir()))
        print(f"{count} briefs two at a time {parallel:.0f} s, one at a time {serial:.0f} s: ", end="")
        print(f"{parallel / serial:.2f} of serial (at most {MOST_OF_SERIAL})")
    return int(brief > MOST_OVER_BARE * bare or parallel > MOST_OF_SERIAL * serial)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or ["all"]))
