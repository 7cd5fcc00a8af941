"""A grid of text whose edits outlive a change of page and a reload."""

from hashlib import sha256
from typing import Any

import pandas as pd
import streamlit as st

from pages.widgets.grid import Rows, editable_grid
from pages.widgets.persistent_state import persist, recall


def persistent_grid(grid: pd.DataFrame, key: str, **options: Any) -> tuple[pd.DataFrame, bool]:
    """The grid as edited, and whether it differs. Edits belong to these very cells.

    A row keeps its index, and a new row gets one that the grid has never had.
    """
    cells = pd.util.hash_pandas_object(grid, index=False, categorize=False).to_numpy().tobytes()
    key = f"{key}_{sha256(repr(list(grid.columns)).encode() + cells).hexdigest()[:16]}"
    began, indexed = f"{key}_began", f"{key}_index"

    def as_edited() -> pd.DataFrame:
        rows = recall(key)
        return grid if rows is None else _frame(rows, recall(indexed), grid)

    if key not in st.session_state or began not in st.session_state:
        st.session_state[began] = as_edited()
    start: pd.DataFrame = st.session_state[began]

    def keep_edits(edited: Rows, deleted: list[int]) -> None:
        stayed = start.index.delete(deleted).tolist()
        unused = max([-1, *grid.index, *start.index]) + 1
        index = [*stayed, *range(unused, unused + len(edited) - len(stayed))]
        rows = [["" if cell is None else str(cell) for cell in row.values()] for row in edited]
        differs = rows != grid.fillna("").to_numpy().tolist()
        for name, value in ((key, rows), (indexed, index)):
            if recall(name) != (wanted := value if differs else None):
                persist(name, wanted)

    editable_grid(start, key, keep_edits, **options)
    return as_edited().fillna(""), recall(key) is not None


def _frame(rows: list[list[str]], index: list[int] | None, like: pd.DataFrame) -> pd.DataFrame:
    """Where no index was kept, rows that may have moved all count as new."""
    if index is None or len(index) != len(rows):
        unused = max([-1, *like.index]) + 1
        index = list(like.index if len(rows) == len(like) else range(unused, unused + len(rows)))
    return pd.DataFrame(rows, index, like.columns, dtype=str)
