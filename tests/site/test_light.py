"""The light pages as files: their figures, previews and size."""

import base64
import gzip
import html
import json
import re
import zlib
from itertools import product
from operator import attrgetter

import numpy as np
import pytest
from PIL import Image

from peda.charts import kinds, tile_map
from peda.prepare.bundled import BASE_YEAR
from peda.prepare.names import list_countries
from peda.projection.paths import own_path, target_year
from peda.projection.scales import lever_span
from peda.sentences.caveats import headline_notes
from peda.sentences.findings import headline
from peda.site import front, previews, stops
from peda.site.light import SLIDERS_FILE, Site
from peda.site.panels import Panel
from peda.support.language import languages, speaking
from tests.readers.official import world_bank
from tests.site import light_pages
from tests.site.light_pages import ADDRESS, OFFICIAL, projected


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """FAO has a figure for Mali, and none for Lesotho. South Sudan's pages are the largest."""
    return light_pages.write(tmp_path_factory.mktemp("site"), ["MLI", "LSO", "SSD"], OFFICIAL)


def read(path):
    return path.read_text("utf-8")


def stories_in(page):
    """Each story's headline and whose figure it starts from, by key."""
    found = re.findall(
        r'<section data-story="([\w-]+)"[^>]*>\n.*?<h2>(.*?)</h2><p class="start">(.*?)</p>', page
    )
    return {key: [html.unescape(text) for text in texts] for key, *texts in found}


def preview_of(page):
    return {key: html.unescape(value) for key, value in re.findall(r'"og:([\w:]+)" content="(.*?)"', page)}


@pytest.mark.parametrize("has_official", [True, False])
def test_every_story_reads_as_peda_run_prints_it(site, command, tmp_path, has_official):
    download = tmp_path / "download.csv"
    download.write_bytes(world_bank.as_csv(world_bank.made_up()))
    fertiliser = tmp_path / "fertiliser.csv"
    fertiliser.write_bytes(world_bank.as_csv(world_bank.made_up(), world_bank.FERTILISER))
    folder = site if has_official else light_pages.write(tmp_path, ["MLI"])
    stories = stories_in(read(folder / "fr/mli/index.html"))
    assert list(stories) == list(projected("MLI").country.scenarios)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PEDA_DATA", str(tmp_path))
        if has_official:
            assert command("update", download, fertiliser)[0] == 0
        for key, (finding, start) in stories.items():
            printed = " ".join(command("run", "MLI", "--scenario", key, "--lang", "fr")[1].split())
            assert " ".join(finding.split()) in printed and " ".join(start.split()) in printed
            assert ("2022–2024" in start) == has_official


@pytest.mark.parametrize("language", languages())
def test_a_countrys_preview_has_its_finding_and_a_plans_has_no_figure(site, language):
    own, plan = (preview_of(read(site / language / "mli" / name)) for name in ("index.html", "plan.html"))
    with speaking(language):
        assert headline(projected("MLI", official=OFFICIAL)) in own["description"]
    assert own["url"] == f"{ADDRESS}{language}/mli/index.html"
    assert "url" not in plan  # Facebook would open it in place of the link, and so lose the plan
    assert not re.search(r"\d", plan["title"] + plan["description"])
    assert plan["image"] == preview_of(read(site / language / "index.html"))["image"] != own["image"]
    for preview in (own, plan):
        picture = site / preview["image"].removeprefix(ADDRESS)
        with Image.open(picture) as image:
            assert image.size == previews.SIZE
        assert picture.stat().st_size < 300_000  # WhatsApp leaves out larger ones


def test_no_page_passes_100_kb_even_uncompressed(site):
    assert max(path.stat().st_size for path in site.rglob("*.html")) < 100_000


@pytest.mark.parametrize("language", languages())
def test_a_page_and_its_sliders_take_at_most_60_kb_gzipped(site, language):
    files = [site / language / "ssd" / name for name in ("index.html", SLIDERS_FILE)]
    assert sum(len(gzip.compress(path.read_bytes())) for path in files) <= 60_000


def unpacked(pattern, path):
    return zlib.decompress(base64.b64decode(re.search(pattern, read(path))[1])).decode()


def stops_in(folder):
    """Each lever's home position and stops, with their HTML joined. The first lever's are in the page."""
    script = unpacked(r'startSliders\("(.*?)"', folder / "index.html")
    data = json.loads(re.match(r"const sliderData = (.*);", script)[1])
    later = json.loads(unpacked(r'packedStops = "(.*)"', folder / SLIDERS_FILE))
    assert [*data["first"]["stops"], *later["stops"]] == list(stops.KEYS)
    for lever in data["levers"]:
        markup = later if lever["key"] in later["stops"] else data["first"]
        shown = markup["stops"][lever["key"]]
        for stop, part in product(shown, ("words", "charts", "notes")):
            stop[part] = "".join(markup["pieces"][position] for position in stop[part])
        yield lever | {"stops": shown}


