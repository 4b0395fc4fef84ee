import io

import openpyxl
import pytest
from playwright.sync_api import expect

from peda.studies import run_study

pytestmark = pytest.mark.browser


def address(name, query=""):
    return f"voila/render/notebooks/studies/{name}.ipynb{query}"


def test_india_follows_its_sliders_runs_and_years(visit):
    tab = visit(address("india"))
    expect(tab.headline).to_have_text(run_study("india").answer)
    expect(tab.slider("Effect of protection")).to_be_in_viewport()
    before = tab.curve()
    tab.press("Couples protected, 1980", times=5)
    expect(tab.headline).to_have_text(run_study("india", protected_1980=0.35).answer)
    tab.wait(lambda: tab.curve() != before)

    tab.choose("Scenario", "No further effort")
    expect(tab.headline).to_have_text(run_study("india", "RUN5").answer)
    tab.press("Year", "ArrowLeft")
    expect(tab.page.locator(".peda-pyramid h3")).to_have_text("Population in 2025")
    name, content = tab.download("CSV")
    assert name == "peda-india-1983-no-further-effort.csv"
    assert float(content.splitlines()[-1].split(b",")[1]) == run_study("india", "RUN5").at("population", 2026)
    tab.page.locator(".peda-pyramid").hover()
    assert b"Sexes drawn equal" in tab.download(tab.page.locator(".peda-pyramid button", has_text="SVG"))[1]

    tab.click("Published figures")
    expect(tab.page.get_by_role("cell", name="868.24")).to_be_visible()
    assert tab.errors == []


def test_taiwan_shows_both_variants_and_its_address_keeps_the_state(visit):
    tab = visit(address("taiwan"))
    caution = tab.page.locator(".peda-headline .peda-caution")
    expect(caution).to_contain_text("do not give the thesis’s tables")
    tab.press("Cut in fertility", times=2)
    tab.press("Discount rate", "ArrowLeft")
    tab.click("As printed")
    expected = run_study("taiwan", fertility_cut=0.15, discount_rate=0.19, variant="printed")
    expect(tab.headline).to_have_text(expected.answer)
    expect(caution).to_have_text(expected.cautions[-1])

    tab.click("Details", "Share")
    expect(tab.page.get_by_text("Who gains from an averted birth")).to_be_visible()
    assert "studies%2Ftaiwan.ipynb" in tab.labelled("Binder link").input_value()
    book = openpyxl.load_workbook(io.BytesIO(tab.download("Excel")[1]))
    assert book["About"]["B2"].value == expected.answer

    other = visit(tab.labelled("Link to this page").input_value())
    expect(other.headline).to_have_text(expected.answer)
    assert tab.errors == other.errors == []


def test_world3_on_a_phone_in_french_after_a_bad_link(visit):
    tab = visit(address("world3", "?state=1.cut"), width=390, height=844)
    expect(tab.notice).to_contain_text("cut off or damaged")
    tab.speak("fr")
    expect(tab.page.locator(".peda-headline")).to_contain_text("ne réagissent pas ici à la population")
    expect(tab.headline).to_contain_text("7,1 milliards en 2027")
    tab.press("Norme familiale", "ArrowLeft", 5)
    expect(tab.headline).not_to_contain_text("7,1 milliards")
    expect(tab.page.locator(".peda-hunger")).to_be_in_viewport()
    assert tab.page.evaluate("document.documentElement.scrollWidth") <= 390

    tab.click("Effacer")
    expect(tab.headline).to_contain_text("7,1 milliards en 2027")
    assert (
        tab.page.get_by_role("link", name="Retour à PEDA")
        .get_attribute("href")
        .endswith("/workshop.ipynb?lang=fr")
    )
    assert tab.errors == []
