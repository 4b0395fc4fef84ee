"""Running many scenarios through the engine, a batch at a time."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from peda.model.axes import Array
from peda.model.engine import simulate
from peda.model.inputs import Start
from peda.model.summary import Summary
from peda.projection.assumptions import Assumptions
from peda.projection.steps import Steps, stepwise
from peda.scenarios.settings import NUMERIC

# Called after each batch with the share of the work that is done, from 0 to 1.
Progress = Callable[[float], object]

# Runs x years in one batch. More saves Python's overhead; fewer keep a visitor's kernel small.
BATCH_YEARS = 400


def run_together(start: Start, batch: Sequence[Assumptions], fed_kcal: Array | None = None) -> Summary:
    """One call of the engine, for assumptions that share their years and rules.

    With `fed_kcal` [year], people get that supply whatever the harvest.
    """
    paths = {key: _stack([each.paths[key] for each in batch]) for key in batch[0].paths}
    if fed_kcal is not None:
        paths["fed_kcal"] = fed_kcal[None]
    constants = dict(
        zip(NUMERIC, _columns([[each.settings[key] for key in NUMERIC] for each in batch]), strict=True)
    )
    keys = batch[0].base
    base = dict(
        zip(keys, _columns([[each.base[key] for key in keys] for each in batch])[..., None], strict=True)
    )
    return Summary(start, paths, simulate(start, paths, base, constants, batch[0].rules))


def run_batches(start: Start, stream: Iterable[Assumptions]) -> Iterator[tuple[int, Summary]]:
    """Each batch's size and summary, in order. Neighbours that share their years and rules run together."""
    for (year_count, *_), alike in itertools.groupby(
        stream, lambda each: (each.year_count, each.rules, set(each.paths))
    ):
        while batch := list(itertools.islice(alike, max(BATCH_YEARS // year_count, 1))):
            yield len(batch), run_together(start, batch)


@stepwise
def run_many(
    start: Start,
    stream: Iterable[Assumptions],
    shape: tuple[int, int],
    keys: Iterable[str],
    progress: Progress | None = None,
) -> Steps[dict[str, Array]]:
    """The named indicators, each of `shape` [run, year]. Nothing else is kept."""
    kept, done = {key: np.empty(shape) for key in keys}, 0
    for size, summary in run_batches(start, stream):
        for key, values in kept.items():
            values[done : done + size] = summary[key]
        del summary  # or two batches would be in memory at once
        done += size
        if progress:
            progress(done / shape[0])
        yield
    return kept


def _columns(rows: Sequence[Sequence[object]]) -> Array:
    return np.array(rows, dtype=float).T.copy()


def _stack(paths: list[Array]) -> Array:
    # A path that all runs share stays single, so that its life tables are built once.
    if len(paths) == 1:
        return paths[0][None]
    stacked = np.array(paths)
    return stacked[:1] if (stacked == stacked[0]).all() else stacked
