"""A visitor who is quicker than their connection."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.harness import visitor
from tests.browser.test_first_screen import headline
from tests.browser.test_workshop import KEEP_AS

pytestmark = pytest.mark.browser

DELAY = 700


def test_a_click_does_not_overtake_the_sliders_last_move(visit):
    tab = visit(delay=DELAY)
    tab.click("Compare")
    tab.labelled(KEEP_AS).press_sequentially("Twice the fertiliser")
    tab.press("Fertiliser", times=20)
    tab.click("Keep")
    expect(tab.labelled("Twice the fertiliser")).to_be_checked()
    assert 'fertiliser = "2"' in tab.page.evaluate("localStorage['peda.scenario.Twice the fertiliser']")

    tab.press("Fertiliser", times=10)
    tab.click("Reset")
    expect(tab.headline).to_have_text(headline())
    tab.page.wait_for_timeout(3 * DELAY)
    assert tab.headline.text_content() == headline()


def test_clicks_on_kept_scenarios_count_while_the_list_changes(visit):
    tab = visit(delay=DELAY)
    tab.click("Compare")
    for name in ("One", "Two", "Three"):
        tab.type(KEEP_AS, f"Plan {name}")
        expect(tab.labelled(f"Plan {name}")).to_be_checked()
    kept = tab.page.locator(".peda-saved")

    def delete(name):
        return kept.filter(has_text=name).get_by_role("button", name="Delete")

    delete("One").click()
    tab.page.wait_for_timeout(1.5 * DELAY)  # the kernel has yet to hear that the first is gone
    delete("Two").click()
    expect(kept).to_have_text([re.compile("Plan Three")])
    tab.click("Bring back “Plan One”", "Bring back “Plan Two”")
    expect(kept).to_contain_text(["Plan One", "Plan Three", "Plan Two"])

    # The second half of a double click must not find the next scenario's button in the same place.
    button = delete("One").bounding_box()
    delete("One").click()
    expect(kept).to_have_count(2)
    tab.page.mouse.click(button["x"] + button["width"] / 2, button["y"] + button["height"] / 2)
    tab.click("Bring back “Plan One”")
    expect(kept).to_contain_text(["Plan One", "Plan Three", "Plan Two"])
    expect(tab.notice).to_be_hidden()


# Keeps the browser busy while it loads our first script for anywidget, as a slow laptop is.
BUSY_AT_START = """
const makeAddress = URL.createObjectURL;
URL.createObjectURL = (blob) => {
  URL.createObjectURL = makeAddress;
  for (const end = Date.now() + 2500; Date.now() < end; );
  return makeAddress(blob);
};
"""


def test_a_browser_that_is_slow_to_start_still_hears_its_kernel(browser, server):
    with visitor(browser) as tab:
        tab.page.add_init_script(BUSY_AT_START)
        tab.open(server.url).wait(lambda: "state=" in tab.page.url)
        before = tab.page.url
        tab.press("Fertiliser")
        tab.wait(lambda: tab.page.url != before)
        assert tab.errors == []
