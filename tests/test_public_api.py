"""What programs rely on: the names and signatures, and clear errors for wrong arguments."""

import inspect
import pickle
from dataclasses import replace

import numpy as np
import pytest

import core
from core import InputError, Instance, Task, Worker
from tests.support import load

TASKS = [Task("A", "Saw", 0, 360, 600, skill="weld")]
PAIR = Instance.build([Task("A", "Saw", 0, 0, 600), Task("B", "Press", 120, 480, 1800)])
"""One worker reaches B after 12 minutes, which is 4 too late."""
PARAMETERS = {
    "read": "path options",
    "write": "instance path result",
    "generate": "seed name parameters",
    "solve": "instance method seed time_limit workers parameters",
    "check": "instance plan",
    "read_result": "path",
    "read_plan": "path",
    "replan": "instance plan now workers absent call delay overrun add seed time_limit",
    "stress": "instance plan variation seed days",
    "sweep": "instance vary values time_limit seed",
    "days": "instance count time_limit seed",
    "staffing": "instance way workers variation distribution target seed time_limit",
    "one_fewer": "instance workers time_limit",
    "batch": "instances methods seeds scenario jobs scheduler time_limit store parameters",
    "compare": "methods scenarios batch variation store",
    "Store": "path wait",
    "Instance": "tasks workers horizon travel name origin",
    "Task": "id machine earliest latest duration sequence label skill crew with_helper run "
    "occupies pinned",
    "Worker": "id cost skills machines speed shift max_work rests shifts",
    "Routine": "machine duration window every run count label first stops crew with_helper skill",
    "Machine": "name x y waiting_cost",
    "Rest": "earliest latest duration",
    "Period": "start end",
    "Plan": "assignments rests",
    "Assignment": "task worker start",
    "RestTaken": "worker start",
    "Metrics": "workers cost max_workload spread deviation max_break walking",
    "Result": "method seed status runtime message cost_bound objective_proven bottleneck metrics "
    "plan parameters",
}


@pytest.mark.parametrize("name", PARAMETERS)
def test_released_parameters_keep_their_names_and_order(name):
    present = list(inspect.signature(getattr(core, name)).parameters)
    released = PARAMETERS[name].split()
    assert [parameter for parameter in present if parameter in released] == released


@pytest.mark.parametrize(
    ("answer", "columns"),
    [
        (
            lambda: core.stress(PAIR, core.solve(PAIR)),
            "variation seed days on_time_tasks on_time_days p95_lateness p95_worst_lateness",
        ),
        (
            lambda: core.stress(PAIR, core.solve(PAIR).plan, 0).at_risk,
            "task machine worker late_share mean_lateness",
        ),
        (lambda: core.sweep(PAIR, "window", [0]), "value status workers cost"),
        (lambda: core.days(PAIR), "day status workers cost today"),
        (
            lambda: core.staffing(PAIR),
            "way workers cost on_time_tasks on_time_days waiting output total_cost recommended",
        ),
        (lambda: core.staffing(PAIR, "zones", 2)[0].owners, "machine worker since"),
        (lambda: core.one_fewer(PAIR), "workers delay proven message"),
        (lambda: core.one_fewer(PAIR).tasks, "task machine label minutes"),
    ],
)
def test_answers_are_frozen_and_keep_their_columns(answer, columns):
    answer = answer()
    assert list(answer.to_frame().columns) == columns.split()
    assert pickle.loads(pickle.dumps(answer)).to_frame().equals(answer.to_frame())
    with pytest.raises(AttributeError):
        answer.workers = 0


def test_a_table_is_a_sequence_whose_missing_figures_stay_numbers():
    alone = replace(PAIR, workers=PAIR.workers[:1])
    steps = core.sweep(alone, "window", np.array([9, 10]))
    assert isinstance(steps, core.Table)
    assert [(s.value, s.status, s.workers) for s in steps] == [
        (9, "infeasible", None),
        (10, "optimal", 1),
    ]
    assert steps[:1].to_frame().dtypes.equals(steps.to_frame().dtypes)
    assert steps.to_frame()["cost"].sum() == 2000


def test_one_fewer_answers_in_minutes():
    relief = core.one_fewer(PAIR)
    assert (relief.workers, relief.delay, relief.proven) == (1, 4, True)
    assert [(late.task, late.minutes) for late in relief.tasks] == [("B", 4)]
    assert core.check(relief.instance, relief.plan) == []


def test_a_result_is_read_back(tmp_path):
    core.write(PAIR, tmp_path / "plan.json", result := core.solve(PAIR))
    assert core.read_result(tmp_path / "plan.json") == result


