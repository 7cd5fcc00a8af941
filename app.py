"""The Savings page: how many workers the plant needs, beside one worker per machine.

It is the first page of a cold server, so pandas and Altair are loaded only once the answer is out.
"""

import streamlit as st

from core.analysis.savings import baseline, certainty, headline
from pages.widgets.planning import full_plan
from pages.widgets.plants import choose_plant, describe, remembered, select_plant
from pages.widgets.saving import saving_figures
from pages.widgets.shell import friendly_errors, page
from pages.widgets.text import plain

PROVEN, OPEN = ":green-badge[:material/verified:]", ":orange-badge[:material/help:]"


@st.dialog("Use your own task list", width="large")
def own_task_list() -> None:
    from pages.widgets.upload import upload

    with friendly_errors():
        if saved := upload("Save and show the saving"):
            select_plant(saved)
            st.rerun()


with page("Savings"):
    with st.container(horizontal=True, vertical_alignment="bottom"):
        plant = choose_plant()
        if st.button("Use your own task list", icon=":material/upload:"):
            own_task_list()
    instance = plant.instance
    result = full_plan(instance, plant.key)
    today = remembered(("baseline", plant.key), lambda: baseline(instance))

    st.title(headline(today, result), anchor=False)
    if result.plan and result.metrics:
        badge = PROVEN if result.status == "optimal" else OPEN
        st.markdown(f"{badge} {certainty(result)} :gray[{describe(instance)}.]")
        if today.note:
            st.info(plain(today.note), icon=":material/info:")
        saving_figures(plant, today, result.plan, result.metrics)

    from pages.widgets.savings_details import details

    details(plant, today, result)
