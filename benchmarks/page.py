"""The workshop page in headless Chromium: python -m benchmarks.page [PART ...]

The parts are delay, bands, weight, memory and room. With PEDA_EARLIER naming a checkout of an earlier
release, `delay`, `memory` and `room` measure that one too.
A delay runs from the key press to the frame after the last change to the page.
"""

import json
import os
import re
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import median, quantiles

from playwright.sync_api import Browser, expect, sync_playwright

from peda.resources import NOTEBOOKS
from tests.browser.harness import Server, Tab, launch, visitor
from tests.browser.test_first_screen import headline

SERVE = """
import sys, pathlib, peda.ui.launcher as server
server.NOTEBOOKS = pathlib.Path(sys.argv[1])
server.serve("127.0.0.1", 0, open_browser=False, use_token=False, repository="", language="en")
"""
PRECOMPUTE = "import functools, peda.ui.workshop.session as at; at.project = functools.cache(at.project)\n"

HELPERS = """
window.timed = (act, quiet = 150) => new Promise((resolve, reject) => {
  setTimeout(() => reject(new Error("No chart changed")), 60000);
  let drawn, timer, hasBegun;
  const start = performance.now();
  const observer = new MutationObserver((changes) => {
    hasBegun ||= changes.some(({ target }) => target.closest(".peda-chart"));
    if (!hasBegun) return;
    requestAnimationFrame(() => setTimeout(() => { drawn = performance.now(); }));
    clearTimeout(timer);
    timer = setTimeout(() => { observer.disconnect(); resolve(drawn - start); }, quiet);
  });
  observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ["d", "width"] });
  act();
});
window.press = (label, key) => document.querySelector(`[role=slider][aria-label="${label}"]`)
  .dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
window.pick = (name) => {
  const picker = document.querySelector(".peda-country select");
  picker.value = name;
  picker.dispatchEvent(new Event("change", { bubbles: true }));
};
"""


@contextmanager
def variant(name: str) -> Iterator[Server]:
    """The page as it is, with the model's results remembered, or as an earlier release had it."""
    if name == "earlier":
        folder = os.environ["PEDA_EARLIER"]
        with Server(cwd=folder, env=os.environ | {"PYTHONPATH": folder}) as server:
            yield server
        return
    notebook = json.loads((NOTEBOOKS / "workshop.ipynb").read_text("utf-8"))
    if name == "precomputed":
        notebook["cells"][1]["source"].insert(0, PRECOMPUTE)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "notebooks", "workshop.ipynb")
        copy.parent.mkdir()
        copy.write_text(json.dumps(notebook), "utf-8")
        with Server(command=[sys.executable, "-c", SERVE, str(copy.parent)]) as server:
            yield server


def ready(tab: Tab, url: str) -> float:
    """Open the page, and give the seconds to the first chart."""
    start = time.perf_counter()
    tab.open(url)
    seconds = time.perf_counter() - start
    expect(tab.slider("Fertiliser")).to_be_attached()
    tab.page.evaluate(f"() => {{ {HELPERS} }}")
    tab.page.wait_for_timeout(500)
    return seconds


def sweep(tab: Tab) -> list[float]:
    """Milliseconds for each of 20 moves of the fertility slider, which changes every chart."""
    move = "key => timed(() => press('Children per woman', key))"
    return [tab.page.evaluate(move, key) for key in ["ArrowRight"] * 11 + ["ArrowLeft"] * 9]


def delay(browser: Browser) -> None:
    names = ["whole page", "precomputed"] + ["earlier"] * ("PEDA_EARLIER" in os.environ)
    first = {name: [] for name in names}
    moves = {name: [] for name in names}
    switches, countries = [], ("Mali", "Kenya", "Chad", "Ghana", "Niger", "Egypt")
    pick = "name => timed(() => pick(name), 400)"
    with ExitStack() as stack:
        servers = {name: stack.enter_context(variant(name)) for name in names}
        for _ in range(6):
            for name, server in servers.items():
                with visitor(browser) as tab:
                    first[name].append(ready(tab, server.url))
                    sweep(tab)
                    tab.click("Reset")
                    tab.page.wait_for_timeout(500)
                    moves[name] += sweep(tab)
                    if name == names[0]:
                        tab.click("Reset")
                        tab.page.wait_for_timeout(500)
                        switches += [tab.page.evaluate(pick, country) for country in countries]
                time.sleep(1)
    switch = median(switches)
    move, start = ({name: median(times[name]) for name in names} for times in (moves, first))
    for name in names:
        print(f"{name}: first chart {start[name]:.2f} s, slider to frame {move[name]:.0f} ms")
    whole = names[0]
    for name in names[1:]:
        print(
            f"against {name}: slider {move[whole] / move[name]:.2f}, first chart "
            f"{start[whole] / start[name]:.2f}"
        )
    print(f"switching country: {switch:.0f} ms, or {switch / move[whole]:.1f} slider moves")


