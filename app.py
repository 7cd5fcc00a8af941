"""The Savings page: how many workers the plant needs, beside how many it has today.

It is the first page of a cold server, so pandas and Altair are loaded only once the answer is out.
"""

import streamlit as st

from core.analysis.plant.working_days import has_many_days
from pages.savings.answers import many_days_answer, one_day_answer
from pages.widgets.plant_parameters import parameters_editor
from pages.widgets.plants import TO_CHANGE, choose_plant, select_plant
from pages.widgets.shell import friendly_errors, go_to, page


@st.dialog("Bring a list or log", width="large")
def own_task_list() -> None:
    from pages.widgets.upload import upload

    with friendly_errors():
        if saved := upload("Save and show the saving"):
            select_plant(saved)
            st.rerun()


with page("Savings"):
    top = st.container(gap=None)
    with top, st.container(horizontal=True, vertical_alignment="bottom"):
        plant = choose_plant()
        parameters_editor(plant)
        if plant.instance.routines and plant.id is not None:
            if st.button("Change the plant", icon=":material/factory:"):
                st.session_state[TO_CHANGE] = plant.id
                go_to("Plant")
        elif st.button("Describe your plant", icon=":material/factory:"):
            go_to("Plant")
        if st.button("Bring a list or log", icon=":material/upload:"):
            own_task_list()

    if has_many_days(plant.instance):
        with top, st.container():
            answer, summary = many_days_answer(plant)
        from pages.savings.details import details_of_a_day

        details_of_a_day(plant, answer, summary)
    else:
        with top, st.container():
            answer = one_day_answer(plant)
        from pages.savings.details import details

        details(plant, answer)
