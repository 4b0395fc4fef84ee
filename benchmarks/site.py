"""The static site against `peda app`, in headless Chromium: python -m benchmarks.site

The site is built with Pyodide in it, and served by Python's own file server, which compresses nothing.
"""

import re
import tempfile
from pathlib import Path
from statistics import median
from urllib.parse import unquote

import psutil
from playwright.sync_api import sync_playwright

from benchmarks.page import ready, sweep
from peda.site.build import build_site
from tests.browser.harness import Server, launch, visitor
from tests.site import hosting
from tests.site.pyodide_release import unpacked_release


def browser_megabytes() -> float:
    """The browser's processes, with shared memory counted in proportion."""
    family = [one for one in psutil.Process().children(recursive=True) if "chrom" in one.name()]
    return sum(one.memory_full_info().pss for one in family) / 1e6


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        build_site(Path(folder), unpacked_release())
        with sync_playwright() as playwright, hosting.static_server(folder) as host, Server() as app:
            browser = launch(playwright)
            with visitor(browser) as site, visitor(browser) as served:
                empty = browser_megabytes()
                site.open(host.url)
                asked = re.findall(r'GET /([^ ?]*)\S* HTTP/1.1" 200', host.log())
                size = sum(Path(folder, unquote(name) or "index.html").stat().st_size for name in asked)
                print(f"to the first chart: {size / 1e6:.1f} MB")
                print(f"first visit: {site.page.evaluate('performance.now()') / 1e3:.1f} s")
                hosting.wait_until_stored(site)
                print(f"repeat visit: {ready(site, host.url):.1f} s")
                sweep(site)
                print(f"the tab's memory: {browser_megabytes() - empty:.0f} MB")
                print(f"peda app's first chart: {ready(served, app.url):.1f} s")
                sweep(served)
                moves: dict[object, list[float]] = {site: [], served: []}
                for tab in [site, served] * 4:
                    tab.click("Reset")
                    tab.page.wait_for_timeout(1500)
                    moves[tab] += sweep(tab)
                    tab.click("Reset")  # or its ensemble would run beside the other's turn
    ours, theirs = map(median, moves.values())
    print(f"slider to frame: {ours:.0f} ms, against {theirs:.0f} ms: {ours / theirs:.2f} times")


if __name__ == "__main__":
    main()
