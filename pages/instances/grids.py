"""A grid of text whose edits outlive a change of page and a reload."""

from hashlib import sha256
from typing import Any

import pandas as pd
import streamlit as st

from pages.widgets.kept import keep, recall


def kept_grid(grid: pd.DataFrame, key: str, **options: Any) -> tuple[pd.DataFrame, bool]:
    """The grid as edited, and whether it differs. Edits belong to these very cells."""
    cells = pd.util.hash_pandas_object(grid, index=False, categorize=False).to_numpy().tobytes()
    key = f"{key}_{sha256(repr(list(grid.columns)).encode() + cells).hexdigest()[:16]}"
    began = f"{key}_began"
    # An editor holds changes to the rows that it began with, so those stay while it is shown.
    if key not in st.session_state or began not in st.session_state:
        rows = recall(key)
        st.session_state[began] = grid if rows is None else _frame(rows, grid)
    start: pd.DataFrame = st.session_state[began]
    edited = st.data_editor(start, key=key, hide_index=True, placeholder="", **options)
    rows = edited.fillna("").to_numpy().tolist()
    differs = rows != grid.fillna("").to_numpy().tolist()
    if recall(key) != (wanted := rows if differs else None):
        keep(key, wanted)
    return _frame(rows, grid), differs


def _frame(rows: list[list[str]], like: pd.DataFrame) -> pd.DataFrame:
    index = like.index if len(rows) == len(like) else None
    return pd.DataFrame(rows, index, like.columns, dtype=str)
