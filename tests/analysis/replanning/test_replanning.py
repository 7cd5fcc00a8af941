"""Ann has A and B, and Bo has C. When Ann leaves, Bo does C on time and then B, 7 minutes late."""

from dataclasses import replace

import core
from core import Worker
from core.analysis.replanning.one_more import one_more
from core.analysis.replanning.outcome import least_late_plan
from core.charts import replan as chart
from core.charts.timeline import Timeline
from core.charts.vega_lite import with_frames
from core.reports.change_lists import change_lists
from core.wording.changes import changes
from core.wording.one_more import one_more_text
from core.wording.replan import offer_text, replan_certainty, replan_headline, what_happened
from tests.methods.replan.test_cases import LISTS, TWO
from tests.support import DATA, period, plan, rest, task

ASKED = {"now": 5, "absent": ["Ann"], "time_limit": 60}


def test_the_answer_in_words():
    answer = core.replan(TWO, LISTS, **ASKED)
    assert replan_headline(answer) == "1 task will start late, by 7 minutes. 1 task changes hands."
    assert replan_certainty(TWO, answer).endswith("That is the least possible.")
    assert "least" not in replan_certainty(TWO, replace(answer, proven=False))
    later = core.replan(TWO, answer, now=30)
    assert replan_headline(later) == "No task will start late. No task changes hands."


def test_the_offer_is_for_the_head_count_of_the_run_without_a_plan():
    instance = core.read(DATA / "floor" / "short-040.json")
    offer = offer_text(instance, least_late_plan(instance, core.solve(instance, workers=3)))
    assert offer.startswith("With 3 workers, ")
    assert "tasks start late, by 16 minutes in all." in offer


def test_one_more_person_is_the_one_who_can_help():
    """Cy is cheaper, but may serve neither machine."""
    spare = Worker("Cy", 1, machines={"Drill"}), Worker("Di", 5000)
    for roster, name in ((TWO.workers + spare, "Di"), (TWO.workers, "someone from outside")):
        instance = replace(TWO, workers=roster)
        answer = core.replan(instance, LISTS, **ASKED)
        said = one_more_text(instance, answer, one_more(instance, LISTS, answer, ASKED))
        assert said == f"Calling in {name} would spare all 7 minutes of lateness."


def test_each_worker_learns_only_what_changes_for_them():
    answer = core.replan(TWO, LISTS, **ASKED)
    assert changes(TWO, answer).to_frame().to_numpy().tolist() == [
        ["Bo", "minute 17", "B, Saw, minute 10", "New, from Ann. 7 minutes late."]
    ]
    page = change_lists(replace(TWO, name="<b>Hall</b>"), answer)
    assert ("Bo: changes from minute 5" in page, "Ann:" in page, "<b>" in page) == (
        True,
        False,
        False,
    )


def test_the_chart_marks_what_is_past_late_and_moved():
    answer = core.replan(TWO, LISTS, **ASKED)
    planned = chart.planned_instance(TWO, answer)
    drawn = chart.by_worker(TWO, answer, Timeline(planned, planned.horizon))
    assert with_frames(drawn, validate=True)["layer"]
    tasks = drawn.data.query("kind == 'task'").set_index("task").sort_index()
    assert tasks[["past", "late", "moved", "latest_text"]].to_numpy().tolist() == [
        [True, 0, False, "0"],
        [False, 7, True, "10"],
        [False, 0, False, "12"],
    ]


def test_a_moved_task_keeps_its_name_and_the_sheet_says_which_machine_stood():
    answer = core.replan(TWO, LISTS, now=5, delay={"Press": 20})
    [row] = changes(TWO, answer)
    assert (row.time, row.task) == ("minute 32", "C, Press, minute 12")
    assert row.change == "Was at minute 12. Press stood."
    assert "minute 5: Press stood for 20 min" in change_lists(TWO, answer)
    longer = core.replan(TWO, answer, now=6, overrun={"C": 2})
    assert "C, Press, minute 12 takes 2 min longer" in what_happened(TWO, longer)[-1]


def test_only_those_who_hold_a_list_read_that_all_else_stays():
    whole_day = change_lists(TWO, core.replan(TWO, workers=1))
    assert ("whole list" in whole_day, "stays" in whole_day, "New" in whole_day) == (
        True,
        False,
        False,
    )
    newcomer = change_lists(TWO, core.replan(TWO, LISTS, extra="Bo", **ASKED))
    assert ("Extra 1: tasks from" in newcomer, "stays" in newcomer) == (True, False)
    assert "All else on your list stays" in change_lists(TWO, core.replan(TWO, LISTS, **ASKED))


def test_work_that_is_left_out_is_on_paper_though_its_worker_has_gone(tmp_path):
    instance = replace(TWO, workers=(TWO.workers[0], replace(TWO.workers[1], machines={"Press"})))
    answer = core.replan(instance, LISTS, **ASKED)
    for ending in ("html", "csv"):
        core.write(instance, path := tmp_path / f"lists.{ending}", answer)
        assert "B, Saw, minute 10" in path.read_text("utf-8")
        assert answer.reasons["B"] in path.read_text("utf-8")


def test_overtime_is_marked_and_counts_from_the_end_of_the_shifts():
    tasks = [task("A", "Saw", 10, 20, 10)]
    for shift, minutes in ((None, "25 minutes"), (period(0, 480), None)):
        instance = core.Instance.build(tasks, workers=[Worker("Ann", shift=shift)])
        answer = core.replan(instance, plan(("A", "Ann", 10)), now=5, delay={"Saw": 35})
        said = changes(instance, answer)[0].change, replan_certainty(instance, answer)
        marked = [f"{minutes} after the working period" in text for text in said]
        assert marked == [bool(minutes)] * 2
        assert minutes or "after" not in "".join(said)


def test_a_rest_that_moves_is_on_the_list_of_changes():
    ann = Worker("Ann", rests=[rest(20, 60, 10)])
    instance = core.Instance.build(
        [task("A", "Saw", 10, 10, 10)], workers=[ann], horizon=period(0, 90)
    )
    lists = plan(("A", "Ann", 10), rests=[("Ann", 20)])
    [row] = changes(instance, core.replan(instance, lists, now=12, overrun={"A": 15}))
    assert (row.task, row.change) == ("Rest of 10 minutes", "Was at minute 20.")
