"""The public names are those that the docs list, and notebooks use no others."""

import ast
import importlib
import json
import re
from pathlib import Path

import pytest

import peda
from peda import report, studies, ui

ROOT = Path(__file__).parent.parent
FROZEN = sorted((ROOT / "tests/samples").glob("release-*/*.ipynb.txt"))
LISTED = {
    module: set(re.findall(r"`(\w+)`", names))
    for module, names in re.findall(
        r"^\| `(peda[\w.]*)` \| (.*) \|$", (ROOT / "docs/python.md").read_text("utf-8"), re.M
    )
}


def code_of(path):
    cells = json.loads(path.read_text("utf-8"))["cells"]
    return "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")


def test_the_docs_list_exactly_the_public_names():
    for module in (peda, ui, report, studies):
        assert LISTED[module.__name__] == set(module.__all__)
    for module, names in LISTED.items():
        assert all(hasattr(importlib.import_module(module), name) for name in names), module


@pytest.mark.parametrize(
    "path", [*FROZEN, *sorted((ROOT / "notebooks").rglob("*.ipynb"))], ids=lambda path: path.name
)
def test_notebooks_use_only_public_names(path):
    nodes, modules, used = list(ast.walk(ast.parse(code_of(path)))), {"peda": "peda"}, set()
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and node.module.startswith("peda"):
            for each in node.names:
                if f"{node.module}.{each.name}" in LISTED:
                    modules[each.name] = f"{node.module}.{each.name}"
                else:
                    used.add((node.module, each.name))
    for node in nodes:
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") in modules:
            used.add((modules[node.value.id], node.attr))
    assert used
    assert [pair for pair in used if pair[1] not in LISTED.get(pair[0], ())] == []
