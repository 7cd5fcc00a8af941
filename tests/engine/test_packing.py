import pytest

import core
from core import Instance, Period, Task, Worker
from core.engine.calendar import Pause, calendar_of
from core.engine.packing import pack
from core.model import rules
from tests.model.test_rules_and_fields import OTHER_WORKERS
from tests.support import period, rest

TASKS = [Task("T", "M", 0, 600, 60), Task("U", "N", 0, 600, 60, skill="set")]


def plant(*workers):
    return Instance.build(TASKS, workers=workers, horizon=Period(0, 3600))


@pytest.mark.parametrize("key", OTHER_WORKERS)
def test_each_rule_of_a_worker_makes_another_profile(key):
    crew = Worker("A", 1, **{key: OTHER_WORKERS[key]}), Worker("B", 2), Worker("C", 3)
    assert pack(plant(*crew)).profiles == [[0], [1, 2]]


def test_a_rule_without_effect_leaves_workers_alike():
    everything = Worker("A", skills={"set", "weld"}, machines={"M", "N"}, shift=Period(-60, 4000))
    assert pack(plant(everything, Worker("B"))).interchangeable


def test_each_pause_leaves_time_for_the_next():
    ann = Worker(
        "Ann", rests=[rest(12, 20, 5), rest(5, 15, 8)], shifts=[period(0, 25), period(40, 60)]
    )
    pauses = Pause(300, 720, 480), Pause(720, 1200, 300), Pause(1500, 1500, 900, off=True)
    assert calendar_of(plant(ann), ann).pauses == pauses


@pytest.mark.parametrize(
    "question",
    [
        lambda instance, _: core.replan(instance),
        lambda instance, plan: core.stress(instance, plan),
        lambda instance, _: core.staffing(instance, way="pool"),
    ],
)
def test_replans_and_simulations_refuse_a_rule_that_they_have_not_heard_of(question, monkeypatch):
    plan = core.solve(plant(Worker("A"))).plan
    monkeypatch.setitem(rules.RULES, "after", rules.Rule("links", lambda instance: True))
    with pytest.raises(core.InputError, match=r"cannot honour links \(after\)"):
        question(plant(Worker("A")), plan)
