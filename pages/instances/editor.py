"""Editing an instance in grids, to be saved as a new one."""

from dataclasses import replace

import streamlit as st

from core import Store
from core.analysis.what_if.levers import Levers
from core.formats.grids import as_edited, to_grids
from core.model.phrases import listed
from pages.instances.grids import persistent_grid
from pages.widgets.lunch import lunch_control
from pages.widgets.persistent_state import persist, persistent, recall
from pages.widgets.plants import Plant, remembered, select_plant
from pages.widgets.shell import announce
from pages.widgets.text import plain

TABS = {
    "routines": ("Routines", "The Plant page explains them, and shows the answer as you type."),
    "tasks": (
        "Tasks",
        "Only the first five columns are needed. Crew: so many do it together. With helper: how "
        "long it takes if one more joins. Run: how long the machine then runs alone. Occupies: "
        "“no” if the machine keeps running. Pinned: who must do it.",
    ),
    "workers": (
        "Workers",
        "An empty cell means no limit, or no money shown. List skills and machines with commas. "
        "On saving, rests and shifts follow a worker who is renamed or removed. A new worker "
        "gets rests like their colleagues' and, if given no pay, the highest. Without a working "
        "period or a shift, they get the most common shift.",
    ),
    "shifts": (
        "Several shifts",
        "A row for each shift of a worker who has several. Leave their shift under Workers empty.",
    ),
    "rests": ("Rests", "A row without a worker is for everyone who is on shift then."),
    "travel": (
        "Walking times",
        "Empty cells take the opposite direction, or else the time under Settings.",
    ),
    "machines": ("Machines", "Walks follow from x and y, unless a walking time is given."),
    "settings": ("Settings", "Empty the horizon to make it fit the tasks."),
}
HIDDEN_SETTINGS = ("name", "exact", "assumed")


def editor(plant: Plant) -> None:
    before = remembered(("grids", plant.key), lambda: to_grids(plant.instance))
    grids = dict(before)
    round_ = f"edit_round_{plant.mark}"  # dropping the edits gives all widgets new keys
    key, anew = f"edit_{plant.mark}_{recall(round_, 0)}", (round_, recall(round_, 0) + 1)
    names, touched = [name for name in TABS if name in grids], []
    for name, tab in zip(names, st.tabs([TABS[name][0] for name in names]), strict=True):
        with tab:
            st.caption(TABS[name][1])
            grid = grids[name]
            if name == "settings":
                shown = grid[~grid["setting"].isin(HIDDEN_SETTINGS)]
                edited, differs = persistent_grid(
                    shown, f"{key}_{name}", disabled=["setting", "meaning"]
                )
                grids[name] = grid.assign(value=edited["value"].combine_first(grid["value"]))
            else:
                grids[name], differs = persistent_grid(grid, f"{key}_{name}", num_rows="dynamic")
            if differs:
                touched.append(TABS[name][0])
    lunch = lunch_control(plant.instance, f"{key}_lunch")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        usual = f"{plant.instance.name}, edited"
        name = st.text_input("Name of the new instance", usual, **persistent(f"{key}_name"))
        scenario = st.text_input("Scenario", plant.scenario, **persistent(f"{key}_scenario"))
        # Both are always there, so that neither moves under the pointer when an edit arrives.
        pressed = st.button("Save as new", f"{key}_save", type="primary")
        st.button(
            "Drop the edits",
            icon=":material/undo:",
            on_click=persist,
            args=anew,
            disabled=not touched,
        )
    if touched:
        st.caption(f"Edited, and not saved yet: {listed(touched)}.")
    if not pressed:
        return
    if not (touched or lunch != Levers() or name != usual or scenario != plant.scenario):
        st.info("Nothing is edited yet. For a plain copy, give it another name.")
        return
    instance = lunch.apply(replace(as_edited(plant.instance, before, grids), name=name.strip()))
    select_plant(Store().save_instance(instance, scenario.strip()))
    persist(*anew)
    announce(f"Saved {plain(name)}.")
