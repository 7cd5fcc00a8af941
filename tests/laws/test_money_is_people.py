"""A cost is the pay of those who come, for their whole shifts. The same crew saves nothing."""

import json
from dataclasses import replace
from random import Random

import pytest

import core
from core import Instance, Worker
from core.analysis.days.counts import count_days
from core.analysis.days.summary import DaysSummary
from core.analysis.plant.parameters import PlantParameters
from core.analysis.plant.working_days import day_makers
from core.analysis.savings.baseline import baseline
from core.analysis.savings.saving import Saving
from core.analysis.staffing.advice import Advice
from core.analysis.staffing.background import Background
from core.analysis.what_if.levers import Levers
from core.wording.savings import saving_figures
from core.wording.staffing import advice_table
from core.wording.warnings import plan_warnings
from tests.laws.plants import document, read
from tests.support import DATA, period, task

LATE_SHIFT = DATA / "faults" / "late-shift-on-the-roster.json"


def pay_by_hand(plant, instance, name):
    """From the file's own figures. Only a working period that it gives cuts a shift."""
    worker = next(worker for worker in plant["workers"] if worker["id"] == name)
    if "hourly_wage" not in worker:
        return worker.get("cost", 2000)
    opens, closes = instance.horizon.start / 60, instance.horizon.end / 60
    shift = worker.get("shift", {"start": opens, "end": closes})
    start, end = shift["start"], shift["end"]
    if "horizon" in plant:
        start, end = max(start, opens), min(end, closes)
    return worker["hourly_wage"] * (end - start) / 60


def solved(instance):
    return core.solve(instance, "anneal", time_limit=2)


def crew_of(result):
    return {row.worker for row in result.plan.assignments}


def with_plans(count, **options):
    for seed in range(count):
        random = Random(seed)
        plant = document(random, random.choice(["wage", "wage", "flat", "mixed"]), **options)
        if (result := solved(instance := read(plant))).plan:
            yield random, plant, instance, result


def test_a_cost_is_the_pay_of_those_who_come_for_their_whole_shifts():
    cases = list(with_plans(80))
    assert len(cases) > 60
    for _, plant, instance, result in cases:
        by_hand = sum(pay_by_hand(plant, instance, name) for name in crew_of(result))
        assert result.metrics.cost == pytest.approx(by_hand), plant


def test_no_lever_changes_what_a_worker_costs():
    longer_days = 0
    for random, plant, instance, result in with_plans(80):
        levers = random.choice(
            [Levers(window=90), Levers(wider=45), Levers(duration=1.5), Levers(1, 1, 2)]
        )
        changed = replace(levers, machines_off=instance.machines[: random.randint(0, 1)]).apply(
            instance
        )
        longer_days += changed.horizon != instance.horizon
        for worker in changed.workers:
            if instance.hours_of(before := instance.worker_by_id[worker.id]):
                assert worker.cost == before.cost, plant
            elif changed.hours_of(worker):
                assert worker.cost > 0, plant
        if levers.wider and not instance.routines and (after := solved(changed)).plan:
            assert after.metrics.cost <= result.metrics.cost, plant
    assert longer_days > 15


def test_the_same_crew_saves_nothing_and_a_smaller_one_the_pay_of_the_others():
    cases = list(with_plans(60))
    assert len(cases) > 40
    for _, plant, instance, result in cases:
        same = replace(instance, today=result.metrics.workers)
        saving = Saving.of_plan(same, baseline(same), result.plan)
        assert (saving.money, saving.hours) == (0, 0), plant

        present = [worker.id for worker in instance.workers if instance.hours_of(worker)]
        everyone = replace(instance, today=len(present))
        spared = sum(pay_by_hand(plant, instance, n) for n in set(present) - crew_of(result))
        saving = Saving.of_plan(everyone, baseline(everyone), result.plan)
        assert saving.money == pytest.approx(spared), plant


