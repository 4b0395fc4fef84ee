"""Choosing among a file's figures: the sheets, the variant, the place and the year, and saying so."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from peda.errors import InputError, shorten
from peda.language import Note, phrase, say
from peda.model.axes import FEMALE, MALE
from peda.prepare.names import match_country, plain
from peda.projection.figures import Figures
from peda.readers.cells import text_of
from peda.readers.headings import MAIN_VARIANT, PERCENT, caption_of, meaning_of
from peda.readers.places import no_rows
from peda.readers.population_layout import Entry, Sheet
from peda.refusals import Listed, not_among, refusal

Path = tuple[str, ...]  # a place after those that it lies in; () is the whole
Placed = list[tuple[Path, Entry]]
Key = TypeVar("Key", bound=Hashable)


def grouped(placed: Placed, key: Callable[[Path, Entry], Key]) -> dict[Key, Placed]:
    """The entries by a key, in the file's order."""
    groups: dict[Key, Placed] = defaultdict(list)
    for pair in placed:
        groups[key(*pair)].append(pair)
    return dict(groups)


def is_detailed(entry: Entry) -> bool:
    """Whether an entry is for one sex and some ages, and so more than a total to check against."""
    age = entry.meaning.age
    return entry.meaning.sex in (FEMALE, MALE) and age is not None and age[0] >= 0


def percentages(name: str) -> InputError:
    """The refusal of a table of shares."""
    return refusal("{name} holds percentages, not numbers of people. Use the table of counts.", name=name)


def sheets_named(name: str, sheets: list[Sheet], wanted: str | None) -> list[Sheet]:
    """The sheet that a user asks for, or else all of them."""
    if not wanted:
        return sheets
    if found := [sheet for sheet in sheets if sheet.entries and plain(sheet.name) == plain(wanted)]:
        return found[:1]
    problem = say(
        "{name} has no sheet “{sheet}” with a table by age and sex.", name=name, sheet=shorten(wanted)
    )
    raise not_among(problem, wanted, [sheet.name for sheet in sheets if sheet.entries])


def with_paths(name: str, sheets: list[Sheet], figures: Figures, place: str | None) -> Placed:
    """This country's counts, each with its place.

    The name of a sheet, a caption or an unknown label is part of the place only where it tells figures
    apart that would else be given twice.
    """
    entries = [entry for sheet in sheets for entry in sheet.entries if entry.meaning.unit != PERCENT]
    if not entries:
        raise percentages(name)
    titles = {sheet.name: _as_path(caption_of(sheet.name).name) for sheet in sheets}
    names: dict[str, Callable[[Entry], Path]] = {
        "sheet": lambda entry: titles[entry.table.name],
        "caption": lambda entry: _as_path(entry.meaning.name),
        "places": lambda entry: entry.places,
        "parts": lambda entry: entry.parts,
    }

    def count_apart(sources: Iterable[str], by_year: bool) -> int:
        parts = [names[source] for source in sources]
        return len(
            {
                (
                    *(part(entry) for part in parts),
                    said.sex,
                    said.residence,
                    said.age and said.age[0],
                    said.variant,
                    by_year and said.year,
                )
                for entry in entries
                if (said := entry.meaning).age and said.age[0] >= 0
            }
        )

    for source in ("caption", "parts", "sheet"):
        others = [other for other in names if other != source]
        is_constant = len(set(map(names[source], entries))) == 1
        if is_constant or count_apart(others, source == "parts") == count_apart(names, source == "parts"):
            del names[source]
    known: dict[Path, Path] = {}
    spellings: dict[str, str] = {}  # "NORTH" and "North." are "North"
    placed = []
    for entry in entries:
        path = sum((part(entry) for part in names.values()), ())
        if path not in known:
            spelt = (spellings.setdefault(part.casefold().strip(" .*"), part) for part in path)
            known[path] = tuple(dict.fromkeys(spelt))
        placed.append((known[path], entry))
    return _in_country(name, placed, figures, place)


def _as_path(name: str | None) -> Path:
    return (name,) if name else ()


def is_nation(name: str, figures: Figures) -> bool:
    """Whether a name in a table is that of the figures' country."""
    return len(name) > 2 and match_country(name) == figures.code.partition("-")[0]


def _in_country(name: str, placed: Placed, figures: Figures, place: str | None) -> Placed:
    """Leave out other countries. One namesake among many places is a province, like Nigeria's Niger."""
    tops = list(dict.fromkeys(path[0] for path, _ in placed if path))
    foreign = [top for top in tops if len(top) > 2 and match_country(top) and not is_nation(top, figures)]
    if (
        len(foreign) < min(3, len(tops) / 2)
        or not foreign
        or plain(place or figures.name) in map(plain, foreign)
    ):
        return placed
    ours = {top for top in tops if is_nation(top, figures)}
    if not ours:
        raise no_rows(name, figures, tops)
    return [(path, entry) for path, entry in placed if path and path[0] in ours]


