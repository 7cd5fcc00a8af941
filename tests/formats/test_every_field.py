"""A field that is added to the model must be written to files and read back, or this fails.

A new field first fails the test of the example. Give it a value in `EXAMPLE`, and the round trips
fail until JSON and the workbook hold it.
"""

from dataclasses import MISSING, fields
from datetime import time

import pytest

from core import Instance, Machine, Period, Rest, Routine, Task, Worker
from core.formats.reading import load
from core.formats.writing import INSTANCE_FORMS
from core.plants.described import described
from tests.support import period, rest, task

NOT_IN_THE_EXAMPLE = {
    (Instance, "fitted"): "It only says that no horizon was given, which has its own test below.",
}

LISTED = [
    task("A", "Saw", 10, 20, 5, sequence=2, label="load", skill="cut", run=90, done_by="Bo"),
    task("B", "Saw", 5, 40, 6, sequence=1, crew=2, with_helper=200, pinned="Ann"),
    task("C", "Saw", 50, 55, 1.5, occupies=False),
]
ROUTINES = [
    Routine("IM", (120, 240), 300, every=(840, 1500), count=2, label="unload", skill="cut"),
    Routine("IM 1", 600, 60, every=7200, first=1800, stops=True, crew=2, with_helper=400),
    Routine("Lathe", 120, 30, run=720),
]
WORKERS = [
    Worker("Ann", 250, skills=["cut"], machines=["Saw"], speed=0.8, shift=period(0, 200)),
    Worker("Bo", max_work=6000, rests=[rest(60, 90, 15)], hourly_wage=31.5),
    Worker("Cy", 180, shifts=[period(0, 100), period(120, 240)]),
]
MACHINES = ["Saw", "IM 1", "IM 2", "Lathe"]
EXAMPLE = described(
    ROUTINES,
    LISTED,
    workers=WORKERS,
    horizon=period(0, 240),
    travel={a: {b: 30 + len(a) for b in MACHINES if b != a} for a in MACHINES},
    name="Hall 2",
    origin=time(6),
    today=4,
    currency="€",
    shifts_per_year=200,
    waiting_cost=50,
    layout=[Machine("Saw", x=3, y=4.5, waiting_cost=120)],
    walking_speed=1.4,
    day=3,
    stated=["cost", "travel"],
)
CLASSES = (Instance, Task, Worker, Rest, Period, Machine, Routine)
FIELDS = [
    pytest.param(kind, field, id=f"{kind.__name__}.{field.name}")
    for kind in CLASSES
    for field in fields(kind)
    if (kind, field.name) not in NOT_IN_THE_EXAMPLE
]


def values(instance, kind, name):
    """The field's value in each part of this class that a file writes out."""
    parts = {
        Instance: [instance],
        Task: instance.tasks[: len(LISTED)],  # the others are drawn again from the routines
        Worker: instance.workers,
        Rest: [rest for worker in instance.workers for rest in worker.rests],
        Period: [shift for worker in instance.workers for shift in worker.joined_shifts],
        Machine: instance.layout,
        Routine: instance.routines,
    }
    return [getattr(part, name) for part in parts[kind]]


def read_back(instance, ending):
    return load(INSTANCE_FORMS[ending](instance), f"file{ending}").instance


@pytest.fixture(scope="module", params=[".json", ".xlsx"])
def copy(request):
    return read_back(EXAMPLE, request.param)


@pytest.mark.parametrize(("kind", "field"), FIELDS)
def test_the_example_has_a_value_other_than_the_default(kind, field):
    default = field.default if field.default_factory is MISSING else field.default_factory()
    assert any(value != default for value in values(EXAMPLE, kind, field.name))


@pytest.mark.parametrize(("kind", "field"), FIELDS)
def test_it_is_written_and_read_back(copy, kind, field):
    assert values(copy, kind, field.name) == values(EXAMPLE, kind, field.name)


@pytest.mark.parametrize("ending", [".json", ".xlsx"])
def test_a_horizon_that_was_not_given_is_still_not_given(ending):
    instance = Instance.build(LISTED, workers=WORKERS[:1])
    assert read_back(instance, ending).fitted == instance.fitted == period(5, 56.5)