@pytest.mark.parametrize("days", [1, 3])
def test_over_many_days_the_same_crew_saves_nothing(days):
    tried = 0
    for _, plant, instance, _ in with_plans(18, days=days):
        makers = day_makers(instance, 3)
        if crew := DaysSummary(instance, list(count_days(instance, makers, 2))).crew:
            same, tried = replace(instance, today=crew), tried + 1
            saving = Saving.of_days(
                DaysSummary(same, list(count_days(same, day_makers(same, 3), 2)))
            )
            assert (saving.money, saving.hours) == (0, 0), plant
    assert tried > 6


def test_the_advice_to_keep_todays_crew_saves_nothing(brief_simulations):
    crew = [Worker("A", 200), Worker("B", 300), Worker("C", 900)]
    tasks = [task("T1", "Saw", 0, 0, 30), task("T2", "Press", 0, 0, 30)]
    instance = Instance.build(tasks, workers=crew, today=2)
    rows = core.staffing(instance, workers=[2], way="pool")
    [row] = advice_table(Advice(instance, rows, 0.9, Background(2, 2, 933)))
    assert row["Wages saved a year"] == "0"
    # One worker per machine is a crew of known people, who may be dearer than as many others.
    [row] = advice_table(Advice(replace(instance, today=None), rows, 0.9, Background(2, 2, 1100)))
    assert row["Wages saved a year"] == f"{(1100 - 500) * 220:,}"


def test_a_late_shift_on_the_roster_does_not_dilute_the_saving():
    instance = core.read(LATE_SHIFT)
    result = solved(instance)
    saving = Saving.of_plan(instance, baseline(instance), result.plan)
    assert (saving.workers, saving.today, saving.money, saving.hours) == (2, 3, 240, 8)
    assert result.metrics.cost == 480


def test_a_simulated_crew_has_only_people_who_come(brief_simulations):
    rows = core.staffing(core.read(LATE_SHIFT), "pool")
    assert [(row.workers, row.cost) for row in rows] == [(1, 240), (2, 480), (3, 720)]


def test_a_wage_that_is_given_later_is_for_whole_shifts_too():
    store = core.Store()
    number = store.save_instance(core.read(DATA / "faults" / "roster-without-wages.xlsx"))
    paid = PlantParameters(hourly_wage=30).apply(store.load_instance(number))
    assert [worker.cost for worker in paid.workers] == [240, 240, 240]


def test_each_day_of_a_list_pays_whole_shifts():
    shifts = [period(360 + 1440 * day, 840 + 1440 * day) for day in range(3)]
    tasks = [task(f"T{day}", "Saw", 600 + 1440 * day, 610 + 1440 * day, 20) for day in range(3)]
    instance = Instance.build(tasks, workers=[Worker("W", shifts=shifts, hourly_wage=30)])
    assert [row.cost for row in core.days(instance)] == [240, 240, 240]
    assert solved(instance).metrics.cost == 720


def test_a_crew_of_today_that_changes_by_day_is_shown_as_a_range():
    days = [(0, "Saw"), (0, "Press"), (0, "Mill"), (1, "Saw")]
    tasks = [task(f"{m}{day}", m, 1440 * day, 1440 * day + 60, 10) for day, m in days]
    instance = Instance.build(tasks)
    saving = Saving.of_days(
        DaysSummary(instance, list(count_days(instance, day_makers(instance), 2)))
    )
    assert saving_figures(instance, saving)[0] == ("Workers", "1", "1 to 3 today, assumed")


def test_a_wider_window_buys_no_unpaid_overtime():
    tasks = [task("A", "Saw", 450, 450, 30), task("B", "Press", 450, 450, 30)]
    crew = [Worker(name, hourly_wage=30) for name in "AB"]
    instance = Instance.build(tasks, workers=crew, horizon=period(0, 480), travel=0)
    rows = core.sweep(instance, "window", [0, 30, 60])
    assert [(row.workers, row.cost) for row in rows] == [(2, 480)] * 3


def test_a_period_that_cuts_paid_shifts_to_the_tasks_is_questioned():
    """An earlier release stored such plants, with nothing to say that the period was not given."""
    plant = json.loads(LATE_SHIFT.read_text("utf-8")) | {"horizon": {"start": 420, "end": 695}}
    instance = read(plant)
    [warning] = plan_warnings(instance, solved(instance).plan)
    assert "For W1, W2 and W3, only the hours within the working period count" in warning
