"""The static site in headless Chromium: python -m benchmarks.site [PART ...] [--earlier CHECKOUT]

The parts are build, links, live, moves and sliders. With `--earlier`, `build` and `links` measure that commit
too. The site has Pyodide in it and made-up official figures, and its host compresses nothing. The script
exits with 1 if a part misses its aim.
"""

import argparse
import gzip
import math
import subprocess
import sys
import tempfile
from collections import defaultdict
from itertools import product
from pathlib import Path
from statistics import median
from typing import NamedTuple

import psutil
from playwright.sync_api import Browser, sync_playwright

from benchmarks.aims import aim, checkout, environment_of, figure
from benchmarks.page import ready, sweep
from peda.site.light import SLIDERS_FILE
from peda.site.stops import KEYS
from tests.browser.harness import Server, Tab, visitor
from tests.site import hosting
from tests.site.light_pages import OFFICIAL, projected, shared_path
from tests.site.pyodide_release import unpacked_release

BITS_PER_SECOND, LATENCY_SECONDS, PROCESSOR_SLOWDOWN = 400_000, 0.4, 4
MOST_BYTES, MOST_GZIPPED_BYTES = 100_000, 60_000  # of a light page, and of all that it loads
LEAST_SPEEDUP = 20  # of a light page's first curve, against the live page's
# Against an earlier commit: the build, the first curve, and the sliders' answers against that curve.
MOST_BUILD_RATIO, MOST_CURVE_RATIO, MOST_SLIDER_RATIO = 2, 1.1, 2
MOST_MOVE_RATIO = 0.5  # of a light slider's delay, against the served page's
MOST_SITE_BYTES = 100e6
COUNTRY_PAGE = "ar/mli/index.html"
LIGHT_CURVE, LIVE_CURVE = "section figure path[stroke-width]", ".peda-chart path.line[d]"
VISITS = 11  # of each link. A browser takes from 0.1 to 0.4 s to open any page, so a few would not do


# Run in a checkout. Voici cannot export a page in a process where Playwright's event loop runs.
BUILD = """
import sys, time
from pathlib import Path
from peda.site.build import build_site
from tests.site.light_pages import ADDRESS, OFFICIAL
start = time.process_time()
out, pyodide, *countries = sys.argv[1:]
build_site(Path(out), Path(pyodide), address=ADDRESS, countries=countries or None, official=OFFICIAL)
print(time.process_time() - start)
"""

# The milliseconds from a move of a slider to the next frame. A glide has begun by then.
LIGHT_MOVE = """async (key) => {
  const frame = () => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
  let input;
  while (!(input = document.querySelector(`#slider-${key}:enabled`))) await frame();
  const start = performance.now();
  input.value = (Number(input.value) + 1) % (Number(input.max) + 1);
  const before = input.getAttribute("aria-valuetext");
  for (const name of ["input", "change"]) input.dispatchEvent(new Event(name));
  if (input.getAttribute("aria-valuetext") === before) throw new Error(`${key} did not answer`);
  await frame();
  return performance.now() - start;
}"""
# Notes the first frame with a visible curve by the page's own clock, as this script hears of it later.
NOTE_FIRST_FRAME = """(function look() {
  const curves = [...document.querySelectorAll(%r)];
  const isShown = curves.some((curve) => curve.checkVisibility({ visibilityProperty: true }));
  if (!isShown) requestAnimationFrame(look);
  else setTimeout(() => { window.firstFrame = performance.now() / 1000; });
})()"""


def write_site(source: Path, folder: Path, countries: list[str]) -> float:
    """Build a site with the checkout in `source`, and give the seconds of processor time."""
    command = [sys.executable, "-c", BUILD, str(folder), str(unpacked_release()), *countries]
    return float(subprocess.check_output(command, cwd=source, env=environment_of(source)).split()[-1])


