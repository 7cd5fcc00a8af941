"""Editing an instance in grids, to be saved as a new one."""

from dataclasses import replace

import streamlit as st

from core import Store
from core.analysis.lunch import with_lunch
from core.formats.grids import from_grids, to_grids
from pages.widgets.lunch import lunch_control
from pages.widgets.plants import Plant, remembered, select_plant
from pages.widgets.shell import announce
from pages.widgets.text import plain

TABS = {
    "tasks": ("Tasks", "A skill is needed only where one is named."),
    "workers": (
        "Workers",
        "An empty cell means no limit, or a cost of 2,000. List skills and machines with commas.",
    ),
    "rests": ("Rests", "A row without a worker is for everyone who is on shift then."),
    "travel": (
        "Walking times",
        "Empty cells take the opposite direction, or else the time under Settings.",
    ),
    "settings": ("Settings", "Empty the horizon to make it fit the tasks."),
}
HIDDEN_SETTINGS = ("name", "exact")


def editor(plant: Plant) -> None:
    grids = dict(remembered(("grids", plant.key), lambda: to_grids(plant.instance)))
    names = [name for name in TABS if name in grids]
    for name, tab in zip(names, st.tabs([TABS[name][0] for name in names]), strict=True):
        with tab:
            st.caption(TABS[name][1])
            key, grid = f"grid_{name}_{plant.key}", grids[name]
            if name == "settings":
                shown = grid[~grid["setting"].isin(HIDDEN_SETTINGS)]
                edited = st.data_editor(
                    shown, key=key, hide_index=True, disabled=["setting", "meaning"]
                )
                grids[name] = edited.combine_first(grid)[grid.columns].assign(
                    value=edited["value"].fillna("").combine_first(grid["value"])
                )
            else:
                grids[name] = st.data_editor(
                    grid, key=key, hide_index=True, num_rows="dynamic", placeholder=""
                )
    lunch = lunch_control(plant.instance, "editor_lunch")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input(
            "Name of the new instance", f"{plant.instance.name}, edited", key=f"edited_{plant.key}"
        )
        scenario = st.text_input("Scenario", plant.scenario, key=f"edited_scenario_{plant.key}")
        pressed = st.button("Save as new", type="primary")
    if pressed:
        instance = replace(from_grids(grids), name=name.strip())
        select_plant(
            Store().save_instance(
                with_lunch(instance, lunch) if lunch else instance, scenario.strip()
            )
        )
        announce(f"Saved {plain(name)}.")
