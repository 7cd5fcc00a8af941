"""What programs rely on: the names and signatures, and clear errors for wrong arguments."""

import inspect

import numpy as np
import pytest

import core
from core import InputError, Instance, Task, Worker
from tests.support import load

TASKS = [Task("A", "Saw", 0, 360, 600, skill="weld")]
PARAMETERS = {
    "read": "path options",
    "write": "instance path result",
    "generate": "seed name parameters",
    "solve": "instance method seed time_limit workers parameters",
    "check": "instance plan",
    "Store": "path wait",
    "Instance": "tasks workers horizon travel name origin",
    "Task": "id machine earliest latest duration sequence label skill",
    "Worker": "id cost skills machines speed shift max_work rests",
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
