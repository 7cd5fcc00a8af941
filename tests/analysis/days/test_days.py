"""Head counts day by day, and what is said of them."""

from dataclasses import replace
from datetime import datetime

import pytest

import core
from core import InputError, Instance, Period, Rest, Worker
from core.analysis.days.counts import DayCount
from core.analysis.days.progressive import ProgressiveDays
from core.analysis.days.summary import DaysSummary
from core.analysis.plant.working_days import first_hour
from core.analysis.savings.saving import Saving
from core.formats.instance_json import from_dict
from core.wording.days import certainty_of_days, coverage, notes_on_days
from core.wording.savings import headline_of_days
from tests.support import crewfit, task

HOUR, DAY = 3600, 1440


def log(*tasks, **more):
    return Instance.build(tasks, origin=datetime(2026, 3, 2, 6), **more)


def at_once(day, *names, minute=60):
    """Tasks that take one worker each, done by these people."""
    start = day * DAY + minute
    return [
        replace(task(f"T{day}-{minute}-{n}", f"M{n}", start, start, 30), done_by=name)
        for n, name in enumerate(names)
    ]


def summary(counts, status="optimal", today=7):
    whole = Instance.build([task("T", "M", 0, 0, 1)])
    rows = [DayCount(n, status if c else "infeasible", c, c, today) for n, c in enumerate(counts)]
    return DaysSummary(whole, rows)


def test_a_task_belongs_to_the_date_on_which_its_window_opens():
    # The origin is 06:00, so minute 1075 is 23:55, and minute 1085 is on the next date.
    late, early = task("late", "M0", 1075, 1200, 30), task("early", "M1", 1085, 1085, 30)
    rows = core.days(log(*at_once(0, "Ann", "Bo"), late, early, *at_once(3, "Ann", "Bo", "Cy")))
    assert [(r.day, r.workers, r.today) for r in rows] == [
        ("2026-03-02", 2, 2),
        ("2026-03-03", 1, None),
        ("2026-03-05", 3, 3),
    ]


def test_a_day_has_the_shifts_rests_and_wages_of_its_own_time():
    def shift(day):
        return Period(day * 24 * HOUR, (day * 24 + 8) * HOUR)

    lunches = [Rest(start, start, 1800) for start in (HOUR, 28 * HOUR)]
    ann = Worker("Ann", hourly_wage=10, shifts=(shift(0), shift(1)), rests=lunches)
    bo = Worker("Bo", hourly_wage=20, shift=shift(0))
    tasks = at_once(0, None) + at_once(1, None)
    plant = log(*tasks, workers=[ann, bo], horizon=Period(0, 32 * HOUR))
    # On the first day Ann's lunch falls on the task.
    assert [row.cost for row in core.days(plant)] == [160, 80]
    assert len(core.days(plant, 1)) == 1


def test_a_roster_that_is_too_small_is_said_to_be():
    routine = {"machine": "M", "count": 3, "every": 60, "first": 0, "duration": 9, "window": 0}
    plant = from_dict({"routines": [routine], "workers": [{}, {}]})
    found = DaysSummary(plant, core.days(plant, 2))
    assert [(row.status, row.workers) for row in found.days] == [("infeasible", None)] * 2
    assert headline_of_days(found) == "The roster of 2 is too small on 2 of 2 days."
    assert "a crew of 3 could do it" in notes_on_days(found)[0]
    assert Saving.of_days(found) is None


def test_drawn_days_begin_at_the_instances_own_and_may_be_empty():
    routine = {"machine": "M", "every": 960, "duration": 10, "window": 0}
    plant = from_dict({"routines": [routine, routine | {"machine": "N"}], "today": 2}, day=1)
    rows = core.days(plant)
    assert [row.day for row in rows] == list(range(plant.day, plant.day + 20))
    # Each machine is due within the shift on about every other day.
    assert {row.workers for row in rows} >= {0, 1}


@pytest.mark.parametrize(
    ("counts", "crew", "sentence"),
    [
        ([4] * 7 + [5] * 3, 5, "4 workers are enough on 7 days in 10, and 5 on all of them."),
        ([4] * 19 + [6], 4, "4 workers are enough on 19 days in 20, and 6 on all of them."),
        ([1] * 3, 1, "1 worker is enough on all 3 days."),
        ([4] * 18 + [None] * 2, None, "4 workers are enough on 18 days in 20."),
        (
            [3] * 63 + [4] * 13 + [9] * 3,  # 63 of 79 are just short of 8 in 10
            4,
            "3 workers are enough on 7 days in 10, 4 on 19 days in 20, and 9 on all of them.",
        ),
    ],
)
def test_the_crew_covers_19_days_in_20(counts, crew, sentence):
    assert (summary(counts).crew, coverage(summary(counts))) == (crew, sentence)


