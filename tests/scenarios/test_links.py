import pytest

import peda
from peda.scenarios.links import launch_address

BINDER = "https://mybinder.org/v2/gh/uneca/peda/"


@pytest.mark.parametrize(
    ("pasted", "version"),
    [
        ("uneca/peda", "HEAD"),
        (" uneca/peda/v1.0 ", "v1.0"),
        ("https://github.com/uneca/peda", "HEAD"),
        ("https://www.github.com/uneca/peda.git", "HEAD"),
        ("github.com/uneca/peda/?tab=readme#top", "HEAD"),
        ("git@github.com:uneca/peda.git", "HEAD"),
        ("https://github.com/uneca/peda/tree/main", "main"),
        ("https://github.com/uneca/peda/blob/v2/notebooks/workshop.ipynb", "v2"),
        (BINDER + "main?urlpath=lab&x=1", "main"),
        ("mybinder.org/v2/gh/uneca/peda/main/", "main"),
        (f"[![Binder](https://mybinder.org/badge_logo.svg)]({BINDER}HEAD)", "HEAD"),
    ],
)
def test_what_people_paste(pasted, version):
    assert launch_address(pasted) == BINDER + version


@pytest.mark.parametrize(
    "pasted", ["peda", "https://example.org/uneca/peda", "gitlab.com/uneca/peda", "a b/c"]
)
def test_anything_else_is_refused(pasted, command):
    with pytest.raises(peda.InputError, match="is no repository"):
        launch_address(pasted)
    assert command("app", "--repository", pasted)[0] == 2
