"""From the counts in a table to one array of people, with everything that can be wrong on the way."""

import math
from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from peda.errors import InputError
from peda.language import Note, format_number, phrase, say
from peda.model.axes import FEMALE, MALE, RURAL, URBAN
from peda.projection.figures import ByAge
from peda.readers.cells import age_label, closed_spans
from peda.readers.population_layout import ALL
from peda.refusals import Problems, at

Span = tuple[int, float]  # first and last age
TOTAL: Span = (-1, -1)
NOT_STATED: Span = (-2, -2)

WIDEST_GROUP = 10  # years
YOUNGEST_OPEN_AGE = 60
PEOPLE = (1_000, 3_000_000_000)
LEAST_RESIDENCE_SHARE = 0.001

_COLUMNS = {
    (ALL, MALE): phrase("male"),
    (ALL, FEMALE): phrase("female"),
    (ALL, ALL): phrase("overall"),
    (URBAN, MALE): phrase("urban male"),
    (URBAN, FEMALE): phrase("urban female"),
    (URBAN, ALL): phrase("urban"),
    (RURAL, MALE): phrase("rural male"),
    (RURAL, FEMALE): phrase("rural female"),
    (RURAL, ALL): phrase("rural"),
}


class Count(NamedTuple):
    """One figure in a table, in persons. `age` may also be TOTAL or NOT_STATED."""

    residence: int
    sex: int
    age: tuple[int, float | None]
    persons: float
    where: Note


def age_groups(name: str, spans: Collection[Span], first: int = 0) -> list[Span]:
    """The finest groups that follow on from age `first`. Wider ones among them are subtotals."""
    groups: list[Span] = []
    problems = []
    age: float = first
    while later := [span for span in spans if span[0] >= age]:
        groups.append(min(later))
        if groups[-1][0] > age:
            missing = age_label(int(age), groups[-1][0] - 1)
            problems.append(say("{name}: the ages {ages} are missing.", name=name, ages=missing))
        age = groups[-1][1] + 1
    starts, ends = {span[0] for span in groups}, {span[1] for span in groups}
    for span in sorted(spans):
        if span[0] not in starts or span[1] not in ends:
            problems.append(
                say("{name}: the ages {ages} overlap another group.", name=name, ages=age_label(*span))
            )
    if problems:
        raise Problems(problems)
    return groups


def assemble(name: str, counts: list[Count], unit: float, notes: list[Note]) -> ByAge:
    """Persons [sex, age group], or [residence, sex, age group] if the counts tell town from country."""
    labels = list({count.age for count in counts} - {TOTAL, NOT_STATED})
    spans = dict(zip(labels, closed_spans(labels), strict=True)) | {TOTAL: TOTAL, NOT_STATED: NOT_STATED}
    series: dict[tuple[int, int], dict[Span, Count]] = defaultdict(dict)
    for count in counts:
        column, span = series[count.residence, count.sex], spans[count.age]
        if span in column and span != TOTAL and count.sex != ALL:
            text = say(
                "These people are counted twice: see also {other}. Keep one place and one year.",
                other=column[span].where,
            )
            raise InputError(at(count.where, text))
        column[span] = count
    groups = age_groups(name, {spans[label] for label in labels})
    _check_groups(name, groups)
    if (groups[-1][0], None) in labels and groups[-1][0] < 100:
        notes.append(Note(phrase("The last age, {age}, is taken to mean {age} and over."), age=groups[-1][0]))

    def column_of(residence: int, sex: int) -> np.ndarray:
        column = series.get((residence, sex), {})
        if lacking := [age_label(*span) for span in groups if span not in column]:
            raise InputError(
                say(
                    "{name}: the {column} figures are missing for the ages {ages}.",
                    name=name,
                    column=say(_COLUMNS[residence, sex]),
                    ages=", ".join(lacking[:3]) + "…" * (len(lacking) > 3),
                )
            )
        return np.array([column[span].persons if span in column else 0 for span in [*groups, NOT_STATED]])

    told = {residence for residence, sex in series if sex != ALL}
    residences = [ALL] if told <= {ALL} else [URBAN, ALL] if told == {URBAN, ALL} else [URBAN, RURAL]
    people = np.array([[column_of(residence, sex) for sex in (FEMALE, MALE)] for residence in residences])
    if residences == [URBAN, ALL]:
        people[RURAL] -= people[URBAN]
        if (people < 0).any():
            raise InputError(say("{name} has more people in towns than in all.", name=name))
    if residences == [URBAN, RURAL] and {(ALL, FEMALE), (ALL, MALE)} <= series.keys():
        national = sum(
            count.persons
            for sex in (FEMALE, MALE)
            for span, count in series[ALL, sex].items()
            if span in groups
        )
        if national and abs(national / max(people[..., :-1].sum(), 1) - 1) > 0.001:
            raise InputError(
                say(
                    "{name}: the urban and rural figures do not add up to the national ones. Keep only one "
                    "set.",
                    name=name,
                )
            )
    _compare_totals(series, groups, people, unit, notes)
    stated, unstated = people[..., :-1], people[..., -1:]
    if unstated.any():
        text = phrase("{count} people of unknown age are spread over the ages in proportion.")
        notes.append(Note(text, count=float(unstated.sum())))
        stated = stated * (1 + unstated / np.maximum(stated.sum(axis=-1, keepdims=True), 1))
    return ByAge(tuple(first for first, _ in groups), stated[0] if residences == [ALL] else stated)


