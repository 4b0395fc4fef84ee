"""Pyodide, the Python that runs in a browser. `pyodide.csv` lists the files that we use of its release."""

import csv
import hashlib
import json
from pathlib import Path

from peda.errors import InputError
from peda.language import say
from peda.site.parcels import FIRST, Parcel, write_parcel

VERSION = "0.27.7"
ADDRESS = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"  # where JupyterLite gets it too

# Pyodide insists on a list of packages. It is empty because `static/worker.js` unpacks them itself.
LOCK = json.dumps({"info": {"version": VERSION}, "packages": {}}).encode()


def listed_files() -> list[dict[str, str]]:
    """The table's rows. `needed_by` is `start`, or the modules whose import fetches the file."""
    with (Path(__file__).parent / "pyodide.csv").open(encoding="utf-8") as table:
        return list(csv.DictReader(table))


def runtime_parcels(site: Path, release: Path | None) -> list[Parcel]:
    """The interpreter and then its packages: copied from an unpacked `release`, or left at `ADDRESS`."""
    rows = listed_files()
    if release is None:
        return [
            Parcel(
                ADDRESS,
                {row["file"]: int(row["bytes"])},
                row["sha256"],
                int(row["gzipped_bytes"]),
                _stage(row),
                modules=_modules(row),
            )
            for row in rows
        ]
    content = {row["file"]: _read(release, row) for row in rows}
    core = {name: data for name, data in content.items() if not name.endswith(".whl")}
    return [write_parcel(site, "pyodide", core, FIRST)] + [
        write_parcel(site, name.split("-")[0], {name: content[name]}, _stage(row), _modules(row))
        for row in rows
        if (name := row["file"]) not in core
    ]


def _stage(row: dict[str, str]) -> str:
    return FIRST if row["needed_by"] == "start" else ""


def _modules(row: dict[str, str]) -> tuple[str, ...]:
    return () if _stage(row) else tuple(row["needed_by"].split())


def _read(release: Path, row: dict[str, str]) -> bytes:
    path = release / row["file"]
    content = path.read_bytes() if path.is_file() else b""
    if hashlib.sha256(content).hexdigest() != row["sha256"]:
        raise InputError(
            say(
                "{folder} is not the full release {version} of Pyodide: {name} is missing or differs.",
                folder=release,
                version=VERSION,
                name=row["file"],
            )
        )
    return content
