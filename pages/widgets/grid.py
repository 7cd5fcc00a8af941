"""An editable grid that hands on each edit, even if the user leaves the page at once."""

from collections.abc import Callable, Hashable
from typing import Any

import pandas as pd
import streamlit as st

Rows = list[dict[Hashable, Any]]


def editable_grid(
    start: pd.DataFrame, key: str, on_edit: Callable[[Rows, list[int]], None], **options: Any
) -> None:
    """Draw the grid. `on_edit` gets all rows as edited, and the places of the deleted ones.

    An empty cell is None, and new rows come last. The editor holds changes to `start`, so that must
    stay the same while it is shown. `on_edit` is called after drawing, and as a callback too,
    because a click on a link ends the script before it gets this far.
    """

    def hand_on() -> None:
        edits = st.session_state[key]
        rows = [
            row | edits["edited_rows"].get(place, {})
            for place, row in enumerate(start.to_dict("records"))
            if place not in edits["deleted_rows"]
        ]
        edited = pd.DataFrame([*rows, *edits["added_rows"]], columns=start.columns, dtype=object)
        whole = [
            {column: None if pd.isna(cell) else cell for column, cell in row.items()}
            for row in edited.astype(start.dtypes).to_dict("records")
        ]
        on_edit(whole, edits["deleted_rows"])

    shown = start.reset_index(drop=True)
    st.data_editor(shown, key=key, on_change=hand_on, hide_index=True, placeholder="", **options)
    hand_on()
