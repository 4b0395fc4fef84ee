"""Check that the pins resolve to wheels, with nothing unpinned, on every supported Python and system."""

import itertools
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from packaging.utils import canonicalize_name

sys.path.insert(0, str(Path(__file__).parent.parent))
import start

PINNED = {
    canonicalize_name(line.partition("==")[0])
    for line in (start.ROOT / "constraints.txt").read_text().splitlines()
}


def problem(pair: tuple[str, str]) -> str:
    command = start.resolution(sys.executable, *pair, "--all-extras")
    done = subprocess.run(command, cwd=start.ROOT, capture_output=True, text=True)
    loose = [line for line in done.stdout.split() if canonicalize_name(line.partition("==")[0]) not in PINNED]
    if done.returncode or not done.stdout:
        return f"{pair}: {done.stderr}"
    return f"{pair}: not pinned: {' '.join(loose)}" if loose else ""


if __name__ == "__main__":
    pairs = list(itertools.product(start.SYSTEMS, ["3.11.0", "3.11.9", *start.PYTHONS[1:]]))
    with ThreadPoolExecutor(3) as pool:
        problems = list(filter(None, pool.map(problem, pairs)))
    print(
        *problems,
        f"{len(pairs) - len(problems)} of {len(pairs)} systems and Pythons resolve to pinned wheels.",
        sep="\n",
    )
    sys.exit(bool(problems))
