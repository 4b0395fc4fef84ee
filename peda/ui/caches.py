"""What the server would otherwise redo for every visitor: compiling templates and compressing scripts."""

import gzip
from functools import lru_cache
from pathlib import Path
from typing import Any, cast

import jinja2
from jinja2.bccache import Bucket
from nbconvert import TemplateExporter
from nbconvert.preprocessors import Preprocessor
from tornado.web import StaticFileHandler

_COMPILED: dict[str, bytes] = {}


class KeptTemplates(Preprocessor, jinja2.BytecodeCache):
    """Leaves the notebook alone, but gives each visitor's new exporter the same store of bytecode."""

    def preprocess(self, notebook: Any, resources: Any) -> tuple[Any, Any]:
        cast(TemplateExporter, self.parent).environment.bytecode_cache = self
        return notebook, resources

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.bytecode_from_string(_COMPILED.get(bucket.key, b""))

    def dump_bytecode(self, bucket: Bucket) -> None:
        _COMPILED[bucket.key] = bucket.bytecode_to_string()


@lru_cache(maxsize=400)
def _compressed(path: str, modified: object) -> bytes:
    return gzip.compress(Path(path).read_bytes(), 6)


class KeptScripts(StaticFileHandler):
    """Goes before one of Voilà's handlers of static files, which still decides what may be served."""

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
