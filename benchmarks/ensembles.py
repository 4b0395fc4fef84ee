"""How ensembles scale: `python benchmarks/ensembles.py [COUNTRY]`. Exits 1 if an aim is missed.

Each case runs in a process of its own, so that its peak memory is its own. Times are processor seconds.
The cases take turns three times, and the least time of each counts. A run is one projection of 25 years.
"""

import json
import os
import platform
import subprocess
import sys
import time
from operator import itemgetter

import psutil

import peda
from peda.analysis.ranges import checked_widths, draws
from peda.projection.batches import run_many

YEARS = 25


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 1e6
    import resource

    return (
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    )


def measure(code: str, kind: str, count: int) -> dict[str, float]:
    """One case, in this process."""
    country = peda.load_country(code)
    scenario = country.scenario().set(end_year=country.base_year + YEARS)
    keys = list(peda.uncertainty(country, scenario, runs=10).values)
    own = peda.project(country, scenario).assumptions

    def ensemble() -> int:
        return sum(kept.nbytes for kept in peda.uncertainty(country, scenario, runs=count).values.values())

    def singles() -> int:
        # The same draws and indicators, with one call of the engine for each.
        for drawn in draws(own, checked_widths(own), count, 0):
            run_many(country.start, [drawn], (1, own.year_count), keys)
        return 0

    began = time.process_time()
    kept = ensemble() if kind == "ensemble" else singles()
    return {"seconds": time.process_time() - began, "peak": peak_megabytes(), "kept": kept / 1e6}


def case(code: str, kind: str, count: int) -> dict[str, float]:
    """One case, in a new process."""
    # Idle threads of the linear algebra library would count as processor time.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, __file__, code, kind, str(count)]
    found = json.loads(subprocess.run(command, capture_output=True, check=True, env=environment).stdout)
    print(f"{kind:<9}{count:>7,} runs {found['seconds']:6.2f} s {found['peak']:5.0f} MB at peak")
    return found


def main(code: str = "ETH") -> int:
    print(f"{code}, {YEARS} years; Python {platform.python_version()}, {os.cpu_count()} cores")
    cases = (("singles", 1000), ("ensemble", 1000), ("ensemble", 10_000))
    turns = [[case(code, *each) for each in cases] for _ in range(3)]
    singles, small, large = (min(each, key=itemgetter("seconds")) for each in zip(*turns, strict=True))
    speed_up, scaling = singles["seconds"] / small["seconds"], large["seconds"] / small["seconds"]
    growth, kept = large["peak"] - small["peak"], large["kept"] - small["kept"]
    checks = {
        f"1,000 together are {speed_up:.1f} times as fast as one by one (at least 3)": speed_up >= 3,
        f"1,000 need {small['peak']:.0f} MB (under 500)": small["peak"] < 500,
        f"10,000 take {scaling:.1f} times as long as 1,000 (at most 11)": scaling <= 11,
        f"10,000 need {growth:.1f} MB more, and keep {kept:.1f} MB more (within 5 MB)": growth <= kept + 5,
    }
    for text, holds in checks.items():
        print("ok    " if holds else "MISSED", text)
    print(f"       1,000 take {small['seconds']:.2f} s (the aim is 1 s, and depends on the machine)")
    return 0 if all(checks.values()) else 1


if __name__ == "__main__":
    if len(sys.argv) == 4:
        print(json.dumps(measure(sys.argv[1], sys.argv[2], int(sys.argv[3]))))
    else:
        sys.exit(main(*sys.argv[1:2]))
