"""A proof is lent only to an instance that is no easier, and no field is forgotten in that."""

from copy import copy
from dataclasses import fields, replace

import pytest

import core
from core import Instance, Result, Task, Worker
from core.analysis.search.solution_pool import IRRELEVANT_TO_PROOFS, improved, is_no_easier
from tests.support import period, task

PLANT = Instance.build(
    [task("A", "Saw", 0, 5, 20), task("B", "Press", 0, 5, 20)],
    workers=[Worker("Ann"), Worker("Bo"), Worker("Cy")],
    horizon=period(0, 120),
)
BEARS_ON_PROOFS = {"tasks", "workers", "horizon", "travel"}


def names(kind):
    return [field.name for field in fields(kind)]


def altered(value, **changes):
    """A copy that is not validated, so that any field can be given any value."""
    other = copy(value)
    for name, new in changes.items():
        object.__setattr__(other, name, new)
    return other


def test_each_field_of_an_instance_counts_or_has_a_reason_not_to():
    """A new field counts of itself. Add it here, or with its reason to `IRRELEVANT_TO_PROOFS`."""
    assert set(names(Instance)) - set(IRRELEVANT_TO_PROOFS) == BEARS_ON_PROOFS
    assert set(IRRELEVANT_TO_PROOFS) <= set(names(Instance))


@pytest.mark.parametrize("name", sorted(set(names(Instance)) - {"tasks", "workers"}))
def test_another_value_of_an_instances_field_bars_a_proof(name):
    other = altered(PLANT, **{name: "another"})
    assert is_no_easier(PLANT, other) == (name in IRRELEVANT_TO_PROOFS)


@pytest.mark.parametrize("name", [name for name in names(Task) if name != "latest"])
def test_another_value_of_a_tasks_field_bars_a_proof(name):
    first, second = PLANT.tasks
    other = altered(PLANT, tasks=(altered(first, **{name: -1}), second))
    assert not is_no_easier(PLANT, other)


@pytest.mark.parametrize("name", names(Worker))
def test_another_value_of_a_workers_field_bars_a_proof(name):
    first, *rest = PLANT.workers
    other = altered(PLANT, workers=(altered(first, **{name: "another"}), *rest))
    assert is_no_easier(PLANT, other) == (name == "hourly_wage")  # it acts only through `cost`


def test_a_bound_holds_for_fewer_workers_and_narrower_windows_but_not_the_other_way():
    narrow = [replace(own, latest=0) for own in PLANT.tasks]
    harder = replace(PLANT, tasks=narrow, workers=PLANT.workers[:2])
    nothing = Result("anneal", 0, "unknown", 0)
    assert improved(harder, nothing, PLANT, core.solve(PLANT, "anneal")).cost_bound == 4000
    assert improved(PLANT, nothing, harder, core.solve(harder, "anneal")).cost_bound is None
