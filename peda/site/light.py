"""The light pages: plain HTML with a country's standard scenarios, worked out when the site is built.

They show at once, without the model. A page comes in the order in which a slow line needs it: the baseline,
the sliders with the first one's stops, and the other stories. The other sliders' stops come beside it.
"""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from peda.decisions.sharing import linked_curves
from peda.prepare.names import Listing
from peda.projection.country import Country
from peda.projection.project import project_many
from peda.projection.result import Result
from peda.readers.official.figures import OfficialFigures
from peda.scenarios.levers import LEVERS
from peda.scenarios.links import light_page, site_page
from peda.scenarios.stored import LARGEST_SCENARIO, LINK_FORMAT, LONGEST_LINK
from peda.sentences.caveats import LIMITS
from peda.site import plan_texts, previews, stops
from peda.site.panels import Panel
from peda.site.scripts import as_json, compact, packed, packed_script, script_data
from peda.site.stop_markup import stop_markup
from peda.support.language import current, directed, format_number, labelled, languages, say, speaking

WORKSHOP = site_page("workshop.ipynb")
SLIDERS_FILE = "sliders.js"
FILE_NAMES = ("index.html", "plan.html", "preview.png", SLIDERS_FILE)  # in languages' and countries' folders


@dataclass(frozen=True)
class Site:
    """What every light page needs to know of its site."""

    folder: Path
    address: str  # ends in a slash; empty if it is not known
    model_bytes: int  # what the live page downloads before its first chart
    language: str = ""  # of the front page; if empty, the visitor's own
    official: OfficialFigures | None = None  # what its projections start from


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.globals.update(compact=compact, languages=languages(), workshop=WORKSHOP)
    environment.filters.update(directed=directed, script_data=script_data)
    return environment


def write_page(
    site: Site, path: str, template: str, preview: previews.Preview, is_for_plans: bool = False, **values: Any
) -> None:
    """Write a page in the current language, at `path` within the site."""
    root = "../" * path.count("/")
    credits = [
        say(
            "Population figures are the UN’s (CC BY 3.0 IGO). Food figures are FAO’s (CC BY-NC-SA 3.0 IGO, "
            "not for commercial use). Neither has endorsed this site."
        )
    ]
    if site.official:
        credits.append(say("Figures of undernourishment come through the World Bank (CC BY 4.0)."))
    if current().code != "en":
        credits.append(say("This translation was made by machine."))
    html = (
        _templates()
        .get_template(template)
        .render(
            language=current(),
            root=root,
            address=site.address and site.address + path,
            preview=preview,
            is_for_plans=is_for_plans,
            picture=(site.address or root) + preview.picture,
            picture_size=previews.SIZE,
            sliders=say("Move the sliders"),
            size=say("{size} MB to download", size=format_number(site.model_bytes / 1e6)),
            language_label=say("Language"),
            limits_title=say("Before you quote a figure"),
            limits=[say(limit) for limit in LIMITS],
            credits=credits,
            **values,
        )
    )
    (site.folder / path).parent.mkdir(parents=True, exist_ok=True)
    (site.folder / path).write_text(html, "utf-8")


def write_country(site: Site, listing: Listing, country: Country | None) -> Result | None:
    """Write a country's pages in every language, and give its baseline.

    Without a `country` to project there is only the page of shared plans, so that any link from Share opens.
    """
    results = project_many(country, country.scenarios) if country else []
    sliders = stops.sliders(results[0]) if results else []
    for code in languages():
        with speaking(code):
            _write_pages(site, listing, results, sliders)
    return results[0] if results else None


