"""What peda's patches rely on in other libraries.

A failure here means that a library has changed. Read the patch that the test names: either the fault is
gone and the patch can go, or the patch must follow.
"""

import asyncio
import inspect
import tomllib
from importlib import metadata
from pathlib import Path

import jinja2
import nbformat
import openpyxl
import pptx
import pytest
import voila.app
import voila.handler
import voila.tornado.handler
from jupyter_core.paths import jupyter_path
from jupyter_server.base.websocket import WebSocketMixin
from jupyter_server.services.kernels import websocket
from jupyter_server.services.kernels.connection import channels
from tornado.websocket import WebSocketProtocol13
from traitlets.config import Config
from voila.exporter import VoilaExporter

from peda.report.slides.patches import drop_template_leftovers, set_language_of_run
from peda.ui.server import configure

ROOT = Path(__file__).parents[2]
VOILA_WIDGETS = "voila/labextensions/@voila-dashboards/widgets-manager8/static/*.js"
LAB_WIDGETS = "labextensions/@jupyter-widgets/jupyterlab-manager/static/*.js"
VOILA_PAGE = "voila/templates/lab/index.html.j2"
MESSAGE_QUEUE = ["send_sync_message", "_msg_buffer", "_msg_buffer_callbacks", "rememberLastUpdateFor"]


def installed(pattern):
    """The text of the files that match in Jupyter's data folders, by name."""
    paths = [path for folder in jupyter_path() for path in Path(folder).glob(pattern)]
    assert paths, pattern
    return {path.name: path.read_text("utf-8") for path in paths}


@pytest.mark.parametrize(
    "library", ["anywidget", "ipyaggrid", "jupyterlab-widgets", "openpyxl", "python-pptx", "voila"]
)
def test_patched_libraries_are_pinned_exactly(library):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert f"{library}=={metadata.version(library)}" in project["dependencies"]


@pytest.mark.parametrize(
    ("patch", "files", "names"),
    [
        ("patches.js: keepOrder", LAB_WIDGETS, MESSAGE_QUEUE),
        ("patches.js: the sliders", LAB_WIDGETS, ["noUiSlider", "widget-slider", "widget-label"]),
        ("patches.py: end_kernel_with_tab", VOILA_PAGE, ["kernelId=kernel_id"]),
        ("start.js: ending the kernel", VOILA_WIDGETS, ["voila/api/shutdown/", "_xsrf"]),
        ("start.js: loading early", "voila/templates/base/static/*voila.js", ['"load",(async function']),
        ("index.html.j2: no CDN", VOILA_PAGE, ["block notebook_css", "fontawesome-free"]),
        (
            "index.html.j2: loading early",
            VOILA_PAGE,
            ["block body_header", "block body_footer", "voila_finish"],
        ),
    ],
)
def test_scripts_and_templates_still_hold_what_a_patch_uses(patch, files, names):
    text = "".join(installed(files).values())
    assert [name for name in names if name not in text] == [], patch


@pytest.mark.parametrize(
    ("patch", "modules", "remedy"),
    [
        ("correct_mime_types", [voila.app], "mimetypes"),
        ("end_kernel_with_tab", [voila.handler, voila.tornado.handler], "xsrf_token"),
        ("stop_when_terminal_closes", [voila.app], "SIGHUP"),
        ("NoDelayConnection", [websocket, channels], "set_nodelay"),
        ("TemplateCache", [voila.exporter], "bytecode_cache"),
    ],
)
def test_the_library_has_not_taken_over_a_patch(patch, modules, remedy):
    assert not any(remedy in inspect.getsource(module) for module in modules), patch


def test_anywidget_still_gives_a_script_two_seconds():
    assert "AbortSignal.timeout(2000)" in "".join(installed("labextensions/anywidget/static/*.js").values())


def test_voila_still_has_its_own_way_to_stop():
    assert list(inspect.signature(voila.app.Voila._handle_signal_stop).parameters) == ["self", "sig", "frame"]


def test_tornado_still_warns_of_jupyters_ping_timeout():
    connection = WebSocketMixin()
    connection.settings = {}
    assert connection.ping_timeout > connection.ping_interval
    assert "ping_timeout ({timeout}) cannot be longer" in inspect.getsource(WebSocketProtocol13)


def test_the_site_leaves_out_exactly_the_enterprise_bundles_of_ipyaggrid():
    pages = pytest.importorskip("peda.site.pages", reason="needs the extra 'site'")
    bundles = installed("labextensions/ipyaggrid/static/*.js")
    # The community bundles mention the enterprise build, but do not take its licence key.
    enterprise = {
        name
        for name, text in bundles.items()
        if "ag grid enterprise" in text.lower() and "setLicenseKey" in text
    }
    assert enterprise and enterprise == {name for name in bundles if name.startswith(pages._LEFT_OUT)}


def test_openpyxl_still_names_the_file_of_a_sheet(tmp_path):
    """The reader of tables needs it, to find formulas that were saved without their value."""
    openpyxl.Workbook().save(tmp_path / "empty.xlsx")
    book = openpyxl.load_workbook(tmp_path / "empty.xlsx", read_only=True)
    assert book.active._worksheet_path == "xl/worksheets/sheet1.xml"
    book.close()


def test_python_pptx_still_lets_its_template_be_cleaned_and_a_direction_be_set():
    deck = pptx.Presentation()

    def leftovers():
        names = [part.partname for part in deck.part.package.iter_parts()]
        return [name for name in names if "thumbnail" in name or "printerSettings" in name]

    assert len(leftovers()) == 2
    drop_template_leftovers(deck)
    assert leftovers() == []
    title = deck.slides.add_slide(deck.slide_layouts[0]).shapes.title
    paragraph = title.text_frame.paragraphs[0]
    paragraph.level, run = 0, paragraph.add_run()
    run.font.name = "Arial"
    set_language_of_run(run, "ar-EG", right_to_left=True)
    assert 'rtl="1"' in title.element.xml and 'lang="ar-EG"' in title.element.xml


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
