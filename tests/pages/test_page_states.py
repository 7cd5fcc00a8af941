"""Every tab of every page, on plants that are unusual, without a browser."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

import core
from core.formats.samples import demo
from pages.widgets import charts
from tests.support import ROOT, load

PLANTS = {
    "impossible": lambda: load("edge-three-at-once-two-workers"),
    "one worker": lambda: load("edge-waiting-is-spread"),
    "short roster": lambda: replace(demo(), workers=demo().workers[:5]),
    "table of walks": lambda: load("edge-detour-beats-direct-walk"),
    "rests": lambda: core.generate(machines=3, tasks=9, lunch=20, shifts=2, skills=2),
}
COMPARED = ("impossible", "rests")
"""Compare shows only figures, so one plant without a plan and one with are enough."""
TABS = {
    "app.py": ("", [""]),
    "pages/What_if.py": (
        "question",
        ["One worker fewer", "A bad day", "How many to be safe", "Try a range"],
    ),
    "pages/Instances.py": ("instances_tab", ["Library", "Edit"]),
    "pages/Schedule.py": (
        "view",
        ["By worker", "By machine", "Workload", "Task lists", "Who looks after what"],
    ),
    "pages/Compare.py": (
        "compare_tab",
        ["Cost gap", "Runtime", "Balance and breaks", "Across scenarios", "Runs"],
    ),
}


def opened(path, **state):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120).switch_page(path)
    for key, value in state.items():
        app.session_state[key] = value
    return app.run()


@pytest.mark.parametrize("name", PLANTS)
def test_every_tab_draws(name, monkeypatch):
    monkeypatch.setattr(charts, "VALIDATE", True)
    plant = PLANTS[name]()
    for method in ("per-machine", "auto"):
        core.Store().save_run(plant, core.solve(plant, method))
    for path, (key, tabs) in TABS.items():
        for tab in tabs if path != "pages/Compare.py" or name in COMPARED else tabs[:1]:
            app = opened(path, plant=1, **{key or "unused": tab})
            assert (path, tab, list(app.exception), list(app.error)) == (path, tab, [], [])
            assert app.title


def test_savings_says_what_it_compares_against():
    core.Store().save_instance(PLANTS["short roster"]())
    app = opened("app.py", plant=1)
    assert app.title[0].value == "4 workers can do the work of 5."
    assert "whole roster" in app.info[0].value


def test_a_lever_that_leaves_no_plan_shows_the_clash():
    app = opened("pages/What_if.py")
    absent = next(box for box in app.multiselect if box.label == "Workers absent")
    absent.set_value(["W1", "W2", "W3", "W4", "W5"]).run()
    assert app.title[0].value == "With these changes, no plan exists."
    assert any("roster of 3 workers is not enough" in text.value for text in app.markdown)


def test_the_address_holds_the_chosen_plant():
    core.Store().save_instance(PLANTS["short roster"]())
    reloaded = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    reloaded.query_params = opened("app.py", plant=1).query_params
    assert reloaded.run().title[0].value == "4 workers can do the work of 5."
