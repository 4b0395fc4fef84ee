"""Background answers on a computer that others share, with made-up clocks."""

import itertools
from types import SimpleNamespace

import pytest

from peda import ui
from peda.projection.steps import stepwise
from peda.ui.workshop import inquiry


@stepwise
def two_batches(country, scenario, progress):
    yield
    yield


@pytest.mark.parametrize(
    ("elapsed", "is_awaited", "pause"), [(0.05, False, 0), (0.295, False, 4), (5, False, 10), (5, True, 0)]
)
def test_only_work_that_nobody_waits_for_gives_way(elapsed, is_awaited, pause, monkeypatch):
    page = ui.Workshop("ETH", ui.sliders, {"About": ui.about_tab})
    timers = []
    loop = SimpleNamespace(call_later=lambda *timer: timers.append(timer))
    clocks = {"monotonic": itertools.count(0, elapsed), "process_time": itertools.count(0, 0.03)}
    monkeypatch.setattr(inquiry, "asyncio", SimpleNamespace(get_running_loop=lambda: loop))
    monkeypatch.setattr(
        inquiry, "time", SimpleNamespace(**{name: ticks.__next__ for name, ticks in clocks.items()})
    )
    inquiry.Inquiry(page, two_batches, dict).keep_up(or_wait=is_awaited)
    for _ in range(2):
        timers[-1][1]()
    assert timers[0][0] == inquiry.REST_SECONDS
    assert timers[-1][0] == pytest.approx(inquiry.PAUSE_SECONDS + pause)
