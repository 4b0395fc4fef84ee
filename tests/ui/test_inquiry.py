"""When background answers run, with a made-up event loop and clocks."""

import itertools
import os
from types import SimpleNamespace

import pytest

from peda import ui
from peda.projection.steps import stepwise
from peda.ui.workshop import inquiry


@stepwise
def two_batches(country, scenario, progress):
    yield
    yield


@pytest.fixture
def page():
    return ui.Workshop("ETH", ui.sliders, {"About": ui.about_tab})


@pytest.fixture
def timers(monkeypatch):
    """The delays and functions that are handed to the event loop."""
    handed = []
    loop = SimpleNamespace(call_later=lambda *timer: handed.append(timer) or SimpleNamespace())
    monkeypatch.setattr(inquiry, "asyncio", SimpleNamespace(get_running_loop=lambda: loop))
    return handed


def test_no_work_starts_until_the_served_page_is_on_screen(page, timers, monkeypatch):
    monkeypatch.setenv("SERVER_SOFTWARE", "voila/0.5")
    asked = inquiry.Inquiry(page, lambda country, scenario, progress: "the answer", dict)
    asked.keep_up(or_wait=True)
    for _ in range(3):
        timers[-1][1]()
    assert asked.answer is None
    page.bridge.address = "http://127.0.0.1/"
    timers[-1][1]()
    assert asked.answer == "the answer"


@pytest.mark.parametrize(
    ("elapsed", "is_awaited", "pause"), [(0.05, False, 0), (0.295, False, 4), (5, False, 10), (5, True, 0)]
)
def test_only_work_that_nobody_waits_for_gives_way(elapsed, is_awaited, pause, page, timers, monkeypatch):
    clocks = {"monotonic": itertools.count(0, elapsed), "process_time": itertools.count(0, 0.03)}
    monkeypatch.setattr(
        inquiry, "time", SimpleNamespace(**{name: ticks.__next__ for name, ticks in clocks.items()})
    )
    inquiry.Inquiry(page, two_batches, dict).keep_up(or_wait=is_awaited)
    for _ in range(2):
        timers[-1][1]()
    assert timers[0][0] == inquiry.REST_SECONDS
    assert timers[-1][0] == pytest.approx(inquiry.PAUSE_SECONDS + pause)


@pytest.mark.parametrize(
    ("still", "is_awaited", "wait"), [(0.1, False, 0.3), (0.1, True, 0), (0.5, False, 0), (-3600, False, 0)]
)
def test_work_that_nobody_waits_for_lets_other_visitors_move(
    still, is_awaited, wait, page, timers, monkeypatch, tmp_path
):
    last_move = tmp_path / "last-move"
    monkeypatch.setenv("PEDA_LAST_MOVE", str(last_move))
    asked = inquiry.Inquiry(page, lambda country, scenario, progress: "the answer", dict)
    asked.keep_up(or_wait=is_awaited)
    os.utime(last_move, (10_000, 10_000))  # fails unless the move above made the file
    monkeypatch.setattr(inquiry.time, "time", lambda: 10_000 + still)
    timers[-1][1]()
    if wait:
        assert (asked.answer, timers[-1][0]) == (None, pytest.approx(wait))
        monkeypatch.setattr(inquiry.time, "time", lambda: 10_001)
        timers[-1][1]()
    assert asked.answer == "the answer"
