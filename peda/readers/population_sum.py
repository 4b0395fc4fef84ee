"""Adding up the places in a table, so that everyone is counted once."""

import itertools
import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from peda.errors import InputError, shorten
from peda.language import Note, format_number, phrase
from peda.model.axes import FEMALE, MALE
from peda.numerals import decimal_mark
from peda.projection.figures import ByAge, Figures
from peda.readers import cells
from peda.readers.cells import NOBODY, text_of
from peda.readers.headings import ALL, OTHER_SEX
from peda.readers.population_checks import Count, assemble
from peda.readers.population_choice import Path, Placed, grouped, is_detailed, is_nation, percentages, tell
from peda.readers.population_layout import TOTAL, Entry
from peda.readers.tables import Percentage
from peda.refusals import Listed, Problems, at, refusal, warning

_MOST_PROBLEMS = 100
_LONGEST_RUN = 400  # places under one subtotal


class Part(NamedTuple):
    """One place's people, what was noted about them, and the cells that gave them."""

    path: Path
    people: ByAge
    notes: list[Note]
    entries: list[Entry]


def total_of(parts: list[Part]) -> float:
    """Persons in all."""
    return float(sum(part.people.values.sum() for part in parts))


class Summing:
    """`expected` is about how many persons the whole country has, if that is known."""

    def __init__(self, name: str, placed: Placed, figures: Figures, expected: float | None) -> None:
        self._name, self._figures, self._expected = name, figures, expected
        self._mark = decimal_mark(entry.cell for _, entry in placed)

    def parts(self, placed: Placed, path: Path, notes: list[Note]) -> list[Part]:
        """The parts that make up a place: its own rows if it has any, or else the places within it."""
        within = grouped(placed, lambda its, _: its[: len(path) + 1])
        own = [entry for _, entry in within.pop(path, [])]
        if own and (not within or any(map(is_detailed, own))):
            whole = [self._part(path, own)]
            smaller = []
            with suppress(InputError):  # they are only a check
                smaller = self._within(within, [])
            self._compare(whole, smaller, notes)
            return whole
        return self._within(within, notes)

    def _within(self, within: dict[Path, Placed], notes: list[Note]) -> list[Part]:
        bare = [path for path, its in within.items() if all(entry.meaning.age == TOTAL for _, entry in its)]
        if len(bare) < len(within):
            tell(
                notes,
                phrase("Left out, as they have no figures by age: {names}."),
                (path[-1] for path in bare),
                True,
            )
            within = {path: its for path, its in within.items() if path not in set(bare)}
        found = {path: self.parts(its, path, notes) for path, its in within.items()}
        everyone = [part for parts in found.values() for part in parts]
        if len(found) < 2:
            return everyone
        for path, parts in found.items():
            if is_nation(path[-1], self._figures):
                others = [part for other, its in found.items() if other != path for part in its]
                # Djibouti is also a region of Djibouti.
                if _agree(parts, others, 0.02) or not self._fits_better(everyone, parts):
                    self._compare(parts, others, notes)
                    return parts
        subtotals = _subtotals(found)
        rest = [part for path, parts in found.items() if path not in subtotals for part in parts]
        if subtotals and not self._fits_better(everyone, rest):
            text = phrase("Places passed over, so that nobody is counted twice: {names}.")
            tell(notes, text, (path[-1] for path in found if path in subtotals), warning=True)
            everyone = rest
        sizes = sorted(total_of(parts) for path, parts in found.items() if path not in subtotals)
        if (
            self._expected
            and sizes[-1] > 0.65 * self._expected
            and 1.6 < total_of(everyone) / self._expected < 100
        ):
            raise refusal(
                "{name}: {names} add up to {total} people, where about {expected} were expected. If they "
                "count the same people, pick one as the place, or keep only one in the file.",
                name=self._name,
                names=Listed(path[-1] for path in found),
                total=format_number(total_of(everyone)),
                expected=format_number(self._expected),
            )
        return everyone

    def _fits_better(self, parts: list[Part], others: list[Part]) -> bool:
        """Whether the parts are about the whole country, and the others less so."""
        if not self._expected:
            return False
        one, other = (abs(math.log(max(total_of(each), 1) / self._expected)) for each in (parts, others))
        return one < min(other, 0.3)

    def _compare(self, whole: list[Part], smaller: list[Part], notes: list[Note]) -> None:
        names = Listed(part.path[-1] for part in smaller)
        if not smaller or _agree(whole, smaller, 0.005):
            tell(notes, phrase("Places passed over, so that nobody is counted twice: {names}."), names.items)
            return
        text = phrase(
            "{where}: the table that starts here is taken as the whole, with {stated} people, but {names} "
            "add up to {summed}."
        )
        where = whole[0].entries[0].where
        note = warning(text, where=where, stated=total_of(whole), names=names, summed=total_of(smaller))
        if total_of(smaller) > 1.05 * total_of(whole):
            raise InputError(str(note))
        notes.append(note)

    def _part(self, path: Path, entries: list[Entry]) -> Part:
        problems: list[str] = []
        counts, notes = [], list[Note]()
        for entry in entries:
            said = entry.meaning
            sex, residence = (ALL if one is None else one for one in (said.sex, said.residence))
            try:
                if entry.problem:
                    problems.append(at(entry.table.where(entry.line, entry.problem[0]), entry.problem[1]))
                elif said.age and (text_of(entry.cell) or is_detailed(entry)):
                    persons = self._number(entry) * (said.unit or 1.0) if text_of(entry.cell) else None
                    counts.append(Count(residence, sex, said.age, persons, entry))
            except InputError as error:
                if sex in (FEMALE, MALE) and said.age != TOTAL:  # a total is only a check
                    problems.append(at(entry.where, error))
            if len(problems) >= _MOST_PROBLEMS:
                break
        if problems:
            raise Problems(problems)
        is_province = path and not is_nation(path[-1], self._figures)
        name = f"{self._name} ({shorten(path[-1])})" if is_province else self._name
        unit = max(entry.meaning.unit or 1.0 for entry in entries)
        people = assemble(name, [count for count in counts if count.sex != OTHER_SEX], unit, notes)
        self._check_not_shares(people.values / unit, unit)
        return Part(path, people, notes, entries)

    def _number(self, entry: Entry) -> float:
        if text_of(entry.cell) in NOBODY:
            return 0.0
        is_whole = (entry.meaning.unit or 1) == 1
        value = cells.number(
            entry.cell,
            self._mark
            or ("." if "Pop" in entry.counts.heading[:3] and entry.counts.heading[3:4].isupper() else None),
            is_whole,
        )
        if value < 0 or isinstance(value, Percentage) or not math.isfinite(value):
            raise refusal("“{value}” is not a count of people.", value=shorten(entry.cell))
        return value

    def _check_not_shares(self, values: np.ndarray, unit: float) -> None:
        """The UN's file of percentages has the very columns of its file of counts."""
        is_that_small = self._expected and unit == 1000 and 0.7 < self._expected / 1e5 < 1.5
        sums = [values.sum(axis=-1)] + [values.sum(axis=(-1, -2)), values.sum()] * (not is_that_small)
        if (values % 1).any() and any(
            np.allclose(one, whole, rtol=0.006) for one in sums for whole in (1, 100)
        ):
            raise percentages(self._name)

    def others(self, parts: list[Part]) -> float:
        """Persons who are counted as neither male nor female."""
        found = 0.0
        for part in parts:
            counts = {}
            for entry in part.entries:
                if entry.meaning.sex == OTHER_SEX and entry.meaning.age:
                    with suppress(InputError):
                        key = (
                            entry.meaning.residence in (None, ALL),
                            entry.meaning.residence,
                            entry.meaning.age,
                        )
                        counts[key] = self._number(entry) * (entry.meaning.unit or 1)
            whole = any(key[0] for key in counts)
            found += sum(
                persons
                for (is_whole, residence, age), persons in counts.items()
                if is_whole == whole
                and not any(its == residence and _holds(age, other) for _, its, other in counts)
            )
        return found


