"""The words that users' files may hold, from each language's `headings.toml`.

They are apart from the catalogues, so that rewording a translation never changes how a file is read.
"""

import re
import tomllib
import unicodedata
from collections import defaultdict
from functools import cache
from pathlib import Path

_LOCALES = Path(__file__).parent / "locale"
# Arabic and Persian digits and marks, and the invisible signs that keep their direction.
WESTERN = str.maketrans(
    "٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹٫٬،٪−", "01234567890123456789.',%-", "\u200b\u200e\u200f\u061c\u202a\u202b\u202c"
)
_ARABIC_LETTERS = str.maketrans("ةى", "هي", "ـ")


def split_words(text: str) -> list[str]:
    """Lower-case words and numbers without accents: `PopMale (%)` gives pop, male and %."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z](?:[a-z]|[A-Z]))", " ", text)
    if not spaced.isascii():
        letters = unicodedata.normalize("NFKD", spaced.translate(WESTERN))
        spaced = "".join(one for one in letters if not unicodedata.combining(one)).translate(_ARABIC_LETTERS)
    return re.findall(r"[^\W\d_]+|\d+|%", spaced.casefold())


@cache
def section(name: str) -> dict[str, list[str]]:
    """One table of every language's file: for each key, the languages' entries."""
    entries = defaultdict(list)
    for file in _files():
        for key, entry in file.get(name, {}).items():
            entries[key].append(entry)
    return dict(entries)


@cache
def _files() -> list[dict[str, dict[str, str]]]:
    return [tomllib.loads(path.read_text("utf-8")) for path in sorted(_LOCALES.glob("*/headings.toml"))]


@cache
def _kinds() -> dict[str, frozenset[str]]:
    kinds = defaultdict(set, {"%": {"percent"}})
    for kind, entries in section("words").items():
        for word in " ".join(entries).split():
            kinds[" ".join(split_words(word))].add(kind)
    return {word: frozenset(found) for word, found in kinds.items()}


def kinds_of(word: str) -> frozenset[str]:
    """What one of `split_words`, or a phrase of them, can mean: keys of the table `words`."""
    known = _kinds()
    if word in known:
        return known[word]
    stem = re.sub("^(و?(بال|لل|ال)|و|pop)(?=..)|(?<=..)s$", "", word)
    return known.get(stem, frozenset()) | ({"in"} if word.startswith("بال") and stem in known else set())


def classify(text: str) -> list[tuple[str, frozenset[str]]]:
    """A text's words with their kinds. A phrase comes as one word."""
    words, found, position = split_words(text), [], 0
    while position < len(words):
        phrases = (" ".join(words[position : position + length]) for length in (3, 2))
        word = next((phrase for phrase in phrases if kinds_of(phrase)), words[position])
        found.append((word, kinds_of(word)))
        position += word.count(" ") + 1
    return found
