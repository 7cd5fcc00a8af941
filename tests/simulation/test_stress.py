from math import log, log1p, sqrt
from statistics import NormalDist

import numpy as np
import pytest

from core import InputError, Instance, Worker
from core.simulation.duration_factors import usual_range
from core.simulation.stress import _Largest, stress
from core.wording.grammar import format_share
from tests.support import period, plan, rest, task

DAYS = 100_000  # a share then has a standard error of at most 0.0016
VARIATION = 0.3
SIGMA = sqrt(log1p(VARIATION**2))


def log_time(mean):
    return NormalDist(log(mean) - SIGMA**2 / 2, SIGMA)


def within(mean, minutes):
    """The chance that a task with this mean time takes at most `minutes`."""
    return log_time(mean).cdf(log(minutes))


def build(*tasks, workers=None, travel=120):
    crew = workers or [Worker("W1"), Worker("W2")]
    return Instance.build(tasks, workers=crew, horizon=period(0, 500), travel=travel)


def simulate(instance, *rows, rests=()):
    return stress(instance, plan(*rows, rests=rests), VARIATION, days=DAYS)


PAIR = build(task("A", "M1", 0, 0, 10), task("B", "M2", 5, 13, 5))
PAIR_PLAN = ("A", "W1", 0), ("B", "W1", 13)


def test_a_walk_and_a_window_leave_the_first_task_eleven_minutes():
    found = simulate(PAIR, *PAIR_PLAN)
    chance = within(10, 11)
    assert found.on_time_days == pytest.approx(chance, abs=0.005)
    assert found.on_time_tasks == pytest.approx((1 + chance) / 2, abs=0.003)
    # A is never late, so the worst 5% of all starts are the worst 10% of B's.
    assert found.p95_lateness == pytest.approx(np.exp(log_time(10).inv_cdf(0.9)) - 11, abs=0.07)
    worst = np.exp(log_time(10).inv_cdf(0.95)) - 11
    assert found.p95_worst_lateness == pytest.approx(worst, abs=0.1)


def test_the_task_at_risk_is_late_by_the_lognormal_excess():
    (risk,) = simulate(PAIR, *PAIR_PLAN).at_risk
    late = 1 - within(10, 11)
    partial_mean = 10 * NormalDist().cdf((log(10 / 11) + SIGMA**2 / 2) / SIGMA)
    assert (risk.task, risk.machine, risk.worker) == ("B", "M2", "W1")
    assert risk.late_share == pytest.approx(late, abs=0.005)
    assert risk.mean_lateness == pytest.approx(partial_mean / late - 11, abs=0.05)


def test_a_machine_passes_a_delay_to_another_worker():
    instance = build(task("A", "M", 0, 0, 10), task("B", "M", 5, 12.5, 5))
    found = simulate(instance, ("A", "W1", 0), ("B", "W2", 10))
    assert found.on_time_days == pytest.approx(within(10, 12.5), abs=0.005)


def test_task_times_are_independent():
    instance = build(
        *(task(f"A{m}", m, 0, 0, 10) for m in "XY"), *(task(f"B{m}", m, 10, 10, 1) for m in "XY")
    )
    found = simulate(instance, ("AX", "W1", 0), ("BX", "W1", 10), ("AY", "W2", 0), ("BY", "W2", 10))
    assert found.on_time_days == pytest.approx(within(10, 10) ** 2, abs=0.005)


def test_a_delay_spreads_down_a_workers_tasks():
    instance = build(
        task("A", "M", 0, 0, 10), task("B", "M", 1, 99, 1 / 60), task("C", "M", 2, 12, 1)
    )
    found = simulate(instance, ("A", "W1", 0), ("B", "W1", 10), ("C", "W1", 11))
    assert found.on_time_days == pytest.approx(within(10, 12 - 1 / 60), abs=0.005)


def test_speed_shift_and_a_one_way_walk_count():
    instance = build(
        task("A", "M1", 0, 9, 10),
        task("B", "M2", 5, 18.5, 5),
        workers=[Worker("W1", speed=1.25, shift=period(6, 100))],
        travel={"M1": {"M2": 210}, "M2": {"M1": 0}},
    )
    found = simulate(instance, ("A", "W1", 7), ("B", "W1", 18.5))
    assert found.on_time_days == pytest.approx(within(8, 18.5 - 6 - 3.5), abs=0.005)


@pytest.mark.parametrize("rest_opens", [5, 13])
def test_a_rest_keeps_its_place_and_the_wait_for_it_is_spent_walking(rest_opens):
    instance = build(
        task("A", "M1", 0, 0, 10),
        task("B", "M2", 5, 43, 5),
        workers=[Worker("W1", rests=(rest(rest_opens, 13, 30),))],
    )
    found = simulate(instance, ("A", "W1", 0), ("B", "W1", 43), rests=[("W1", 13)])
    assert found.on_time_days == pytest.approx(within(10, 43 - 30 - 2), abs=0.005)


