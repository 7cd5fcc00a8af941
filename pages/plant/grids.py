"""The form's grids: routines, machines and specialists. Each edit goes into the draft."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.column_config import CheckboxColumn, NumberColumn, TextColumn

from core.formats.routine_grid import GRID, GridRow
from pages.plant import drafts
from pages.plant.drafts import widget_key
from pages.widgets.grid import Rows, editable_grid

RARE = ("first", "skill", "with_helper")
ROUTINE_COLUMNS = {
    "machine": (110, "Its name, or that of a kind of machine."),
    "count": (80, "So many like machines, numbered from 1. Leave it empty for a single one."),
    "label": (135, "What is done, such as unload."),
    "every": (110, "If it is due by the clock: 20, 14-25, 2 h or once a shift."),
    "run": (90, "In place of Every, if the machine stands until served: how long it runs alone."),
    "duration": (80, "How long the worker is busy with it."),
    "window": (100, "How long it may wait once it is due. After a run, in an average cycle."),
    "crew": (85, "So many do it together."),
    "stops": (80, "The machine's other routines pause for it."),
    "first": (160, "A clock time. If it is empty, it differs from day to day."),
    "skill": (90, "Who has it is set under More rules."),
    "with_helper": (115, "How long it takes if one more person joins."),
}
MACHINE_COLUMNS = {"x": "x (m)", "y": "y (m)", "waiting_cost": "Waiting cost per hour"}


def routine_grid(rows: list[GridRow]) -> None:
    place, used = st.container(), any(row.get(key) for row in rows for key in RARE)
    # A column that holds something is never hidden.
    wanted = st.toggle("Also first due, skill and helper", used, widget_key("rare"), disabled=used)
    shown = [key for key in GRID if wanted or used or key not in RARE]
    config = {
        key: (CheckboxColumn if key == "stops" else TextColumn)(GRID[key], width=width, help=note)
        for key, (width, note) in ROUTINE_COLUMNS.items()
    }
    types = dict.fromkeys(shown, "string") | {"stops": "boolean"}

    def keep(edited: Rows) -> None:
        drafts.change(routines=edited)

    with place:
        _grid(f"routines_{len(shown)}", rows, types, config, keep, num_rows="dynamic")


def machine_grid(
    names: Sequence[str], facts: Mapping[str, dict[str, float | None]], keys: Sequence[str]
) -> None:
    """Edit these keys of the facts. Those of machines that are gone for now are kept."""
    rows = [{"machine": name, **facts.get(name, {})} for name in names]
    config = {key: NumberColumn(MACHINE_COLUMNS[key]) for key in keys}
    config["machine"] = TextColumn("Machine", disabled=True)
    types = {"machine": "string"} | dict.fromkeys(keys, "float")

    def keep(edited: Rows) -> None:
        machines = dict(drafts.current().description.machines)
        for row in edited:
            own = {key: row[key] for key in keys}
            machines[row["machine"]] = machines.get(row["machine"], {}) | own
        drafts.change(machines=machines)

    _grid(f"{keys[0]}_{hash(tuple(names))}", rows, types, config, keep, height=220)


def specialist_grid(rows: list[dict[str, Any]]) -> None:
    config = {
        "skills": TextColumn("Skills", help="With commas between."),
        "count": NumberColumn("How many there are", min_value=1, step=1),
        "wage": NumberColumn("Wage per hour", min_value=0, help="Empty: that of the others."),
    }
    types = {"skills": "string", "count": "float", "wage": "float"}

    def keep(edited: Rows) -> None:
        drafts.change(specialists=[row for row in edited if any(row.values())])

    _grid("specialists", rows, types, config, keep, num_rows="dynamic")


def _grid(
    name: str,
    rows: Sequence[Mapping[str, Any]],
    types: Mapping[str, str],
    config: Mapping[str, Any],
    keep: Callable[[Rows], None],
    **options: Any,
) -> None:
    """`rows` fills the grid when it is first drawn. After that, the grid holds its own edits."""
    key, began = widget_key(name), f"plant_began_{name.split('_')[0]}"
    if key not in st.session_state or st.session_state.get(began, [None])[0] != key:
        frame = pd.DataFrame([[row.get(c) for c in types] for row in rows], columns=list(types))
        st.session_state[began] = key, frame.astype(dict(types))

    def on_edit(edited: Rows, _deleted: list[int]) -> None:
        if key == widget_key(name):  # else the form has just been filled anew
            keep(edited)

    editable_grid(st.session_state[began][1], key, on_edit, column_config=config, **options)
