"""The answer beside the form."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import Instance
from core.analysis.days.summary import DaysSummary
from core.analysis.savings.saving import Saving
from core.plants.described import likely_mistakes
from core.wording.days import certainty_of_days, coverage
from core.wording.savings import headline_of_days
from pages.widgets.answer import badge, show_notes, show_saving
from pages.widgets.many_days import solve_days
from pages.widgets.plant_parameters import note_lacking, show_assumptions, show_warnings
from pages.widgets.plants import describe
from pages.widgets.text import plain


def answer(instance: Instance, headline: DeltaGenerator) -> None:
    def show(summary: DaysSummary) -> None:
        with headline.container(gap=None):
            st.header(headline_of_days(summary), anchor=False)
            if summary.crew is not None:
                st.markdown(f"{badge(summary.proven)} {coverage(summary)}")
        st.markdown(certainty_of_days(summary))
        for doubt in likely_mistakes(instance):
            st.warning(plain(doubt.sentence), icon=":material/warning:")
        show_notes(summary)
        if saving := Saving.of_days(summary):
            with st.container(horizontal=True):
                show_saving(instance, saving)
        note_lacking(instance)
        day = summary.deciding_day
        if day.instance and day.result and day.result.plan:
            show_warnings(day.instance, day.result.plan)

    days = st.container()
    st.caption(f"A day has about {describe(instance)}.")
    with st.expander("Assumptions"):
        show_assumptions(instance)
    with days:
        solve_days(instance, None, show)
