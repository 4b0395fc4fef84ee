"""The light pages' scripts, styles and data, in as few bytes as a host that compresses nothing can send."""

import base64
import json
import re
import zlib
from functools import cache
from pathlib import Path

from markupsafe import Markup

from peda.ui.kit.browser import STATIC as KIT_STATIC

STATIC = Path(__file__).parent / "static"


@cache
def compact(name: str) -> Markup:
    """A script or style sheet without its whole-line comments and spare spaces."""
    text = (KIT_STATIC / name if name == "figure.css" else STATIC / name).read_text("utf-8")
    text = re.sub(r"^\s+|^\s*(//.*|/\*.*\*/)\n", "", text, flags=re.MULTILINE)
    if name.endswith(".css"):
        text = re.sub(r"(?<=[{}:;,>~])\s+| (?=[{}>~])", "", text).replace(";}", "}")
    return Markup(text)


def as_json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def script_data(value: object) -> Markup:
    """A value as JavaScript that may stand within a page's `script` element."""
    return Markup(as_json(value).replace("<", "\\u003c"))


def packed(text: str) -> str:
    """Text compressed as a link's state is. `unpack` in `static/light.js` gives it back."""
    return base64.b64encode(zlib.compress(text.encode(), 9)).decode()


def packed_script(name: str, constant: str, value: object) -> str:
    """The script `name`, packed together with the `value` that it knows as `constant`."""
    return packed(f"const {constant} = {as_json(value)};\n{compact(name)}")
