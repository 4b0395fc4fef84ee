"""The light pages in a browser: stories, shared plans, and links that were made by hand or damaged."""

import hashlib
import random
from contextlib import ExitStack
from functools import cache
from urllib.parse import parse_qsl

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from peda import cli
from peda.charts import kinds
from peda.projection import rounding
from peda.readers.official.saved import FILE_NAME, saved_text
from peda.scenarios.stored import link_query, parse_link
from peda.sentences.findings import headline
from peda.sentences.start import starting_point
from peda.site import stops
from peda.site.pages import STATIC
from peda.site.panels import Panel
from peda.support.language import directed, format_count, languages, speaking
from tests.browser import harness
from tests.browser.harness import said
from tests.decisions.test_sharing import SAMPLES
from tests.site import hosting, light_pages
from tests.site.light_pages import OFFICIAL, projected, shared_path

pytestmark = pytest.mark.browser

COUNTRIES = ("MLI", "EGY", "LSO")  # FAO has no figure for Lesotho
SHOWN = "section:visible"
SENDERS = "These figures are the sender’s, until the model has worked them out again."
PLANTED = '<img src="http://127.0.0.1:9/PLANTED">PLANTED'


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    folder = light_pages.write(tmp_path_factory.mktemp("light"), COUNTRIES, OFFICIAL)
    with hosting.StaticHost(folder) as running:
        yield running


@pytest.fixture
def phone(browser, host):
    """`phone(path)` opens a path of the site, in the same tab unless options are given."""
    with ExitStack() as stack:
        usual = stack.enter_context(harness.visitor(browser, 360, 640))

        def open_path(path, wait_until="load", **options):
            tab = stack.enter_context(harness.visitor(browser, 360, 640, **options)) if options else usual
            tab.page.goto(host.url + path, wait_until=wait_until)
            expect(tab.page.locator("main")).to_be_visible()
            assert tab.errors == []
            return tab

        yield open_path


def mali(base=None, **changes):
    return projected("MLI", base, OFFICIAL, **changes)


def plan_state():
    return parse_link(shared_path(mali(tfr=3)).partition("?")[2])


def test_stories_switch_without_javascript_and_the_button_follows(phone, host):
    tab = phone("en/mli/index.html", java_script_enabled=False)
    expect(tab.page.locator(f"{SHOWN} h2")).to_have_text(headline(mali()))
    tab.page.get_by_role("link", name="Green revolution").click()
    expect(tab.page.locator(f"{SHOWN} h2")).to_have_text(headline(mali("green-revolution")))
    expect(tab.page.locator(f"{SHOWN} figure")).to_have_count(2)
    button = tab.page.get_by_role("link", name="Move the sliders 17 MB")
    expect(button).to_have_attribute(
        "href", "../../workshop.html?country=MLI&scenario=green-revolution&lang=en"
    )
    tab.page.get_by_role("link", name="Current trends").click()
    expect(tab.page.locator(SHOWN)).not_to_contain_text("Loading", use_inner_text=True)
    assert tab.requests == [f"{host.url}en/mli/index.html"]


@pytest.mark.parametrize("language", languages())
def test_the_curve_and_a_control_fit_a_phones_first_screen(phone, language):
    for path in (f"{language}/mli/index.html", shared_path(mali(tfr=3), language)):
        page = phone(path).page
        parts = ("svg", ".go" if "state=" in path else "input")
        curve, control = (page.locator(f"{SHOWN} {part}").first.bounding_box() for part in parts)
        assert curve["y"] + curve["height"] <= control["y"] <= 640 - control["height"] + 1
        assert page.evaluate("document.documentElement.scrollWidth") == 360


@pytest.mark.parametrize("language", languages())
def test_a_shared_plan_has_the_models_figures_marked_as_the_senders(phone, language):
    plans = [mali(e0=45, end_year=2100), mali(e0=80), mali(fertiliser=3, hunger_now=0.03)]
    assert [plan.extra_deaths > 0 for plan in plans[:2]] == [True, False]
    for plan in plans:
        shown = phone(shared_path(plan, language)).page.locator(SHOWN)
        expect(shown).to_contain_text(said(language, SENDERS))
        with speaking(language):
            for figure, result in zip(shown.locator("dd").all(), (plan, plan.baseline), strict=True):
                count = rounding.quoted(result, "food_insecure")
                share = directed(rounding.rounded_share(result.series("food_insecure_share")[-1]))
                expect(figure).to_have_text(f"{count} ({share})" if any(map(str.isdigit, count)) else count)
            if deaths := plan.extra_deaths:
                expect(shown).to_contain_text(format_count(abs(deaths)))
            # FAO is named only if the plan starts from the site's own figure.
            is_faos = directed(starting_point(mali())) in shown.text_content()
        assert is_faos == plan.starting_hunger.is_faos
        expect(shown.locator("path[stroke-width]")).to_have_count(2)


