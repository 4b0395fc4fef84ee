"""French, the keyboard, and screen readers."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from peda.language import catalogue
from peda.scenarios.levers import MINISTRIES
from peda.ui.workshop.frame import USUAL_TABS
from tests.browser.test_first_screen import headline

pytestmark = pytest.mark.browser

FRENCH = catalogue("fr")

# bqplot's toolbar and AG Grid's pager are never shown.
SHOWN_TEXTS = """() => [
    ...document.querySelectorAll(".peda *:not(.toolbar_div *, .ag-hidden *)")
].flatMap((element) => [
    ...[...element.childNodes].filter((node) => node.nodeType === 3).map((node) => node.data),
    element.getAttribute("title"), element.getAttribute("aria-label"),
]).filter(Boolean).map((text) => text.trim())"""


def open_everything(tab):
    """Opens each part of the French page in turn."""
    tab.click(
        *(
            FRENCH[name]
            for name in ("More levers", *MINISTRIES, "How it works", "Chart any indicator", "Share")
        )
    )
    expect(tab.page.locator(".peda-code")).to_be_visible()
    yield
    tab.click(FRENCH["Share"])
    for position, name in enumerate(USUAL_TABS[1:], 1):
        tab.click(FRENCH[name])
        expect(tab.page.locator(".peda-panel").nth(position).locator("h3").first).to_be_visible()
        yield
    tab.click(FRENCH["Assumptions"], FRENCH["Year by year"])
    expect(tab.page.locator(".ag-cell").locator("visible=true").first).to_be_visible()
    yield


def test_french_keeps_the_state_and_leaves_no_english(visit):
    tab = visit()
    tab.press("Fertiliser", times=10)
    expect(tab.headline).to_have_text(headline(fertiliser=1.5))
    tab.click("FR")
    expect(tab.headline).to_contain_text("millions de moins que si la tendance se poursuit")
    expect(tab.page.locator(".peda-lever-fertiliser b")).to_have_text("1,50×")
    expect(tab.page.locator(".peda-small", has_text="Terres").locator(".tick text")).to_contain_text(["0,5"])
    expect(tab.page.locator("html")).to_have_attribute("lang", "fr")
    for _ in open_everything(tab):
        pass
    english = {text for text, translated in FRENCH.items() if text != translated} - set(FRENCH.values())
    shown = set(tab.page.evaluate(SHOWN_TEXTS))
    assert len(shown) > 300
    assert shown & english == set()
    assert [text for text in shown if re.search(r"\b(the|and|of|with|is|by)\b", text)] == []
    tab.type("Espérance de vie\u00a0: valeur", "200")
    expect(tab.notice).to_contain_text("doit être entre 25 et 90")
    tab.click("Annuler", "EN")
    expect(tab.headline).to_have_text(headline())
    assert tab.errors == []


def test_axe_finds_no_serious_violation(visit):
    tab = visit("?lang=fr")
    for _ in open_everything(tab):
        tab.page.wait_for_timeout(700)
        # The inside of a grid is AG Grid's markup, not ours.
        found = (
            Axe()
            .run(tab.page, context={"include": [".peda"], "exclude": [".ag-root-wrapper"]})
            .response["violations"]
        )
        serious = [
            (one["id"], one["nodes"][0]["html"]) for one in found if one["impact"] in ("serious", "critical")
        ]
        assert serious == []


def test_the_keyboard_alone_reaches_and_works_every_control(visit):
    tab = visit()
    expect(tab.slider("Year")).to_be_attached()
    focused = "(at = document.activeElement, at.ariaLabel || at.labels?.[0]?.textContent || at.textContent)"

    def tab_to(name):
        for _ in range(80):
            tab.page.keyboard.press("Tab")
            if tab.page.evaluate(focused).strip() == name:
                return
        pytest.fail(f"the Tab key never reaches {name}")

    for name in (
        "Country",
        "Scenario",
        "Reset",
        "Share",
        "Large type",
        "FR",
        "Children per woman",
        "Fertiliser",
    ):
        tab_to(name)
    for _ in range(4):
        tab.page.keyboard.press("ArrowRight")
    expect(tab.headline).to_have_text(headline(fertiliser=1.2))
    for name in (
        "More levers",
        "Percent",
        "PNG",
        "Colour the pyramid",
        "Play the years",
        "Year",
        "Assumptions",
    ):
        tab_to(name)
    tab.page.keyboard.press("Enter")
    expect(tab.button("Schooling")).to_be_visible()
    tab_to("Schooling")
    tab.page.keyboard.press("Space")
    tab.page.wait_for_selector(".ag-cell")
    tab_to("Group")
    for key in ("ArrowDown", "ArrowRight", "ArrowRight", "5", "Enter"):
        tab.page.keyboard.press(key)
        tab.page.wait_for_timeout(150)
    expect(tab.page.locator(".ag-cell", has_text=re.compile("^5%$"))).to_be_visible()
