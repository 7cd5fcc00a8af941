"""The parts of an answer that Savings and Plant share."""

import streamlit as st

from core import Instance
from core.analysis.days.summary import DaysSummary
from core.analysis.savings.saving import Saving
from core.wording.days import certainty_of_days, coverage, notes_on_days
from core.wording.savings import saving_figures
from pages.widgets.figure import figure
from pages.widgets.text import plain


def badge(proven: bool) -> str:
    return ":green-badge[:material/verified:]" if proven else ":orange-badge[:material/help:]"


def show_saving(instance: Instance, saving: Saving) -> None:
    for label, value, note in saving_figures(instance, saving):
        figure(label, value, note)


def many_days_in_words(summary: DaysSummary) -> None:
    sentence = f"**{covered}** " if (covered := coverage(summary)) else ""
    sure = badge(summary.proven) if summary.crew is not None else ""
    st.markdown(f"{sentence}  \n{sure} {certainty_of_days(summary)}")


def show_notes(summary: DaysSummary) -> None:
    for note in notes_on_days(summary):
        st.warning(plain(note), icon=":material/warning:")
