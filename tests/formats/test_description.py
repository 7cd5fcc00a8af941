"""The Plant page's form, as typed and as filled from an instance."""

from dataclasses import replace

import pytest

from core import InputError
from core.formats.description import Description
from core.formats.examples import EXAMPLES
from core.formats.instance_json import from_dict
from core.model.cause import Cause
from tests.support import refused

ROW = {"machine": "IM", "label": "unload", "every": "20", "duration": "3", "window": "5"}
ROUTINE = {"machine": "IM", "count": 2, "every": [14.01, 25], "duration": 3, "window": 5}


def typed(**cells):
    return Description(routines=[ROW | cells], start="22:00").instance().routines[0]


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        ("14-25", (840, 1500)),
        ("14 to 25 minutes", (840, 1500)),
        ("1,5 bis 2 Std", (5400, 7200)),
        ("every 2 hours", 7200),
        ("200 s – 4 min", (200, 240)),
        ("once a shift", 28800),
        ("3x pro Stunde", 1200),
        ("1:30", 5400),
    ],
)
def test_times_are_typed_as_they_are_said(text, seconds):
    assert typed(every=text).every == seconds


def test_first_due_is_a_clock_time_of_the_shift():
    assert typed(first="01:30").first == 210 * 60
    with pytest.raises(InputError, match=r'Row 1, column "First due.*not a clock time'):
        typed(first="9")


@pytest.mark.parametrize(
    ("cells", "code", "column"),
    [
        ({"window": None}, Cause.MISSING_VALUE, "May wait"),
        ({"every": "often"}, Cause.NOT_A_NUMBER, "Every"),
        ({"every": None}, Cause.MISSING_VALUE, "Every"),
        ({"every": "1.200"}, Cause.AMBIGUOUS_DECIMAL_MARK, None),
        ({"duration": "-3"}, Cause.OUT_OF_RANGE, "Takes"),
        ({"count": "1e9"}, Cause.OUT_OF_RANGE, "Count"),
    ],
)
def test_a_fault_names_its_cell(cells, code, column):
    with refused(code, column=column):
        typed(**cells)


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"routines": [{"machine": " "}]}, Cause.NO_TASKS),
        ({"specialists": [{"skills": "", "count": 1, "wage": None}]}, Cause.MISSING_VALUE),
        ({"specialists": [{"skills": "set", "count": 1, "wage": 40}]}, Cause.MISSING_VALUE),
        ({"lunch": 30, "hours": 25}, Cause.CONFLICTING_VALUES),
        ({"lunch": 30, "lunch_starts": ("13:00", "13:45")}, Cause.REST_OUTSIDE_SHIFT),
    ],
)
def test_a_form_that_is_not_whole_is_refused(fields, code):
    with refused(code):
        Description(**{"routines": [ROW]} | fields).instance()


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_an_example_shows_no_money_and_reopens_as_it_was(example):
    assert not example.instance().has_costs
    for plant in (example, replace(example, wage=31, currency="€", lunch=30)):
        reopened = Description.of(plant.instance())
        assert (reopened.instance(), reopened.kept) == (plant.instance(), {})
        assert reopened.placing == plant.placing


def test_only_specialists_have_skills():
    setters = [{"skills": "Setter", "count": 2, "wage": 40}]
    form = Description(routines=[ROW | {"skill": "setter"}], wage=30, specialists=setters)
    plant = form.instance()
    assert [(w.cost, w.may_do(plant.tasks[0])) for w in plant.workers] == [
        (320, True),
        (320, True),
        (240, False),
    ]
    assert Description.of(plant).instance() == plant


@pytest.mark.parametrize(
    "more",
    [
        {"workers": [{"id": "Ann", "speed": 0.8}, {"id": "Bo"}]},
        {"workers": [{"cost": 2000}, {"cost": 2000}], "travel": 2},
        {"travel": {"IM 1": {"IM 2": 3}}, "day": 4},
        {"origin": "2026-03-02T00:00", "horizon": {"start": 360, "end": 3000}},
        {"tasks": [{"machine": "Saw", "earliest": 0, "latest": 5, "duration": 3}]},
        {"machines": {"IM 1": {"x": 1, "y": 2, "waiting_cost": 9}, "IM 2": {"x": 7, "y": 3}}},
    ],
)
def test_what_the_form_cannot_show_is_kept(more):
    plant = from_dict({"origin": "06:00", "routines": [ROUTINE | {"first": 30}], **more})
    again = Description.of(plant).instance()
    assert again == plant
    assert (again.has_costs, again.has_walks) == (plant.has_costs, plant.has_walks)


@pytest.mark.parametrize("change", [{"wage": 20}, {"lunch": 30}])
def test_the_roster_has_room_for_tasks_that_are_listed_beside_the_routines(change):
    tasks = [{"machine": name, "earliest": 60, "latest": 60, "duration": 30} for name in "ABCD"]
    plant = from_dict({"routines": [ROUTINE], "tasks": tasks})
    assert len(replace(Description.of(plant), **change).instance().workers) == 6