def test_each_stop_has_the_charts_and_every_note_of_its_own_run(site):
    baseline = Panel.of(projected("MLI", official=OFFICIAL))
    for lever in stops_in(site / "en/mli"):
        for position, stop in enumerate(lever["stops"]):
            changes = {} if position == lever["home"] else {lever["key"]: stop["value"]}
            result = projected("MLI", official=OFFICIAL, **changes)
            assert stop["charts"] == Panel.of(result, baseline).figures
            gravest, *others = headline_notes(result)
            kind = '<p class="warning">' if gravest.is_warning else "<p>"
            assert html.unescape(stop["words"]).endswith(f"{kind}{gravest}</p>")
            assert all(note in html.unescape(stop["notes"]) for note in others)


def test_a_drawn_curve_and_pyramid_give_the_models_figures_back():
    panel = Panel.of(projected("SEN", tfr=2))
    (across, up), (width, _) = (
        map(int, box) for box in re.findall(r'viewBox="0 0 (\d+) (\d+)"', panel.figures)
    )

    def points(attribute):
        path = re.findall(rf'<path {attribute}[^>]* d="(.*?)"', panel.figures)[-1]
        return np.array(re.findall(r"-?[\d.]+", path), float).reshape(-1, 2).cumsum(axis=0).T

    (x, y), years, top = points(f'stroke="{kinds.SCENARIO}"'), panel.curve.x_axis, panel.curve.y_axis.high
    np.testing.assert_allclose(years.low + x / across * (years.high - years.low), panel.result.years)
    np.testing.assert_allclose(top * (1 - y / up), panel.result.series("food_insecure"), atol=top / 2000)
    (x, y), widest = points(f'fill="{kinds.FED}"'), panel.pyramid.x_axis.high
    women, men = sum(layer.people for layer in panel.pyramid.layers)
    np.testing.assert_allclose((2 * x[1:] / width - 1) * widest, [*-men, *women[::-1]], atol=widest / 1000)
    assert list(y) == [*range(len(men), 0, -1), *range(len(men) + 1)]


def test_a_stop_keeps_the_baselines_axes_unless_its_curve_would_leave_them():
    baseline = Panel.of(projected("NER"))
    fewer, more = (Panel.of(projected("NER", tfr=tfr), baseline) for tfr in (1.5, 7))
    assert (fewer.curve.y_axis, fewer.pyramid.x_axis) == (baseline.curve.y_axis, baseline.pyramid.x_axis)
    assert more.curve.y_axis.high >= more.result.series("food_insecure").max() > baseline.curve.y_axis.high


def test_every_country_has_about_eleven_stops_a_lever_and_all_are_positions_of_the_live_slider():
    for listing in filter(attrgetter("ready"), list_countries()):
        baseline = projected(listing.code)
        country, year = baseline.country, target_year(baseline.country, baseline.scenario)
        for key in stops.KEYS:
            own = own_path(country, baseline.scenario, key)[year - country.base_year]
            low, high, step = lever_span(baseline, key, year)
            steps = np.array(stops.other_values(own, low, high, step)) / step
            assert 8 <= len(steps) + 1 <= 14, (listing.code, key)
            np.testing.assert_allclose(steps, steps.round(), atol=0.01)
            assert low / step - 0.01 <= steps[0] and steps[-1] <= high / step + 0.01


def test_stops_are_round_or_counted_from_the_baseline():
    assert stops.other_values(3.34, 1.5, 6.5, 0.1) == [1.5, 2, 2.5, 3, 4, 4.5, 5, 5.5, 6, 6.5]
    assert stops.other_values(100, 62, 148, 1) == [62, 70, 80, 90, 110, 120, 130, 140, 148]


def test_every_link_between_light_pages_leads_to_a_file(site):
    for page in site.rglob("*.html"):
        for link in set(re.findall(r'href="([\w./-]+\.html)', read(page))):
            assert link.endswith("workshop.html") or (page.parent / link).is_file(), (page, link)


def test_a_plan_for_any_bundled_country_has_a_page(site):
    assert all((site / "ar" / one.code.lower() / "plan.html").is_file() for one in list_countries())


def test_the_front_page_shades_and_lists_faos_figures_and_stars_our_own(site):
    page, share = read(site / "index.html"), world_bank.made_up()[world_bank.HUNGER, "MLI", 2023]
    assert f'href="en/mli/index.html">Mali</a> <span>{share}%</span>' in page
    assert f'class="shade-{tile_map.shade(share / 100)}" style="grid-area:2/4" title="Mali' in page
    assert re.search(r">Lesotho</a> <span>\d+%\*</span>", page)


def test_a_country_that_cannot_be_projected_still_shows_faos_figure(tmp_path):
    starts = {one.code: front.Start(0.1, is_faos=True) for one in list_countries() if one.ready}
    (tmp_path / "en").mkdir()
    front.write_front_pages(Site(tmp_path, ADDRESS, 0, official=OFFICIAL), starts)
    page, share = read(tmp_path / "index.html"), world_bank.made_up()[world_bank.HUNGER, "SOM", 2023]
    assert f"Somalia (needs your figures)</a> <span>{share}%</span>" in page
    assert "World Bank, April 2026" in page


def test_each_country_has_one_tile():
    assert set(tile_map.TILES) == {one.code for one in list_countries() if one.base_year == BASE_YEAR}


def test_a_shade_agrees_with_its_label():
    shown = {share: tile_map.shade_labels()[tile_map.shade(share)] for share in (0.044, 0.046, 0.34, 0.35)}
    assert shown == {0.044: "under 5%", 0.046: "5–14%", 0.34: "25–34%", 0.35: "35% or more"}
