"""Putting a site together."""

import shutil
import tempfile
from pathlib import Path

from peda.errors import InputError
from peda.language import say
from peda.resources import NOTEBOOKS
from peda.scenarios.links import site_page
from peda.site import pages, runtime
from peda.site.libraries import library_parcels
from peda.site.parcels import FILES, FIRST, Parcel, files_in, write_parcel

NOTEBOOK_PATTERNS = ("workshop.ipynb", "new_country.ipynb", "studies/*.ipynb")
SERVICE_WORKER = "peda-service-worker.js"  # it also marks a folder as one of our sites


def build_site(
    out: Path, pyodide: Path | None = None, repository: str = "", language: str = ""
) -> list[Parcel]:
    """Write the site into `out`, replacing an earlier one there and leaving any other files alone.

    `pyodide` is an unpacked release to include, and `repository` is for the pages' Binder links.
    Without a `language`, the pages open in the browser's.
    """
    if not (out / SERVICE_WORKER).exists() and any((out / name).exists() for name in (FILES, "index.html")):
        raise InputError(say("{folder} holds another site. Choose an empty folder.", folder=out))
    with tempfile.TemporaryDirectory() as scratch:  # so that a failed build leaves the earlier site whole
        parcels = _write(Path(scratch), pyodide, repository, language)
        out.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(pages.STATIC / "service-worker.js", out / SERVICE_WORKER)
        shutil.rmtree(out / FILES, ignore_errors=True)
        for made in Path(scratch).iterdir():
            (shutil.copytree if made.is_dir() else shutil.copyfile)(made, out / made.name)
    return parcels


def _write(site: Path, pyodide: Path | None, repository: str, language: str) -> list[Parcel]:
    python = runtime.runtime_parcels(site, pyodide)
    wheels = files_in(pages.extension_folder(pages.KERNEL) / "static/pypi")
    own = {name: data for name, data in wheels.items() if name.startswith(("ipykernel", "pip", "pyodide"))}
    own |= {"worker.js": (pages.STATIC / "worker.js").read_bytes(), "lock.json": runtime.LOCK}
    kernel = write_parcel(site, "kernel", own, FIRST)
    scripts, settings = pages.script_parcels(site)
    parcels = [*python, kernel, *library_parcels(site), *scripts]
    notebooks = {
        site_page(path.relative_to(NOTEBOOKS).as_posix()): path
        for pattern in NOTEBOOK_PATTERNS
        for path in sorted(NOTEBOOKS.glob(pattern))
    }
    pages.write_pages(
        site,
        notebooks,
        parcels,
        settings,
        pyodide=python[0].folder,
        kernel=kernel.folder,
        serviceWorker=SERVICE_WORKER,
        language=language,
        repository=repository,
    )
    (site / ".nojekyll").touch()  # or GitHub Pages may leave files out
    return parcels
