import ast
import json
import string
import tomllib
from pathlib import Path

import pytest

import peda
from peda import language
from peda.language import format_count, format_number, format_percent, format_significant, say, speaking

ROOT = Path(__file__).parent.parent
OTHER_LANGUAGES = [code for code in language.languages() if code != "en"]


def source_trees():
    for path in sorted((ROOT / "peda").rglob("*.py")):
        yield path, ast.parse(path.read_text("utf-8"))
    for path in sorted((ROOT / "notebooks").rglob("*.ipynb")):
        cells = json.loads(path.read_text("utf-8"))["cells"]
        yield (
            path,
            ast.parse("\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")),
        )


def english_texts():
    """Every text that is given to `say` or `phrase`, with the first file it is in."""
    found = {listing.name: "data/countries.csv" for listing in peda.list_countries()}
    for path, tree in source_trees():
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("say", "phrase"):
                assert not isinstance(node.args[0], ast.JoinedStr), f"{path}:{node.lineno}: f-string in say()"
                if isinstance(node.args[0], ast.Constant):
                    found.setdefault(node.args[0].value, str(path.relative_to(ROOT)))
    return found


def fields(text):
    return {name for _, name, _, _ in string.Formatter().parse(text) if name}


@pytest.mark.parametrize("code", OTHER_LANGUAGES)
def test_every_text_is_translated(code):
    catalogue = language.catalogue(code)
    missing = [f"{path}: {text}" for text, path in english_texts().items() if text not in catalogue]
    assert not missing, "\n".join(missing)


@pytest.mark.parametrize("code", OTHER_LANGUAGES)
def test_translations_keep_their_fields_and_are_all_used(code):
    catalogue = language.catalogue(code)
    assert [text for text, translated in catalogue.items() if fields(text) != fields(translated)] == []
    assert sorted(catalogue.keys() - english_texts().keys()) == []


@pytest.mark.parametrize("code", OTHER_LANGUAGES)
def test_no_text_is_translated_in_two_files(code):
    texts = [
        text
        for path in (language.LOCALE_FOLDER / code).glob("*.toml")
        for text in tomllib.loads(path.read_text("utf-8"))
    ]
    assert sorted({text for text in texts if texts.count(text) > 1} - {"name", "percent", "thousands"}) == []


def test_errors_are_never_raised_in_plain_english():
    plain = [
        f"{path}:{node.lineno}"
        for path, tree in source_trees()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") == "InputError"
        and isinstance(node.args[0], ast.Constant)
    ]
    assert plain == []


def test_numbers_in_english_and_french():
    assert (format_number(1234.56, 1), format_number(-0.001, 1), format_percent(0.205)) == (
        "1,234.6",
        "0.0",
        "20%",
    )
    assert [format_count(value) for value in (20_600_000, 999_900, 451_000, 1.46e9)] == [
        "21 million",
        "1 million",
        "450,000",
        "1.5 billion",
    ]
    assert [format_significant(value) for value in (0.3549, 10.04, 1250.1)] == ["0.35", "10", "1,300"]
    with speaking("fr"):
        assert format_number(1234.56, 1) == "1\u202f234,6"
        assert [format_count(value) for value in (1.5e6, 2.1e7)] == ["1,5\u00a0million", "21\u00a0millions"]
    assert say("Year") == "Year"
