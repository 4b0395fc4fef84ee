"""Freeze what a release stores and offers, for `test_releases.py`. Run it once, in that release's folder:

    python tests/freeze_release.py tests/samples/release-NAME

The folder must already hold `program.py.txt`: a user's program that calls what the release documents, and
leaves its figures for ETH-1995 in `figures`. Never edit or freeze again what has been released.
"""

import inspect
import json
import re
import runpy
import shutil
import sys
from importlib import import_module
from pathlib import Path

import peda
from peda import cli, ui
from peda.resources import NOTEBOOKS

PLAN = ["tfr=3@2015", "tfr.st8=4", "fertiliser=+2%", "water=1995:0.88,2010:0.8", "min_kcal=1600"]


def parameters(function):
    """The names of the parameters: those that can go by position, all of them, and those with no default."""
    listed = inspect.signature(function).parameters.values()
    named = [one for one in listed if one.kind in (one.POSITIONAL_OR_KEYWORD, one.KEYWORD_ONLY)]
    return {
        "positional": " ".join(one.name for one in named if one.kind is one.POSITIONAL_OR_KEYWORD),
        "named": " ".join(one.name for one in named),
        "required": " ".join(one.name for one in named if one.default is one.empty),
    }


def flags():
    """The options of each command."""
    commands = next(action.choices for action in cli.build_parser()._actions if action.choices)
    return {name: sorted(parser._option_string_actions) for name, parser in commands.items()}


def public_functions():
    """The parameters of the functions and pages that docs/python.md lists, by full name."""
    page = (NOTEBOOKS.parent / "docs/python.md").read_text("utf-8")
    rows = re.findall(r"^\| `(peda[\w.]*)` \| (.*) \|$", page, re.MULTILINE)
    listed = {module: re.findall(r"`(\w+)`", names) for module, names in rows} or {"peda": peda.__all__}
    found = {}
    for module, names in listed.items():
        for name in names:
            value = getattr(import_module(module), name)
            if inspect.isfunction(value) or module == "peda.ui":
                found[f"{module}.{name}"] = parameters(value)
    return found


def links():
    """The queries of a workshop page and of a study, after some use."""
    page = ui.Workshop("MLI", ui.sliders, {"Explore": ui.explore_tab, "Why": ui.why_tab})
    page.change(page.session.country.scenario("drought").set(tfr=2.8, end_year=2060).named("Sécheresse"))
    page.look(measure="food_insecure_share", stacking="literacy", year=2040)
    page.switch_language("fr")
    study = ui.StudyPage("india", sliders=["marriage_age"], charts=["population"])
    study.change("RUN4", {"marriage_age": 18})
    return {"workshop": page.query(), "india": study.query()}


def freeze(folder):
    for notebook in NOTEBOOKS.rglob("*.ipynb"):
        # Under another ending, so that nbval and ruff leave them alone.
        shutil.copy(notebook, folder / f"{notebook.name}.txt")
    changes = [part for change in PLAN for part in ("--set", change)]
    assert cli.main(["run", "ETH-1995", *changes, "--out", str(folder / "plan.toml")]) == 0
    assert cli.main(["template", "MLI", "--lang", "fr", "--out", str(folder / "mali.xlsx")]) == 0
    plan = peda.project(peda.load_country("ETH-1995"), peda.load_scenario(folder / "plan.toml"))
    record = {
        "program": runpy.run_path(str(folder / "program.py.txt"))["figures"],
        "plan": plan.indicators.iloc[-1].dropna().to_dict(),
        "workbook_population": peda.project(peda.load_country(folder / "mali.xlsx")).series("population")[0],
        "functions": public_functions(),
        "flags": flags(),
        "links": links(),
    }
    (folder / "record.json").write_text(json.dumps(record, indent=1) + "\n", "utf-8")


if __name__ == "__main__":
    freeze(Path(sys.argv[1]).resolve())
