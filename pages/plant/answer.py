"""The answer beside the form, and keeping the plant that it is for."""

from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import Instance, Store
from core.analysis.outlook import Outlook
from core.formats.writing import INSTANCE_FORMS
from core.plants.described import slips
from core.store.database import Database
from pages.plant import drafts
from pages.plant.sources import saved_plants
from pages.widgets.answer import badge, saving_figures, show_notes
from pages.widgets.downloads import download
from pages.widgets.many_days import solve_days
from pages.widgets.plants import describe, select_plant
from pages.widgets.shell import announce, friendly_errors, go_to
from pages.widgets.terms import note_lacking, show_assumptions, show_cautions
from pages.widgets.text import plain

UNNAMED = "My plant"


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


def keeping(instance: Instance) -> None:
    instance = replace(instance, name=instance.name or UNNAMED)
    number = drafts.current().stored_as
    names = {} if number is None else {row.id: row.name for row in saved_plants()}
    number = number if number in names else None
    renamed = number is not None and names[number] != instance.name
    with st.container(horizontal=True):
        # Under another name it is more likely another plant, which must not replace the first.
        label = "Save" if number is None else "Save as new" if renamed else "Save changes"
        other = f"Replace {plain(names[number])}" if number and renamed else "Save as new"
        saving = st.button(label, type="primary", icon=":material/save:")
        otherwise = number is not None and st.button(other)
        showing = st.button(f"{label} and see the plans", icon=":material/savings:")
        download("Excel", partial(INSTANCE_FORMS[".xlsx"], instance), f"{instance.name}.xlsx")
    if not (saving or otherwise or showing):
        return
    anew = not otherwise if renamed else otherwise
    with friendly_errors():
        if number is None or anew:
            number = Store().save_instance(instance)
        else:
            Database().revise_instance(number, instance)
        drafts.put(replace(drafts.current(), stored_as=number))
        select_plant(number)
        if showing:
            go_to("Savings")
        announce(f"Saved {plain(instance.name)}. It is now the chosen plant on the other pages.")
