"""Tasks, proofs and workbooks in the words of the floor."""

import io
import zipfile
from dataclasses import replace
from datetime import time

import pytest
from python_calamine import CalamineWorkbook

import core
from core import Instance, Result, Worker
from core.analysis.plant.names import task_name
from core.model.metrics import measure
from core.reports.export import RESULT_FORMS
from core.wording.proof import bottleneck_text
from core.wording.tasks import in_floor_words
from tests.support import plan, task


def plant(*tasks, **more):
    return Instance.build(tasks, origin=time(9), **more)


@pytest.mark.parametrize(
    ("id_", "label", "name"),
    [
        ("T1", "unload", "Unload, IM 7, 09:20"),
        ("IM 7 unload #3", "unload", "Unload, IM 7, 09:20"),
        ("T1", None, "IM 7, 09:20"),
        ("T4711", "unload", "Unload (T4711), IM 7, 09:20"),
        ("Order 9", None, "Order 9, IM 7, 09:20"),
    ],
)
def test_an_id_is_shown_only_if_the_user_wrote_it(id_, label, name):
    instance = plant(task(id_, "IM 7", 20.5, 25, 3, label=label))
    assert task_name(instance, instance.tasks[0]) == name


def test_a_message_names_tasks_and_leaves_other_words_alone():
    instance = plant(task("T1", "T2", 0, 0, 5), task("T2", "Saw", 0, 0, 5), task("A", "M", 0, 0, 5))
    said = in_floor_words(instance, "A plan for T1, not T10, on T2.", instance.task_by_id)
    assert said == "A plan for “T2, 09:00”, not T10, on T2."


def test_the_bottleneck_of_a_long_proof_is_one_moment_and_a_few_names():
    tasks = [task(f"T{n + 1}", "Saw", 10 * n, 10 * n, 5) for n in range(40)]
    instance = plant(*tasks, task("T41", "Press", 200, 200, 4))
    result = replace(core.solve(instance, "anneal"), bottleneck=tuple(instance.task_by_id))
    said = bottleneck_text(instance, result)
    assert said.startswith("The pinch is in 41 tasks between 09:00 and 15:30.")
    assert ("most crowded at 12:22" in said, "“Press, 12:20”" in said) == (True, True)
    assert said.count("“") == 3


def test_without_a_proof_the_bottleneck_is_the_plans_and_not_that_of_a_lower_bound():
    instance = plant(
        task("T1", "Saw", 0, 0, 5), task("T2", "Saw", 60, 60, 9), task("T3", "Mill", 62, 99, 9)
    )
    lists = plan(("T1", "W1", 0), ("T2", "W1", 60), ("T3", "W2", 62))
    result = Result(
        "auto", 0, "feasible", 0, "", 2000, False, ("T1",), measure(instance, lists), lists
    )
    assert bottleneck_text(instance, result) == (
        "This plan is tightest between 10:02 and 10:09, with 2 workers busy at once on "
        "“Saw, 10:00” and “Mill, 10:02”."
    )


def test_a_proof_names_no_default_cost_as_the_users():
    tasks = [task("A", "M1", 0, 0, 5), task("B", "M2", 20, 20, 5)]
    ann, bo = Worker("Ann", machines={"M1", "M3"}), Worker("Bo", machines={"M2", "M3"})
    shared = task("C", "M3", 50, 50, 5)
    unpaid = core.solve(Instance.build([*tasks, shared], workers=[ann, bo]), "anneal")
    assert unpaid.message.startswith("At least 2 workers are needed")
    half = Instance.build([*tasks, shared], workers=[replace(ann, cost=300), bo])
    assert "2,300, at a default of 2,000" in core.solve(half, "anneal").message


@pytest.mark.parametrize(("minutes", "start", "seconds"), [(12, "9:20:00", 0), (1.5, "9:20:30", 1)])
def test_the_workbook_has_seconds_only_where_tasks_are_short(minutes, start, seconds):
    instance = plant(task("T1", "IM 7", 20.5, 20.5, minutes, label="unload"))
    data = RESULT_FORMS[".xlsx"](instance, core.solve(instance, "anneal"))
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    *_, header, row = book.get_sheet_by_name("W1").to_python()
    assert header[:6] == ["Task", "Machine", "Start", "End", "Due from", "Start by"]
    assert [*row[:2], str(row[2])] == ["Unload", "IM 7", start]
    assert zipfile.ZipFile(io.BytesIO(data)).read("xl/styles.xml").count(b"]:mm:ss") == seconds
    summary = str(book.get_sheet_by_name("Summary").to_python()).lower()
    assert not [
        word for word in ("seed", "anneal", "optimal", "instance", "bound") if word in summary
    ]
