"""The button that starts the thesis study."""

import streamlit as st

from core.jobs import background
from core.jobs.study import STUDIES
from core.store.database import Database
from pages.widgets.shell import go_to


def study_button(size: str, label: str, primary: bool = False) -> None:
    study = STUDIES[size]
    note = f"{study.count} generated plants, with every method of the thesis and auto."
    if st.button(
        label, icon=":material/science:", help=note, type="primary" if primary else "secondary"
    ):
        background.start(Database(), study.scenario, {"study": size})
        go_to("Run")
