import inspect

import pytest

import peda
from peda.projection import batches
from peda.projection.steps import steps_of


@pytest.mark.parametrize("analyse", [peda.explain, peda.sensitivity, peda.target, peda.uncertainty])
def test_an_analysis_pauses_after_every_batch(analyse, monkeypatch):
    country = peda.load_country("ETH-1995")
    scenario = country.scenario().set(tfr=3, fertiliser=1.2, end_year=2005)
    events, run_batches = [], batches.run_batches

    def counted(start, stream):
        for batch in run_batches(start, stream):
            events.append("batch")
            yield batch

    steps = steps_of(analyse, country, scenario)
    monkeypatch.setattr(batches, "run_batches", counted)
    for _ in steps:
        events.append("pause")
    # Resolving a scenario runs a few small batches of its own, without a pause.
    assert events.count("pause") >= 1 and events[-1] == "pause"
    if analyse is peda.uncertainty:
        assert events[-8:] == ["batch", "pause"] * 4
    if analyse is peda.target:
        assert events.count("pause") > 20


def test_help_shows_what_the_caller_gets():
    assert inspect.signature(peda.uncertainty).return_annotation.__name__ == "Uncertainty"


def test_an_ordinary_function_takes_one_step():
    with pytest.raises(StopIteration) as end:
        next(steps_of(max, 1, 2))
    assert end.value.value == 2