def bands(browser: Browser) -> None:
    """A move that interrupts a long ensemble, against moves with nothing under way."""
    move = "key => timed(() => press('Children per woman', key))"
    during = []
    with Server() as server, visitor(browser) as tab:
        ready(tab, server.url)
        usual = median(sweep(tab))
        tab.click("Why", "How sure?", "The ranges: change them")
        tab.choose("Runs", "3,000")
        for key in ["ArrowRight", "ArrowLeft"] * 10:
            tab.click("Why")
            expect(tab.page.locator(".peda-why-sure progress")).to_have_attribute(
                "value", re.compile(r"0\.[01](?!0)")
            )
            tab.click("Explore")
            tab.page.wait_for_timeout(800)
            during.append(tab.page.evaluate(move, key))
    slowed = median(during)
    print(f"a move during an ensemble: {slowed:.0f} ms, {slowed / usual:.2f} times a usual one")


def weight(browser: Browser) -> None:
    with Server() as server, visitor(browser) as tab:
        sizes = {"files": 0, "messages": 0}
        network = tab.page.context.new_cdp_session(tab.page)
        network.send("Network.enable")
        network.on(
            "Network.loadingFinished",
            lambda sent: sizes.update(files=sizes["files"] + sent["encodedDataLength"]),
        )

        def count(frame: bytes | str) -> None:
            sizes["messages"] += len(frame)

        tab.page.on("websocket", lambda socket: socket.on("framereceived", count))
        ready(tab, server.url)
        files, messages = sizes["files"] / 1e6, sizes["messages"] / 1e6
        print(f"page weight: {files:.2f} MB of files + {messages:.2f} MB of messages")
        moves = len(sweep(tab))
        print(f"one slider move: {(sizes['messages'] - 1e6 * messages) / moves / 1e3:.0f} kB")


def memory(browser: Browser) -> None:
    if "PEDA_EARLIER" in os.environ:
        with variant("earlier") as server, visitor(browser) as tab:
            ready(tab, server.url)
            sweep(tab)
            print(f"the earlier release's kernel: {server.kernels()[0].memory_info().rss / 1e6:.1f} MB")
    with Server() as server, visitor(browser) as tab:
        ready(tab, server.url)
        sweep(tab)
        tab.page.evaluate("timed(() => press('Fertiliser', 'ArrowRight'))")
        expect(tab.page.locator(".peda-spread")).to_be_visible()  # its ensemble has run
        (kernel,) = server.kernels()
        before = kernel.memory_info().rss / 1e6
        tab.page.evaluate(
            """async () => { for (let move = 0; move < 2000; move++) {
                const label = ["Children per woman", "Fertiliser", "Life expectancy"][move % 3];
                await timed(() => press(label, Math.floor(move / 30) % 2 ? "ArrowLeft" : "ArrowRight"), 30);
            } }"""
        )
        after = kernel.memory_info().rss / 1e6
        print(f"kernel: {before:.1f} MB")
        print(f"after 2,000 moves: {after:.0f} MB, {after / before - 1:+.1%}")
        for name in ("Plan", "Compare", "Why", "Assumptions", "Data", "About"):
            tab.click(name)
            tab.page.wait_for_timeout(2500)
        print(f"after opening every tab: {kernel.memory_info().rss / 1e6:.0f} MB")


def room(browser: Browser) -> None:
    for name in ["earlier"] * ("PEDA_EARLIER" in os.environ) + ["whole page"]:
        print(f"{name}:")
        _room(browser, name)


def _room(browser: Browser, name: str, visitors: int = 20) -> None:
    with variant(name) as server, ExitStack() as stack:
        tabs = [stack.enter_context(visitor(browser)) for _ in range(visitors)]
        for tab in tabs:
            ready(tab, server.url)
        for number, tab in enumerate(tabs):
            # Each visitor moves about every two seconds, and ends on a value of their own.
            tab.page.evaluate(
                """(steps) => { window.delays = (async () => {
                    const delays = [];
                    for (let move = 0; move < 15; move++) {
                        await new Promise((resolve) => setTimeout(resolve, 1000 + 2000 * Math.random()));
                        delays.push(await timed(() => press("Fertiliser", "ArrowRight"), 300));
                    }
                    for (let move = 0; move < steps; move++) press("Fertiliser", "ArrowRight");
                    return delays;
                })(); }""",
                number,
            )
        delays = [each for tab in tabs for each in tab.page.evaluate("window.delays")]
        stopped = time.perf_counter()
        for number, tab in enumerate(tabs):
            value = round(1 + 0.05 * (15 + number), 2)
            if name != "earlier":
                expect(tab.headline).to_have_text(headline(fertiliser=value))
            expect(tab.page.locator(".peda-lever-fertiliser b")).to_have_text(re.compile(f"{value:.2f}"))
        if name != "earlier":
            for tab in tabs:
                expect(tab.page.locator(".peda-spread")).to_be_visible(timeout=300_000)
            print(f"everybody has their range {time.perf_counter() - stopped:.0f} s after the last move")
        kernels = [kernel.memory_full_info() for kernel in server.kernels()]
        own = server.process.memory_info().rss / 1e6
        print(f"{len(kernels)} visitors" + ", each with their own right answer" * (name != "earlier"))
        print(f"delay: median {median(delays):.0f} ms, 90th percentile {quantiles(delays, n=10)[-1]:.0f} ms")
        print(f"kernels: {sum(one.rss for one in kernels) / 1e6:.0f} MB resident, of which", end=" ")
        print(f"{sum(one.uss for one in kernels) / 1e6:.0f} MB not shared; server: {own:.0f} MB")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (delay, bands, weight, memory, room)}
    with sync_playwright() as playwright:
        for chosen in sys.argv[1:] or parts:
            parts[chosen](launch(playwright))