def test_a_rest_is_not_taken_before_its_window():
    instance = build(
        task("A", "M", 0, 60, 10),
        task("B", "M", 1, 61, 5),
        workers=[Worker("W1", rests=(rest(20, 20, 30),))],
    )
    found = simulate(instance, ("A", "W1", 50), ("B", "W1", 60), rests=[("W1", 20)])
    assert found.on_time_days == pytest.approx(within(10, 11), abs=0.005)


def test_a_team_starts_when_its_last_member_arrives():
    instance = build(
        task("A", "M1", 0, 0, 10), task("B", "M2", 0, 0, 8), task("Both", "M3", 5, 13, 5, crew=2)
    )
    found = simulate(
        instance, ("A", "W1", 0), ("B", "W2", 0), *(("Both", w, 12) for w in ("W1", "W2"))
    )
    assert found.on_time_days == pytest.approx(within(10, 11) * within(8, 11), abs=0.005)
    assert [(risk.task, risk.worker) for risk in found.at_risk] == [("Both", "W1 and W2")]
    assert found.on_time_tasks == pytest.approx((2 + found.on_time_days) / 3)  # it counts once


def test_a_helped_task_takes_its_shorter_time_and_holds_up_both_alike():
    instance = build(
        task("Both", "M1", 0, 0, 40, with_helper=600),
        task("A", "M2", 5, 13, 5),
        task("B", "M3", 5, 13, 5),
    )
    found = simulate(
        instance, ("Both", "W1", 0), ("Both", "W2", 0), ("A", "W1", 12), ("B", "W2", 12)
    )
    assert found.on_time_days == pytest.approx(within(10, 11), abs=0.005)


def test_a_late_task_delays_its_machines_run_which_does_not_vary():
    instance = build(task("A", "M", 0, 0, 10, run=3000), task("B", "M", 5, 62, 5))
    found = simulate(instance, ("A", "W1", 0), ("B", "W2", 60))
    assert found.on_time_days == pytest.approx(within(10, 12), abs=0.005)


def test_a_refill_neither_waits_for_its_machine_nor_holds_it_up():
    refill = task("Refill", "M", 1, 1, 30, occupies=False)
    instance = build(task("A", "M", 0, 0, 10), refill, task("B", "M", 5, 12, 5))
    found = simulate(instance, ("A", "W1", 0), ("Refill", "W2", 1), ("B", "W1", 10))
    assert found.on_time_days == pytest.approx(within(10, 12), abs=0.005)


def test_the_next_shift_begins_on_time_and_without_a_walk():
    # B opens at 5 but waits for the shift at 20. The walk of 30 minutes is not made.
    instance = build(
        task("A", "M1", 0, 0, 2),
        task("B", "M2", 5, 20, 10),
        task("C", "M2", 6, 31, 1),
        workers=[Worker("W1", shifts=(period(0, 15), period(20, 99)))],
        travel=1800,
    )
    found = simulate(instance, ("A", "W1", 0), ("B", "W1", 20), ("C", "W1", 30))
    assert found.on_time_days == pytest.approx(within(10, 11), abs=0.005)


def test_the_seed_fixes_the_days():
    first, again, other = (stress(PAIR, plan(*PAIR_PLAN), 0.2, seed) for seed in (1, 1, 2))
    assert first == again
    assert first.days >= 2000
    assert first.on_time_days != other.on_time_days


@pytest.mark.parametrize("variation", [-0.1, 20, float("nan")])
def test_a_variation_out_of_range_is_refused(variation):
    with pytest.raises(InputError, match="variation must be a number from 0 to 5"):
        stress(PAIR, plan(*PAIR_PLAN), variation)


def test_a_plan_of_another_instance_is_refused():
    with pytest.raises(InputError, match="B is not planned"):
        stress(PAIR, plan(("A", "W1", 0)), 0.1)


def test_the_streamed_tail_equals_a_full_sort():
    values = np.random.default_rng(0).random((50, 40))
    tail = _Largest(101)
    for row in values:
        tail.add(row)
    assert tail.smallest() == np.sort(values, axis=None)[-101]


def test_the_usual_range_leaves_a_tenth_of_days_on_each_side():
    assert [within(1, end) for end in usual_range(VARIATION)] == pytest.approx([0.1, 0.9])
    assert usual_range(0) == (1, 1)


def test_a_share_is_never_rounded_to_always_or_never():
    shown = [format_share(share) for share in (0, 0.001, 0.624, 0.9999, 1)]
    assert shown == ["0%", "under 1%", "62%", "99.9%", "100%"]
