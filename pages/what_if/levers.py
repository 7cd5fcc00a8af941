"""The levers of the What-if page. One that is left where it was changes nothing."""

import math
from dataclasses import replace

import streamlit as st

from core import Instance
from core.analysis.plant.names import in_natural_order
from core.analysis.what_if.levers import Levers
from core.model.clock import MINUTE, format_minutes
from core.model.routine import ends
from pages.widgets.lunch import lunch_control
from pages.widgets.persistent_state import persist, persistent, recall
from pages.widgets.plants import Plant

MOST_MINUTES_ADDED, LONGEST_WALK = 30, 10.0


def lever_inputs(plant: Plant) -> Levers:
    instance, key = plant.instance, f"{plant.mark}_{recall(_round(plant), 0)}"
    wider = _window(instance, f"wider_{key}")
    travel, walks = _walks(instance, f"walk_{key}")
    note = "As a share of the planned times."
    percent = st.slider(
        "Task times", 50, 150, 100, 5, "%d%%", help=note, **persistent(f"times_{key}")
    )
    machines, workers = in_natural_order(instance.machines), list(instance.worker_by_id)
    off = st.multiselect(
        "Machines switched off", machines, placeholder="None", **persistent(f"off_{key}")
    )
    absent = st.multiselect(
        "Workers absent", workers, placeholder="None", **persistent(f"absent_{key}")
    )
    return replace(
        lunch_control(instance, f"lunch_{key}"),
        wider=wider,
        travel=travel,
        walks=walks,
        duration=None if percent == 100 else percent / 100,
        machines_off=tuple(off),
        workers_absent=tuple(absent),
    )


def reset_levers(plant: Plant) -> None:
    persist(_round(plant), recall(_round(plant), 0) + 1)


def _round(plant: Plant) -> str:
    """The key of how often the levers were reset. Each time, they get new keys."""
    return f"lever_round_{plant.mark}"


def _window(instance: Instance, key: str) -> int:
    widths = [task.latest - task.earliest for task in instance.tasks]
    if instance.routines:  # the windows of run cycles grow over the day
        widths = [end for routine in instance.routines for end in ends(routine.window)]
    now = " to ".join(map(format_minutes, sorted({min(widths), max(widths)})))
    widest = math.ceil(max(widths) / MINUTE)
    return st.slider(
        f"Start windows (now {now} min)",
        -widest,
        max(MOST_MINUTES_ADDED, widest),
        0,
        format="%+d min",
        help="How long a task may wait for its worker. The lever adds minutes to each task's own.",
        **persistent(f"{key}_{widest}"),
    )


def _walks(instance: Instance, key: str) -> tuple[float | None, float]:
    """Minutes where all walks are alike, and else a factor."""
    if not isinstance(instance.travel, int):
        note = "They differ in this plant, so each is scaled."
        return None, st.slider(
            "Walking times", 0, 300, 100, 10, "%d%%", help=note, **persistent(key)
        ) / 100
    now = round(instance.travel / MINUTE, 2)
    minutes = st.slider(
        "Walking time",
        0.0,
        max(LONGEST_WALK, round(2 * now, 0)),
        now,
        0.5 if now % 0.5 == 0 else 0.1,
        "%g min",
        help="From one machine to another.",
        **persistent(f"{key}_{now}"),
    )
    return None if minutes == now else minutes, 1