def _holds(span: tuple[int, float | None], other: tuple[int, float | None]) -> bool:
    """Whether a span is a total or a subtotal that includes another."""
    inside = span[1] is not None and 0 <= span[0] <= other[0] and (other[1] or other[0]) <= span[1]
    return span != other and (span == TOTAL or inside)


def _agree(whole: list[Part], parts: list[Part], tolerance: float) -> bool:
    return math.isclose(total_of(whole), total_of(parts), rel_tol=tolerance)


def _subtotals(found: dict[Path, list[Part]]) -> set[Path]:
    """The places whose women and men are those of the places just after or just before them."""
    sizes = {
        path: [sum(float(part.people.values[..., sex, :].sum()) for part in parts) for sex in (FEMALE, MALE)]
        for path, parts in found.items()
    }
    subtotals: set[Path] = set()
    twins: set[Path] = set()
    # The smallest first, so that a nation is found over regions that stand among their districts.
    order = {path: position for position, path in enumerate(found)}
    paths = list(found)
    for path in sorted(found, key=lambda one: sum(sizes[one])):
        for step in (1, -1):
            positions = range(order[path] + step, len(paths) if step > 0 else -1, step)
            run = (paths[position] for position in positions if paths[position] not in subtotals)
            women, men = sizes[path]
            for count, other in enumerate(itertools.islice(run, _LONGEST_RUN), 1):
                women, men = women - sizes[other][0], men - sizes[other][1]
                rounding = min(4 * count + 1e-6 * sum(sizes[path]), 2e-4 * sum(sizes[path]))
                if max(abs(women), abs(men)) <= rounding:
                    (subtotals if count > 1 else twins).update([path] if count > 1 or step > 0 else [])
                if women + men <= rounding:
                    break
    return subtotals and subtotals | twins


def summed(parts: list[Part]) -> ByAge:
    """The parts as one table, in the age groups that all have, and by residence if all give it."""
    ages = sorted(set.intersection(*(set(part.people.ages) for part in parts)))
    by_residence = all(part.people.values.ndim == 3 for part in parts)
    tables = [
        np.add.reduceat(part.people.values, np.searchsorted(part.people.ages, ages), axis=-1)
        for part in parts
    ]
    return ByAge(
        tuple(ages),
        np.sum([one if by_residence or one.ndim == 2 else one.sum(axis=0) for one in tables], axis=0),
    )
