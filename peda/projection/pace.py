"""The pace of a plan's changes, compared with the fastest that African countries have managed."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from peda.model.axes import Array
from peda.projection.assumptions import fertiliser_kg
from peda.projection.result import Result
from peda.scenarios.levers import FERTILISER_KG_RECORDS, LEVERS
from peda.scenarios.records import Records

_SLACK = 1e-3  # a change within this share of a record counts as equal to it


class Precedent(IntEnum):
    """How often a pace has been kept. Rare is beyond the best tenth of all periods."""

    USUAL = 0
    RARE = 1
    NEVER_DONE = 2


@dataclass(frozen=True)
class Pace:
    """One lever's fastest stretch: its `change` within so many `years`, beside the `record` for them."""

    lever: str
    precedent: Precedent
    records: Records
    years: int
    change: float
    record: float


def measured(result: Result, key: str) -> tuple[Array, tuple[Records, ...]]:
    """What a lever's records measure [year], and those records."""
    own, records = result.assumptions, LEVERS[key].records
    if key == "schooling":
        return result.series("literacy"), records
    if key == "irrigation":
        irrigated = np.minimum(own.number("irrigated_share") * result.series(key), 1)
        return irrigated * own.number("cropland"), records
    if key == "fertiliser" and (use := fertiliser_kg(own.settings)):
        return use * result.series(key), (FERTILISER_KG_RECORDS,)
    return result.series(key), records


def records_from(level: float, options: Iterable[Records]) -> Records | None:
    """The records for a period that starts at `level`, if there are any."""
    fitting = [records for records in options if level >= records.from_level]
    return max(fitting, key=lambda records: records.from_level, default=None)


def paces(result: Result, baseline: Result) -> list[Pace]:
    """The pace of each lever with a record that the plan takes beyond the baseline, the boldest first.

    It is the whole change that counts, the baseline's own progress included, as it does in the records.
    """
    found = []
    for key, lever in LEVERS.items():
        if not lever.records or np.array_equal(
            result.assumptions.paths[key], baseline.assumptions.paths[key]
        ):
            continue
        (ours, options), (theirs, _) = measured(result, key), measured(baseline, key)
        is_ahead = (options[0].direction * (ours - theirs) > _SLACK * np.abs(theirs)).any()
        # A plan that is already elsewhere in the base year has made that jump too.
        if is_ahead and (pace := _fastest_stretch(key, np.concatenate([theirs[:1], ours[1:]]), options)):
            found.append(pace)
    return sorted(found, key=lambda pace: -pace.precedent)


def _fastest_stretch(key: str, path: Array, options: tuple[Records, ...]) -> Pace | None:
    """The stretch of `path` [year] that goes furthest against its record. None if no record applies."""
    if records_from(path[0], options) is None:
        return None
    applying = [records_from(level, options) for level in path.tolist()]
    stretches = []
    for records in options:
        limits = zip(
            records.periods, records.so_far(records.best_tenth), records.so_far(records.record), strict=True
        )
        for period, best_tenth, record in limits:
            years = min(period, len(path) - 1)
            starts_here = [each is records for each in applying[:-years]]
            changes = records.change(path[:-years], path[years:])[starts_here]
            if not changes.size:
                continue
            change = float(records.direction * (records.direction * changes).max())
            of_best_tenth = (change - records.no_change) / (best_tenth - records.no_change)
            of_record = (change - records.no_change) / (record - records.no_change)
            if of_record > 1 + _SLACK:
                precedent = Precedent.NEVER_DONE
            else:
                precedent = Precedent.RARE if of_best_tenth > 1 + _SLACK else Precedent.USUAL
            stretches.append(
                (precedent, of_record, Pace(key, precedent, records, years, change, float(record)))
            )
    return max(stretches, key=lambda stretch: stretch[:2])[-1]
