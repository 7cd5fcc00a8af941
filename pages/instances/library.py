"""The list of stored instances, and what can be done with them."""

import streamlit as st

from core.model.phrases import counted
from core.store import queries
from core.store.database import Database
from pages.widgets.deletion import confirm_deletion
from pages.widgets.downloads import instance_downloads
from pages.widgets.plan_views import preview
from pages.widgets.plants import Plant, choose_plant, describe
from pages.widgets.shell import announce, link

COLUMNS = {
    "id": "#",
    "name": "Name",
    "scenario": "Scenario",
    "tasks": "Tasks",
    "machines": "Machines",
    "rules": "Rules",
    "runs": "Runs",
}


def library() -> None:
    plant = choose_plant()
    st.caption(describe(plant.instance))
    with st.container(horizontal=True, vertical_alignment="center"):
        instance_downloads(plant.instance)
        if plant.id is not None:
            _rename(plant, plant.id)
            if st.button("Delete", icon=":material/delete:"):
                confirm_deletion(instances=[plant.id])
        link("Savings", "See the saving")
    preview(plant.instance)

    st.subheader("All stored instances", anchor=False)
    table = queries.instances(Database())
    if table.empty:
        st.caption("None yet. The demos need no storing; generate or upload your own above.")
        return
    picked = st.dataframe(
        table[list(COLUMNS)].rename(columns=COLUMNS),
        hide_index=True,
        on_select="rerun",
        key=f"instances_{hash(tuple(table['id']))}",
    )
    ids = table["id"].iloc[picked.selection.rows].tolist()
    if not ids:
        st.caption("Tick rows to group them into a scenario, or to delete them.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        scenario = st.text_input("Scenario for the ticked instances and their runs")
        if st.button("Group", icon=":material/folder:"):
            Database().describe_instances(ids, None, scenario.strip())
            announce(f"Grouped {counted(len(ids), 'instance')}.")
        if st.button("Delete ticked", icon=":material/delete:"):
            confirm_deletion(instances=ids)


def _rename(plant: Plant, number: int) -> None:
    with st.popover("Rename", icon=":material/edit:"), st.form(f"rename_{plant.key}", border=False):
        name = st.text_input("Name", plant.instance.name).strip()
        scenario = st.text_input("Scenario", plant.scenario).strip()
        if st.form_submit_button("Save", type="primary"):
            Database().describe_instances([number], name or None, scenario)
            announce("Renamed.")
