"""Levers, lunch, "one fewer", the staffing curve and the views of a plan, under a floor's rules."""

from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

import core
from core import Instance, Worker
from core.analysis.plan import schedule
from core.analysis.what_if.levers import Levers
from core.analysis.what_if.lunch import Lunch, with_lunch
from core.charts import gantt
from core.charts.timeline import Timeline
from core.charts.vega_lite import with_frames
from core.formats.spreadsheets import to_csv
from core.reports.plan_tables import plan_rows
from core.wording.what_if import note_on_pins
from tests.support import period, plan, rest, task

CREW = [Worker("Ann"), Worker("Bo", shifts=(period(0, 30), period(40, 100)))]
FLOOR = Instance.build(
    [
        task("Mould", "Press", 0, 5, 10, crew=2, run=20 * 60),
        task("Refill", "Press", 12, 20, 4, occupies=False),
        task("Check", "Press", 12, 20, 6, occupies=False),
        task("Unload", "Press", 30, 45, 8, with_helper=240, pinned="Bo"),
        task("Fill", "Silo", 60, 70, 5, occupies=False),
    ],
    workers=CREW,
    horizon=period(0, 100),
)
PLAN = plan(
    ("Mould", "Ann", 0),
    ("Mould", "Bo", 0),
    ("Refill", "Ann", 12),
    ("Check", "Bo", 13),
    ("Unload", "Bo", 40),
    ("Fill", "Ann", 60),
)


def test_the_duration_lever_scales_the_helped_time_but_not_the_run():
    changed = Levers(duration=1.5).apply(FLOOR).task_by_id
    assert (changed["Unload"].with_helper, changed["Mould"].run) == (360, 1200)


def test_a_lever_that_must_number_the_tasks_leaves_refills_outside_the_order():
    tasks = task("Second", "M", 0, 30, 5), task("First", "M", 0, 6, 5)
    instance = Instance.build([*tasks, task("Refill", "M", 0, 9, 1, occupies=False)])
    assert [t.sequence for t in Levers(window=10).apply(instance).tasks] == [2, 1, None]


def test_the_pins_of_an_absent_worker_are_lifted_with_a_word():
    away = Levers(workers_absent=("Bo",))
    assert away.apply(FLOOR).task_by_id["Unload"].pinned is None
    assert note_on_pins(FLOOR, away).startswith(
        "“Unload, Press, minute 30” is pinned to Bo, who is"
    )
    assert note_on_pins(FLOOR, replace(away, machines_off=("Press",))) == ""


@pytest.mark.parametrize(
    ("minutes", "rests"),
    [(10, ()), (12, (rest(40, 58, 12),))],
    ids=["the time off is long enough", "it is not, and the later shift has more room"],
)
def test_lunch_lies_inside_one_shift(minutes, rests):
    fed = with_lunch(FLOOR, Lunch(15 * 60, 70 * 60, minutes * 60))
    assert fed.worker_by_id["Bo"].rests == rests


def test_no_delay_helps_below_a_team_or_the_pinned_workers():
    assert core.one_fewer(FLOOR, 2).message == "No delay helps: Mould takes 2 people at once."
    pins = [task(name, name, 0, 0, 5, pinned=name) for name in ("Ann", "Bo")]
    relief = core.one_fewer(Instance.build(pins, workers=CREW), 2)
    assert (relief.delay, relief.proven, "Ann and Bo" in relief.message) == (None, True, True)


def test_one_fewer_counts_a_team_once_and_delays_what_follows_a_run():
    # Two can lift at 12, after A and the walk. That ends at 22, and the run puts Next at 52.
    instance = Instance.build(
        [
            task("A", "M1", 0, 0, 10),
            task("Lift", "M2", 5, 8, 10, crew=2, run=30 * 60),
            task("Next", "M2", 45, 49, 5),
        ],
        workers=[Worker(name) for name in ("Ann", "Bo", "Cy")],
    )
    relief = core.one_fewer(instance, time_limit=60)
    assert (relief.workers, relief.delay, relief.proven) == (2, 4, True)
    assert sorted(late.task for late in relief.tasks) == ["Lift", "Next"]
    assert core.check(relief.instance, relief.plan) == []


def test_a_sweep_of_task_times_stretches_the_helped_time():
    # Only with a helper is B on time, and only while that takes at most 12 minutes.
    tasks = task("A", "M", 0, 0, 30, with_helper=600), task("B", "M", 1, 12, 5)
    steps = core.sweep(Instance.build(tasks), "duration", [0.4, 1.2, 1.3], time_limit=60)
    assert [step.workers for step in steps] == [1, 2, None]


def test_a_crew_may_have_more_workers_than_tasks():
    instance = Instance.build([task("Lift", "M", 0, 0, 9, crew=2, with_helper=300)])
    assert [row.workers for row in core.staffing(instance, "pool")] == [1, 2, 3]


def test_a_machine_runs_and_then_stands_until_its_next_task():
    states = schedule.machine_states(FLOOR, PLAN).sort_values(["start", "end"])
    assert states[["kind", "start", "end", "worker"]].to_numpy().tolist() == [
        ["task", 0, 10, "Ann+Bo"],
        ["running", 10, 30, ""],
        ["aside", 12, 16, "Ann"],
        ["aside", 13, 19, "Bo"],
        ["standing", 30, 40, ""],
        ["task", 40, 48, "Bo"],
        ["aside", 60, 65, "Ann"],
    ]


def test_tasks_outside_the_order_get_rows_in_which_none_hides_another():
    chart = gantt.by_machine(schedule.machine_states(FLOOR, PLAN), Timeline(FLOOR, FLOOR.horizon))
    spec = with_frames(chart, validate=True)
    rows = spec["layer"][0]["encoding"]["y"]["scale"]["domain"]
    assert rows == ["Press", "+ Press", "++ Press", "+ Silo"]
    assert set(chart.data["row"]) == set(rows)


def test_a_task_in_a_bottleneck_is_sure_to_last_only_its_time_with_a_helper():
    (row,) = gantt.bottleneck(schedule.windows(FLOOR, ["Unload"]), FLOOR).data.itertuples()
    assert (row.first_end, row.last, row.note) == (30 + 4, 45 + 8, "pinned to Bo")


def test_each_shift_is_drawn_and_each_worker_told_whom_they_meet():
    own = schedule.activities(FLOOR, PLAN).query("worker == 'Bo'")
    assert own.query("kind == 'shift'")[["start", "end"]].to_numpy().tolist() == [
        [0, 30],
        [40, 100],
    ]
    assert own.query("kind == 'task'")["partners"].tolist() == ["Ann", "", ""]


def test_a_plans_rows_say_whom_to_meet_only_where_a_task_is_shared(tmp_path):
    result = core.Result("per-machine", 0, "feasible", 0, plan=PLAN)
    core.write(FLOOR, tmp_path / "plan.xlsx", result)
    sheet = CalamineWorkbook.from_path(tmp_path / "plan.xlsx").get_sheet_by_name("Bo")
    header, first, *_ = (row for row in sheet.to_python() if row[1])  # below the title
    assert (header[-1], first[0], first[-1]) == ("With", "Mould", "Ann")
    assert to_csv(plan_rows(FLOOR, result)).splitlines()[1].endswith(b",Bo")
    plain = core.generate(tasks=4)
    assert "with" not in plan_rows(plain, core.solve(plain, "per-machine"))[0]
