"""The parts of `benchmarks.ensembles` that drive the served page: the range's delay, memory, and a room."""

import argparse
import math
import random
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from statistics import median, quantiles

from playwright.sync_api import Browser, expect, sync_playwright
from playwright.sync_api import TimeoutError as BrowserTimeoutError

from benchmarks.aims import ROOT, aim, figure
from benchmarks.page import ready, served_from
from tests.browser.harness import Tab, launch, visitor
from tests.browser.test_first_screen import headline

PATIENCE_SECONDS = 6  # a range that takes longer counts as never arriving
ROOM_MOVES = 15  # by each visitor
READING_SECONDS = 10  # each visitor stops once for so long, while the others go on

# Moves a slider, and gives the move's delay. `move.range` is set if the range comes before the next move.
MOVE = """
window.moves = [];
new MutationObserver((changes) => {
  const move = moves.at(-1);
  if (!move || !changes.some(showsRange)) return;
  requestAnimationFrame(() => setTimeout(() => { move.range ??= performance.now() - move.start; }));
}).observe(document.body, { subtree: true, childList: true });
window.move = async (label, quiet) => {
  const move = { start: performance.now() };
  moves.push(move);
  move.delay = await timed(() => press(label, "ArrowRight"), quiet);
};
"""


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield launch(playwright)


def open_page(tab: Tab, url: str) -> None:
    ready(tab, url)
    tab.page.evaluate(f"() => {{ {MOVE} }}")


def move_and_rest(tab: Tab, label: str) -> dict[str, float]:
    """Milliseconds from one key press to the curves (`delay`), and to the range (`range`)."""
    tab.page.evaluate("label => move(label)", label)
    with suppress(BrowserTimeoutError):
        tab.page.wait_for_function("moves.at(-1).range", polling=100, timeout=1000 * PATIENCE_SECONDS)
    return {"range": math.inf} | tab.page.evaluate("moves.at(-1)")


def range_delay(options: argparse.Namespace) -> list[bool]:
    """One visitor of each checkout, in turns. The first move of each also runs the baseline's ensemble."""
    ours, theirs = [], []
    with chromium() as browser, served_from(ROOT) as now, served_from(options.earlier) as before:
        for _ in range(3):
            with visitor(browser) as our_tab, visitor(browser) as their_tab:
                open_page(our_tab, now.url)
                open_page(their_tab, before.url)
                for _ in range(10):
                    ours.append(move_and_rest(our_tab, "Children per woman"))
                    theirs.append(move_and_rest(their_tab, "Children per woman"))
    move, wait = (median(each[key] for each in ours) for key in ("delay", "range"))
    old_move, old_wait = (median(each[key] for each in theirs) for key in ("delay", "range"))
    first = median(each["range"] for each in ours[::10])
    figure(f"a move takes {move:.0f} ms, {move / old_move:.2f} of the earlier time")
    figure(f"its range takes {wait:.0f} ms, or {wait / old_move:.1f} of the earlier moves")
    earlier = f"over {PATIENCE_SECONDS} s" if math.isinf(old_wait) else f"{old_wait:.0f} ms"
    figure(f"the earlier range took {earlier}")
    figure(f"a visit's first range takes {first:.0f} ms, or {first / move:.1f} moves")
    return [aim(f"the range arrives after {wait / move:.1f} slider moves (at most 5)", wait <= 5 * move)]


def kernel_memory(options: argparse.Namespace) -> list[bool]:
    """A kernel's resident memory after some ranges, and then after "How sure?"."""
    held = {}
    with chromium() as browser:
        for name, folder in (("ours", ROOT), ("theirs", options.earlier)):
            with served_from(folder) as server, visitor(browser) as tab:
                open_page(tab, server.url)
                for _ in range(8):
                    move_and_rest(tab, "Children per woman")
                (kernel,) = server.kernels()
                held[name] = [kernel.memory_info().rss / 1e6]
                tab.click("Why", "How sure?")
                expect(tab.page.locator(".peda-why-sure .peda-finding")).to_be_visible()
                held[name].append(kernel.memory_info().rss / 1e6)
    met = []
    for when, now, before in zip(("eight ranges", "How sure?"), held["ours"], held["theirs"], strict=True):
        text = f"a kernel after {when}: {now:.0f} MB, {now / before:.2f} times the earlier (at most 1.15)"
        met.append(aim(text, now <= 1.15 * before))
    return met


def room(options: argparse.Namespace) -> list[bool]:
    """Visitors who each move a slider every one to three seconds, and stop once to read.

    Both checkouts get the same pauses.
    """
    ours, theirs = [], []
    for seed in range(options.rounds):
        theirs += _visits(options.earlier, options.visitors, seed)
        ours += _visits(ROOT, options.visitors, seed)
    slowest = {}
    for name, visits in (("earlier", theirs), ("now", ours)):
        delays = [move["delay"] for moves in visits for move in moves]
        waits = [move["range"] for moves in visits for move in moves if "range" in move]
        slowest[name] = quantiles(delays, n=10)[-1]
        figure(f"{name}: a move's median {median(delays):.0f} ms, 90th percentile {slowest[name]:.0f} ms")
        figure(f"{name}: {len(waits) / len(delays):.0%} of moves got their range before the next")
        if waits:
            figure(f"{name}: those ranges took a median of {median(waits):.0f} ms")
    fewest = min(sum("range" in move for move in moves) for moves in ours)
    ratio = slowest["now"] / slowest["earlier"]
    return [
        aim(f"every visitor got {fewest} or more of {ROOM_MOVES} ranges while the others moved", fewest > 0),
        aim(f"the 90th percentile of a move is {ratio:.2f} times the earlier (at most 1)", ratio <= 1),
    ]


def _visits(folder: Path, visitors: int, seed: int) -> list[list[dict[str, float]]]:
    """Each visitor's first moves in one round. All keep moving until the last one has made as many."""
    chance = random.Random(seed)
    with chromium() as browser, served_from(folder) as server, ExitStack() as stack:
        tabs = [stack.enter_context(visitor(browser)) for _ in range(visitors)]
        for tab in tabs:
            open_page(tab, server.url)
        for tab in tabs:
            pauses = [chance.uniform(1000, 3000) for _ in range(2 * ROOM_MOVES)]
            pauses[chance.randrange(1, ROOM_MOVES)] = 1000 * READING_SECONDS
            tab.page.evaluate(
                """(pauses) => { window.finished = (async () => {
                    for (const pause of pauses) {
                        await new Promise((resolve) => setTimeout(resolve, pause));
                        if (window.isOver) return;
                        await move("Fertiliser", 300);
                    }
                })(); }""",
                pauses,
            )
        for tab in tabs:
            while tab.page.evaluate("moves.length") <= ROOM_MOVES:
                time.sleep(1)
        for tab in tabs:
            tab.page.evaluate("window.isOver = true")
        visits = [tab.page.evaluate("finished.then(() => moves)") for tab in tabs]
        if folder == ROOT:
            for tab, moves in zip(tabs, visits, strict=True):
                expect(tab.headline).to_have_text(headline(fertiliser=round(1 + 0.05 * len(moves), 2)))
            kernels = [kernel.memory_full_info() for kernel in server.kernels()]
            resident, own = (sum(getattr(each, kind) for each in kernels) / 1e6 for kind in ("rss", "uss"))
            figure(f"{len(kernels)} right answers; kernels hold {resident:.0f} MB, {own:.0f} MB not shared")
    return [moves[:ROOM_MOVES] for moves in visits]