def test_proven_speaks_only_of_the_days_solved():
    assert certainty_of_days(summary([4, 5])) == "Proven for these 2 days. Other days may differ."
    unsure = summary([4, 5], "feasible", today=5)
    assert certainty_of_days(unsure).startswith("Not proven")
    assert "needs" not in headline_of_days(unsure)


def test_the_saving_of_a_list_counts_flat_costs_once_and_wages_by_the_day():
    tasks = at_once(0, None) + at_once(1, None, None)
    flat = log(*tasks, workers=[Worker(name, 500) for name in "ABC"], today=3)
    assert Saving.of_days(DaysSummary(flat, core.days(flat))).money == 500
    paid = replace(flat, workers=[Worker(name, hourly_wage=20) for name in "ABC"])
    saving = Saving.of_days(DaysSummary(paid, core.days(paid)))
    assert (saving.hours, saving.money) == (1, 20)  # half an hour on each day, and not the night


def test_people_at_one_time_are_not_set_against_the_people_of_three_shifts():
    plant = log(*at_once(0, "Ann"), *at_once(0, "Bo", minute=900), *at_once(1, "Ann"))
    found = DaysSummary(plant, core.days(plant))
    assert Saving.of_days(found) is None
    assert headline_of_days(found) == "1 worker at a time can do this work."
    assert "people at one time" in notes_on_days(found)[0]


@pytest.mark.parametrize("given", [{"count": 0}, {"time_limit": 0}, {"seed": -1}])
def test_wrong_arguments_are_refused(given):
    with pytest.raises(InputError, match=next(iter(given))):
        core.days(log(*at_once(0, None)), **given)


def nights(*more):
    """On each of two nights, a task from 23:55 and one from 00:05 need a worker each."""
    starts = [("A", 17 * 60 + 55), ("B", 18 * 60 + 5), *more]
    return log(
        *(
            task(f"{name}{day}", name, day * DAY + start, day * DAY + start, 40)
            for day in (0, 1)
            for name, start in starts
        )
    )


def test_a_night_is_not_cut_in_two(tmp_path):
    plant = nights()
    assert [day.workers for day in core.days(plant)] == [1, 1, 1]
    core.write(plant, tmp_path / "nights.json")
    assert "2 workers are enough on both days" in crewfit("days", tmp_path / "nights.json").stdout
    assert [row.workers for row in core.staffing(plant, "pool") if row.recommended] == [2]


def test_round_the_clock_the_work_left_from_the_day_before_is_named():
    plant = nights(*((f"M{hour}", 60 * hour) for hour in range(24) if hour not in (17, 18)))
    (note,) = notes_on_days(DaysSummary(plant, core.days(plant)))
    assert "2026-03-03 and 2026-03-04 take more workers than counted, up to 2" in note


@pytest.mark.parametrize(
    ("hours", "first"),
    [
        ((6, 13), 0),
        ((6, 20), 0),
        ((4, 9, 13, 17, 21), 0),
        ((22, 4), 13),
        ((6, 10, 14, 18, 22, 0), 3),
    ],
)
def test_a_working_day_begins_in_the_plants_daily_pause(hours, first):
    starts = [(hour - 6) % 24 * 60 for hour in hours]
    assert first_hour(log(*(task(f"T{start}", "M", start, start, 10) for start in starts))) == first


def test_days_without_a_plan_are_named_by_their_cause():
    impossible = core.Result("anneal", 0, "infeasible", 0, "A and B clash.")
    rows = [DayCount(n, "infeasible", None, None, 7, result=impossible) for n in (0, 1)]
    found = replace(summary([4]), days=[*rows, DayCount(2, "unknown", None, None, 7)])
    assert headline_of_days(found) == "No plan was found on 3 of 3 days."
    assert notes_on_days(found) == [
        "No plan exists for days 0 and 1. On the first: A and B clash.",
        "No plan was found in time for day 2.",
    ]


def test_an_open_day_below_the_crew_leaves_the_crew_proven():
    proven = summary([5])
    found = replace(proven, days=[*proven.days, DayCount(1, "feasible", 4, 4, 7)])
    assert certainty_of_days(found).startswith("This crew is proven for these 2 days. On 1 of them")


def test_unproven_days_get_one_longer_try_and_keep_the_better_answer(monkeypatch):
    limits = []

    def counted(whole, makers, seconds):
        limits.extend([round(seconds, 1)] * len(makers))
        for n, day in enumerate(makers):
            heads = 3 if seconds < 1 else (2, 4)[n]
            yield DayCount(day, "feasible", heads, 100 * heads, 7)

    monkeypatch.setattr("core.analysis.days.progressive.count_days", counted)
    search = ProgressiveDays(log(*at_once(0, None), *at_once(1, None)))
    assert list(search.solve()) == [False, False, True, True, True]
    assert (limits, [day.workers for day in search.days]) == ([0.7, 0.7, 4.7, 4.7], [2, 3])
    assert list(search.solve()) == []
