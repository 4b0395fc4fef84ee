"""An answer that takes a while: worked out beside the sliders, and never shown once its question changes."""

import asyncio
import os
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from peda.analysis.ranges import checked_widths
from peda.analysis.uncertainty import uncertainty
from peda.errors import InputError
from peda.language import current, format_percent, say
from peda.projection.steps import Steps, steps_of
from peda.ui.kit import controls
from peda.ui.workshop.state import WorkshopState

REST_SECONDS = 0.4  # work starts when the sliders have been still for so long
PAUSE_SECONDS = 0.004  # between batches: a slider's message takes several turns of the event loop
REPORT_SECONDS = 0.25
LONGEST_GIVING_WAY = 10.0  # seconds


def giving_way(elapsed: float, worked: float) -> float:
    """Seconds to stand back after a batch that took `elapsed` on the clock and `worked` on a processor.

    In a full room the kernels share a few cores, and other people's sliders come first. The allowance
    covers a busy browser on the same computer, and Windows' coarse count of processor time.
    """
    return min(20 * max(elapsed - 2 * worked - 0.035, 0), LONGEST_GIVING_WAY)


def _tell_room_of_move() -> None:
    with suppress(KeyError, OSError):  # only `peda app` has a room
        Path(os.environ["PEDA_LAST_MOVE"]).touch()


def _room_rests_in() -> float:
    """Seconds until the sliders of all this server's visitors have been still for REST_SECONDS."""
    try:
        moved = Path(os.environ["PEDA_LAST_MOVE"]).stat().st_mtime
    except (KeyError, OSError):
        return 0
    return max(REST_SECONDS - abs(time.time() - moved), 0)  # the clock may have been set back


class Inquiry:
    """Keeps `analyse(country, scenario, **options())` up to date while its panel is in view.

    A `stepwise` analysis runs a batch at a time between the page's messages, and is dropped when the
    question changes. Unless its panel has been opened, it waits for everybody's sliders to rest, and gives
    way on a crowded computer. An inquiry lives in `page.memory`, so a new language costs no new runs.
    """

    def __init__(
        self,
        page: WorkshopState,
        analyse: Callable[..., Any],
        options: Callable[[], dict[str, Any]],
    ) -> None:
        self._page, self._analyse, self._options = page, analyse, options
        self._asked: Any = None
        self._answered: Any = None
        self._outcome: Any = None  # an answer, or the error that came instead
        self._language = current().code
        self._timer: asyncio.TimerHandle | None = None
        self._status: widgets.HTML | None = None
        self._is_awaited, self._give_way = False, 0.0

    @property
    def answer(self) -> Any:
        """The answer to the question as it now stands, or None."""
        fresh = self._answered == self._question() and not isinstance(self._outcome, Exception)
        return self._outcome if fresh else None

    def panel(self, build: Callable[[], widgets.Widget]) -> widgets.Widget:
        """The finding, over what `build` makes. Both give way to the progress while there is no answer."""
        self._status = controls.markup(classes="peda-status")
        finding = controls.markup(classes="peda-live")

        def show() -> None:
            self.keep_up(or_wait=True)
            self._show_status()
            answer = self.answer
            finding.value = controls.tag("p", answer.finding, "peda-finding") if answer else ""

        self._page.watch(show)
        details = controls.lazy(self._page, lambda: self.answer is not None, build)
        return controls.box("peda-column peda-answer", self._status, finding, details)

    def _question(self) -> Any:
        return self._page.session.step, self._options()

    def keep_up(self, or_wait: bool = False) -> None:
        """Start on the question as it now stands, unless that is answered or under way.

        Outside a kernel nothing runs in the background, and the work is done only if the caller will wait.
        """
        question = self._question()
        if isinstance(self._outcome, Exception) and self._language != current().code:
            self._answered = None  # an error is worded when it is raised
        if question not in (self._answered, self._asked):
            self._asked, self._is_awaited = question, or_wait
            self._start(question, or_wait)
        self._is_awaited |= or_wait

    def _show_status(self) -> None:
        assert self._status is not None
        if self._answered != self._question():
            self._report(0)
        elif isinstance(self._outcome, Exception):
            text = self._outcome if isinstance(self._outcome, InputError) else say("There is no answer.")
            self._status.value = controls.tag("p", text, "peda-caution")
        else:
            self._status.value = ""

    def _start(self, question: Any, or_wait: bool) -> None:
        if self._timer:
            self._timer.cancel()
        work = self._work(question)
        try:
            loop = asyncio.get_running_loop()
        except RuntimeError:
            self._asked = None
            if or_wait:
                list(work)
            return
        _tell_room_of_move()

        def advance() -> None:
            if self._page.is_loading:
                advance_after(REST_SECONDS)
                return
            if self._question() != question:
                self._asked = None
                with self._page.guard():
                    self._page.refresh()
                return
            if not self._is_awaited and (wait := _room_rests_in()):
                self._timer = loop.call_later(wait, advance)
                return
            clock, processor = time.monotonic(), time.process_time()
            if next(work, "done") != "done":
                self._give_way = giving_way(time.monotonic() - clock, time.process_time() - processor)
                advance_after(PAUSE_SECONDS)

        def advance_after(seconds: float) -> None:
            self._timer = loop.call_later(seconds + (0 if self._is_awaited else self._give_way), advance)

        advance_after(REST_SECONDS)

    def _work(self, question: Any) -> Steps[None]:
        reported = time.monotonic()

        def progress(share: float) -> None:
            nonlocal reported
            if time.monotonic() - reported > REPORT_SECONDS:
                reported = time.monotonic()
                self._report(share)

        step, options = question
        try:
            outcome = yield from steps_of(
                self._analyse, step.country, step.scenario, progress=progress, **options
            )
        except Exception as error:
            outcome = error
        self._finish(question, outcome)

    def _report(self, share: float) -> None:
        if self._status is not None and self._status.comm:
            text = controls.tag("span", say("Working… {share}", share=format_percent(share)))
            self._status.value = f'<label>{text} <progress value="{share:.2f}"></progress></label>'
            if share:
                self._page.bridge.show_alive()

    def _finish(self, question: Any, outcome: Any) -> None:
        self._asked, self._answered, self._outcome = None, question, outcome
        self._language = current().code
        with self._page.guard():
            if self._timer:  # without one, the work was done within a refresh
                self._page.refresh()
            if isinstance(outcome, Exception) and not isinstance(outcome, InputError):
                raise outcome


def kept(page: WorkshopState, name: str, make: Callable[[], Any]) -> Any:
    """What the Why tab keeps under a name, made on first use."""
    if f"why.{name}" not in page.memory:
        page.memory[f"why.{name}"] = make()
    return page.memory[f"why.{name}"]


def range_widths(page: WorkshopState) -> dict[str, float]:
    """Our ranges, with the visitor's on top."""
    return checked_widths(page.session.result.assumptions, dict(page.questions.ranges))


def spread(page: WorkshopState) -> Inquiry:
    """The ensemble behind the headline's range and the panel "How sure?"."""
    return kept(
        page,
        "sure",
        lambda: Inquiry(
            page, uncertainty, lambda: {"ranges": range_widths(page), "runs": page.questions.runs}
        ),
    )


def notes(page: WorkshopState, texts: Callable[[], list[str]]) -> widgets.Widget:
    """Small print that follows the state."""
    return controls.live(
        page, lambda: "".join(controls.tag("p", text, "peda-hint") for text in texts()), "peda-notes"
    )
