"""The levers of the What-if page. One that is left where it was changes nothing."""

from statistics import median

import streamlit as st

from core import Instance
from core.analysis.levers import Levers
from core.analysis.schedule import in_natural_order
from pages.widgets.lunch import lunch_control


def lever_inputs(instance: Instance, key: str) -> Levers:
    key = f"{key}_{st.session_state.setdefault('lever_round', 0)}"
    widths = [task.latest - task.earliest for task in instance.tasks]
    travel = instance.travel
    walks = (
        [travel]
        if isinstance(travel, int)
        else [w for row in travel.values() for w in row.values()]
    )
    first, second, third = st.columns(3, gap="medium")
    with first:
        window = _minutes(
            "Start window (min)",
            widths,
            30,
            1.0,
            f"window_{key}",
            "How long a task may wait for its worker.",
        )
        off = st.multiselect(
            "Machines switched off",
            in_natural_order(instance.machines),
            key=f"off_{key}",
            placeholder="None",
        )
    with second:
        walk = _minutes(
            "Walking time (min)",
            walks or [0],
            10,
            0.5,
            f"walk_{key}",
            "From one machine to another.",
        )
        absent = st.multiselect(
            "Workers absent", list(instance.worker_by_id), key=f"absent_{key}", placeholder="None"
        )
    with third:
        percent = st.slider(
            "Task times",
            50,
            150,
            100,
            5,
            "%d%%",
            key=f"times_{key}",
            help="As a share of the planned times.",
        )
    lunch = lunch_control(instance, f"lunch_{key}")
    return Levers(
        window, walk, None if percent == 100 else percent / 100, tuple(off), tuple(absent), lunch
    )


def reset_levers() -> None:
    st.session_state["lever_round"] += 1


def _minutes(
    label: str, seconds: list[int], most: float, step: float, key: str, note: str
) -> float | None:
    now = round(median(seconds) / 60, 2)
    if len(set(seconds)) > 1:
        note += " They differ in this plant. Moving the lever makes them all alike."
    value = st.slider(
        label, 0.0, float(max(most, round(2 * now))), float(now), step, "%g", key=key, help=note
    )
    return None if value == now else value
