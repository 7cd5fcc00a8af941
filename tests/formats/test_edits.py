"""What follows from edits in the grids of the Instances page."""

from dataclasses import replace
from datetime import time

import pandas as pd
import pytest

import core
from core import InputError, Instance, Worker
from core.formats.grids import as_edited, to_grids
from core.model.cause import Cause
from tests.support import period, refused, rest, task

LUNCH, COFFEE = rest(240, 240, 30), rest(120, 130, 10)
TASKS = [task("A", "Saw", 240, 245, 20), task("B", "Saw", 10, 20, 5)]


def plant(*workers, tasks=TASKS, horizon=period(0, 480)):  # noqa: B008
    return Instance.build(tasks, workers=workers or None, horizon=horizon, origin=time(6))


def edited(instance, **edits):
    """Each edit maps a row's index to its changed cells, or to None if the row is deleted."""
    before = to_grids(instance)
    after = {name: grid.copy() for name, grid in before.items()}
    for name, rows in edits.items():
        for row, cells in rows.items():
            if cells is None:
                after[name] = after[name].drop(row)
            elif row in after[name].index:
                after[name].loc[row, list(cells)] = list(cells.values())
            else:
                after[name] = pd.concat([after[name], pd.DataFrame(cells, [row], dtype=str)])
    return as_edited(instance, before, after)


def rests(instance):
    return {worker.id: worker.rests for worker in instance.workers}


def test_an_added_worker_does_not_work_through_the_lunch_that_everyone_takes():
    staggered = plant(Worker("Ann", rests=(LUNCH,)), Worker("Bo", rests=(LUNCH,)))
    assert core.solve(staggered).status == "infeasible"
    assert core.solve(edited(staggered, workers={9: {"id": "Cy"}})).status == "infeasible"


EARLY, LATE = period(0, 300), period(180, 480)
LATE_LUNCH, NOON = rest(330, 330, 30), rest(200, 280, 30)


@pytest.mark.parametrize(
    ("colleagues", "shift", "expected"),
    [
        pytest.param([(None, LUNCH, COFFEE), (None, LUNCH)], (), (LUNCH,), id="not a personal one"),
        pytest.param([(None, COFFEE, LUNCH)] * 2, (), (COFFEE, LUNCH), id="all that are shared"),
        pytest.param([(None, LUNCH), (None,)], (), (), id="none that only some take"),
        pytest.param([(None, LUNCH), (None, LATE_LUNCH)], (), (LUNCH,), id="staggered"),
        pytest.param(
            [(None, COFFEE, LUNCH), (None, COFFEE, LATE_LUNCH)],
            (),
            (COFFEE, LUNCH),
            id="staggered, after a shared coffee",
        ),
        pytest.param(
            [(EARLY, LUNCH), (LATE, LATE_LUNCH)], ("09:00", "14:00"), (LATE_LUNCH,), id="own shift"
        ),
        pytest.param([(None, NOON)], ("06:00", "10:00"), (rest(200, 210, 30),), id="cut to fit"),
        pytest.param([(None, LUNCH)], ("06:00", "08:00"), (), id="gone before lunch"),
    ],
)
def test_the_rests_of_an_added_worker(colleagues, shift, expected):
    crew = [Worker(f"W{n}", shift=s, rests=tuple(own)) for n, (s, *own) in enumerate(colleagues)]
    cells = {"id": "New", **dict(zip(("shift start", "shift end"), shift, strict=False))}
    assert rests(edited(plant(*crew), workers={9: cells})) == rests(plant(*crew)) | {
        "New": expected
    }


def test_an_added_worker_with_a_lunch_of_their_own_gets_no_second():
    own = {"worker": "New", "earliest": "11:30", "latest": "11:30", "duration (min)": "30"}
    changed = edited(plant(Worker("W", rests=(LUNCH,))), workers={9: {"id": "New"}}, rests={9: own})
    assert rests(changed)["New"] == (LATE_LUNCH,)


@pytest.mark.parametrize(("key", "cost"), [("hourly_wage", 8 * 40), ("cost", 40)])
def test_an_added_worker_without_pay_gets_the_highest_and_not_the_default(key, cost):
    paid = plant(Worker("Ann", **{key: 40}), Worker("Bo", **{key: 9}))
    added = edited(paid, workers={8: {"id": "Cy"}, 9: {"id": "Di", "cost": "7"}})
    assert [worker.cost for worker in added.workers[2:]] == [cost, 7]


def test_an_added_worker_without_a_shift_is_paid_a_whole_one():
    crew = [Worker(name, shift=period(0, 480), hourly_wage=30) for name in ("Ann", "Bo")]
    added = edited(plant(*crew, horizon=None), workers={9: {"id": "Cy"}})
    assert added.workers[2] == replace(added.workers[0], id="Cy")


ANN = Worker("Ann", rests=(LUNCH,), shifts=(period(0, 300), period(320, 480)))
BO = Worker("Bo", rests=(COFFEE,))
PINNED = plant(ANN, BO, tasks=[TASKS[0], replace(TASKS[1], pinned="Ann")])


def test_rests_shifts_and_pins_follow_a_new_name():
    changed = edited(PINNED, workers={0: {"id": "Anna"}})
    assert (changed.workers, changed.tasks[1].pinned) == ((replace(ANN, id="Anna"), BO), "Anna")
    swapped = edited(PINNED, workers={0: {"id": "Bo"}, 1: {"id": "Ann"}})
    assert swapped.workers == (replace(ANN, id="Bo"), replace(BO, id="Ann"))
    by_hand = edited(PINNED, workers={0: {"id": "Anna"}}, rests={0: {"worker": "Anna"}})
    assert by_hand == changed


def test_rests_and_shifts_leave_with_their_worker_and_a_pinned_task_is_named():
    assert edited(plant(ANN, BO), workers={0: None}).workers == (BO,)
    heir = edited(plant(ANN, BO), workers={0: None, 1: {"id": "Ann"}})
    assert heir.workers == (replace(BO, id="Ann"),)
    with refused(Cause.UNKNOWN_WORKER, task="B", worker="Ann"):
        edited(PINNED, workers={0: None})


MOVED = {0: {"earliest": "15:00", "latest": "15:10"}}


def test_a_horizon_that_was_not_given_follows_a_moved_task():
    number = core.Store().save_instance(plant(horizon=None))
    changed = edited(core.Store().load_instance(number), tasks=MOVED)
    assert (changed.has_horizon, core.solve(changed).status) == (False, "optimal")


def test_a_task_moved_past_a_given_horizon_is_refused():
    with pytest.raises(InputError, match="A cannot be done within the horizon, 06:00 to 14:00"):
        edited(plant(), tasks=MOVED)
