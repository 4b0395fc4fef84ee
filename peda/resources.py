"""Where the bundled data and notebooks are: inside the package in a wheel, beside it in a checkout."""

import sys
from pathlib import Path

IN_BROWSER = sys.platform == "emscripten"  # on a static site, with no threads, processes or Typst

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE if (_PACKAGE / "data").is_dir() else _PACKAGE.parent

DATA = _ROOT / "data"
NOTEBOOKS = _ROOT / "notebooks"


def site_page(notebook: str) -> str:
    """The file that a notebook becomes on a static site, given its path under notebooks/."""
    return "index.html" if notebook == "workshop.ipynb" else f"{Path(notebook).stem}.html"


def site_link(site: str, notebook: str, query: str) -> str:
    """A link that opens a page of the static site at the address `site`."""
    folder = site.partition("?")[0].removesuffix("index.html").rstrip("/")
    return f"{folder}/{site_page(notebook).removesuffix('index.html')}?{query}"
