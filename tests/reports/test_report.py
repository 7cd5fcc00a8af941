import re

import altair as alt
import pytest

import core
from core import Instance, Worker
from core.analysis.days.summary import DaysSummary
from core.formats.samples import demo
from core.reports.plan_tables import plan_rows
from core.reports.report import report
from tests import support
from tests.support import task

pytestmark = pytest.mark.usefixtures("brief_simulations")
HOSTILE = "</text><script>alert(1)</script>"


def test_the_report_stands_alone():
    html = report(demo(), core.solve(demo()))
    assert all(
        part in html for part in ("4 workers can do the work of 8.", "Why not fewer?", "Workloads")
    )
    assert re.search(r"4 can do it on paper\. .*take \d as a pool", html.split("<section>")[0])
    assert html.count("<svg") == 4
    assert not re.search(r"<script|<link|<img|src=|href=", html)


def test_the_report_shows_markup_as_text():
    tasks = [task(HOSTILE + name, HOSTILE + name, 0, 0, 500) for name in "AB"]
    instance = Instance.build(tasks, workers=[Worker(HOSTILE), Worker("W")], name=HOSTILE)
    html = report(instance, core.solve(instance))
    assert "<script" not in html
    assert "&lt;script&gt;" in html


def test_the_report_of_an_impossible_plant_shows_the_clash():
    instance = support.load("edge-three-at-once-two-workers")
    html = report(instance, core.solve(instance))
    assert (html.count("“"), html.count("<svg")) == (3, 1)  # three tasks, by the floor's names


def test_the_report_of_a_hall_draws_no_confetti_and_claims_only_what_is_known():
    tasks = [task(f"T{n}", f"M{n % 4}", 3 * n, 3 * n + 5, 2) for n in range(150)]
    instance = Instance.build(tasks)
    html = report(instance, core.solve(instance, "per-machine"))
    assert ("Each column is the mean" in html, "Latest start: " in html) == (True, False)
    assert "4 workers can do it. Fewer might do too." in html


def test_the_report_is_whole_while_another_thread_switches_altair(monkeypatch):
    """Streamlit's threads enable a transformer that keeps the data for itself, at any moment."""
    result = core.solve(demo(), "per-machine")
    undisturbed = report(demo(), result)
    monkeypatch.setattr(alt.data_transformers, "get", lambda: lambda _: {"name": "kept elsewhere"})
    with alt.theme.enable("dark"):
        disturbed = report(demo(), result)
    assert disturbed.count("Latest start: ") == 2 * len(
        demo().tasks
    )  # today's chart and the plan's
    assert re.sub(r"clip\d+", "", disturbed) == re.sub(r"clip\d+", "", undisturbed)


def test_the_report_of_many_days_answers_for_all_of_them():
    tasks = [task("A", "Saw", 0, 0, 9), *(task(m, m, 1440, 1440, 9) for m in ("Saw", "Mill"))]
    week = Instance.build(tasks, today=3)
    summary = DaysSummary(week, core.days(week))
    quiet = summary.days[0]
    html = report(quiet.instance, quiet.result, summary=summary)
    assert "<h1>2 workers can do the work of 3.</h1>" in html
    assert ("Day by day" in html, "Saving in 2 days" in html) == (True, True)


def test_a_rest_stands_between_the_tasks_in_a_plans_rows():
    tasks = [task("A", "Saw", 0, 0, 10), task("B", "Saw", 40, 40, 10)]
    instance = Instance.build(tasks, workers=[Worker("Ann", rests=[support.rest(15, 25, 10)])])
    lists = support.plan(("A", "Ann", 0), ("B", "Ann", 40), rests=[("Ann", 20)])
    _, _, rest, _ = plan_rows(instance, core.Result("auto", 0, "feasible", 0, plan=lists))
    assert rest == ("Ann", None, None, "rest", 20, 30, 15, 25, None)
