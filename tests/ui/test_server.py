"""peda's servers beside an administrator's settings, and on a Windows whose registry is wrong."""

import json
import os
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

from traitlets.config import Config

from peda.ui.server import EXTENSIONS, configure
from tests.browser.harness import Server

OURS = "from peda.ui.server import configure\nconfigure(get_config())\n"
SYSTEM_WIDE = """
c.ServerApp.tornado_settings = {"headers": {"Content-Security-Policy": "frame-ancestors 'none'"}}
c.MappingKernelManager.cull_idle_timeout = 7200
c.VoilaConfiguration.extension_allowlist = ["theirs"]
c.VoilaConfiguration.prelaunch_hook = lambda handler, notebook, cwd: "their notebook"
"""
LAST_WORD = """
c.ServerApp.jpserver_extensions = {"voila.server_extension": True}
c.VoilaConfiguration.http_header_envs.append("X-User")
"""
REPORT = """
import json
from unittest.mock import Mock
from jupyter_server.serverapp import ServerApp
from voila.configuration import VoilaConfiguration

server = ServerApp.instance()
server.initialize([], new_httpserver=False)
settings, voila = server.web_app.settings, VoilaConfiguration(parent=server)
print(json.dumps({
    "policy": settings["headers"]["Content-Security-Policy"],
    "gzip": settings["compress_response"],
    "culling": [server.kernel_manager.cull_idle_timeout, server.kernel_manager.cull_interval],
    "extensions": voila.extension_allowlist,
    "headers": voila.http_header_envs,
    "template": voila.template,
    "notebook": voila.prelaunch_hook(Mock(), notebook=None, cwd=""),
}))
"""


def test_an_administrators_settings_are_kept_whichever_file_holds_them(tmp_path):
    files = {"user": LAST_WORD, "environment": OURS, "system": SYSTEM_WIDE}  # the first has priority
    for folder, text in files.items():
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "jupyter_server_config.py").write_text(text)
    variables = os.environ | {
        "JUPYTER_CONFIG_PATH": os.pathsep.join(str(tmp_path / folder) for folder in files),
        "JUPYTER_CONFIG_DIR": str(tmp_path),
        "JUPYTER_RUNTIME_DIR": str(tmp_path),
    }
    done = subprocess.run([sys.executable, "-c", REPORT], env=variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == {
        "policy": "frame-ancestors 'none'",
        "gzip": True,
        "culling": [7200, 60],
        "extensions": ["theirs", *EXTENSIONS],
        "headers": ["X-User", "Accept-Language"],
        "template": "peda",
        "notebook": "their notebook",
    }


def test_outside_a_starting_server_the_settings_are_added_at_once(monkeypatch):
    monkeypatch.setenv("JUPYTER_PATH", "")
    config = Config()
    config.MappingKernelManager.cull_idle_timeout = 0
    config.ServerApp.tornado_settings.update({"trust_xheaders": True, "compress_response": False})
    configure(config)
    configure(config)
    assert config.MappingKernelManager.cull_idle_timeout == 0
    assert config.VoilaConfiguration.extension_allowlist == EXTENSIONS
    expected = {"trust_xheaders": True, "compress_response": False, "mathjax_url": ""}
    assert config.ServerApp.tornado_settings == expected


def test_scripts_are_served_as_scripts_where_the_registry_calls_them_text():
    # Python reads Windows' registry into the same table.
    program = """
import mimetypes
from peda.cli import main
mimetypes.add_type("text/plain", ".js")
main(["app", "--no-browser", "--port", "0"])
"""
    browser = build_opener(ProxyHandler({}))
    with Server(command=[sys.executable, "-c", program]) as server:
        for encoding in ("gzip", "identity"):
            browser.addheaders = [("Accept-Encoding", encoding)]
            with browser.open(server.url + "voila/static/voila.js") as answer:
                assert answer.headers.get_content_type() == "text/javascript"