def _check_groups(name: str, groups: list[Span]) -> None:
    if not groups or groups[-1][0] < YOUNGEST_OPEN_AGE or groups[-1][1] < 99:
        raise InputError(
            say(
                "{name} stops at the ages {ages}. It must end with an open group from 60 or later, such as "
                "80+. Is it cut off?",
                name=name,
                ages=age_label(*groups[-1]) if groups else "0",
            )
        )
    for first, last in groups[:-1]:
        if last - first >= WIDEST_GROUP:
            raise InputError(
                say(
                    "{name}: the group {ages} is wider than {years} years.",
                    name=name,
                    ages=age_label(first, last),
                    years=WIDEST_GROUP,
                )
            )


def _compare_totals(
    series: dict[tuple[int, int], dict[Span, Count]],
    groups: list[Span],
    people: np.ndarray,
    unit: float,
    notes: list[Note],
) -> None:
    """Warn of totals and subtotals that are not the sum of their parts, beyond rounding."""
    warnings = []
    for (residence, sex), column in series.items():
        if residence != ALL and len(people) == 1:
            continue
        part = people.sum(axis=0) if residence == ALL else people[residence]
        by_age = part.sum(axis=0) if sex == ALL else part[sex]
        for span, count in column.items():
            within = [span == TOTAL or (span[0] <= first and last <= span[1]) for first, last in groups]
            inside = np.array([*within, span in (TOTAL, NOT_STATED)])
            summed = float(by_age[inside].sum())
            if abs(summed - count.persons) > min(2 * unit * inside.sum(), max(0.005 * summed, 2 * unit)):
                text = phrase(
                    "{where}: the {column} total is {stated}, but its parts add up to {summed}, a "
                    "difference of {difference}. The parts are used."
                )
                note = Note(
                    text,
                    warning=True,
                    where=count.where,
                    column=Note(_COLUMNS[residence, sex]),
                    stated=count.persons,
                    summed=summed,
                    difference=abs(summed - count.persons),
                )
                warnings.append((span != TOTAL, note))
    notes += [note for _, note in sorted(warnings, key=lambda pair: pair[0])[:4]]


def check_people(name: str, people: ByAge, notes: list[Note]) -> None:
    """Refuse persons [residence, sex, age group] that the model cannot take, and warn of odd ones."""
    values, ages = people.values, np.array(people.ages)
    total = float(values.sum())
    if not PEOPLE[0] <= total <= PEOPLE[1]:
        raise InputError(
            say(
                "{name} adds up to {total} people, but must be between {low} and {high}. If the figures are "
                "thousands, say so in the header: “male (thousands)”.",
                name=name,
                total=format_number(total),
                low=format_number(PEOPLE[0]),
                high=format_number(PEOPLE[1]),
            )
        )
    ends = [*(ages[1:] - 1), math.inf]
    problems = [
        say("{name}: nobody is aged {ages} in one of the sexes.", name=name, ages=age_label(age, end))
        for age, end, sexes in zip(ages, ends, values.sum(axis=0).T, strict=True)
        if age < YOUNGEST_OPEN_AGE and not sexes.all()
    ]
    has_all = all(
        values[..., (low <= ages) & (ages < high)].sum(axis=-1).all() for low, high in ((0, 15), (15, 50))
    )
    if values.sum(axis=(1, 2)).min() < LEAST_RESIDENCE_SHARE * total * 0.999 or not has_all:
        text = say(
            "{name}: the model needs children and adults of both sexes in towns and in the countryside, and "
            "at least 0.1% of the people in each.",
            name=name,
        )
        problems.append(text)
    if problems:
        raise Problems(problems)
    if not 0.8 <= (ratio := float(values[:, MALE].sum() / values[:, FEMALE].sum())) <= 1.3:
        text = phrase("There are {men} men for 100 women, which is unusual. Check the columns.")
        notes.append(Note(text, warning=True, men=round(100 * ratio)))
