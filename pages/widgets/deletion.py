"""The question before anything is deleted."""

from collections.abc import Sequence

import streamlit as st

from core.model.phrases import counted, listed
from core.store import queries
from core.store.database import Database
from pages.widgets.plants import expect_deletion
from pages.widgets.shell import announce, friendly_errors
from pages.widgets.text import plain

MOST_NAMED = 5
SHOWN = "scenario_shown"


@st.dialog("Delete for good?")
def confirm_deletion(instances: Sequence[int] = (), runs: Sequence[int] = ()) -> None:
    what = counted(len(instances), "instance") if instances else counted(len(runs), "run")
    kept = " Stored runs keep the instance that they ran on." if instances else ""
    st.write(f"This deletes {what}, and cannot be undone.{kept}")
    _ask(instances, runs, what)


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
