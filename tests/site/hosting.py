"""A static host on the loopback that can be slow or faulty, and a browser that can reach nothing else."""

import gzip
import re
import threading
import time
from contextlib import contextmanager, suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from tests.browser import harness

ROOM_HOST = "room.test"  # this machine, under a name that browsers do not trust as they do 127.0.0.1
_PIECE = 4096  # bytes sent at a time


class StaticHost(ThreadingHTTPServer):
    """Serves a folder, with ranges and without compression. As IIS does, it refuses files that end in .whl.

    `bits_per_second` is shared by all connections, and `latency` in seconds precedes each answer.
    """

    request_queue_size = 256

    def __init__(self, folder, bits_per_second=None, latency=0, refused=r"\.whl$"):
        super().__init__(("127.0.0.1", 0), partial(_Handler, directory=str(folder)))
        self.url = f"http://127.0.0.1:{self.server_port}/"
        self.bits_per_second, self.latency, self.refused = bits_per_second, latency, refused
        self.asked = []  # each request's path, status and first byte
        self.sent = 0  # bytes of files
        self.is_down = False
        self.cut_at = None  # a pattern: halfway through a file that matches it, the host goes down
        self.stays_down = True  # after that cut, until a test brings it back
        self.cut_delay = 0  # seconds: a browser throws away what it has not yet read when the line fails
        self.gzips = False  # as GitHub Pages does, taking a range from the compressed file
        self.pause = None  # see `pausing_before`
        self._line = threading.Lock()

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.05,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.is_down = True
        self.shutdown()
        self.server_close()

    def paths(self, status=200):
        return [path for path, answered, _ in self.asked if answered == status]

    @contextmanager
    def pausing_before(self, text):
        """Within the block, a file that holds `text` arrives only up to it."""
        self.pause = (text.encode(), resumed := threading.Event())
        try:
            yield
        finally:
            self.pause = None
            resumed.set()

    def wait_for_line(self, size):
        with self._line:
            self.sent += size
            if self.bits_per_second:
                time.sleep(8 * size / self.bits_per_second)


class _Handler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def do_GET(self):
        host, path = self.server, self.path.partition("?")[0]
        if host.is_down:
            return
        time.sleep(host.latency)
        file = Path(self.translate_path(path + "index.html" * path.endswith("/")))
        if not file.is_file() or (host.refused and re.search(host.refused, path)):
            host.asked.append((path, 404, 0))
            self.send_error(404)
            return
        asked_range = self.headers.get("Range") or self.headers.get("X-Range", "")
        content, wanted = file.read_bytes(), re.fullmatch(r"bytes=(\d+)-", asked_range)
        content = gzip.compress(content, mtime=0) if host.gzips else content
        status, first = (206, int(wanted[1])) if wanted else (200, 0)
        host.asked.append((path, status, first))
        self.send_response(status)
        self.send_header("Content-Type", self.guess_type(file))
        self.send_header("Content-Length", str(len(content) - first))
        self.send_header("Last-Modified", self.date_time_string(file.stat().st_mtime))
        if host.gzips:
            self.send_header("Content-Encoding", "gzip")
        if wanted:
            self.send_header("Content-Range", f"bytes {first}-{len(content) - 1}/{len(content)}")
        self.end_headers()
        with suppress(ConnectionError):
            if (pause := host.pause) and (place := content.find(pause[0], first)) >= 0:
                self.wfile.write(content[first:place])
                pause[1].wait()
                first = place
            for start in range(first, len(content), _PIECE):
                if host.cut_at and re.search(host.cut_at, path) and start >= len(content) / 2:
                    time.sleep(host.cut_delay)
                    host.is_down, host.cut_at = host.stays_down, None
                    return
                if host.is_down:
                    return
                host.wait_for_line(len(piece := content[start : start + _PIECE]))
                self.wfile.write(piece)

    def do_HEAD(self):
        if not self.server.is_down:
            super().do_HEAD()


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


def agree_to_download(tab):
    """As a visitor who has pressed a button that names the size, so that live pages start by themselves."""
    tab.page.add_init_script('sessionStorage.setItem("peda.download", "agreed")')
