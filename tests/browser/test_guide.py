"""The facilitator's script, step by step: the page must show the figures that the guide promises."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.harness import said

pytestmark = pytest.mark.browser

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize(
    ("language", "guide", "size"),
    [
        ("en", "facilitators.md", (1280, 720)),
        ("fr", "facilitators.fr.md", (390, 780)),
        ("pt", "facilitators.pt.md", (1280, 720)),
        ("ar", "facilitators.ar.md", (1280, 720)),
    ],
)
def test_the_script(visit, language, guide, size):
    follow(visit(f"?lang={language}", width=size[0], height=size[1]), language, guide)


def follow(tab, language, guide, pause=lambda minute: None):
    text = (DOCS / guide).read_text("utf-8")
    promised = dict(re.findall(r"^\| (\d+) \|[^|]+\| ([^|]*)\|", text, re.MULTILINE))

    def named(english):
        name = said(language, english)
        assert " ".join(f"**{name}**".split()) in text
        return name

    def click(*names):
        tab.click(*map(named, names))

    def pick(scenario):
        tab.choose(said(language, "Scenario"), named(scenario))

    def slide(label, steps):
        tab.press(named(label), "ArrowRight" if steps > 0 else "ArrowLeft", abs(steps))

    def see(minute):
        expect(tab.headline).to_contain_text(
            re.compile(r"(?<![\d.,])" + r"\W{1,2}".join(map(re.escape, promised[str(minute)].split())))
        )
        pause(minute)

    def start_again(*names):
        click(*names, "Reset")
        see(0)

    see(0)
    slide("Children per woman", -5)
    see(4)
    if tab.page.viewport_size["width"] > 820:  # the script now asks about it
        expect(tab.page.locator(".peda-pyramid")).to_be_in_viewport(ratio=0.99)
    start_again()
    slide("Fertiliser", 10)
    see(9)
    slide("Children per woman", -5)
    click("What this plan means", "Why")
    expect(tab.page.locator(".peda-finding").first).to_contain_text(re.compile("4.1"))
    see(13)
    start_again("Explore")
    slide("Life expectancy", -21)
    see(19)
    start_again()
    slide("Urban bias", 20)
    see(23)
    start_again()
    pick("Constant rates")
    click("How it works")
    see(27)
    pick("Current trends")
    see(0)
    slide("Fertiliser", 10)
    click("More levers", "Test it with a drought")
    expect(tab.page.locator(".peda-held")).to_contain_text("2032")
    click("Compare")
    tab.page.locator(".peda-panels .peda-grow input").first.fill("Plan")
    click("Keep")
    expect(tab.labelled("Plan")).to_be_checked()
    tab.labelled(named("All four policies")).check()
    expect(tab.page.locator(".peda-compared path.line")).to_have_count(4)
    pause(37)
    click("Why", "How sure?")
    expect(tab.page.locator(".peda-legend .peda-band").locator("visible=true").first).to_be_visible()
    pause(41)
    click("Share")
    expect(tab.page.locator(".peda-code")).to_be_visible()
    pause(44)
    assert tab.errors == []