def build(folder: Path, seconds: list[float]) -> bool:
    """The whole site's time and size. `seconds` has this commit's, and then any earlier one's."""
    size = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
    largest = max(path.stat().st_size for path in folder.glob("??/**/*.html"))
    gzipped = max(
        sum(len(gzip.compress(path.read_bytes())) for path in (script, script.with_name("index.html")))
        for script in folder.glob(f"??/*/{SLIDERS_FILE}")
    )
    print(f"the whole site: {seconds[0]:.0f} s of processor time, {size / 1e6:.1f} MB")
    for earlier in seconds[1:]:
        print(f"the earlier commit: {earlier:.0f} s, so this takes {seconds[0] / earlier:.2f} times as long")
    print(f"its largest light page: {largest / 1e3:.0f} kB; gzipped with sliders, {gzipped / 1e3:.0f} kB")
    is_small = size < MOST_SITE_BYTES and largest <= MOST_BYTES and gzipped <= MOST_GZIPPED_BYTES
    return is_small and seconds[0] <= MOST_BUILD_RATIO * seconds[-1]


class Visit(NamedTuple):
    """Seconds from following a link on a slow phone, by the page's own clock."""

    curve: float
    slider: float  # until it has answered a move; NaN if none was asked for
    size: float  # the bytes sent by then


def slow_visit(browser: Browser, folder: Path, path: str, curve: str = LIGHT_CURVE, lever: str = "") -> Visit:
    """A new visitor's wait for the `curve` that the link is about, and for the light slider of `lever`."""
    with (
        hosting.StaticHost(folder, BITS_PER_SECOND, LATENCY_SECONDS) as host,
        visitor(browser, 360, 640) as tab,
    ):
        # Chromium slows the page's thread and not its workers, which favours the live page.
        page = tab.page
        page.context.new_cdp_session(page).send(
            "Emulation.setCPUThrottlingRate", {"rate": PROCESSOR_SLOWDOWN}
        )
        hosting.agree_to_download(tab)
        page.add_init_script(NOTE_FIRST_FRAME % curve)
        page.goto(host.url + path, wait_until="commit")
        answer = f"(key) => ({LIGHT_MOVE})(key).then(() => performance.now() / 1000)"
        answered = page.evaluate(answer, lever) if lever else math.nan
        drawn = page.wait_for_function("window.firstFrame", timeout=1_200_000).json_value()
        return Visit(drawn, answered, host.sent)


def links(browser: Browser, folders: list[Path]) -> bool:
    """Light pages on a slow phone, in turns with any earlier commit's. Arabic takes the most bytes."""
    plan = projected("MLI", official=OFFICIAL, tfr=3)
    story = list(plan.country.scenarios)[-1]
    linked = {
        "a country's link": (COUNTRY_PAGE, LIGHT_CURVE),
        "its last story": (f"{COUNTRY_PAGE}#{story}", f"[data-story={story}] path[stroke-width]"),
        "a shared plan": (shared_path(plan, "ar"), LIGHT_CURVE),
    }
    # The first slider's stops come with the page, and those of all the others in one file.
    levers = {"the first slider": KEYS[0], "the last slider": KEYS[-1]}
    curves, answers = defaultdict(list), defaultdict(list)
    for _ in range(VISITS):
        for (name, link), folder in product(linked.items(), folders):
            curves[name, folder].append(slow_visit(browser, folder, *link).curve)
        for name, key in levers.items():
            answers[name].append(slow_visit(browser, folders[0], COUNTRY_PAGE, lever=key).slider)
    met = []
    for name in linked:
        ours, *others = (median(curves[name, folder]) for folder in folders)
        figure(f"{name}: the curve after {ours:.2f} s")
        for earlier in others:
            text = f"  {ours / earlier:.2f} times the earlier commit's {earlier:.2f} s"
            met.append(aim(text, ours <= MOST_CURVE_RATIO * earlier))
    first_curve = median(curves["a country's link", folders[-1]])
    for name, seconds in answers.items():
        ratio = median(seconds) / first_curve
        text = f"{name} answers after {median(seconds):.2f} s, {ratio:.2f} times {first_curve:.2f} s"
        met.append(aim(text, ratio <= MOST_SLIDER_RATIO))
    return all(met)