def test_a_shared_story_is_the_sites_own_and_a_plan_goes_with_a_change_of_language(phone):
    page = phone(shared_path(mali("drought"))).page
    expect(page.locator(f"{SHOWN} h2")).to_have_text(headline(mali("drought")))
    page = phone(
        f"en/mli/plan.html?{(SAMPLES / 'link-format-1-curves.txt').read_text('utf-8').strip()})."
    ).page
    page.get_by_role("link", name="Français").click()
    expect(page.locator(SHOWN)).to_contain_text(said("fr", SENDERS))
    state = parse_link(page.locator(f"{SHOWN} .go a").get_attribute("href").partition("?")[2])
    assert (state["base"], state["set"], state["language"]) == ("drought", {"tfr": "3"}, "fr")


def test_a_story_from_the_live_pages_address_bar_is_the_sites_own(phone):
    result = mali("drought")
    page = phone(f"en/mli/plan.html?{link_query(result.country.saved(result.scenario).fields())}").page
    expect(page.locator(f"{SHOWN} h2")).to_have_text(headline(result))


def test_a_plan_for_a_country_without_a_light_page_names_its_story_and_faos_figure(phone):
    plan = projected("SEN", "drought", OFFICIAL, tfr=3)
    shown = phone(shared_path(plan)).page.locator(SHOWN)
    expect(shown).to_contain_text("It starts from “Drought”.")
    expect(shown.locator(".start")).to_have_text(starting_point(plan))
    assert "FAO" in starting_point(plan)
    shown = phone(shared_path(projected("SEN", None, OFFICIAL, hunger_now=0.3))).page.locator(SHOWN)
    expect(shown.locator(".start")).to_contain_text("the sender’s figure: 30%")


def test_a_link_made_by_hand_puts_nothing_of_its_own_on_the_page(phone, host):
    state = plan_state()
    curves = state["curves"]
    forged = [state | {key: PLANTED} for key in (*state, "name", "view", "uploaded", "version")]
    forged += [state | {"set": {PLANTED: PLANTED, f"tfr.{PLANTED}": "3", "constructor": "1"}}]
    forged += [state | {"set": state["set"] | dict.fromkeys(state["set"], PLANTED)}]
    forged += [state | {"curves": curves | {key: PLANTED}} for key in curves]
    forged += [state | {"curves": curves | {"plan": [PLANTED, *curves["plan"][1:]]}}]
    forged += [state | {"curves": curves | {"last": [[PLANTED, PLANTED]] * 2}}]
    queries = [
        *map(link_query, forged),
        f"{link_query(state)}&lang=PLANTED&to=//PLANTED#PLANTED",
        "state=PLANTED",
        "tfr=PLANTED",
        "tfr=3&e0=60&to=PLANTED",
    ]
    for query in queries:
        tab = phone(f"en/mli/plan.html?{query}")
        expect(tab.page.locator(SHOWN)).to_have_count(1)
        if "tfr=" in query:
            with_sliders(tab)
        assert "PLANTED" not in tab.page.content()
        assert all(link.startswith(host.url) for link in tab.page.evaluate("[...document.links].map(String)"))
    assert all(address.startswith(host.url) for address in tab.requests)


def test_a_damaged_link_says_so_and_shows_the_baseline(phone):
    state = plan_state()
    whole, curves = link_query(state), state["curves"]
    damaged = [
        whole[:-3],
        whole[:60],
        whole[:50] + whole[50:60].swapcase() + whole[60:],
        "state=",
        link_query(state | {"country": "SEN"}),
        link_query(state | {"name": "x" * 300_000}),
        link_query(state | {"curves": curves | {"plan": curves["plan"][1:]}}),
        link_query(state | {"curves": curves | {"last": [[12_345_678, 5], curves["last"][1]]}}),
    ]
    for query in damaged:
        page = phone(f"en/mli/plan.html?{query}").page
        expect(page.get_by_role("alert")).to_contain_text("cut off or damaged")
        expect(page.locator(f"{SHOWN} h2")).to_have_text(headline(mali()))
        assert "state=" not in page.locator(f"{SHOWN} .go a").get_attribute("href")


