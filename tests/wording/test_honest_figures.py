"""No money that the user did not give, and no assumption that is not listed."""

import io
import json
import re
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

import core
from core import Instance, Period, Rest, Store, Worker
from core.analysis.plant.parameters import PlantParameters
from core.analysis.savings.baseline import baseline
from core.analysis.savings.saving import Saving
from core.formats.instance_json import from_dict, to_dict
from core.formats.samples import demo
from core.reports.export import RESULT_FORMS
from core.wording.assumptions import assumptions
from core.wording.savings import saving_figures
from core.wording.warnings import plan_warnings
from tests.support import task

PLAIN = Instance.build(
    [task("A", "Saw", 0, 0, 30), task("B", "Press", 60, 60, 30)], horizon=Period(0, 8 * 3600)
)
TASKS = to_dict(PLAIN)["tasks"]


def figures(instance):
    saving = Saving.of_plan(instance, baseline(instance), core.solve(instance).plan)
    return [value for _, value, _ in saving_figures(instance, saving)]


def stored(instance):
    return Store().load_instance(Store().save_instance(instance))


def test_hours_are_shown_until_a_wage_is_given():
    assert figures(PLAIN) == ["1", "8 hours", "1,760 hours"]
    given = PlantParameters(today=4, hourly_wage=31, currency="€", shifts_per_year=100).apply(PLAIN)
    assert figures(stored(given)) == ["1", "€744", "€74,400"]  # 3 workers for 8 hours


@pytest.mark.parametrize(
    ("more", "read", "from_store"),
    [
        ({}, False, False),
        ({"workers": [{"id": "Ann"}], "today": 3}, False, False),
        ({"workers": [{"id": "Ann", "cost": 2000}], "today": 3}, True, True),
        ({"workers": [{"id": "Ann", "cost": 2000}]}, True, True),
        ({"workers": [{"id": "Ann", "cost": 300}]}, True, True),
        (to_dict(PLAIN), False, False),  # Crewfit's own file of a list without costs
    ],
)
def test_a_cost_counts_as_given_where_that_can_be_known(more, read, from_store):
    instance = from_dict({"tasks": TASKS, **more})
    assert (instance.has_costs, stored(instance).has_costs) == (read, from_store)


def test_a_walk_that_is_given_as_the_default_stays_given():
    assert not stored(PlantParameters(today=2).apply(PLAIN)).has_walks
    given = stored(PlantParameters(walk=2).apply(PLAIN))
    assert (given.has_walks, given.has_costs) == (True, False)
    assert json.dumps(to_dict(PlantParameters().apply(PLAIN))) == json.dumps(to_dict(PLAIN))


def test_a_wage_for_the_nights_of_a_long_list_gets_a_warning():
    tasks = [task("A", "M", 0, 0, 60), task("B", "M", 1440, 1440, 60)]
    plant = PlantParameters(hourly_wage=30).apply(Instance.build(tasks))
    assert "paid for all 25 hours" in plan_warnings(plant, core.solve(plant).plan)[0]


def test_what_was_not_given_is_marked():
    def marked(instance):
        return {row.topic for row in assumptions(instance) if not row.given}

    assert marked(PLAIN) == {"Today", "Pay", "Walks", "Workers", "Rests", "A year"}
    assert marked(PlantParameters(4, 31, "€", 1, 100).apply(PLAIN)) == {"Workers", "Rests"}
    assert any("thesis's, without a currency" in row.text for row in assumptions(demo()))
    half = replace(PLAIN, workers=[Worker("Ann", 300), Worker("Bo")])
    assert any("2,000 stands for Bo" in row.text for row in assumptions(half) if not row.given)


def test_the_report_and_the_workbook_list_assumptions_and_no_default_money():
    result = core.solve(PLAIN)
    page = re.sub(r"<svg.*?</svg>", "", RESULT_FORMS[".html"](PLAIN, result).decode(), flags=re.S)
    book = CalamineWorkbook.from_filelike(io.BytesIO(RESULT_FORMS[".xlsx"](PLAIN, result)))
    summary = str(book.get_sheet_by_name("Summary").to_python())
    for text in (page, summary):
        assert "not given" in text
        assert "One worker per machine." in text
        assert "2,000" not in text
        assert "2000" not in text


@pytest.mark.parametrize(
    ("starts", "worker", "expected"),
    [
        ([0, 330], Worker("W"), []),  # exactly 6 hours
        ([0, 331], Worker("W"), ["without a rest"]),
        ([0, 450], Worker("W", rests=[Rest(14400, 14400, 1800)]), []),
        ([0, 400, 750], Worker("W"), ["without a rest", "present for 13.0"]),
        ([0, 300], Worker("W", shift=Period(0, 13 * 3600)), ["present for 13.0"]),
        ([0, 1440], Worker("W"), []),  # the night lies between
    ],
)
def test_long_days_get_a_warning(starts, worker, expected):
    tasks = [task(f"T{start}", "M", start, start, 30) for start in starts]
    plant = Instance.build(tasks, workers=[worker], horizon=Period(0, 48 * 3600))
    found = plan_warnings(plant, core.solve(plant, "anneal").plan)
    assert len(found) == len(expected)
    assert all(words in text for words, text in zip(expected, found, strict=True))


def test_a_walk_can_be_taken_back_where_a_task_is_pinned():
    pinned = [replace(PLAIN.tasks[0], pinned="Ann")]
    plant = Instance.build(pinned, workers=[Worker("Ann")], travel=180)
    assert not replace(PlantParameters.of(plant), walk=None).apply(plant).has_walks