def live(browser: Browser, folder: Path) -> bool:
    """The live page against a light one, on a slow phone. This takes minutes."""
    light = slow_visit(browser, folder, COUNTRY_PAGE).curve
    seconds, _, size = slow_visit(browser, folder, "workshop.html?country=MLI&lang=ar", LIVE_CURVE)
    print(f"the live page: {seconds:.0f} s, {size / 1e6:.1f} MB, {seconds / light:.0f} times a light page's")
    return seconds / light >= LEAST_SPEEDUP


def moves(browser: Browser, folder: Path) -> bool:
    """A light page's slider against `peda app`'s, with nothing slowed."""
    with (
        hosting.StaticHost(folder) as host,
        Server() as app,
        visitor(browser) as light,
        visitor(browser) as served,
    ):
        light.open(f"{host.url}en/mli/index.html", ".slider")
        ready(served, f"{app.url}?country=MLI")
        ours, theirs = [], []
        for _ in range(3):
            for _ in range(20):
                ours.append(light.page.evaluate(LIGHT_MOVE, KEYS[0]))
                light.page.wait_for_timeout(150)  # as between the served page's moves
            theirs += sweep(served)
            served.click("Reset")
            served.page.wait_for_timeout(1500)  # or its ensemble would run beside the other's turn
    ratio = median(ours) / median(theirs)
    print(f"light slider to frame: {median(ours):.0f} ms, against {median(theirs):.0f} ms: {ratio:.2f} times")
    return ratio <= MOST_MOVE_RATIO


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
        hosting.agree_to_download(site)
        print(f"first visit: {ready(site, workshop):.1f} s")
        hosting.wait_until_stored(site)
        print(f"repeat visit: {ready(site, workshop):.1f} s")
        sweep(site)
        print(f"the tab's memory: {browser_megabytes() - empty:.0f} MB")
        print(f"peda app's first chart: {ready(served, app.url):.1f} s")
        sweep(served)
        delays: dict[Tab, list[float]] = {site: [], served: []}
        for tab in [site, served] * 4:
            tab.click("Reset")
            tab.page.wait_for_timeout(1500)
            delays[tab] += sweep(tab)
            tab.click("Reset")  # or its ensemble would run beside the other's turn
    ours, theirs = map(median, delays.values())
    print(f"slider to frame: {ours:.0f} ms, against {theirs:.0f} ms: {ours / theirs:.2f} times")


def main() -> None:
    parts = ["build", "links", "live", "moves", "sliders"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART")
    parser.add_argument("--earlier", type=checkout, metavar="CHECKOUT")
    options = parser.parse_args()
    chosen = options.parts or parts
    if unknown := set(chosen) - set(parts):
        sys.exit(f"No such part: {', '.join(unknown)}. Choose from {', '.join(parts)}.")
    sources = [Path(__file__).parents[1], *filter(None, [options.earlier])]
    with tempfile.TemporaryDirectory() as scratch:
        folders, met = [Path(scratch, str(number)) for number in range(len(sources))], {}
        countries = [] if "build" in chosen else ["MLI"]
        seconds = [write_site(*pair, countries) for pair in zip(sources, folders, strict=True)]
        if "build" in chosen:
            met["build"] = build(folders[0], seconds)
        with sync_playwright() as playwright:
            browser = hosting.closed_browser(playwright.chromium)
            if "links" in chosen:
                met["links"] = links(browser, folders)
            for part in (live, moves):
                if part.__name__ in chosen:
                    met[part.__name__] = part(browser, folders[0])
            if "sliders" in chosen:
                sliders(browser, folders[0])
    if missed := [name for name, is_met in met.items() if not is_met]:
        sys.exit(f"Missed its aim: {', '.join(missed)}")


if __name__ == "__main__":
    main()
