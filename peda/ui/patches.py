"""Patches to the insides of Voilà, Jupyter Server and Tornado, each with the fault that it works around.

`tests/ui/test_patches.py` fails when a library has lost the fault, or has moved what a patch relies on.
The patches that run in the browser are in `kit/static/patches.js`. docs/developing.md lists them all.
"""

import gzip
import logging
import mimetypes
import re
import signal
import sys
from functools import lru_cache
from pathlib import Path
from typing import Any, cast

import jinja2
from jinja2.bccache import Bucket
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from nbconvert import TemplateExporter
from nbconvert.preprocessors import Preprocessor
from tornado.ioloop import IOLoop
from tornado.web import StaticFileHandler

_BYTECODE: dict[str, bytes] = {}


def correct_mime_types() -> None:
    """Serve scripts and styles as what they are, whatever Windows' registry says.

    Some registries map .js to text/plain, and browsers then refuse to run the page. Jupyter Server
    corrects that, and Voilà on its own does not (voila issue 1388).
    """
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    mimetypes.add_type("image/svg+xml", ".svg")


def end_kernel_with_tab(handler: Any) -> None:
    """Make sure that the kernel of the page that `handler` is about to send ends when its tab closes.

    Voilà's page asks for that as it closes, but lacks the XSRF cookie and is refused. And a tab that
    closes while the page is still being sent never asks at all.
    """
    handler.xsrf_token  # noqa: B018 (reading the token sets its cookie)
    write, on_finish, stream = handler.write, handler.on_finish, handler.request.connection.stream
    kernel_ids: list[str] = []

    def write_and_note_kernel(html: str) -> None:
        # The handler does not keep its kernel's id. Only the page holds it.
        kernel_ids.extend(re.findall(r'"kernelId": "([\w-]+)"', str(html)))
        write(html)

    def finish_and_end_abandoned_kernel() -> None:
        on_finish()
        if stream.closed() and kernel_ids and kernel_ids[0] in handler.kernel_manager:
            IOLoop.current().add_callback(handler.kernel_manager.shutdown_kernel, kernel_ids[0])

    handler.write, handler.on_finish = write_and_note_kernel, finish_and_end_abandoned_kernel


def stop_when_terminal_closes(app: Any) -> None:
    """Voilà ends its kernels on SIGTERM, but leaves them running on SIGHUP."""
    if sys.platform != "win32":
        signal.signal(signal.SIGHUP, app._handle_signal_stop)


def hide_ping_timeout_warning() -> None:
    """Jupyter's ping timeout is longer than its interval. That works, but Tornado warns users of it."""
    logging.getLogger("tornado.general").addFilter(lambda record: "ping_timeout" not in record.getMessage())


class NoDelayConnection(ZMQChannelsWebsocketConnection):
    """Sends each of a kernel's messages at once.

    A slider's move is answered by a dozen small messages. Jupyter Server leaves Nagle's algorithm on,
    which holds the later ones for 40 ms or more.
    """

    def connect(self) -> Any:
        self.websocket_handler.set_nodelay(True)
        return super().connect()


class TemplateCache(Preprocessor, jinja2.BytecodeCache):
    """Shares compiled templates between visitors, as Voilà makes a new exporter for each of them.

    It is a preprocessor only because that is how a setting can reach the exporter. It changes no notebook.
    """

    def preprocess(self, notebook: Any, resources: Any) -> tuple[Any, Any]:
        cast(TemplateExporter, self.parent).environment.bytecode_cache = self
        return notebook, resources

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.bytecode_from_string(_BYTECODE.get(bucket.key, b""))

    def dump_bytecode(self, bucket: Bucket) -> None:
        _BYTECODE[bucket.key] = bucket.bytecode_to_string()


def with_gzip_cache(handler: type) -> type:
    """Make one of Voilà's handlers of static files compress each script once. Other handlers are unchanged.

    Tornado would compress megabytes again for each visitor, while all the others wait.
    """
    if issubclass(handler, StaticFileHandler) and handler is not StaticFileHandler:
        return type(handler.__name__, (_GzipCache, handler), {})
    return handler


@lru_cache(maxsize=400)
def _compressed(path: str, modified: object) -> bytes:
    """`modified` is part of the cache's key, so that a changed file is read again."""
    return gzip.compress(Path(path).read_bytes(), 6)


class _GzipCache(StaticFileHandler):
    """A mixin for Voilà's handler, which still decides what may be served."""

    async def get(self, path: str, include_body: bool = True) -> None:
        if not (
            include_body
            and path.endswith(".js")
            and "gzip" in self.request.headers.get("Accept-Encoding", "")
        ):
            return await super().get(path, include_body)
        self.path = self.parse_url_path(path)
        wanted = self.get_absolute_path(self.root, self.path)  # it may change the root
        self.absolute_path = self.validate_absolute_path(self.root, wanted)
        if self.absolute_path is not None:
            self.modified = self.get_modified_time()
            self.set_headers()
            if self.should_return_304():
                return self.set_status(304)
            self.set_header("Content-Encoding", "gzip")
            self.write(_compressed(self.absolute_path, self.modified))
        return None
