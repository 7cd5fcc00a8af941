"""The parts of an answer that Savings and Plant share."""

import streamlit as st

from core import Instance
from core.analysis.outlook import Outlook
from core.analysis.savings import Saving
from pages.widgets.figure import figure
from pages.widgets.text import plain


def badge(proven: bool) -> str:
    return ":green-badge[:material/verified:]" if proven else ":orange-badge[:material/help:]"


def saving_figures(instance: Instance, saving: Saving) -> None:
    for label, value, note in saving.figures(instance):
        figure(label, value, note)


def many_days_in_words(outlook: Outlook) -> None:
    sentence = f"**{outlook.sentence}** " if outlook.sentence else ""
    sure = badge(outlook.proven) if outlook.crew is not None else ""
    st.markdown(f"{sentence}  \n{sure} {outlook.certainty}")


def show_notes(outlook: Outlook) -> None:
    for note in outlook.notes:
        st.warning(plain(note), icon=":material/warning:")
