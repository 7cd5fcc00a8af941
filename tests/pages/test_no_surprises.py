"""What the user did stays, and what is gone is said to be. Each `opened` is a reload."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

import core
from core import Instance, Worker
from core.analysis.search import policy
from core.analysis.search.solution_pool import SolutionPool
from core.formats.samples import demo
from core.store.database import Database
from pages.widgets import offer, planning
from tests.pages.test_page_states import field, opened, press
from tests.support import ROOT, period, plan, rest, task

WHAT_IF = "pages/What_if.py"
TASKS = [task("T1", "Saw", 0, 5, 20), task("T2", "Press", 0, 15, 20)]


def named(widgets, label):
    return next(widget for widget in widgets if widget.label.startswith(label))


def linked(path, **query):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120).switch_page(path)
    app.query_params = query
    return app.run()


def test_levers_outlive_a_change_of_page_and_a_reload_until_they_are_reset():
    core.Store().save_instance(Instance.build(TASKS))
    app = linked(WHAT_IF, plant="1")
    named(app.slider, "Start windows (now 5 to 15 min)").set_value(7).run()
    app.switch_page("pages/Instances.py").run().switch_page(WHAT_IF).run()
    for shown in (app, reloaded := linked(WHAT_IF, plant="1")):
        assert shown.title[0].value == "With these changes, the plant needs 1 worker instead of 2."
        assert "##### The changed plan" in [text.value for text in shown.markdown]
    press(reloaded, "Reset the levers")
    assert linked(WHAT_IF, plant="1").title[0].value == "As it is, the plant needs 2 workers."


def test_a_weak_search_costs_no_worker_and_the_scenario_stores_what_was_shown(monkeypatch):
    def weak_when_live(instance, live=False):
        return core.solve(instance, "per-machine" if live else "anneal")

    monkeypatch.setattr(policy, "cheapest_plan", weak_when_live)
    app = opened(WHAT_IF)
    named(app.slider, "Task times").set_value(95).run()
    assert app.title[0].value == "With these changes, 4 workers can still do it."
    press(app, "Save as a scenario")
    assert core.Store().query("FROM runs ORDER BY id")["workers"].tolist() == [4, 4]
    assert "Saved" in app.toast[0].value
    press(app, "Search longer")
    assert "needs" in app.title[0].value
    assert "Search longer" not in [button.label for button in app.button]


@pytest.mark.parametrize("second", [rest(0, 10, 30), rest(5, 10, 30)])
def test_the_lunch_switch_begins_as_the_plant_is(second):
    crew = [Worker("Ann", rests=[rest(0, 10, 30)]), Worker("Bo", rests=[second])]
    core.Store().save_instance(Instance.build(TASKS, workers=crew, horizon=period(0, 90)))
    app = linked(WHAT_IF, plant="1")
    assert (app.toggle[0].value, field(app, "Minutes of lunch").value) == (True, 30)
    assert app.title[0].value == "As it is, no plan exists."
    app.toggle[0].set_value(False).run()
    assert app.title[0].value == "With these changes, the plant needs 2 workers."


@pytest.mark.parametrize("path", ["app.py", WHAT_IF, "pages/Replan.py"])
def test_a_deleted_plant_is_said_to_be_deleted_and_no_other_stands_in(path):
    Database().delete([core.Store().save_instance(Instance.build(TASKS))])
    app = linked(path, plant="1")
    assert "Plant #1 has been deleted" in app.warning[0].value
    assert (list(app.title), list(app.button)) == ([], [])


def test_savings_folds_a_long_proof_and_replans_only_when_asked(monkeypatch):
    three = sum(sorted(w.cost for w in demo().workers)[:3])
    open_ = replace(
        core.solve(demo(), "anneal"),
        status="feasible",
        cost_bound=three,
        bottleneck=tuple(demo().task_by_id),
    )
    monkeypatch.setattr(planning, "cheapest_plan", lambda *_: open_)
    monkeypatch.setattr(planning, "pool_for", lambda _: SolutionPool())
    monkeypatch.setattr(offer, "short_handed", None)
    app = opened("app.py")
    said = " ".join(text.value for text in app.markdown).replace("\\", "")
    assert not app.exception
    assert "4 workers can do it. 3 might do too, but 2 cannot. This plan is tightest" in said
    assert "At least" not in said
    folds = {fold.label for fold in app.get("expander") + app.get("status")}
    assert {"The proof that 2 workers cannot", "What if only 3 workers came?"} <= folds


def test_a_stored_plan_that_is_cheaper_than_the_search_finds_is_the_answer(monkeypatch):
    instance = Instance.build([task("T1", "Saw", 0, 5, 20), task("T2", "Press", 30, 45, 20)])
    core.Store().save_run(instance, core.solve(instance, "anneal"), "A scenario")
    monkeypatch.setattr(planning, "cheapest_plan", lambda *_: core.solve(instance, "per-machine"))
    assert linked("app.py", plant="1").title[0].value == "1 worker can do the work of 2."


def test_a_range_is_still_one_after_a_reload_and_an_option_that_is_gone_is_dropped():
    def script():
        import streamlit as st

        from pages.widgets.persistent_state import persistent

        most = st.session_state.get("most", 9)
        st.text(st.select_slider("Range", list("abcd"), ("a", "d"), **persistent("range")))
        st.text(st.multiselect("Some", range(most), **persistent("some")))

    first, reloaded, smaller = (AppTest.from_function(script) for _ in range(3))
    first.run().select_slider[0].set_range("b", "c")
    first.multiselect[0].set_value([2, 8]).run()
    assert [text.value for text in reloaded.run().text] == ["('b', 'c')", "[2, 8]"]
    smaller.session_state["most"] = 5
    assert smaller.run().text[1].value == "[2]"


def test_a_currency_given_for_the_demo_outlives_a_reload():
    app = linked("app.py")
    field(app, "Currency").set_value("kr")
    assert "Kept" in press(app, "Keep with the plant").toast[0].value
    assert linked("app.py", **app.query_params).metric[1].value.endswith("kr")


def test_a_plant_whose_deletion_was_not_confirmed_is_missed_when_it_goes():
    number = core.Store().save_instance(Instance.build(TASKS), "Trial")
    core.Store().save_run(demo(), core.solve(demo(), "anneal"))
    app = linked("pages/Compare.py", plant=str(number))
    press(app, "Delete a scenario")
    named(app.button, "Delete a scenario").click()
    app.selectbox[-1].set_value("Trial").run()
    assert named(app.button, "Yes, delete")
    Database().delete([number])
    app.switch_page(WHAT_IF).query_params = {"plant": str(number)}
    assert "has been deleted" in app.run().warning[0].value


def test_what_if_comes_to_rest_on_a_plan_that_was_handed_out(monkeypatch):
    instance = Instance.build(TASKS)
    core.Store().save_instance(instance)
    Database().hand_out(instance, core.solve(instance, "auto+steady"), "1")
    reruns = []
    monkeypatch.setattr("streamlit.rerun", lambda: reruns.append(True))
    app = linked(WHAT_IF, plant="1")
    assert (app.title[0].value, reruns) == ("As it is, the plant needs 2 workers.", [])


def test_plans_handed_out_in_one_minute_have_labels_of_their_own(monkeypatch):
    """The browser knows an option by its label, and would take one plan for the other."""
    monkeypatch.setattr("pages.widgets.handouts.when", lambda _: "1 Jan, 06:00")
    plant = Instance.build(TASKS)
    number = core.Store().save_instance(plant)
    result = core.solve(plant)
    for first, second in (("W1", "W2"), ("W2", "W1")):
        Database().hand_out(plant, replace(result, plan=plan(("T1", first, 0), ("T2", second, 0))))
    options = named(linked("pages/Replan.py", plant=str(number)).selectbox[1:], "Plan").options
    label = "Handed out 1 Jan, 06:00 · 2 workers"
    assert options[:2] == [label, f"{label} (2)"]
