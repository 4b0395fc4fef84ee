"""Times calls of peda for `benchmarks.ensembles`, in whichever checkout is on the path.

It reads the name of a call on each line, and answers with its processor seconds.
It uses only released names.
"""

import itertools
import sys
import time
from collections.abc import Callable

import peda

PLAN = {"tfr": 2.1, "fertiliser": 1.5}
# Rules that an earlier checkout may lack. It then runs the plan without them.
NEWER_RULES = {"fertiliser_now": 40, "warming": 0.04}


def calls() -> dict[str, Callable[[], object]]:
    kenya = peda.load_country("KEN")
    plan = kenya.scenario().set(PLAN)
    try:
        newer = plan.set(NEWER_RULES)
    except peda.InputError:
        newer = plan
    many_levers = plan.set(e0=75, schooling=0.99, irrigation=2, losses=0.1, inequality=0.9, machinery=2)
    seeds = itertools.count(1)  # under a new seed, the baseline's runs cannot be reused
    return {
        "projection": lambda: peda.project(kenya, newer).series("food_insecure"),
        "projection, manual": lambda: peda.project(kenya, "constant-rates").series("food_insecure"),
        "ensemble": lambda: peda.uncertainty(kenya, runs=300, seed=next(seeds)),
        "ensemble, plan": lambda: peda.uncertainty(kenya, newer, runs=300, seed=next(seeds)),
        "ensemble, next plan": lambda: peda.uncertainty(kenya, newer, runs=300, indicators=()),
        "explain": lambda: peda.explain(kenya, many_levers),
        "sensitivity": lambda: peda.sensitivity(kenya, plan),
        "target": lambda: peda.target(kenya, plan),
        "1,000 runs": lambda: peda.uncertainty(kenya, runs=1000),
        "10,000 runs": lambda: peda.uncertainty(kenya, runs=10_000),
    }


if __name__ == "__main__":
    by_name = calls()
    print(peda.__file__, flush=True)
    for line in sys.stdin:
        began = time.process_time()
        by_name[line.strip()]()
        print(time.process_time() - began, flush=True)
