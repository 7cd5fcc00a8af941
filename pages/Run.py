"""The Run page: any instances by any methods, in other processes."""

import streamlit as st

from core import InputError
from core.formats.samples import DEMOS, demo
from core.jobs import background
from core.jobs.batch import MOST_RUNS, without_head_count
from core.jobs.study import HEURISTICS
from core.methods import registry
from core.model.crew_size import WORKERS
from core.model.phrases import counted, listed
from core.store import queries
from core.store.database import Database
from pages.run.job_board import job_board
from pages.widgets.methods import described
from pages.widgets.parameters import parameter_input, parameter_inputs
from pages.widgets.persistent_state import persist, persistent, recall
from pages.widgets.plants import KEY, label
from pages.widgets.shell import announce, page
from pages.widgets.study import study_button
from pages.widgets.text import plain

USUAL_METHODS = ["per-machine", "random+insertion", "auto"]
OFFERED_METHODS = list(dict.fromkeys(["auto", *HEURISTICS, *registry.STARTS]))


def add_method() -> None:
    state = st.session_state
    method = "+".join([state["start"], *state["steps"]])
    persist("methods", list(dict.fromkeys([*state["methods"], method])))


with page("Run"):
    st.title("Run", anchor=False)
    job_board()
    database = Database()
    stored = queries.instances(database)
    names: dict[int | str, str] = {
        number: label(name, scenario, number)
        for number, name, scenario in zip(
            stored["id"], stored["name"], stored["scenario"], strict=True
        )
    }
    names |= {name: demo(name).name for name in DEMOS}
    current = st.session_state.get(KEY)
    left, right = st.columns([3, 2])
    chosen = left.multiselect(
        "Instances",
        list(names),
        current if current in names else next(iter(names)),
        names.__getitem__,
        **persistent(f"run_instances_{current}"),
    )
    groups = right.multiselect(
        "And whole scenarios",
        sorted(set(stored["scenario"]) - {""}),
        placeholder="None",
        **persistent("run_scenarios"),
    )
    chosen = list(dict.fromkeys([*chosen, *stored["id"][stored["scenario"].isin(groups)]]))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        own = st.session_state["methods"] = recall("methods", USUAL_METHODS)
        offered = list(dict.fromkeys([*OFFERED_METHODS, *own]))
        methods = st.multiselect(
            "Methods", offered, help=described([*offered, *registry.STEPS]), **persistent("methods")
        )
        with st.popover("Combine your own", icon=":material/add:"):
            stages = registry.STARTS | registry.STEPS
            labels = {name: f"{name}: {stage.label}" for name, stage in stages.items()}
            st.selectbox(
                "Start", list(registry.STARTS), format_func=labels.__getitem__, key="start"
            )
            st.multiselect(
                "Steps, in order",
                list(registry.STEPS),
                format_func=labels.__getitem__,
                key="steps",
            )
            st.button("Add to the methods", on_click=add_method)
    st.caption(described(methods))

    left, right = st.columns(2)
    seeds = left.number_input(
        "Seeds",
        1,
        1000,
        1,
        help="Each method runs this often, with seeds from 0.",
        **persistent("run_seeds"),
    )
    with right:
        parameters = {"time_limit": parameter_input(registry.TIME_LIMIT, "run")}
    with st.expander("Parameters"):
        parameters |= parameter_inputs(
            registry.parameters_of(*methods).values() if methods else (), "run", 3
        )
        note = "For auto and anneal. Empty: as few as possible."
        parameters["workers"] = fixed = st.number_input(
            "Fixed head count",
            int(WORKERS.low),
            int(WORKERS.high),
            None,
            help=note,
            width=220,
            **persistent("run_workers"),
        )

    count = len(chosen) * len(methods) * seeds
    pressed = st.button(
        f"Start {counted(count, 'run')}",
        key="run_start",  # without it, a click is lost if it also changes the count
        type="primary",
        icon=":material/play_arrow:",
        disabled=not count,
    )
    if fixed:
        st.caption(plain(f"The head count is fixed at {fixed:,}. {without_head_count(methods)}"))
    if pressed and count:
        if count > MOST_RUNS:
            raise InputError(f"The limit is {MOST_RUNS:,} runs in one batch.")
        scenarios = dict(zip(stored["id"], stored["scenario"], strict=True))
        ids = [
            database.save_instances([demo(key)], "")[0] if isinstance(key, str) else int(key)
            for key in chosen
        ]
        request = {"methods": methods, "seeds": seeds, "parameters": parameters}
        title = f"{listed(methods, 4)} on {counted(len(ids), 'instance')}"
        request["instances"] = [(number, scenarios.get(number, "")) for number in ids]
        started = background.start(database, title, request)
        announce("Started." if started else "These runs are already under way.")

    st.subheader("The thesis study", anchor=False)
    st.caption(
        "Every method on generated plants of 24 to 291 tasks. Runs go on if you close this tab."
    )
    with st.container(horizontal=True):
        study_button("small", "Small study, under a minute")
        study_button("full", "Full study, 125 plants")