def test_the_front_page_speaks_the_visitors_language_and_every_page_passes_axe(phone, host):
    page = phone("", locale="pt-MZ").page
    expect(page).to_have_url(f"{host.url}pt/index.html")
    page.locator(".tiles a", has_text="MLI").click()
    expect(page.locator("h1")).to_have_text("Mali")
    for path in ("en/index.html", "ar/mli/plan.html?e0=50", shared_path(mali(e0=45))):
        page = phone(path).page
        page.wait_for_load_state("networkidle")
        results = Axe().run(page)
        assert results.violations_count == 0, results.generate_report()


def with_sliders(tab):
    expect(tab.page.get_by_role("slider", disabled=False)).to_have_count(5)
    return tab


def live_query(page):
    return dict(parse_qsl(page.locator(".movable .go a").get_attribute("href").partition("?")[2]))


# Each stop's headline, warning and query for the live page, and whether the slider and a chart are in view.
EVERY_STOP = """(input) => Array.from({ length: Number(input.max) + 1 }, (_, position) => {
    input.value = position;
    for (const name of ["input", "change"]) input.dispatchEvent(new Event(name));
    const [words, link, plot] = [".words", ".go a", "svg"].map((part) => movable.querySelector(part));
    const [chart, track] = [plot, input].map((part) => part.getBoundingClientRect());
    const isUncovered = document.elementFromPoint(180, (track.top + track.bottom) / 2) === input;
    const isInView = isUncovered && chart.top >= 0 && chart.bottom <= track.top;
    const warning = words.querySelector(".warning")?.textContent;
    return [words.firstChild.textContent, warning, link.search, isInView];
})"""


@pytest.mark.parametrize("language", languages())
def test_every_stop_reads_as_peda_run_prints_it_and_stays_in_view(
    phone, command, monkeypatch, tmp_path, language
):
    (tmp_path / FILE_NAME).write_text(saved_text(OFFICIAL), "utf-8")
    monkeypatch.setenv("PEDA_DATA", str(tmp_path))
    monkeypatch.setattr(cli, "build_parser", cache(cli.build_parser))
    for code in COUNTRIES:
        page = with_sliders(phone(f"{language}/{code.lower()}/index.html")).page
        for key in stops.KEYS:
            shown = page.locator(f"#slider-{key}").evaluate(EVERY_STOP)
            values = [dict(parse_qsl(query)).get(key) for _, _, query, _ in shown]
            assert len(set(values)) == len(values) > 7 and None in values
            for value, (finding, warning, _, is_in_view) in zip(values, shown, strict=True):
                change = ("--set", f"{key}={value}") if value else ()
                _, printed, _ = command("run", code, *change, "--lang", language)
                # After the heading come the finding, the starting figure, and any warnings.
                _, own, _, gravest, *_ = printed.split("\n")
                with speaking(language):
                    assert (finding, warning or "") == (directed(own), directed(gravest)), (code, change)
                assert is_in_view, (code, change)


def test_a_second_slider_puts_the_first_back_and_the_button_combines_them(phone):
    tab = with_sliders(phone("en/mli/index.html"))
    page, fertility = tab.page, tab.slider("Children per woman")
    home = fertility.input_value()
    tab.press("Children per woman", "ArrowLeft", 2)
    tfr = live_query(page)["tfr"]
    expect(fertility).to_have_attribute("aria-valuetext", f"{float(tfr):.1f}")
    expect(page.get_by_role("status").first).to_contain_text(headline(mali(tfr=tfr)))
    tab.press("Rainfall", "Home")
    expect(fertility).to_have_value(home)
    news = page.get_by_role("status").filter(has_text="“Children per woman” is back at the baseline")
    expect(news).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("link", name="Combine them 17 MB to download")).to_be_in_viewport(ratio=1)
    water = live_query(page)["water"]
    assert live_query(page) == {"country": "MLI", "water": water, "tfr": tfr, "lang": "en"}
    expect(page.locator(f"{SHOWN} h2")).to_have_text(headline(mali(water=water)))
    assert tab.errors == [] and not any("workshop" in address for address in tab.requests)


def test_the_address_holds_the_move_through_a_reload_a_language_and_a_story(phone, host):
    tab = with_sliders(phone("en/mli/index.html#current-trends"))
    page, shown = tab.page, tab.page.locator(f"{SHOWN} h2")
    tab.press("Life expectancy", "Home")
    e0 = live_query(page)["e0"]
    expect(page).to_have_url(f"{host.url}en/mli/plan.html?e0={e0}")
    page.get_by_role("link", name="Drought").click()
    expect(shown).to_have_text(headline(mali("drought")))
    expect(page).to_have_url(f"{host.url}en/mli/index.html#drought")
    page.go_back()
    expect(shown).to_have_text(headline(mali(e0=e0)))
    page.reload()
    expect(shown).to_have_text(headline(mali(e0=e0)))
    expect(page.locator(f"{SHOWN} .start:visible")).to_have_text(starting_point(mali()))
    page.get_by_role("link", name="Français").click()
    with speaking("fr"):
        expect(shown).to_have_text(headline(mali(e0=e0)))


