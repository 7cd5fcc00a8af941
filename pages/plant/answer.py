"""The answer beside the form."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import Instance
from core.analysis.outlook import Outlook
from core.plants.described import slips
from pages.widgets.answer import badge, saving_figures, show_notes
from pages.widgets.many_days import solve_days
from pages.widgets.plants import describe
from pages.widgets.terms import note_lacking, show_assumptions, show_cautions
from pages.widgets.text import plain


def answer(instance: Instance, headline: DeltaGenerator) -> None:
    def show(outlook: Outlook) -> None:
        with headline.container(gap=None):
            st.header(outlook.headline, anchor=False)
            if outlook.crew is not None:
                st.markdown(f"{badge(outlook.proven)} {outlook.sentence}")
        st.markdown(outlook.certainty)
        for slip in slips(instance):
            st.warning(plain(f"Please check: {slip}"), icon=":material/warning:")
        show_notes(outlook)
        if outlook.saving:
            with st.container(horizontal=True):
                saving_figures(instance, outlook.saving)
        note_lacking(instance)
        day = outlook.deciding_day
        if day.instance and day.result and day.result.plan:
            show_cautions(day.instance, day.result.plan)

    days = st.container()
    st.caption(f"A day has about {describe(instance)}.")
    with st.expander("Assumptions"):
        show_assumptions(instance)
    with days:
        solve_days(instance, None, show)