def place_names(placed: Placed, figures: Figures) -> dict[str, Path]:
    """The places that can be picked. Namesakes are told apart by the places that they lie in."""
    paths = dict.fromkeys(path for path, entry in placed if is_detailed(entry))
    nodes = dict.fromkeys(path[:length] for path in paths for length in range(1, len(path) + 1))
    namesakes: dict[str, list[Path]] = defaultdict(list)
    for node in nodes:
        namesakes[plain(node[-1])].append(node)
    is_top = {
        node: len(node) == 1 and sum(len(other) == 1 for other in nodes) == 1 for node in list(nodes)[:1]
    }
    return {
        node[-1] if len(node) == 1 or len(namesakes[plain(node[-1])]) == 1 else " / ".join(node): node
        for node in nodes
        if not (is_top.get(node) and is_nation(node[-1], figures))
    }


def find_place(name: str, places: dict[str, Path], wanted: str) -> Path:
    """The place that a user names, in any case, with or without accents and a word such as "region"."""
    for spelling in (plain, lambda text: plain(meaning_of(text).name or text)):
        found = [path for label, path in places.items() if spelling(label) == spelling(wanted)]
        if len(found) == 1 or (found and spelling is plain):
            return found[0]
    problem = say("{name} has no place “{place}”.", name=name, place=shorten(wanted))
    if not places:
        raise InputError(problem)
    near = [label for label in places if plain(wanted) in plain(label)]
    raise not_among(problem, wanted, map(shorten, (near or list(places))[:60]))


def one_count(placed: Placed, figures: Figures, notes: list[Note]) -> tuple[Placed, int | None]:
    """Of several counts of the same people, the main variant at the date nearest the base year's middle."""
    variants = Listed(entry.meaning.variant for _, entry in placed if entry.meaning.variant)
    if len(variants.items) > 1 or any(not entry.meaning.variant for _, entry in placed):
        is_main = any(entry.meaning.variant in (None, MAIN_VARIANT) for _, entry in placed)
        others = [one for one in variants.items if one != (MAIN_VARIANT if is_main else variants.items[0])]
        placed = [(path, entry) for path, entry in placed if entry.meaning.variant not in others]
        tell(notes, phrase("Variants passed over: {names}."), others, warning=not is_main)
    levels = {entry.level for _, entry in placed} - {""}
    if len(levels) > 1:
        finer = [path[-1] for path, entry in placed if path and entry.level not in (min(levels), "")]
        placed = [(path, entry) for path, entry in placed if entry.level in (min(levels), "")]
        tell(notes, phrase("Places passed over, so that nobody is counted twice: {names}."), finer)

    moments = {
        entry.meaning.year or 0 for _, entry in placed if is_detailed(entry) and text_of(entry.cell)
    } - {0}
    moment = min(moments, key=lambda one: (abs(one - figures.base_year - 0.5), one), default=None)
    before = dict.fromkeys(path for path, entry in placed if is_detailed(entry))
    if moment:
        placed = [(path, entry) for path, entry in placed if entry.meaning.year in (moment, None)]
    if moment and len(moments) > 1:
        dates = {
            one: str(int(one)) if one % 1 == 0.5 else f"{int(one)}-{int(one % 1 * 12 + 1.01):02}"
            for one in sorted(moments)
        }
        text = phrase("The date nearest the base year is {year}. Dates passed over: {names}.")
        notes.append(Note(text, year=dates.pop(moment), names=Listed(dates.values())))
        after = {path for path, _ in placed}
        lost = [path[-1] for path in before if path and path not in after]
        tell(notes, phrase("Left out, as they have no figures for that date: {names}."), lost, warning=True)
    return _without_repeated_sheets(placed, notes), int(moment) if moment else None


def _without_repeated_sheets(placed: Placed, notes: list[Note]) -> Placed:
    seen: set[object] = set()
    kept, repeated = [], []
    for sheet, its in grouped(placed, lambda _, entry: entry.table.name).items():
        keys = {
            (path, entry.meaning.sex, entry.meaning.residence)
            for path, entry in its
            if is_detailed(entry) and entry.meaning.age and entry.meaning.age[0] == 0
        }
        if keys and keys <= seen:
            repeated.append(sheet)
        else:
            kept += its
        seen |= keys
    text = phrase("No heading tells these sheets from an earlier one, so they are left out: {names}.")
    tell(notes, text, repeated, warning=True)
    return kept


def tell(notes: list[Note], text: str, names: Iterable[object], warning: bool = False) -> None:
    """Add a note that lists some names, unless there are none."""
    if listed := Listed(names):
        notes.append(Note(text, warning=warning, names=listed))
