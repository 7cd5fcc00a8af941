"""Every tab of every page, on plants that are unusual, without a browser."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

import core
from core.analysis.plant.working_days import day_makers
from core.formats.examples import EXAMPLES
from core.formats.reading import load as load_file
from core.formats.samples import demo
from core.store.database import Database
from pages.plant.drafts import Draft
from pages.widgets import charts
from tests.support import ROOT, load

PLANTS = {
    "impossible": lambda: load("edge-three-at-once-two-workers"),
    "one worker": lambda: load("edge-waiting-is-spread"),
    "short roster": lambda: replace(demo(), workers=demo().workers[:5]),
    "table of walks": lambda: load("edge-detour-beats-direct-walk"),
    "rests": lambda: core.generate(machines=3, tasks=9, lunch=20, shifts=2, skills=2),
    "floor": lambda: core.generate(
        machines=3, tasks=9, crew_share=0.2, refills=3, run_times=True, split_shift=40
    ),
}
TABS = {
    "app.py": ("", [""]),
    "pages/What_if.py": (
        "question",
        ["One worker fewer", "A bad day", "How many to be safe", "Try a range"],
    ),
    "pages/Replan.py": ("", [""]),
    "pages/Instances.py": ("instances_tab", ["Library", "Edit"]),
    "pages/Schedule.py": (
        "view",
        ["By worker", "By machine", "Workload", "Task lists", "Who looks after what"],
    ),
    "pages/Compare.py": (
        "compare_tab",
        ["Cost gap"],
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
        for tab in tabs:
            app = opened(path, plant=1, **{key or "unused": tab})
            assert (path, tab, list(app.exception), list(app.error)) == (path, tab, [], [])
            assert app.title


def test_the_second_demo_has_two_shifts():
    assert opened("app.py", plant="two-shifts").title[0].value == "8 workers can do the work of 14."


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


def test_a_pin_that_a_lever_lifts_is_named():
    plant = replace(demo(), tasks=(replace(demo().tasks[0], pinned="W2"), *demo().tasks[1:]))
    core.Store().save_instance(plant)
    app = opened("pages/What_if.py", plant=1, question="A bad day")
    next(box for box in app.multiselect if box.label == "Workers absent").set_value(["W2"]).run()
    said = app.warning[0].value.replace("\\", "")
    assert "“Delivery, CUT2, 06:13” is pinned to W2, who is absent" in said


def test_the_address_holds_the_chosen_plant():
    core.Store().save_instance(PLANTS["short roster"]())
    reloaded = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    reloaded.query_params = opened("app.py").selectbox[0].set_value(1).run().query_params
    assert reloaded.run().title[0].value == "4 workers can do the work of 5."


def field(app, label):
    return next(box for box in (*app.number_input, *app.text_input) if box.label == label)


def press(app, label):
    return next(button for button in app.button if button.label == label).click().run()


def test_figures_given_on_savings_are_kept_with_the_plant():
    core.Store().save_instance(core.Instance.build(demo().tasks, name="Mine"))
    app = opened("app.py", plant=1)
    assert app.metric[2].value.endswith("hours")
    field(app, "Workers today").set_value(6)
    field(app, "Wage per hour").set_value(30)
    field(app, "Currency").set_value("€")
    press(app, "Keep with the plant")
    later = opened("app.py", plant=1)
    assert later.title[0].value == "4 workers can do the work of 6."
    assert later.metric[2].value.startswith("€")


def test_a_described_plant_outlives_a_reload_and_is_saved_reopened_and_changed():
    app = opened("pages/Plant.py", plant_draft=Draft(EXAMPLES[2]), draft="0" * 12)
    field(app, "Wage per hour").set_value(31).run()
    reloaded = opened("pages/Plant.py")
    assert field(reloaded, "Wage per hour").value == 31
    press(reloaded, "Save")
    field(reloaded, "Workers today").set_value(9).run()
    press(reloaded, "Save changes")
    assert core.Store().query("FROM instances")["id"].tolist() == [1]
    for path in ("app.py", "pages/What_if.py", "pages/Instances.py"):
        app = opened(path, plant=1)
        assert (path, list(app.exception), list(app.error)) == (path, [], [])
    assert opened("app.py", plant=1).title[0].value.endswith("can do the work of 9.")
    press(renamed := field(reloaded, "Name of the plant").set_value("Laundry").run(), "Save as new")
    assert set(core.Store().query("FROM instances")["name"]) == {"Laundry", EXAMPLES[2].name}
    assert not renamed.exception


def test_what_if_and_replan_take_the_day_that_savings_shows():
    core.Store().save_instance(
        load_file(b"Machine,Count,Every,Takes,May wait\nA,3,60,9,2").instance
    )
    savings = opened("app.py", plant=1)
    next(box for box in savings.selectbox if box.label == "Day").set_value("Day 7").run()
    what_if = opened("pages/What_if.py", plant=1)
    assert any("**drawn day 7**" in text.value for text in what_if.markdown)
    press(what_if.slider[0].set_value(3).run(), "Save as a scenario")
    assert (
        core.Store().query("FROM runs")["instance"].str.contains(", day 7").tolist() == [True] * 2
    )
    replan = opened("pages/Replan.py", plant=1)
    assert replan.selectbox[1].options == ["The best plan for drawn day 7"]
    assert [*what_if.exception, *replan.exception] == []


def test_each_day_of_a_list_has_its_own_latest_plan():
    rows = b"Machine,Earliest,Latest,Duration\n" + b"".join(
        b"Saw,2026-03-0%d 07:00,2026-03-0%d 07:10,5\n" % (day, day) for day in (3, 4)
    )
    week = load_file(rows, "week.csv").instance
    core.Store().save_instance(week)
    for date, make in day_makers(week).items():
        day = replace(make(), name=f"week, {date}")
        Database().hand_out(day, core.solve(day), "1")
    first = opened("pages/Replan.py", plant=1, plan="plan-1")
    assert (list(first.exception), list(first.warning)) == ([], [])
    assert "went to the floor" in opened("pages/Replan.py", plant=1, plan="best").warning[0].value
