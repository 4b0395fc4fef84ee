"""The files that describe the project stay in step with it."""

import json
import re
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import peda
import start
from docs.make_reference import reference

ROOT = Path(__file__).parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def text(name):
    return (ROOT / name).read_text("utf-8")


def test_every_dependency_is_pinned_within_its_range():
    lines = [line for line in text("constraints.txt").splitlines() if not line.startswith("#")]
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+(; .+)?", line) for line in lines)
    pins = [
        (canonicalize_name(line.partition("==")[0]), line.partition("==")[2].partition(";")[0])
        for line in lines
    ]
    for wanted in map(Requirement, sum(PROJECT["optional-dependencies"].values(), PROJECT["dependencies"])):
        versions = [version for name, version in pins if name == canonicalize_name(wanted.name)]
        assert versions and all(version in wanted.specifier for version in versions), wanted


def test_the_environments_install_the_project_with_its_pins_and_python():
    python = PROJECT["requires-python"].removeprefix(">=")
    assert text("binder/runtime.txt").strip() == f"python-{python}"
    assert "pip install --only-binary :all: --constraint constraints.txt .\n" in text("binder/postBuild")
    listed = re.findall(r"^ +- (.+)$", text("environment.yml"), re.MULTILINE)
    assert listed == ["conda-forge", "python>=3.12.4,<3.13", "pip", "pip:", "-c constraints.txt", "-e ."]
    assert ".".join(map(str, start.OLDEST_PYTHON)) == python
    assert PROJECT["version"] == peda.__version__
    assert f"\nversion: {peda.__version__}\n" in text("CITATION.cff")


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").rglob("*.ipynb")), ids=lambda path: path.name)
def test_notebooks_are_stored_without_outputs(path):
    assert not any(cell.get("outputs") for cell in json.loads(path.read_text("utf-8"))["cells"])


def test_the_reference_is_up_to_date():
    assert text("docs/reference.md") == reference(), "run: python docs/make_reference.py"


@pytest.mark.parametrize(
    "page",
    [
        *sorted(ROOT.glob("*.md")),
        *sorted((ROOT / "docs").glob("*.md")),
        *sorted((ROOT / "data").rglob("*.md")),
    ],
    ids=lambda page: page.relative_to(ROOT).as_posix(),
)
def test_the_files_that_the_docs_link_or_name_exist(page):
    words = page.read_text("utf-8")
    linked = [page.parent / target for target in re.findall(r"\]\((?!http|#)([^)#]+)", words)]
    named = re.findall(
        r"[` ]((?:peda|tests|docs|data|notebooks|benchmarks|binder)/[a-z0-9_/.-]*)[` \n]", words
    )
    assert [
        path for path in [*linked, *(ROOT / name.rstrip(".") for name in named)] if not path.exists()
    ] == []


def test_the_files_that_the_code_names_exist():
    """A docstring or comment that says "see `name.py`" goes stale when the file moves."""
    folders = ("peda", "tests", "docs", "benchmarks", "data")
    known = [path.as_posix() for folder in folders for path in (ROOT / folder).rglob("*.*")]
    known += ["/start.py", "/jupyter_server_config.py"]
    missing = [
        (path.name, name)
        for path in (ROOT / "peda").rglob("*.py")
        for name in re.findall(r"(?<=`)[\w/]+\.(?:py|js|css)(?=`)|\bdocs/[\w-]+\.md", path.read_text("utf-8"))
        if not any(other.endswith(f"/{name}") for other in known)
    ]
    assert missing == []
