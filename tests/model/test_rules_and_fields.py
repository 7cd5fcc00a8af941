"""A new field or rule cannot be forgotten in silence."""

from dataclasses import fields, replace

import pytest

import core
from core import Instance, Period, Rest, Task, Worker
from core.methods import registry
from core.model import rules
from core.model.equivalence import NAME_AND_PAY, worker_kind

OTHER_WORKERS = {
    "skills": frozenset({"weld"}),
    "machines": frozenset({"M"}),
    "speed": 2,
    "shift": Period(0, 3000),
    "max_work": 600,
    "rests": (Rest(0, 60, 60),),
    "shifts": (Period(0, 1200), Period(1800, 3000)),
}
OTHER_TASKS = {"crew": 2, "with_helper": 30, "run": 60, "occupies": False, "pinned": "A"}
IN_EVERY_INSTANCE = {"id", "machine", "earliest", "latest", "duration", "sequence"}
BIND_NO_PLAN = {"label", "done_by"}


def names(kind):
    return {field.name for field in fields(kind)}


def plant(worker=None, task=None):
    tasks = [Task("T", "M", 0, 600, 60, **task or {}), Task("U", "N", 0, 600, 60, skill="set")]
    workers = [Worker("A", **worker or {}), Worker("B"), Worker("C")]
    return Instance.build(tasks, workers=workers, horizon=Period(0, 3600))


def test_each_field_of_a_worker_is_a_rule_or_name_and_pay():
    assert names(Worker) == {*OTHER_WORKERS, *NAME_AND_PAY}


def test_each_field_of_a_task_is_a_rule_or_known_to_be_none():
    assert names(Task) == {*OTHER_TASKS, "skill", *IN_EVERY_INSTANCE, *BIND_NO_PLAN}


def test_each_rule_has_an_example():
    assert rules.RULES.keys() == {*OTHER_WORKERS, *OTHER_TASKS}


@pytest.mark.parametrize("key", rules.RULES)
def test_a_rule_is_in_force_once_its_field_is_set(key):
    if key in OTHER_WORKERS:
        changed = plant(worker={key: OTHER_WORKERS[key]})
    else:
        changed = plant(task={key: OTHER_TASKS[key]})
    assert (plant().rules, key in changed.rules) == ((), True)


@pytest.mark.parametrize("key", OTHER_WORKERS)
def test_each_rule_of_a_worker_makes_another_kind(key):
    other = Worker("A", **{key: OTHER_WORKERS[key]})
    assert worker_kind(other) != worker_kind(Worker("A"))
    assert worker_kind(other) == worker_kind(replace(other, id="B", cost=1, hourly_wage=2))


@pytest.mark.parametrize("start", registry.STARTS)
def test_every_start_declines_a_rule_that_it_has_not_heard_of(start, monkeypatch):
    monkeypatch.setitem(rules.RULES, "after", rules.Rule("links", lambda instance: True))
    result = core.solve(plant(), start)
    assert (result.status, result.plan) == ("unknown", None)
    assert f"{start} cannot honour links (after)" in result.message
