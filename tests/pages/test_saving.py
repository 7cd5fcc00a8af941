"""Plant's form and "Your figures" change the same saved plant, and neither undoes the other."""

from dataclasses import asdict, replace

import pytest

import core
from core.analysis.plant.parameters import PlantParameters
from core.formats.description import Description
from core.formats.examples import EXAMPLES
from pages.widgets import persistent_state
from tests.pages.test_page_states import field, opened, press

pytestmark = pytest.mark.usefixtures("brief_simulations")

ROUTINE = {"machine": "Saw", "count": "2", "every": "2 h", "duration": "5", "window": "20"}
SAWS = Description("Saws", [ROUTINE], hours=4, today=2, wage=30)


@pytest.fixture
def form():
    """The Plant page, filled from the saved plant."""
    core.Store().save_instance(SAWS.instance())
    return opened("pages/Plant.py", plant_to_change=1, draft="0" * 12)


def saved(number=1):
    return core.Store().load_instance(number)


def keep_figures(figures, savings=None):
    savings = savings or opened("app.py", plant=1)
    for label, value in figures.items():
        field(savings, label).set_value(value)
    press(savings, "Keep with the plant")


def test_a_stale_form_takes_the_figures_and_keeps_what_was_typed(form):
    keep_figures({"Wage per hour": 40, "Walk (min)": 3, "Currency": "SEK", "Shifts a year": 100})
    field(form, "Workers today").set_value(5)
    press(form, "Save changes")
    assert PlantParameters.of(saved()) == PlantParameters(5, 40, "SEK", 3, 100)
    assert field(form, "Wage per hour").value == 40


def test_stale_figures_keep_what_the_form_has_saved_since(form):
    savings = opened("app.py", plant=1)
    field(form, "Wage per hour").set_value(40)
    field(form, "Shift (hours)").set_value(6)
    press(form, "Save changes")
    keep_figures({"Workers today": 5}, savings)
    assert (PlantParameters.of(saved()), saved().horizon.length) == (
        PlantParameters(5, 40),
        6 * 3600,
    )


def test_a_figure_changed_in_both_places_is_asked_about(form):
    field(form, "Wage per hour").set_value(35).run()
    keep_figures({"Wage per hour": 40})
    reloaded = opened("pages/Plant.py")
    assert "differs from this form in the wage" in reloaded.warning[0].value
    press(reloaded, "Save changes")
    assert PlantParameters.of(saved()).hourly_wage == 40
    assert "Replace Saws" in [button.label for button in reloaded.button]


def test_a_draft_that_does_not_know_what_it_was_filled_from_replaces_nothing_unasked(monkeypatch):
    core.Store().save_instance(replace(SAWS, wage=40).instance())
    files = {"last_draft": "old", "draft_old": {"description": asdict(SAWS), "stored_as": 1}}
    monkeypatch.setattr(
        persistent_state, "recall", lambda key, default=None: files.get(key, default)
    )
    press(opened("pages/Plant.py"), "Save changes")
    assert PlantParameters.of(saved()).hourly_wage == 40


def test_a_form_that_is_not_whole_says_that_it_was_not_saved(form):
    field(form, "Lunch (min)").set_value(200)
    press(form, "Save changes")
    assert form.error[0].value.startswith("Not saved")


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_figures_on_a_saved_example_clash_with_nothing(example):
    from core.formats.description_merge import fields_of, merge

    first = example.instance()
    second = PlantParameters(9, 41, "SEK", 1.5, 300).apply(first)
    merged = merge(example, fields_of(Description.of(first)), Description.of(second))
    assert (merged.clashes, PlantParameters.of(merged.description.instance())) == (
        [],
        PlantParameters.of(second),
    )
