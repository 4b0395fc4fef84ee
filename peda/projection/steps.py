"""Long work as a generator that pauses after each batch, so that a page can answer its sliders in between.

Threads would do the same, but Python has none in a browser.
"""

import functools
import inspect
from collections.abc import Callable, Generator
from typing import Any, ParamSpec, TypeVar, get_args

Outcome = TypeVar("Outcome")
Arguments = ParamSpec("Arguments")

Steps = Generator[None, None, Outcome]


def stepwise(work: Callable[Arguments, Steps[Outcome]]) -> Callable[Arguments, Outcome]:
    """Make an ordinary function of a generator. `steps_of` gives the generator back."""

    @functools.wraps(work)
    def whole(*arguments: Arguments.args, **options: Arguments.kwargs) -> Outcome:
        steps = work(*arguments, **options)
        while True:
            try:
                next(steps)
            except StopIteration as end:
                return end.value

    signature = inspect.signature(work)  # which `help` shows
    *_, outcome = signature.empty, *get_args(signature.return_annotation)
    vars(whole).update(steps=work, __signature__=signature.replace(return_annotation=outcome))
    return whole


def steps_of(function: Callable[..., Outcome], /, *arguments: Any, **options: Any) -> Steps[Outcome]:
    """A call of `function`, to `yield from`. One that is not `stepwise` takes a single step."""
    if hasattr(function, "steps"):
        return (yield from function.steps(*arguments, **options))
    return function(*arguments, **options)
