"""A plain static host, and a browser that can reach nothing else."""

import sys

from tests.browser import harness

ROOM_HOST = "room.test"  # this machine, under a name that browsers do not trust as they do 127.0.0.1


def static_server(folder):
    """Python's own file server: no compression, and no special headers."""
    command = [sys.executable, "-u", "-m", "http.server", "0", "--bind", "127.0.0.1", "--directory", folder]
    server = harness.Server(command=list(map(str, command)))
    server.url = server.url.rstrip(")")
    return server


def closed_browser(playwright_chromium):
    rules = f"MAP {ROOM_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    options = [*harness.QUIET, "--no-proxy-server", f"--host-resolver-rules={rules}"]
    return playwright_chromium.launch(executable_path=harness.chromium_path(), args=options)


def run_python(tab, code):
    """The value of the last line of `code`, run by the page's own Python."""
    (worker,) = tab.page.workers
    return worker.evaluate("code => pyodide.runPython(code, { globals: pyodide.toPy({}) })", code)


def wait_until_stored(tab):
    """Until the browser holds the very release that is open."""
    same = """async () => {
        const { textContent, dataset } = document.getElementById("peda-release");
        const stored = await caches.match(JSON.parse(textContent).pages.at(-1));
        return (await stored?.text())?.includes(dataset.release);
    }"""
    tab.wait(lambda: tab.page.evaluate(same), 60)
