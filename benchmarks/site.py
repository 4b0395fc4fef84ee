"""The static site in headless Chromium: python -m benchmarks.site [PART ...]

The parts are build, links and sliders. The site has Pyodide in it and made-up official figures, and its host
compresses nothing. The script exits with 1 if a part misses its aim.
"""

import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import psutil
from playwright.sync_api import Browser, sync_playwright

from benchmarks.page import ready, sweep
from peda.site.build import build_site
from tests.browser.harness import Server, Tab, visitor
from tests.site import hosting
from tests.site.light_pages import ADDRESS, OFFICIAL, projected, shared_path
from tests.site.pyodide_release import unpacked_release

BITS_PER_SECOND, LATENCY_SECONDS, PROCESSOR_SLOWDOWN = 400_000, 0.4, 4
MOST_BYTES, LEAST_SPEEDUP = 100_000, 20  # of a light page, and against the live page
MOST_SITE_BYTES = 100e6
LIGHT_CURVE, LIVE_CURVE = "section:visible figure path[stroke-width]", ".peda-chart path.line[d]"


def build(folder: Path) -> bool:
    """The whole site's time and size."""
    release = unpacked_release()
    clock, processor = time.perf_counter(), time.process_time()
    build_site(folder, release, address=ADDRESS, official=OFFICIAL)
    seconds, worked = time.perf_counter() - clock, time.process_time() - processor
    size = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
    largest = max(path.stat().st_size for path in folder.glob("??/**/*.html"))
    print(f"the whole site: {seconds:.0f} s, {worked:.0f} s of processor time, {size / 1e6:.1f} MB")
    print(f"its largest light page: {largest / 1e3:.0f} kB")
    return size < MOST_SITE_BYTES and largest <= MOST_BYTES


def first_curve(browser: Browser, folder: Path, path: str, curve: str) -> tuple[float, int]:
    """The seconds until a new visitor's slow phone has painted the curve, and all the bytes sent by then."""
    with (
        hosting.StaticHost(folder, BITS_PER_SECOND, LATENCY_SECONDS) as host,
        visitor(browser, 360, 640) as tab,
    ):
        # Chromium slows the page's thread and not its workers, which favours the live page.
        session = tab.page.context.new_cdp_session(tab.page)
        session.send("Emulation.setCPUThrottlingRate", {"rate": PROCESSOR_SLOWDOWN})
        start = time.perf_counter()
        tab.page.goto(host.url + path, wait_until="commit")
        tab.page.wait_for_selector(curve, state="attached", timeout=1_200_000)
        tab.page.evaluate("() => new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)))")
        return time.perf_counter() - start, host.sent


def links(browser: Browser, folder: Path) -> bool:
    """Light pages against the live page, on a slow phone. Arabic takes the most bytes."""
    paths = {
        "a country's link": "ar/mli/index.html",
        "a shared plan": shared_path(*projected("MLI", official=OFFICIAL, tfr=3), "ar"),
    }
    light = {name: first_curve(browser, folder, path, LIGHT_CURVE) for name, path in paths.items()}
    live, size = first_curve(browser, folder, "workshop.html?country=MLI&lang=ar", LIVE_CURVE)
    print(f"the live page: {live:.0f} s, {size / 1e6:.1f} MB")
    for name, (seconds, size) in light.items():
        print(f"{name}: {seconds:.1f} s, {size / 1e3:.0f} kB, {live / seconds:.0f} times as fast")
    return all(size <= MOST_BYTES and live / seconds >= LEAST_SPEEDUP for seconds, size in light.values())


def browser_megabytes() -> float:
    """The browser's processes, with shared memory counted in proportion."""
    family = [one for one in psutil.Process().children(recursive=True) if "chrom" in one.name()]
    return sum(one.memory_full_info().pss for one in family) / 1e6


def sliders(browser: Browser, folder: Path) -> None:
    """The live page against `peda app`, with no limit on the line. This part has no aim."""
    with (
        hosting.StaticHost(folder) as host,
        Server() as app,
        visitor(browser) as site,
        visitor(browser) as served,
    ):
        empty, workshop = browser_megabytes(), f"{host.url}workshop.html"
        print(f"first visit: {ready(site, workshop):.1f} s")
        hosting.wait_until_stored(site)
        print(f"repeat visit: {ready(site, workshop):.1f} s")
        sweep(site)
        print(f"the tab's memory: {browser_megabytes() - empty:.0f} MB")
        print(f"peda app's first chart: {ready(served, app.url):.1f} s")
        sweep(served)
        moves: dict[Tab, list[float]] = {site: [], served: []}
        for tab in [site, served] * 4:
            tab.click("Reset")
            tab.page.wait_for_timeout(1500)
            moves[tab] += sweep(tab)
            tab.click("Reset")  # or its ensemble would run beside the other's turn
    ours, theirs = map(median, moves.values())
    print(f"slider to frame: {ours:.0f} ms, against {theirs:.0f} ms: {ours / theirs:.2f} times")


def main() -> None:
    parts = ["build", "links", "sliders"]
    chosen = sys.argv[1:] or parts
    if unknown := set(chosen) - set(parts):
        sys.exit(f"No such part: {', '.join(unknown)}. Choose from {', '.join(parts)}.")
    with tempfile.TemporaryDirectory() as scratch:
        folder, met = Path(scratch), {}
        # Voici cannot export a page once Playwright's event loop runs.
        if "build" in chosen:
            met["build"] = build(folder)
        else:
            build_site(folder, unpacked_release(), countries=["MLI"], official=OFFICIAL)
        with sync_playwright() as playwright:
            browser = hosting.closed_browser(playwright.chromium)
            if "links" in chosen:
                met["links"] = links(browser, folder)
            if "sliders" in chosen:
                sliders(browser, folder)
    if missed := [name for name, is_met in met.items() if not is_met]:
        sys.exit(f"Missed its aim: {', '.join(missed)}")


if __name__ == "__main__":
    main()
