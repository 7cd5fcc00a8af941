"""The Compare page without a browser. Its figures are tested in `analysis/comparison/`."""

from streamlit.testing.v1 import AppTest

import core
from core.store import queries
from core.store.database import Database
from pages.compare import choices, punctuality
from pages.compare.tabs import TABS
from pages.widgets import charts
from tests.analysis.stored import plant, run, store
from tests.support import ROOT, task


def opened(**query):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120).switch_page("pages/Compare.py")
    app.query_params.update(query)
    return app.run()


def press(app, label):
    return next(b for b in app.button if b.label.replace("\\", "") == label).click().run()


def texts(elements):
    return " ".join(element.value for element in elements).replace("\\", "")


def test_a_method_is_dropped_only_when_asked_and_stays_so_after_a_reload():
    store(*(run(n, m, 100) for n in range(3) for m in ("auto", "random")), run(0, "anneal", 100))
    app = opened()
    assert app.multiselect("compare_methods").value == ["anneal", "auto", "random"]
    assert "Finds the cheapest crew" in app.multiselect("compare_methods").help
    assert "anneal did not run on 2" in texts(app.caption)
    press(app, "Compare 3 instances without anneal")
    store(*(run(n, "per-machine", 200) for n in range(3)))
    reloaded = opened()
    assert reloaded.multiselect("compare_methods").value == ["auto", "per-machine", "random"]
    assert "the same 9 runs, on the 3 instances" in texts(reloaded.markdown)


def test_a_link_chooses_a_batch_whenever_it_is_opened_but_not_at_a_reload():
    store(run(0, "auto", 100, batch="one"), run(1, "auto", 100, batch="two"))
    app = opened(batch="one")
    assert "The filters hide 1 run." in texts(app.caption)
    press(app, "Clear the filters")
    assert "the same 2 runs" in texts(opened(**app.query_params).markdown)
    assert "the same 1 run," in texts(opened(batch="one").markdown)


def test_the_user_chooses_the_measures_of_a_table():
    store(*(run(n, m, 100) for n in range(2) for m in ("auto", "random")))
    app = opened()
    app.multiselect("compare_summary_measures").set_value(["walking", "cost"]).run()
    assert list(opened().dataframe[0].value) == ["Method", "Walking (min)", "Cost"]


def test_saved_scenarios_all_show_whatever_their_variation_and_also_without_a_plan():
    def save(app):
        return press(press(app, "Save as a scenario"), "Save as a scenario")

    def named(elements, label):
        return next(element for element in elements if element.label.startswith(label))

    def what_if():
        app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
        app.session_state["plant"], app.session_state["question"] = 1, "A bad day"
        return app.switch_page("pages/What_if.py").run()

    tasks = [task("A", "Saw", 0, 0, 30), task("B", "Mill", 0, 0, 30)]
    core.Store().save_instance(core.Instance.build(tasks, name="Shop"))
    app = what_if()
    save(named(app.slider, "Start window").set_value(5).run())
    named(app.slider, "How much task times vary").set_value(40).run()
    save(named(app.slider, "Start window").set_value(6).run())
    absent = named(app.multiselect, "Workers absent")
    save(absent.set_value(absent.options[:1]).run())
    shown = opened(scenarios="1").dataframe[-1].value.query("Scenario != 'No scenario'")
    assert sorted(zip(shown["Workers"], shown["Note"], strict=True)) == [
        ("", "No plan"),
        ("2.0", ""),
        ("2.0", ""),
    ]
    assert (queries.runs(Database())["scenario"] != "").sum() == 3


def test_every_tab_draws_with_every_measure(monkeypatch):
    monkeypatch.setattr(charts, "VALIDATE", True)
    for number, method in [(n, m) for n in range(2) for m in ("per-machine", "random")]:
        core.Store().save_run(plant(number), core.solve(plant(number), method))
    app = opened()
    app.toggle("compare_shares").set_value(True)
    app.toggle("compare_punctual").set_value(True)
    for tab in TABS:
        app.session_state["compare_tab"] = tab
        app.run()
        assert (tab, list(app.exception), list(app.error)) == (tab, [], [])
        assert len(app.dataframe) > 1 or app.get("vega_lite_chart")
    assert {"Spread (% of shift)", "Tasks on time (%)"} <= set(app.dataframe[0].value)
    assert "at a variation of 20%" in texts(app.markdown)


def test_scenarios_with_nothing_in_common_still_show_with_every_measure(monkeypatch):
    monkeypatch.setattr(charts, "VALIDATE", True)
    for number, method in enumerate(("per-machine", "random")):
        core.Store().save_run(plant(number), core.solve(plant(number), method), f"Only {method}")
    keep_on_compare = {"compare_shares": True, "compare_punctual": True}
    monkeypatch.setattr(
        choices, "recall", lambda key, default=None: keep_on_compare.get(key, default)
    )
    monkeypatch.setattr(punctuality, "recall", keep_on_compare.get)
    app = opened()
    assert "no solved instance in common" in texts(app.title)
    shown = app.dataframe[0].value
    assert shown[["Scenario", "Spread (% of shift)", "Tasks on time (%)"]].to_numpy().tolist() == [
        ["Only per-machine", "0.0", "100.0"],
        ["Only random", "0.0", "100.0"],
    ]


def test_a_scenario_goes_with_all_it_holds_after_a_question():
    def dialog():
        from pages.widgets.deletion import confirm_scenario_deletion

        confirm_scenario_deletion()

    store(*(run(n, m, 100, scenario="AAB"[n]) for n in range(3) for m in ("auto", "random")))
    app = AppTest.from_function(dialog, default_timeout=60).run()
    app.selectbox[0].set_value("A").run()
    assert "its 2 instances (“Plant 0” and “Plant 1”) and its 4 runs" in texts(app.markdown)
    assert len(queries.runs(Database())) == 6
    press(app, "Yes, delete")
    assert queries.runs(Database())["scenario"].tolist() == ["B", "B"]
    assert queries.scenarios(Database()) == ["B"]