def test_a_linked_value_that_is_no_stop_is_never_passed_off_as_one(phone):
    page = with_sliders(phone("en/mli/plan.html?tfr=2.04")).page
    expect(page.get_by_text("no stop at the link’s value")).to_be_in_viewport()
    assert live_query(page)["tfr"] == "2.04"
    nearest = page.get_by_role("slider", name="Children per woman").get_attribute("aria-valuetext")
    expect(page.locator(f"{SHOWN} h2")).to_have_text(headline(mali(tfr=nearest)))
    page = with_sliders(phone("en/mli/plan.html?tfr=2&e0=60")).page
    expect(page.get_by_text("moves several levers")).to_be_in_viewport()
    assert live_query(page).keys() >= {"tfr", "e0"}
    expect(phone("en/mli/plan.html?tfr=").page.get_by_role("alert")).to_contain_text("cut off or damaged")


def test_a_move_for_a_country_without_a_light_page_leads_to_the_model(phone):
    shown = phone("en/sen/plan.html?tfr=3").page.locator(SHOWN)
    expect(shown).to_contain_text("cannot show the plan’s figures")
    assert shown.locator(".go a").get_attribute("href").endswith("workshop.html?country=SEN&tfr=3&lang=en")


@pytest.mark.parametrize("language", ["fr", "ar"])
def test_a_finger_drags_the_last_slider_under_a_chart(phone, language):
    page = with_sliders(phone(f"{language}/mli/index.html", has_touch=True, is_mobile=True)).page
    slider, touch = page.locator("#slider-urban_bias"), page.context.new_cdp_session(page)
    slider.evaluate("input => scrollBy(0, input.getBoundingClientRect().bottom - innerHeight + 60)")
    box = slider.bounding_box()
    for kind, x in [("touchStart", 180), *(("touchMove", x) for x in range(200, 360, 20))]:
        point = {"x": x, "y": box["y"] + box["height"] / 2}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    expect(slider).to_have_value("0" if language == "ar" else slider.get_attribute("max"))
    expect(page.locator(f"{SHOWN} svg").first).to_be_in_viewport(ratio=1)
    assert slider.bounding_box()["y"] == pytest.approx(box["y"], abs=2)


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_the_curve_and_the_pyramid_glide_to_the_models_shapes_unless_asked_not_to(phone, motion):
    page = with_sliders(phone("en/mli/index.html", reduced_motion=motion)).page
    shapes = f"""() => ["[stroke='{kinds.SCENARIO}']", "[fill='{kinds.FED}']:not([opacity])"]
        .map((kind) => document.querySelector(`.movable path${{kind}}`).getAttribute("d"))"""
    at_once = page.locator("#slider-tfr").evaluate(
        f"input => (input.value = 0, input.dispatchEvent(new Event('input')), ({shapes})())"
    )
    figures = Panel.of(mali(tfr=live_query(page)["tfr"]), Panel.of(mali())).figures
    assert [f'd="{path}"' in figures for path in at_once] == [motion == "reduce"] * 2
    harness.wait_until(lambda: all(f'd="{path}"' in figures for path in page.evaluate(shapes)), 5)


def test_sliders_that_do_not_arrive_say_so_and_can_be_asked_for_again(phone, host, monkeypatch):
    monkeypatch.setattr(host, "refused", "sliders")
    tab = phone("en/mli/index.html", locale="en")
    expect(tab.page.get_by_role("alert")).to_contain_text("Some sliders have not arrived.")
    expect(tab.page.get_by_role("slider", disabled=True)).to_have_count(4)
    tab.press("Children per woman", "Home")
    moved = headline(mali(tfr=live_query(tab.page)["tfr"]))
    expect(tab.page.locator(f"{SHOWN} h2")).to_have_text(moved)
    host.refused = None
    tab.click("Try again")
    expect(with_sliders(tab).page.locator(f"{SHOWN} h2")).to_have_text(moved)
    expect(tab.page.get_by_role("alert")).to_have_count(0)


def test_a_linked_move_shows_no_figure_until_its_stops_have_come(phone, host, monkeypatch):
    monkeypatch.setattr(host, "refused", "sliders")
    tab = phone("en/mli/plan.html?e0=60", locale="en")
    expect(tab.page.get_by_role("alert")).to_be_in_viewport()
    expect(tab.page.locator(":is(h2, figure):visible")).to_have_count(0)
    assert live_query(tab.page)["e0"] == "60"
    host.refused = None
    tab.click("Try again")
    expect(tab.page.locator("h2:visible")).to_have_text(headline(mali(e0=60)))


