"""Charts of analyses that the pages draw only after a further choice."""

import pytest

import core
from core import Instance, Worker
from core.analysis.staffing.advice import Advice
from core.analysis.staffing.background import Background
from core.analysis.what_if.sweep import sweep_grid
from core.charts.staffing import staffing_curves
from core.charts.vega_lite import with_frames
from core.charts.what_if import sweep_map
from tests.support import task

TASKS = [task("A", "Saw", 0, 0, 10), task("B", "Press", 0, 0, 10)]


def test_the_map_of_two_levers_marks_what_is_impossible():
    alone = Instance.build(TASKS, workers=[Worker("Ann")])
    points = dict(sweep_grid(alone, {"window": [0, 11], "travel": [1, 2]}))
    chart = sweep_map(points, ["Window", "Walk"], "workers")
    with_frames(chart, validate=True)
    assert chart.data["note"].tolist() == ["×", "×", "1", "×"]


@pytest.mark.usefixtures("brief_simulations")
def test_priced_waiting_is_drawn_as_money():
    instance = Instance.build(TASKS, waiting_cost=60, currency="€")
    rows = core.staffing(instance, "pool", variation=0)
    spec = with_frames(staffing_curves(Advice(instance, rows, 0.99, Background())), validate=True)
    assert spec["layer"][0]["encoding"]["y"]["title"] == "Wages plus waiting (€)"
    # One worker reaches the second machine 12 minutes late.
    assert max(spec["datasets"].values(), key=len)["value"].tolist() == [2012, 4000]
