"""Arcs, also of kinds that no machine's order gives."""

import math

import numpy as np
import pytest

from core import Instance, Worker
from core.engine import precedence
from core.engine.packing import pack
from core.engine.records import ARC, UNLIMITED
from core.methods.bounds.exact import cheapest_crew
from tests.support import task

SAW = [task("A", "Saw", 0, 30, 10, run=300), task("B", "Saw", 1, 30, 4), task("C", "Saw", 2, 30, 1)]
REFILL = task("Refill", "Saw", 0, 5, 1, occupies=False)


def named(problem, arcs):
    return [(problem.tasks[a].id, problem.tasks[b].id, least) for a, b, least, _ in arcs.tolist()]


def test_both_forms_of_the_arcs_agree():
    plant = Instance.build([*SAW, REFILL])
    arcs = [arc for own in precedence.arcs_from(plant).values() for arc in own]
    expected = [("A", "B", 300), ("B", "C", 0)]
    assert [(arc.before.id, arc.after.id, arc.least) for arc in arcs] == expected
    problem = pack(plant)
    assert named(problem, problem.arcs) == expected


def test_the_order_holds_across_a_task_that_is_left_out():
    problem = pack(Instance.build(SAW))
    part = problem.part([0, 2])
    assert named(part, part.arcs) == [("A", "C", 300)]
    assert ("A", "C", 300) in named(problem, precedence.machine_arcs(problem.table, True))


def test_windows_are_narrowed_from_both_sides():
    earliest, latest = pack(Instance.build(SAW)).windows
    assert ((earliest // 60).tolist(), (latest // 60).tolist()) == ([0, 15, 19], [11, 26, 30])


def test_no_task_is_sorted_before_one_that_it_waits_for():
    keys = {"A": 9, "B": 1, "C": 12, "Refill": 10}
    ordered = precedence.in_order(Instance.build([*SAW, REFILL]), lambda own: keys[own.id])
    assert [own.id for own in ordered] == ["A", "B", "Refill", "C"]


@pytest.mark.parametrize(
    ("least", "greatest", "heads"),
    [(0, UNLIMITED, 1), (0, 120, 1), (0, 119, 2), (1260, UNLIMITED, math.inf)],
)
def test_the_exact_model_keeps_both_lags_of_an_arc(least, greatest, heads):
    tasks = [task("Lift", "Crane", 0, 0, 10), task("Strap", "Table", 0, 30, 10)]
    problem = pack(Instance.build(tasks, workers=[Worker("Ann"), Worker("Bo")], travel=120))
    # The windows stay as they are, so that only the model can keep the arc.
    vars(problem).update(windows=problem.windows, arcs=np.array([(0, 1, least, greatest)], ARC))
    assert cheapest_crew(problem, (0, math.inf), None, 60, 1e9).price == heads
