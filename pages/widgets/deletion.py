"""The question before anything is deleted."""

from collections.abc import Sequence

import streamlit as st

from core.model.phrases import MOST_LISTED, counted, listed
from core.store import queries
from core.store.database import Database
from pages.widgets.plants import expect_deletion, label
from pages.widgets.shell import announce, friendly_errors
from pages.widgets.text import plain

MOST_NAMED = 5
SHOWN = "scenario_shown"


@st.dialog("Delete for good?")
def confirm_deletion(instances: Sequence[int] = (), runs: Sequence[int] = ()) -> None:
    what = counted(len(instances), "instance") if instances else counted(len(runs), "run")
    kept = " Stored runs keep the instance that they ran on." if instances else ""
    with friendly_errors():
        if not (names := _instance_names(instances) if instances else _run_names(runs)):
            st.write("That has been deleted already.")
            return
        st.write(f"This deletes {what}, and cannot be undone.{kept}")
        if len(names) > MOST_LISTED:
            names[MOST_LISTED - 1 :] = [f"and {len(names) - MOST_LISTED + 1:,} more"]
        st.markdown("\n".join(f"- {plain(name)}" for name in names))
        _ask(instances, runs, what)


def _instance_names(ids: Sequence[int]) -> list[str]:
    rows = queries.entries(Database())
    return [label(row.name, row.scenario, row.id) for row in rows if row.id in ids]


def _run_names(ids: Sequence[int]) -> list[str]:
    runs = queries.plans(Database())
    return [
        label(
            f"{run['instance']} · {run['variant']}, seed {run['seed']}", run["scenario"], run["id"]
        )
        for run in runs[runs["id"].isin(ids)].to_dict("records")
    ]


def scenario_deletion() -> None:
    if st.button("Delete a scenario", icon=":material/delete:", type="tertiary"):
        st.session_state.pop(SHOWN, None)
        confirm_scenario_deletion()


@st.dialog("Delete a scenario for good?")
def confirm_scenario_deletion() -> None:
    """Only what was named is deleted, though a job may have added runs since."""
    with friendly_errors():
        if not (names := queries.scenarios(Database())):
            st.write("No scenario is stored.")
            return
        if (name := st.selectbox("Scenario", names, None, placeholder="Choose one")) is None:
            return
        if st.session_state.get(SHOWN, [None])[0] != name:
            st.session_state[SHOWN] = name, *queries.scenario_contents(Database(), name)
        _, plants, runs = st.session_state[SHOWN]
        quoted = [f"“{plant}”" for plant in plants.values()]
        which = f" ({listed(quoted, MOST_NAMED)})" if plants else ""
        st.write(
            plain(
                f"With it go its {counted(len(plants), 'instance')}{which} and its "
                f"{counted(len(runs), 'run')}, by every method. This cannot be undone. "
                "Other scenarios and kept replans stay."
            )
        )
        _ask(list(plants), runs, f"the scenario {name}")


def _ask(instances: Sequence[int], runs: Sequence[int], what: str) -> None:
    with st.container(horizontal=True), friendly_errors():
        if st.button("Yes, delete", type="primary"):
            if instances:
                expect_deletion(instances)
            Database().delete(instances, runs)
            announce(plain(f"Deleted {what}."))
        if st.button("Keep"):
            st.rerun()
