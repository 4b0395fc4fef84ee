"""The settings that peda's pages need from a Jupyter server, as on Binder or a hub."""

import os
from pathlib import Path
from typing import Any

from jupyter_server.serverapp import ServerApp
from traitlets.config import Application, Config
from traitlets.config.loader import LazyConfigValue

from peda.ui import patches

# Every other extension on the machine would only add to the page's weight.
EXTENSIONS = [
    "bqplot",
    "bqscales",
    "ipyaggrid",
    "anywidget",
    "@jupyter-widgets/jupyterlab-manager",
    "@voila-dashboards/widgets-manager8",
]


def configure(config: Config) -> None:
    """Add peda's settings to a Jupyter server's. What its administrator has set, in any file, is kept.

    They are peda's page template, gzip, and the ending of kernels whose tab has gone.

    Args:
        config: The settings of the file that calls this. They are changed in place.

    In `jupyter_server_config.py`, write:

        from peda.ui.server import configure

        configure(get_config())
    """
    # Our template lives here, and a kernel that is sure to be this Python.
    places = [str(Path(__file__).parent / "jupyter"), os.environ.get("JUPYTER_PATH")]
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, places))
    server = Application.instance() if Application.initialized() else None
    if isinstance(server, ServerApp) and getattr(server, "extension_manager", None) is None:
        # The server is still reading its files. One cannot see the others' settings, and would replace them.
        # So this module becomes an extension, whichever file has the last word on the list of those.
        def enable(change: object = None) -> None:
            server.jpserver_extensions.setdefault(__name__, True)

        enable()
        server.observe(enable, "jpserver_extensions")
    else:
        _add_settings(config)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _link_jupyter_server_extension(server: ServerApp) -> None:
    """Jupyter Server calls this once it has read all of its settings, and before it uses them."""
    _add_settings(server.config)
    server.update_config(server.config)


def _load_jupyter_server_extension(server: ServerApp) -> None:
    """Jupyter Server requires this of an extension."""


def _add_settings(config: Config) -> None:
    voila = config.VoilaConfiguration
    voila.setdefault("template", "peda")
    voila.setdefault("allow_template_override", "NO")
    voila.setdefault("allow_theme_override", "NO")
    voila.setdefault("file_allowlist", [])
    _extend(voila, "extension_allowlist", EXTENSIONS)
    _extend(voila, "http_header_envs", ["Accept-Language"])
    _extend(config.VoilaExporter, "preprocessors", [patches.TemplateCache])
    their_hook = voila.get("prelaunch_hook")

    def prelaunch_hook(handler: Any, notebook: Any, cwd: str) -> Any:
        patches.end_kernel_with_tab(handler)
        return their_hook(handler, notebook=notebook, cwd=cwd) if their_hook else None

    voila.prelaunch_hook = prelaunch_hook
    # For tabs that vanish without a word, as on a phone. An open tab stays connected, and is spared.
    config.MappingKernelManager.setdefault("cull_idle_timeout", 600)
    config.MappingKernelManager.setdefault("cull_interval", 60)
    # Inside a Jupyter server, Voilà would fetch MathJax from a CDN.
    ours = {"compress_response": True, "mathjax_url": ""}
    config.ServerApp.tornado_settings = ours | _value(config.ServerApp, "tornado_settings", {})


def _extend(section: Config, name: str, additions: list[Any]) -> None:
    """Add to a list of settings, without repeats."""
    section[name] = list(dict.fromkeys([*_value(section, name, []), *additions]))


def _value(section: Config, name: str, empty: Any) -> Any:
    """A setting as a plain list or dict, as JupyterHub needs, even if it came from `append` or `update`."""
    given = section.get(name)
    if isinstance(given, LazyConfigValue):
        return given.get_value(empty)
    return empty if given is None else given
