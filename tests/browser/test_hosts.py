"""The page on a real JupyterHub, and in Firefox."""

import itertools
import json
import os
import re
import shutil
import socket
import sys
from contextlib import ExitStack, closing
from pathlib import Path

import pytest
import websocket
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.test_first_screen import headline

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.browser


def free_ports(count):
    with ExitStack() as stack:
        return [
            stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _ in range(count)
        ]


@pytest.mark.skipif(sys.platform != "linux", reason="JupyterHub is tested on Linux")
def test_a_link_shared_on_a_hub_opens_for_another_user(browser, tmp_path):
    # The steps of docs/serving.md: peda's settings for the users' servers, and the notebooks in their homes.
    (tmp_path / "settings").mkdir()
    shutil.copy(ROOT / "binder/server_settings.py", tmp_path / "settings/jupyter_server_config.py")
    (tmp_path / "administrator").mkdir()
    (tmp_path / "administrator/jupyter_server_config.py").write_text(
        'c.ServerApp.tornado_settings = {"headers": {"X-Frame-Options": "DENY"}}'
    )
    folders = os.pathsep.join(str(tmp_path / name) for name in ("settings", "administrator"))
    for user in ("first", "second"):
        shutil.copytree(ROOT / "notebooks", tmp_path / user / "notebooks")
    public, private, proxy = free_ports(3)
    settings = {
        "JupyterHub": {
            "bind_url": f"http://127.0.0.1:{public}/school/",
            "hub_bind_url": f"http://127.0.0.1:{private}",
            "authenticator_class": "dummy",
            "spawner_class": "simple",
        },
        "ConfigurableHTTPProxy": {
            "api_url": f"http://127.0.0.1:{proxy}",
            # This proxy drops an answer after 20 s, and the hub's "starting" page then waits for ever.
            "command": ["configurable-http-proxy", "--proxy-timeout", "150000"],
        },
        "Authenticator": {"allow_all": True},
        "SimpleLocalProcessSpawner": {"home_dir_template": f"{tmp_path}/{{username}}"},
        "Spawner": {
            "args": ["--allow-root"],
            "http_timeout": 120,
            "environment": {"JUPYTER_CONFIG_PATH": folders, "PYTHONPATH": str(ROOT)},
        },
    }
    (tmp_path / "hub.json").write_text(json.dumps(settings))
    variables = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}

    def log_in(tab, user, address):
        tab.page.goto(address)
        tab.page.locator("#username_input").fill(user)
        tab.page.locator("#password_input").fill("any")
        tab.page.keyboard.press("Enter")
        tab.page.wait_for_selector(".peda-chart path.line[d]", state="attached", timeout=150_000)

    with (
        harness.Server(
            command=[sys.executable, "-m", "jupyterhub", "-f", "hub.json"], cwd=tmp_path, env=variables
        ) as hub,
        harness.visitor(browser) as first,
        harness.visitor(browser) as second,
    ):
        harness.wait_until(lambda: "JupyterHub is now running" in hub.log(), 90)
        log_in(
            first,
            "first",
            f"http://127.0.0.1:{public}/school/hub/user-redirect/voila/render/notebooks/workshop.ipynb",
        )
        first.press("Fertiliser", times=20)
        expect(first.headline).to_have_text(headline(fertiliser=2))
        first.click("Share")
        log_in(second, "second", first.labelled("Link to this page").input_value())
        expect(second.headline).to_have_text(headline(fertiliser=2))
        assert "/user/second/" in second.page.url
        headers = second.page.reload().headers
        second.page.wait_for_selector(".peda-chart path.line[d]", state="attached")
        # This proxy unpacks what the user's server has compressed, and says so.
        assert (headers["x-frame-options"], headers["x-consumed-content-encoding"]) == ("DENY", "gzip"), (
            headers
        )
        second.leave()
        harness.wait_until(lambda: len(hub.kernels()) == 1)


def test_the_page_works_in_firefox(server, tmp_path):
    if not (firefox := shutil.which("firefox-esr") or shutil.which("firefox")):
        pytest.fail("no Firefox found") if os.environ.get("CI") else pytest.skip("no Firefox found")
    # With remote control, Firefox switches off its own updates and telemetry. A dead proxy stops the rest.
    port, nowhere = free_ports(2)
    preferences = {
        "type": 1,
        "http": "127.0.0.1",
        "http_port": nowhere,
        "ssl": "127.0.0.1",
        "ssl_port": nowhere,
    }
    lines = [
        f'user_pref("network.proxy.{name}", {json.dumps(value)});' for name, value in preferences.items()
    ]
    (tmp_path / "user.js").write_text(
        "\n".join([*lines, 'user_pref("network.proxy.failover_direct", false);'])
    )
    command = [firefox, "--headless", "--profile", str(tmp_path), "--remote-debugging-port", str(port)]
    with (
        harness.Server(
            command=command, address=r"ws://\S+", env=os.environ | {"HOME": str(tmp_path)}
        ) as process,
        closing(
            websocket.create_connection(f"{process.url}/session", timeout=90, suppress_origin=True)
        ) as link,
    ):
        numbers = itertools.count()

        def call(method, **parameters):
            """One command of WebDriver BiDi."""
            link.send(json.dumps({"id": next(numbers), "method": method, "params": parameters}))
            return json.loads(link.recv())["result"]

        def value(expression):
            found = call(
                "script.evaluate", expression=expression, target={"context": context}, awaitPromise=False
            )
            return found.get("result", {}).get("value")

        call("session.new", capabilities={})
        context = call("browsingContext.create", type="tab")["context"]
        call("browsingContext.navigate", context=context, url=server.url + "?lang=en", wait="complete")
        curve = "[...document.querySelectorAll('.peda-hunger path.line')].at(-1).getAttribute('d')"
        before = harness.wait_until(lambda: value(curve), 90)
        assert re.match(r"M[\d.]+,[\d.]+L", before)
        harness.wait_until(
            lambda: value("!document.querySelector('[aria-label=Fertiliser][role=slider]').focus()")
        )
        keys = [{"type": kind, "value": "\ue014"} for kind in ("keyDown", "keyUp")] * 20
        call(
            "input.performActions", context=context, actions=[{"type": "key", "id": "keys", "actions": keys}]
        )
        harness.wait_until(
            lambda: value("document.querySelector('.peda-headline h2').textContent") == headline(fertiliser=2)
        )
        harness.wait_until(lambda: value(curve) != before)
