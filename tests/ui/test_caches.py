import asyncio

import jinja2
import nbformat
from traitlets.config import Config
from voila.exporter import VoilaExporter

from peda.ui.server import configure


def test_a_template_is_compiled_for_the_first_visitor_and_after_a_change(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_PATH", "")
    configure(config := Config())
    compiled, compile_source = [], jinja2.Environment.compile

    def counting(environment, source, *rest):
        compiled.append(source)
        return compile_source(environment, source, *rest)

    async def visit(name):
        exporter = VoilaExporter(config=config, template_paths=[str(tmp_path)])
        parts = exporter.generate_from_notebook_node(nbformat.v4.new_notebook(), extra_context={"name": name})
        return "".join([html async for html, _ in parts])

    monkeypatch.setattr(jinja2.Environment, "compile", counting)
    (tmp_path / "index.html.j2").write_text("Hello {{ name }}")
    assert [asyncio.run(visit(name)) for name in ("Mali", "Chad")] == ["Hello Mali", "Hello Chad"]
    (tmp_path / "index.html.j2").write_text("Goodbye {{ name }}")
    assert asyncio.run(visit("Mali")) == "Goodbye Mali"
    assert compiled == ["Hello {{ name }}", "Goodbye {{ name }}"]
