"""An edit is kept although the user leaves before the page has run again, and then reloads."""

import json

import core
from pages.plant import drafts
from tests.pages.test_page_states import field, opened
from tests.support import task

PLANT, INSTANCES, ELSEWHERE = "pages/Plant.py", "pages/Instances.py", "pages/Compare.py"


def edit_and_leave(app, column, edits):
    """AppTest cannot type into a grid, so this sends what a browser would."""
    grid = next(grid for grid in app.dataframe if column in grid.value.columns)
    sent = app._tree.get_widget_states()
    sent.widgets.add(id=grid.proto.id, string_value=json.dumps(edits))
    assert not app.switch_page(ELSEWHERE)._run(sent).exception


def grid_with(app, column):
    return next(grid.value for grid in app.dataframe if column in grid.value.columns)


def test_the_fields_of_the_plant():
    app = opened(PLANT)
    typed = {"Wage per hour": 31, "Workers today": 9, "Currency": "€", "Name of the plant": "Hall"}
    for label, value in typed.items():
        field(app, label).set_value(value)
    assert not app.switch_page(ELSEWHERE).run().exception

    reloaded = opened(PLANT)
    assert {label: field(reloaded, label).value for label in typed} == typed


def test_the_routines_of_the_plant():
    app = opened(PLANT)
    first, _, *others = grid_with(app, "label")["label"]
    edits = {
        "edited_rows": {0: {"label": f"{first} twice"}},
        "deleted_rows": [1],
        "added_rows": [{"label": "oil"}],
    }
    edit_and_leave(app, "label", edits)

    routines = opened(PLANT).session_state[drafts.DRAFT].description.routines
    assert [row["label"] for row in routines] == [f"{first} twice", *others, "oil"]


def test_a_specialist_is_kept_in_the_types_of_the_columns():
    app = opened(PLANT)
    edit_and_leave(app, "wage", {"added_rows": [{"skills": "weld", "count": 2, "wage": 40}]})

    specialists = opened(PLANT).session_state[drafts.DRAFT].description.specialists
    assert json.dumps(specialists) == json.dumps([{"skills": "weld", "count": 2.0, "wage": 40.0}])


def test_the_tasks_of_an_instance():
    core.Store().save_instance(core.Instance.build([task("A", "Saw", 0, 5, 9)]))
    app = opened(INSTANCES, plant=1, instances_tab="Edit")
    edit_and_leave(app, "machine", {"edited_rows": {0: {"machine": "Mill"}}})

    reloaded = opened(INSTANCES, plant=1, instances_tab="Edit")
    assert grid_with(reloaded, "machine")["machine"].tolist() == ["Mill"]
