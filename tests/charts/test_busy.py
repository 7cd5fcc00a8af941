import pytest

import core
from core import Instance, Period
from core.analysis.plan import schedule
from core.charts import busy
from core.charts.timeline import Timeline
from core.charts.vega_lite import with_frames
from core.formats.samples import demo
from tests.support import DATA, period, plan, task


def test_workers_busy_is_the_mean_over_each_step():
    tasks = [task("A", "M1", 0, 0, 15), task("B", "M2", 5, 5, 5), task("C", "M1", 18, 18, 2)]
    instance = Instance.build(tasks)
    rows = schedule.activities(instance, plan(("A", "W1", 0), ("B", "W2", 5), ("C", "W2", 18)))
    steps = schedule.workers_busy(rows, period(0, 20), 2)
    assert steps[["task", "walk", "shift"]].to_numpy().tolist() == [[1.5, 0, 2], [0.7, 0.2, 2]]


def test_hundreds_of_short_tasks_are_drawn_as_a_sum_over_the_whole_shift_until_one_zooms_in():
    hall = core.read(DATA / "described" / "moulding-hall.json")
    whole = Timeline(hall, hall.horizon)
    views = whole, Timeline(hall, Period(0, 5400)), Timeline(demo(), demo().horizon)
    assert [busy.is_crowded(view) for view in views] == [True, False, False]
    rows = schedule.activities(hall, core.solve(hall, "anneal", time_limit=0.1).plan)
    chart = busy.over_time(rows, whole, 7, 200)
    assert with_frames(chart)["encoding"]["x"]["scale"]["domain"] == [0, 480]
    at_tasks = chart.data.query("doing == 'At a task'")
    drawn = ((at_tasks["high"] - at_tasks["low"]) * (at_tasks["end"] - at_tasks["start"])).sum()
    assert drawn == pytest.approx(sum(t.duration * t.crew for t in hall.tasks) / 60, abs=0.5)


def test_no_machine_is_grey():
    instance = Instance.build([task(f"T{n}", f"M{n}", 0, 0, 1) for n in range(40)])
    for colour in Timeline(instance, instance.horizon).colour(False).to_dict()["scale"]["range"]:
        parts = bytes.fromhex(colour[1:])
        assert max(parts) - min(parts) > 40, colour
