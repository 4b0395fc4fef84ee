"""The static site: built by the installed wheel, and served from a sub-path by a plain file server."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pypdf
import pytest
from playwright.sync_api import expect

import peda
from peda import sentences
from peda.language import directed, languages, say, speaking
from peda.scenarios.stored import link_query, parse_link
from peda.site import runtime
from peda.site.pages import loader_texts
from peda.studies import NAMES, run_study
from tests.browser import harness
from tests.browser.test_first_screen import SLIDERS, headline
from tests.browser.test_workshop import KEEP_AS
from tests.readers.test_population_file import SAMPLES
from tests.site import figures, hosting
from tests.site.pyodide_release import unpacked_release

ROOT = Path(__file__).parents[2]
CHART = ".peda-chart path.line[d]"

pytestmark = [pytest.mark.browser, pytest.mark.install]


@pytest.fixture(scope="module")
def closed(browser):
    if not shutil.which("npm") and not os.environ.get("CI"):
        pytest.skip("needs npm, to download Pyodide")
    launched = hosting.closed_browser(browser.browser_type)
    yield launched
    launched.close()


@pytest.fixture(scope="module")
def installed(closed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "-t", folder, ROOT], check=True
    )
    return folder


def build(installed, out, *options):
    # Python looks in the current folder first, so this is the wheel's peda.
    command = [sys.executable, "-m", "peda", "site", "--out", out, *options]
    subprocess.run(command, cwd=installed, check=True)


@pytest.fixture(scope="module")
def host(installed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("host")
    build(installed, folder / "ministry/peda", "--pyodide", unpacked_release())
    return folder


def addresses_outside(tab, site):
    return [address for address in tab.requests if not address.startswith((site, "blob:", "data:"))]


def test_a_shared_link_opens_and_goes_on_working_without_the_server(closed, host, tmp_path):
    with harness.visitor(closed) as tab:
        with hosting.static_server(host) as server:
            site = f"{server.url}ministry/peda/"
            tab.open(f"{site}?{link_query({'country': 'MLI', 'set': {'tfr': '3'}})}")
            expect(tab.headline).to_have_text(headline("MLI", tfr=3))
            for label in SLIDERS:
                before = tab.curve()
                tab.press(label, "ArrowLeft", 4)
                tab.wait(lambda before=before: tab.curve() != before)
            tab.wait(lambda: len(parse_link(tab.page.url.partition("?")[2]).get("set", ())) == len(SLIDERS))
            tab.click("Compare")
            tab.labelled(KEEP_AS).fill("Our plan")
            tab.click("Keep")
            expect(tab.labelled("Our plan")).to_be_checked()
            tab.wait(lambda: parse_link(tab.page.url.partition("?")[2]).get("name") == "Our plan")
            link = tab.page.url
            changed = headline("MLI", **parse_link(link.partition("?")[2])["set"])
            expect(tab.headline).to_have_text(changed)
            hosting.wait_until_stored(tab)
            assert " 404 " not in server.log()

        tab.page.reload()
        expect(tab.headline).to_have_text(changed, timeout=harness.TIMEOUT)
        expect(tab.page.locator(".peda-saved")).to_contain_text("Our plan")
        tab.click("Share")
        expect(tab.page.locator(".peda-link input").first).to_have_value(link)
        expect(tab.page.locator(".peda-code")).to_be_visible()
        tab.click("Share", "PDF")
        expect(tab.page.locator(".peda-print rect.bar").first).to_be_attached()
        tab.page.evaluate("() => { window.print = () => { window.printed = true; }; }")
        tab.click("Print")
        tab.page.wait_for_function("window.printed")
        tab.page.pdf(path=tmp_path / "page.pdf", format="A4")
        (printed,) = pypdf.PdfReader(tmp_path / "page.pdf").pages
        words = "".join(printed.extract_text().split())
        assert "".join(changed.split()) in words and "Ourplan" in words and "Undo" not in words

        tab.click("Close", "Explore", "PNG")
        expect(tab.notice).to_contain_text("one more download")
        tab.click("Data")
        tab.upload("Upload a population table", SAMPLES / "french-excel.csv")
        expect(tab.page.locator(".peda-used")).to_contain_text("116,691,600 people")
        tab.click("Use this table")
        expect(tab.page.locator(".ag-row").first).to_be_attached()
        assert tab.download("Download the workbook")[1].startswith(b"PK")
        country = peda.load_country("MLI", population=SAMPLES / "french-excel.csv")
        scenario = country.scenario().set(parse_link(link.partition("?")[2])["set"])
        results = (peda.project(country, each) for each in (scenario, country.baseline(scenario)))
        expect(tab.headline).to_have_text(sentences.headline(*results))
        assert addresses_outside(tab, site) == [] and tab.errors == []


def test_results_equal_the_native_ones_and_long_answers_leave_sliders_free(closed, host):
    with hosting.static_server(host) as server, harness.visitor(closed) as tab:
        tab.open(f"{server.url}ministry/peda/")
        for name in ("Assumptions", "About", "Why", "How sure?"):
            tab.click(name)
        tab.choose("Runs", "3,000")
        working = tab.page.locator(".peda-why-sure progress")
        expect(working).to_have_attribute("value", re.compile(r"0\.(?!00)"))
        tab.page.evaluate("window.answered = false")
        tab.page.locator(".peda-why-sure .peda-answer").evaluate(
            """panel => new MutationObserver(() => { answered ||= !!panel.querySelector(".peda-finding"); })
                .observe(panel, { childList: true, subtree: true })"""
        )
        tab.press("Fertiliser", times=4)
        expect(tab.headline).to_have_text(headline(fertiliser=1.2))
        assert not tab.page.evaluate("answered"), "the slider waited for the ensemble"
        tab.click("What would it take?")
        expect(tab.page.locator(".peda-why-target .peda-finding")).to_be_visible()
        tab.click("Explore")
        assert tab.download("PNG")[1].startswith(b"\x89PNG")
        assert not hosting.run_python(tab, "import sys; 'pandas' in sys.modules")

        code = f"{Path(figures.__file__).read_text('utf-8')}\nimport json\njson.dumps(figures())"
        theirs, ours = json.loads(hosting.run_python(tab, code)), figures.figures()
        assert theirs.keys() == ours.keys()
        for key, values in ours.items():
            size = np.nanmax(np.abs(values))
            np.testing.assert_allclose(theirs[key], values, rtol=1e-9, atol=1e-12 * size, err_msg=key)
        table = "import peda; len(peda.project(peda.load_country('ETH-1995')).indicators.columns)"
        assert hosting.run_python(tab, table) > 10  # pandas comes when a notebook asks for it


def test_the_other_pages_work_in_each_language_even_over_plain_http(closed, host):
    with hosting.static_server(host) as server, harness.visitor(closed) as tab:
        site = f"{server.url}ministry/peda/".replace("127.0.0.1", hosting.ROOM_HOST)
        codes = [*reversed(languages())] * len(NAMES)
        for name, code in zip(NAMES, codes, strict=False):
            tab.open(f"{site}{name}.html?lang={code}")
            with speaking(code):
                expect(tab.page.locator(".peda-headline")).to_contain_text(directed(run_study(name).answer))
                home = tab.page.get_by_role("link", name=say("Back to PEDA"))
            expect(home).to_have_attribute("href", f"{site}?lang={code}")
        assert not tab.page.evaluate("isSecureContext")
        tab.open(f"{site}new_country.html", ".peda-way")
        assert tab.download("Download the workbook")[1].startswith(b"PK")
        assert addresses_outside(tab, site) == [] and tab.errors == []


def test_pyodide_from_afar_with_a_failure_and_then_a_new_release(closed, installed, tmp_path):
    build(installed, tmp_path / "peda")
    asked, held = [], []

    def answer(route):
        asked.append(name := route.request.url.removeprefix(runtime.ADDRESS))
        if name.startswith("numpy") and asked.count(name) == 1:
            held.append(route)
        else:
            route.fulfill(path=unpacked_release() / name, headers={"Access-Control-Allow-Origin": "*"})

    with speaking("fr"):
        texts = loader_texts()
    with harness.visitor(closed) as tab:
        tab.page.context.route(f"{runtime.ADDRESS}*", answer)
        loader = tab.page.locator("#peda-loader")
        with hosting.static_server(tmp_path) as server:
            tab.page.goto(f"{server.url}peda/?{link_query({'language': 'fr'})}")
            all_but_numpy = texts["downloading"].format(done=r"1\d,\d", total=r"1\d,\d")
            expect(loader).to_contain_text(re.compile(all_but_numpy))
            tab.wait(lambda: held)[0].abort()
            expect(loader.get_by_role("alert")).to_have_text(texts["failed"])
            tab.click(texts["retry"])
            tab.page.wait_for_selector(CHART, state="attached")
            hosting.wait_until_stored(tab)
            assert asked.count("pyodide.asm.wasm") == 1

            newer = shutil.copytree(installed, tmp_path / "newer")
            with (newer / "peda/__init__.py").open("a") as source:
                source.write("__version__ = '99'\n")
            build(newer, tmp_path / "peda")
            seen = len(server.log())
            tab.page.reload()
            hosting.wait_until_stored(tab)
            assert re.findall(r"GET /peda/files/(\w+)/", server.log()[seen:]) == ["peda"]

        tab.page.context.unroute_all()
        tab.open(tab.page.url)
        assert hosting.run_python(tab, "import peda; peda.__version__") == "99"
        stored = (
            "async () => (await (await caches.open((await caches.keys())[0])).keys()).map(one => one.url)"
        )
        assert sum(address.endswith("/peda.whl") for address in tab.page.evaluate(stored)) == 1