def test_lists_and_numpy_numbers_are_taken_as_what_they_stand_for(tmp_path):
    tasks = [Task("A", "Saw", np.int64(0), 360.0, np.float32(600), skill="weld")]
    plant = Instance.build(tasks, workers=[Worker("W", np.int32(9), ["weld"], rests=[])])
    assert plant == Instance.build(TASKS, workers=[Worker("W", 9, frozenset({"weld"}))])
    core.write(plant, tmp_path / "plant.json")
    assert core.solve(core.read(tmp_path / "plant.json")).metrics.cost == 9


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Task(1, "Saw", 0, 0, 1), "id must be text"),
        (lambda: Task("A", "Saw", 0, 0, 12.5), "Task A: duration must be whole seconds, not 12.5"),
        (lambda: Task("A", "Saw", 0, float("nan"), 1), "latest must be whole seconds"),
        (lambda: Worker("W", skills="weld"), "skills must be a set of names"),
        (lambda: Worker("W", shift=(0, 3000)), "shift must be a core.Period"),
        (lambda: Instance.build(TASKS, horizon=(0, 3000)), "horizon must be a core.Period"),
        (lambda: Instance.build(TASKS, origin="06:00"), "origin must be a time"),
        (lambda: Instance.build(TASKS, travel={"Saw": {"B": 1.5}}), "must be whole seconds"),
        (lambda: Instance.build([{"id": "A"}]), "must be a core.Task"),
        (lambda: core.solve("plant.csv"), "must be a core.Instance"),
        (lambda: core.check(load("tiny-1"), None), "must be a core.Plan"),
        (lambda: core.stress("plant.csv", core.Plan(())), "instance must be a core.Instance"),
        (lambda: core.stress(PAIR, "plan.json"), "plan must be a core.Plan"),
        (lambda: core.stress(PAIR, core.solve(PAIR, workers=1)), "holds no plan"),
        (lambda: core.stress(PAIR, core.solve(PAIR), "lots"), "variation must be a number"),
        (lambda: core.sweep("plant.csv", "window", [1]), "instance must be a core.Instance"),
        (lambda: core.sweep(PAIR, "windows", [1]), 'Did you mean "window"'),
        (lambda: core.sweep(PAIR, {"window": [1]}, [1]), "Unknown lever"),
        (lambda: core.sweep(PAIR, "window", 6), "values must be a list of numbers"),
        (lambda: core.sweep(PAIR, "window", "0,6"), "values must be a list of numbers"),
        (lambda: core.sweep(PAIR, "window", []), "values must hold at least one"),
        (lambda: core.sweep(PAIR, "window", [None]), "window must be a number"),
        (lambda: core.sweep(PAIR, "window", [1], time_limit=0), "time_limit must be"),
        (lambda: core.one_fewer(None), "instance must be a core.Instance"),
        (lambda: core.one_fewer(PAIR, 9), "workers must be a whole number from 1 to 3"),
        (lambda: core.one_fewer(replace(PAIR, workers=PAIR.workers[:1])), "There is no plan"),
        (lambda: core.batch([]), "instances must hold at least one"),
        (lambda: core.batch([PAIR, 3]), "Each of the instances must be"),
        (lambda: core.batch("missing.csv"), "missing.csv cannot be used"),
        (lambda: core.batch(PAIR, ["auto", None]), "Each of the methods must be"),
        (lambda: core.batch(PAIR, "aneal"), 'Did you mean "anneal"'),
        (lambda: core.batch(PAIR, seeds=[0, 1]), "seeds must be a whole number"),
        (lambda: core.batch(PAIR, jobs=0), "jobs must be a whole number"),
        (lambda: core.batch(PAIR, scenario=1), "scenario must be text"),
        (lambda: core.batch(PAIR, store="runs.duckdb"), "store must be a core.Store"),
        (lambda: core.batch(PAIR, seed=1), 'Unknown parameter "seed"'),
    ],
)
def test_a_wrong_type_is_refused_by_name(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_a_plan_is_not_written_for_another_instance(tmp_path):
    result = core.solve(load("plant-0038"), "per-machine")
    with pytest.raises(InputError, match="does not fit"):
        core.write(load("tiny-1"), tmp_path / "plan.json", result)
    assert not (tmp_path / "plan.json").exists()


@pytest.mark.parametrize(
    "sql",
    ["SELECT nope FROM runs", "SELEC 1", "DELETE FROM stored_runs", "SELECT 1; DROP VIEW runs", ""],
)
def test_a_query_that_is_wrong_or_would_write_is_the_callers_mistake(sql):
    store = core.Store()
    store.save_run(load("tiny-1"), core.solve(load("tiny-1"), "per-machine"))
    with pytest.raises(InputError):
        store.query(sql)
    assert len(store.query("FROM runs")) == 1
