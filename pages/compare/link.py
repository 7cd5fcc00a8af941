"""Links to this page: Run's to a batch, and What-if's to the saved scenarios.

A link sets the choices whenever it is opened. It leaves the address once the user chooses
otherwise, so that a reload keeps that choice and Back undoes it.
"""

import streamlit as st

from pages.widgets import query_parameters

BATCH, SCENARIOS = "batch", "scenarios"
FOLLOWED = "compare_followed"


def is_new() -> bool:
    """Whether the address has a link that has not been followed since it was opened."""
    named = [st.query_params.get(key) for key in (BATCH, SCENARIOS)]
    return any(named) and st.session_state.get(FOLLOWED) != _this()


def mark_as_followed() -> None:
    st.session_state[FOLLOWED] = _this()


def leave() -> None:
    for key in (BATCH, SCENARIOS):
        if key in st.query_params:
            del st.query_params[key]


def _this() -> tuple[object, ...]:
    return query_parameters.visit(), *(st.query_params.get(key) for key in (BATCH, SCENARIOS))
