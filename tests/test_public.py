"""Released names stay, and so users' copies of our notebooks go on running."""

import ast
import importlib
import json
import re
from pathlib import Path

import pytest

import peda
from peda import report, studies, ui

ROOT = Path(__file__).parent.parent
FROZEN = sorted((ROOT / "tests/samples/notebooks-a510a2b").iterdir())
LISTED = {
    module: set(re.findall(r"`(\w+)`", names))
    for module, names in re.findall(
        r"^\| `(peda[\w.]*)` \| (.*) \|$", (ROOT / "docs/python.md").read_text("utf-8"), re.M
    )
}


def code_of(path):
    cells = json.loads(path.read_text("utf-8"))["cells"]
    return "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")


def test_the_manual_lists_exactly_the_public_names():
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


def test_the_first_workshop_notebook_runs_unchanged():
    *steps, last = ast.parse(code_of(FROZEN[-1])).body
    names = {}
    exec(compile(ast.Module(steps, []), "workshop", "exec"), names)
    page = eval(ast.unparse(last), names)
    for tab in ("Compare", "Why", "Assumptions", "Data", "About"):
        page.look(tab=tab)
    assert (page._message.value, page.session.country.code) == ("", "ETH")


def test_the_first_brief_notebook_runs_unchanged(command, tmp_path):
    notebook = tmp_path / "brief.ipynb"
    notebook.write_bytes(FROZEN[0].read_bytes())
    assert (
        command("report", "MLI", "--end", 2030, "--notebook", notebook, "--out", tmp_path / "brief.pdf")[0]
        == 0
    )
    assert (tmp_path / "brief.pdf").read_bytes().startswith(b"%PDF")
