"""The parts of the Compare page."""

from typing import Any

import pandas as pd
import streamlit as st
from streamlit.column_config import NumberColumn, TextColumn

from core.charts.comparison import TITLES
from core.formats.spreadsheets import to_csv
from core.model.phrases import counted, listed
from pages.instances.library import confirm_deletion
from pages.widgets.downloads import download
from pages.widgets.plants import label
from pages.widgets.runs import run_table
from pages.widgets.shell import go_to

COMMON_ENOUGH = 0.75
"""At first, a method is shown if it has run on this share of as many instances as any other."""


def filters(coverage: pd.DataFrame) -> tuple[list[str], list[int], list[str]]:
    left, right = st.columns(2)
    scenarios = left.multiselect(
        "Scenarios",
        coverage["scenario"].unique().tolist(),
        format_func=lambda name: name or "No scenario",
        placeholder="All",
    )
    within = coverage[coverage["scenario"].isin(scenarios)] if scenarios else coverage
    plants = within.drop_duplicates("instance_id")
    ids = plants["instance_id"].tolist()
    names = dict(zip(ids, map(label, plants["instance"], plants["scenario"], ids), strict=True))
    instances = right.multiselect(
        "Instances", ids, format_func=names.__getitem__, placeholder="All"
    )
    within = within[within["instance_id"].isin(instances)] if instances else within
    counts = within["variant"].value_counts().sort_index()
    usual = counts.index[counts >= COMMON_ENOUGH * counts.max()].tolist()
    if "scenarios" in st.query_params and "auto" in counts:
        usual = ["auto"]  # What-if saves its scenarios with this method alone
    methods = st.multiselect("Methods", counts.index.tolist(), usual, wrap=True)
    if left_out := len(counts) - len(usual) if set(methods) == set(usual) else 0:
        st.caption(
            f"Left out at first, to keep more instances comparable: {counted(left_out, 'method')}."
        )
    return scenarios, instances, methods


def headline(summary: pd.DataFrame) -> str:
    known = summary.dropna(subset="cost_gap")
    if len(known) < 2:
        return "Compare"
    best = known["variant"][known["cost_gap"] == known["cost_gap"].min()].tolist()
    if len(best) > 2:
        return f"{len(best)} methods tie for the lowest cost."
    return f"{listed(best)} {'gives' if len(best) == 1 else 'give'} the lowest cost."


def basis(runs: pd.DataFrame, common: pd.DataFrame) -> str:
    """What the means cover, and what the gaps are measured against."""
    plants = common.drop_duplicates("instance_id")
    proven, failed = int(plants["best_is_proven"].sum()), int(runs["cost"].isna().sum())
    against = f"a proven optimum on {proven} of them, and the best stored run on the others"
    if proven in (0, len(plants)):
        against = (
            "a proven optimum" if proven else "the best stored run, which is not proven optimal"
        )
    covered = f"Means cover the {counted(len(plants), 'instance')} that all chosen methods solved. "
    gaps = f"{covered}Gaps are measured against {against}. " if len(plants) else ""
    return (
        f"{gaps}Of {counted(len(runs), 'run')}, {failed or 'none'} gave no plan."
        if failed
        else f"{gaps}Every run gave a plan."
    )


def summary_table(summary: pd.DataFrame) -> None:
    bar = st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"
    )
    prefixes = {"Mean": "", "Least": "least_", "Greatest": "greatest_"}
    with bar:
        which = st.segmented_control(
            "Values", list(prefixes), default="Mean", required=True, label_visibility="collapsed"
        )
        download("Summary as CSV", lambda: _csv(summary), "summary.csv")
    table = summary.assign(**{key: summary[prefixes[which] + key] for key in TITLES})
    columns: dict[str, Any] = {
        "variant": "Method",
        "cost_gap": NumberColumn("Cost gap", format="%.1f%%"),
        "best_share": NumberColumn(
            "Best", format="%.0f%%", help="Runs that reached the best known cost."
        ),
        "proven_share": NumberColumn(
            "Optimal", format="%.0f%%", help="Runs that proved their own cost optimal."
        ),
        "workers": NumberColumn("Workers", format="%.1f"),
        **{
            key: NumberColumn(TITLES[key].replace("Workload s", "S"), format="%.1f")
            for key in ("spread", "deviation", "max_break")
        },
        "runtime": NumberColumn("Runtime (s)", format="%.3f"),
        "solved": TextColumn("Solved", help="Runs that gave a plan, of all runs."),
    }
    table["solved"] = (
        (table["runs"] - table["failed"]).astype(str) + "/" + table["runs"].astype(str)
    )
    table[["cost_gap", "best_share", "proven_share"]] *= 100
    st.dataframe(
        table[list(columns)],
        column_config=columns,
        hide_index=True,
        placeholder="",
        height="content",
    )


def all_runs(runs: pd.DataFrame) -> None:
    ticked = run_table(runs, "all_runs", selectable=True)
    with st.container(horizontal=True):
        download("Runs as CSV", lambda: _csv(runs), "runs.csv")
        note = "Tick one run, or two of one instance."
        if st.button(
            "Open schedule",
            icon=":material/view_timeline:",
            disabled=len(ticked) not in (1, 2),
            help=note,
        ):
            go_to("Schedule", **dict(zip(("run", "beside"), map(str, ticked), strict=False)))
        if st.button("Delete ticked", icon=":material/delete:", disabled=not ticked):
            confirm_deletion(runs=ticked)


def _csv(frame: pd.DataFrame) -> bytes:
    return to_csv(
        [list(frame.columns), *frame.astype(object).where(frame.notna(), None).to_numpy().tolist()]
    )
