"""A grid of text whose edits outlive a change of page and a reload."""

from hashlib import sha256
from typing import Any

import pandas as pd
import streamlit as st

from pages.widgets.kept import keep, recall


def kept_grid(grid: pd.DataFrame, key: str, **options: Any) -> tuple[pd.DataFrame, bool]:
    """The grid as edited, and whether it differs. Edits belong to these very cells.

    A row keeps its index, and a new row gets one that the grid has never had.
    """
    cells = pd.util.hash_pandas_object(grid, index=False, categorize=False).to_numpy().tobytes()
    key = f"{key}_{sha256(repr(list(grid.columns)).encode() + cells).hexdigest()[:16]}"
    began, indexed = f"{key}_began", f"{key}_index"
    # An editor holds changes to the rows that it began with, so those stay while it is shown.
    if key not in st.session_state or began not in st.session_state:
        rows = recall(key)
        st.session_state[began] = grid if rows is None else _frame(rows, recall(indexed), grid)
    start: pd.DataFrame = st.session_state[began]
    edited = st.data_editor(
        start.reset_index(drop=True), key=key, hide_index=True, placeholder="", **options
    )
    deleted = st.session_state[key]["deleted_rows"]
    stayed = start.index.delete(deleted).tolist()
    unused = max([-1, *grid.index, *start.index]) + 1
    index = [*stayed, *range(unused, unused + len(edited) - len(stayed))]
    rows = edited.fillna("").to_numpy().tolist()
    differs = rows != grid.fillna("").to_numpy().tolist()
    for name, value in ((key, rows), (indexed, index)):
        if recall(name) != (wanted := value if differs else None):
            keep(name, wanted)
    return _frame(rows, index, grid), differs


def _frame(rows: list[list[str]], index: list[int] | None, like: pd.DataFrame) -> pd.DataFrame:
    """Where no index was kept, rows that may have moved all count as new."""
    if index is None or len(index) != len(rows):
        unused = max([-1, *like.index]) + 1
        index = list(like.index if len(rows) == len(like) else range(unused, unused + len(rows)))
    return pd.DataFrame(rows, index, like.columns, dtype=str)
