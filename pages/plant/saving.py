"""Saving the form, and keeping it abreast of the saved plant that it was filled from.

The buttons have keys, and neither their labels nor their places depend on what is typed. Streamlit
sends a field's value only when it is left, which may be by the very click on a button.
"""

import time
from dataclasses import replace

import streamlit as st

from core import InputError, Instance, Store
from core.formats.description import Description
from core.formats.description_merge import merge
from core.formats.writing import INSTANCE_FORMS
from core.model.phrases import listed
from core.store.database import Database
from core.store.queries import Entry
from pages.plant import drafts
from pages.plant.drafts import Draft
from pages.plant.sources import saved_description, saved_plants
from pages.widgets.downloads import download
from pages.widgets.plants import label, select_plant
from pages.widgets.shell import announce, friendly_errors, go_to
from pages.widgets.text import plain, show_error

UNNAMED = "My plant"
SECONDS_FOR_THE_LAST_FIELD = 0.7
"""A download does not wait for the run that reads the field which its click has left."""
ASKING = "plant_asking"
"""In the session's state, while the question before replacing is open: whether Savings follows."""
FIELD_NAMES = {
    "name": "the name",
    "routines": "the routines",
    **dict.fromkeys(("placing", "rows", "spacing", "walk", "walking_speed"), "the walks"),
    "machines": "the machines",
    "today": "today's workers",
    "wage": "the wage",
    "currency": "the currency",
    **dict.fromkeys(("start", "hours"), "the shift"),
    **dict.fromkeys(("lunch", "lunch_starts"), "lunch"),
    "shifts_per_year": "the shifts a year",
    "waiting_cost": "the waiting cost",
    "specialists": "the specialists",
    "kept": "the parts that the form does not show",
}


def saving() -> None:
    """Call it once the form is read, so that nothing just typed is taken for unchanged."""
    saved = _saved_plant()
    taken, clashes = _catch_up(saved)
    save = "Save changes" if saved else "Save"
    with st.container(horizontal=True):
        pressed = st.button(save, "plant_save", type="primary", icon=":material/save:")
        anew = saved is not None and st.button("Save as new", "plant_save_as_new")
        showing = st.button(f"{save} and see the plans", "plant_show", icon=":material/savings:")
        _excel_download()
    if clashes:
        st.warning(_clash(clashes), icon=":material/warning:")
    if pressed or anew or showing:
        try:
            name = _instance(drafts.current().description).name
        except InputError as error:
            show_error(f"Not saved. {error}")
        else:
            if saved and not anew and (clashes or saved.name != name):
                st.session_state[ASKING] = showing
            else:
                _save(None if anew else saved, showing)
    if taken:
        announce(f"The form now has {_in_words(taken)} as saved with the plant since.")
    if (then_show := st.session_state.pop(ASKING, None)) is not None and saved:
        _ask_before_replacing(saved, clashes, then_show)
        st.stop()  # its buttons would have to wait for the solver


def _saved_plant() -> Entry | None:
    number = drafts.current().stored_as
    return next((row for row in saved_plants() if row.id == number), None) if number else None


def _instance(description: Description) -> Instance:
    instance = description.instance()
    return replace(instance, name=instance.name or UNNAMED)


def _excel_download() -> None:
    """The file is made outside any run of the page, so it looks up what the last run has read."""
    latest: dict[str, Description] = st.session_state.setdefault("plant_for_excel", {})
    latest["form"] = description = drafts.current().description

    def make() -> bytes:
        time.sleep(SECONDS_FOR_THE_LAST_FIELD)
        return INSTANCE_FORMS[".xlsx"](_instance(latest["form"]))

    download("Excel", make, f"{description.name.strip() or UNNAMED}.xlsx", key="plant_excel")


def _catch_up(saved: Entry | None) -> tuple[list[str], list[str]]:
    """Take over what was changed elsewhere. Returns the fields taken, and those that clash."""
    if saved is None:
        return [], []
    draft = drafts.current()
    with friendly_errors():
        merged = merge(draft.description, draft.base, saved_description(saved))
        caught_up = replace(draft, description=merged.description, base=merged.base)
        if merged.taken:
            drafts.refill(caught_up)
        elif caught_up != draft:
            drafts.put(caught_up)
        return merged.taken, merged.clashes
    return [], list(FIELD_NAMES)  # it could not be read, so anything may differ


@st.dialog("Replace the saved plant?", on_dismiss="rerun")
def _ask_before_replacing(saved: Entry, clashes: list[str], then_show: bool) -> None:
    name = _instance(drafts.current().description).name
    saved_as = label(saved.name, saved.scenario, saved.id)
    if name != saved.name:
        st.write(plain(f"The form holds “{name}”, and was filled from “{saved_as}”."))
    if clashes:
        st.write(_clash(clashes))
    st.write("Replacing cannot be undone. To keep both, the form is saved as a new plant.")
    with st.container(horizontal=True):
        anew = st.button("Keep both", type="primary")
        if st.button("Cancel"):
            st.rerun()
        replacing = st.button(plain(f"Replace {saved.name}"))
    if replacing:
        _catch_up(_saved_plant())  # the question may have been open for long
    if anew or replacing:
        _save(None if anew else saved, then_show)


def _save(replacing: Entry | None, then_show: bool) -> None:
    with friendly_errors():
        instance = _instance(drafts.current().description)
        if replacing:
            Database().revise_instance(number := replacing.id, instance)
        else:
            number = Store().save_instance(instance)
        stored = Draft.of_saved(Description.of(Store().load_instance(number)), number)
        drafts.put(replace(stored, description=drafts.current().description))
        select_plant(number)
        if then_show:
            go_to("Savings")
        announce(f"Saved {plain(instance.name)}. It is now the chosen plant on the other pages.")


def _clash(fields: list[str]) -> str:
    return (
        f"The saved plant was changed elsewhere, and differs from this form in {_in_words(fields)}."
        " Open it to see what is saved."
    )


def _in_words(fields: list[str]) -> str:
    return listed(list(dict.fromkeys(FIELD_NAMES[field] for field in fields)))
