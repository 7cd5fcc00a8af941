"""Keeping a what-if as a scenario."""

from collections.abc import Hashable
from dataclasses import replace

import streamlit as st

from core import Instance
from core.store import queries, records
from core.store.database import Database
from pages.widgets.levers import reset_levers
from pages.widgets.planning import full_plan
from pages.widgets.plants import Plant
from pages.widgets.shell import link
from pages.widgets.text import plain


def scenario_saver(plant: Plant, changed: Instance, changes: str, key: Hashable) -> None:
    """The unchanged plant gets a run too, if it has none, so that there is something to compare."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        scenario = (
            st.text_input("Scenario name", changes, key=f"scenario_{changes}").strip() or changes
        )
        saving = st.button("Save as a scenario", icon=":material/save:", type="primary")
        st.button("Reset the levers", on_click=reset_levers)
    if not saving:
        return
    database, variant = Database(), replace(changed, name=f"{plant.instance.name}, {changes}")
    pairs = [
        (records.instance_record(variant, scenario), records.run_record(full_plan(changed, key)))
    ]
    unchanged, known = (
        records.instance_record(plant.instance, plant.scenario, plant.id),
        queries.plans(database),
    )
    if not ((known["digest"] == unchanged["digest"]) & (known["variant"] == "auto")).any():
        pairs.insert(0, (unchanged, records.run_record(full_plan(plant.instance, plant.key))))
    database.save_runs(pairs)
    st.success(f"Saved the scenario {plain(scenario)}.", icon=":material/check_circle:")
    link("Compare", "Find it on Compare", scenarios="1")
