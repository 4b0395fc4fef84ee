"""Links that open a page on Binder."""

import os
import re
from urllib.parse import quote

from peda.errors import InputError, shorten
from peda.language import say

_LAUNCH = r"(?:(https?)://)?([\w.:/-]+?/v2/\w+/[^\s?#)]+)"
_GITHUB = (
    r"(?:(?:https?://|ssh://)?(?:git@|www\.)?github\.com[/:])?(?P<owner>[A-Za-z\d][\w-]*)/(?P<name>[\w.-]+?)(?:\.git)?"
    r"(?:/(?:tree|blob|commit|releases/tag)/(?P<shown>[^/\s]+)\S*|/(?P<given>[\w./-]+))?"
)


def launch_address(repository: str) -> str:
    """Binder's address for a repository as people paste it: OWNER/NAME, its GitHub address, or a Binder link."""
    text = repository.strip().strip("\"'<>")
    if found := re.search(_LAUNCH, text):
        return f"{found[1] or 'https'}://{found[2].rstrip('/')}"
    if found := re.fullmatch(_GITHUB, re.split("[?#]", text)[0].rstrip("/"), re.IGNORECASE):
        version = quote(found["shown"] or found["given"] or "HEAD", safe="")
        return f"https://mybinder.org/v2/gh/{found['owner']}/{found['name']}/{version}"
    raise InputError(
        say(
            "“{value}” is no repository. Give OWNER/NAME, its address on GitHub, or a Binder link.",
            value=shorten(repository),
        )
    )


def binder_link(repository: str, notebook: str, query: str) -> str:
    """A link that opens a notebook of the repository as a page, with a link's query."""
    return (
        f"{launch_address(repository)}?urlpath={quote(f'voila/render/notebooks/{notebook}?{query}', safe='')}"
    )


def binder_repository() -> str:
    """The configured repository, or on Binder the one that is running."""
    host, request = os.environ.get("BINDER_LAUNCH_HOST"), os.environ.get("BINDER_REQUEST")
    return os.environ.get("PEDA_REPOSITORY") or (f"{host.rstrip('/')}/{request}" if host and request else "")