def test_a_slider_answers_while_the_other_stories_are_on_their_way(phone, host):
    with host.pausing_before('<section data-story="constant-rates"'):
        tab = with_sliders(phone("en/mli/index.html", wait_until="commit"))
        tab.press("Urban bias", "End")
        moved = headline(mali(urban_bias=live_query(tab.page)["urban_bias"]))
        expect(tab.page.locator(f"{SHOWN} h2")).to_have_text(moved)
        place, address = tab.slider("Urban bias").bounding_box(), tab.page.url
        assert tab.page.evaluate("document.readyState") == "loading"
    expect(tab.page.locator(".elsewhere")).to_have_count(len(mali().country.scenarios))
    expect(tab.page.locator(f"{SHOWN} h2")).to_have_text(moved)
    assert (tab.slider("Urban bias").bounding_box(), tab.page.url) == (place, address)
    assert tab.errors == []


def test_a_linked_story_shows_as_it_arrives_and_the_baseline_never_stands_in(phone, host):
    with host.pausing_before('<section data-story="drought"'):
        page = phone("en/mli/index.html#drought", wait_until="commit").page
        expect(page.locator("section[data-story=fair-distribution]")).to_be_attached()
        expect(page.locator("h2:visible")).to_have_count(0)
        page.get_by_role("link", name="Green revolution").click()
        expect(page.locator("h2:visible")).to_have_text(headline(mali("green-revolution")))
    with host.pausing_before("<footer"):
        page = phone("fr/mli/index.html#drought", wait_until="commit").page
        with speaking("fr"):
            expect(page.locator("h2:visible")).to_have_text(headline(mali("drought")))


def test_a_browser_that_cannot_unpack_shows_the_stories_and_passes_links_on(phone):
    page = phone("en/index.html").page
    page.add_init_script("delete window.DecompressionStream")
    expect(phone("en/mli/index.html").page.locator(f"{SHOWN} h2")).to_have_text(headline(mali()))
    expect(page.locator(".sliders")).to_be_hidden()
    for path in ("en/mli/plan.html?tfr=3", shared_path(mali(tfr=3))):
        shown = phone(path).page.locator(SHOWN)
        expect(shown).to_contain_text("cannot show the plan’s figures")
        assert path.partition("?")[2] in shown.locator(".go a").get_attribute("href")


def test_a_range_of_a_file_that_the_host_gzips_gives_way_to_the_whole_file(browser, tmp_path):
    content = random.Random(0).randbytes(400_000)
    (tmp_path / "parcel.bin").write_bytes(content)
    (tmp_path / "index.html").write_text(f"<script>{(STATIC / 'download.js').read_text('utf-8')}</script>")
    # Unlike Firefox, Chromium refuses gzip where it asks for a range. So it asks under another name.
    fetched = """async () => {
        const ask = fetch;
        window.fetch = (url, { headers, ...more }) =>
            ask(url, { ...more, headers: { "X-Range": headers.Range ?? "" } });
        const onDrop = (_, failures) => { if (failures > 2) throw new Error("stuck on one range"); };
        const file = await download(await caches.open("test"), "parcel.bin", { onBytes() {}, onDrop });
        return [...new Uint8Array(await crypto.subtle.digest("SHA-256", await file.arrayBuffer()))];
    }"""
    with hosting.StaticHost(tmp_path) as host, harness.visitor(browser) as tab:
        tab.page.goto(host.url)
        host.gzips, host.cut_at, host.stays_down, host.cut_delay = True, "parcel", False, 0.5
        assert bytes(tab.page.evaluate(fetched)) == hashlib.sha256(content).digest()
        assert [status for path, status, _ in host.asked if "parcel" in path] == [200, 206, 200]


def test_safari_that_says_mac_is_taken_for_an_ipad(phone):
    page, script = phone("en/index.html").page, (STATIC / "worker.js").read_text("utf-8")
    platform = """([script, userAgent]) => {
        const navigator = { platform: "MacIntel", userAgent };
        new Function("navigator", "self", script)(navigator, {});
        return navigator.platform;
    }"""
    assert page.evaluate(platform, [script, "(Macintosh) Version/18.3 Safari/605.1.15"]) == "iPad"
    assert page.evaluate(platform, [script, "(Macintosh) Chrome/140.0 Safari/537.36"]) == "MacIntel"