def _write_pages(
    site: Site, listing: Listing, results: Sequence[Result], sliders: Sequence[stops.Slider]
) -> None:
    """A country's own page and that of shared plans differ in their previews: a plan's may hold no figure."""
    name, language = say(listing.name), current().code
    stories = {result.scenario.base: Panel.of(result) for result in results}
    first = next(iter(stories.values()), None)
    path = light_page(language, listing.code)
    plan_data = {
        "baseYear": listing.base_year,
        "stories": {key: linked_curves(panel.result)["last"] for key, panel in stories.items()},
        **plan_texts.country_data(listing, site.official, results[0] if results else None),
        **plan_texts.plan_data(),
    }
    scripts = {"plan": packed_script("plan.js", "planData", plan_data)}
    linkable: dict[str, object] = {"stories": list(stories), "levers": stops.KEYS}
    if first:
        scripts["sliders"] = packed_script("sliders.js", "sliderData", _slider_data(sliders, first))
        linkable["stopsFile"] = _write_stops((site.folder / path).with_name(SLIDERS_FILE), sliders[1:], first)
    values: dict[str, Any] = {
        "name": name,
        "code": listing.code,
        "stories": stories,
        "story_names": plan_data["storyNames"],
        "texts": _texts(),
        "linkable": linkable,
        "scripts": scripts,
        "data": {
            "country": listing.code,
            "link": {"format": LINK_FORMAT, "longest": LONGEST_LINK, "largest": LARGEST_SCENARIO},
            "leverKeys": list(LEVERS),
            "noFigures": say("This page cannot show the plan’s figures. Move the sliders to work them out."),
        },
    }
    plan = previews.Preview(
        labelled(name, say("a shared plan")),
        say("See what this plan means for the number of people without enough food."),
        previews.general_picture(language),
    )
    write_page(
        site, light_page(language, listing.code, "plan"), "country.html", plan, is_for_plans=True, **values
    )
    if not first:
        return
    own = previews.Preview(
        labelled(name, say("who will have enough to eat?")),
        f"{first.headline} {first.starting_point}",
        path.replace("index.html", "preview.png"),
    )
    (site.folder / own.picture).write_bytes(previews.curve_picture(name, first.curve, first.starting_point))
    write_page(site, path, "country.html", own, **values)


def _parts() -> Any:
    """The macros that make a story's parts, and so a stop's."""
    return _templates().get_template("parts.html").module


def _slider_data(sliders: Sequence[stops.Slider], baseline: Panel) -> dict[str, object]:
    """All that `static/sliders.js` needs to show the sliders, and to answer the first."""
    return {
        "style": compact("controls.css"),
        "controls": _parts().controls(sliders, say("What if, by {year}…", year=sliders[0].year)),
        "texts": {
            "one": say("Here, one lever moves at a time."),
            "putBack": say("One lever at a time: “{lever}” is back at the baseline."),
            "combine": say("Combine them"),
            "nearest": say("This page has no stop at the link’s value, and shows the nearest."),
            "several": say("The link moves several levers, and this page shows only one."),
            "elsewhere": say("Try one lever at a time, with no download"),
            "move": labelled("{lever}", "{reading}"),
            "failed": say("Some sliders have not arrived."),
            "retry": say("Try again"),
        },
        "levers": [{"key": slider.key, "label": slider.label, "home": slider.home} for slider in sliders],
        "first": stop_markup(sliders[:1], baseline, _parts()),
    }


def _write_stops(path: Path, sliders: Sequence[stops.Slider], baseline: Panel) -> str:
    """Write the stops of `sliders`, and give the address by which their page asks for them."""
    script = f'var packedStops = "{packed(as_json(stop_markup(sliders, baseline, _parts())))}";\n'.encode()
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(script)
    return f"{path.name}?{zlib.crc32(script):x}"  # so that no cache pairs a new page with old stops


def _texts() -> dict[str, str]:
    return {
        "scenario": say("Scenario"),
        "countries": say("All countries"),
        "shared": say("Shared plan"),
        "senders": say("These figures are the sender’s, until the model has worked them out again."),
        "damaged": say("This link is cut off or damaged. Ask for it again, whole."),
        "no_script": say("A shared plan needs JavaScript. This page shows only the standard scenarios."),
        "no_stories": say("This site has no ready figures for this country."),
        "loading": say("Loading the sliders…"),
        "caveat": say("A projection shows what follows from its assumptions, and not what will happen."),
    }
