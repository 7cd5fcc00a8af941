"""A table of runs, in which a row leads to its schedule."""

from typing import Any

import pandas as pd
import streamlit as st
from streamlit.column_config import LinkColumn, NumberColumn, TextColumn

from core.wording.measures import decimals

COLUMNS: dict[str, Any] = {
    "link": LinkColumn("Schedule", display_text="Open", width=75),
    "instance": "Instance",
    "variant": TextColumn("Method", width=190),
    "status": "Status",
    "workers": NumberColumn("Workers"),
    "cost": NumberColumn("Cost", format="localized"),
    "cost_gap": NumberColumn("Cost gap", format="percent"),
    "best_is_proven": "Against a proven optimum",
    "runtime": "Runtime (s)",
    "spread": NumberColumn("Spread (min)", format="%.1f"),
    "deviation": NumberColumn("Deviation (min)", format="%.1f"),
    "max_break": NumberColumn("Longest break (min)", format="%.1f"),
    "scenario": "Scenario",
    "seed": "Seed",
    "message": "Note",
}


def run_table(
    runs: pd.DataFrame, key: str, height: int = 400, selectable: bool = False
) -> list[int]:
    """The ids of the ticked runs."""
    linked = runs.assign(link="Schedule?run=" + runs["id"].astype(str))
    table = linked[[column for column in COLUMNS if column in linked]]
    places = max(3, decimals("runtime", runs["runtime"]))
    runtime = NumberColumn(COLUMNS["runtime"], format=f"%.{places}f")
    shared: dict[str, Any] = {
        "column_config": COLUMNS | {"runtime": runtime},
        "hide_index": True,
        "height": height,
        "placeholder": "",
    }
    if not selectable:
        st.dataframe(table, key=key, **shared)
        return []
    picked = st.dataframe(
        table, key=f"{key}_{hash(tuple(runs['id']))}", on_select="rerun", **shared
    )
    return list(runs["id"].iloc[picked.selection.rows].tolist())
