"""The plan that pages show for a plant."""

from collections.abc import Hashable

import streamlit as st

from core import Instance, Result, solve
from pages.widgets.plants import remembered

TIME_LIMIT = 10


def full_plan(instance: Instance, key: Hashable) -> Result:
    """The result of `auto`, the same on every page."""
    with st.spinner(
        "Planning. The very first start also compiles the solver, which takes a moment."
    ):
        return remembered(("auto", key), lambda: solve(instance, time_limit=TIME_LIMIT))
