"""What the form can start from: an example, a saved plant, or a table of routines."""

from functools import partial

import streamlit as st

from core import Store, StoreError
from core.formats.description import Description
from core.formats.examples import EXAMPLES
from core.store import queries
from core.store.database import Database
from pages.plant import drafts
from pages.plant.drafts import Draft
from pages.widgets.plants import TO_CHANGE, label, remembered, stored_plant
from pages.widgets.shell import friendly_errors
from pages.widgets.text import plain, show_error


def sources() -> None:
    drafts.current()
    if wanted := st.session_state.pop(TO_CHANGE, None):
        _open(wanted)
    with st.container(horizontal=True, vertical_alignment="center"):
        examples = {example.name: example for example in EXAMPLES}
        if name := st.menu_button("Examples", list(examples), icon=":material/lightbulb:"):
            drafts.start_from(Draft(examples[name]))
        saved = {row.id: plain(label(row.name, row.scenario, row.id)) for row in saved_plants()}
        if number := st.menu_button(
            "Open",
            list(saved) or [0],
            format_func=lambda number: saved.get(number, ""),
            icon=":material/folder_open:",
            disabled=not saved,
            key="plant_open",
        ):
            _open(number)
        if st.button("Upload or paste", icon=":material/upload:"):
            _bring_a_table()
        if former := drafts.former():
            undo = partial(drafts.start_from, former)
            note = "Back to what the form held before it was filled anew."
            st.button("Undo", icon=":material/undo:", type="tertiary", help=note, on_click=undo)


def saved_plants() -> list[queries.Entry]:
    """The form works without a store, which is only needed to open and to save."""
    try:
        return queries.described_entries(Database(wait=2))
    except StoreError as error:
        show_error(error)
        return []


def saved_description(row: queries.Entry) -> Description:
    plant = stored_plant(row)
    return remembered(("description", plant.key), lambda: Description.of(plant.instance))


def _open(number: int) -> None:
    with friendly_errors():
        drafts.start_from(Draft.of_saved(Description.of(Store().load_instance(number)), number))


@st.dialog("Bring a table of routines", width="large")
def _bring_a_table() -> None:
    from pages.widgets.upload import forget_upload, take_in

    with friendly_errors():
        if reading := take_in(routines=True):
            description = Description.of(reading.instance)
            if st.button("Fill the form with it", type="primary"):
                drafts.start_from(Draft(description))
                forget_upload()
                st.rerun()
