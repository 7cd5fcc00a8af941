import re

import altair as alt
import pytest

import core
from core import Instance, Worker
from core.formats.samples import demo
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
