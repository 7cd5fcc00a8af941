"""The questions of the What-if page, each asked of the plant as the levers have left it."""

from collections.abc import Hashable, Iterable
from typing import TypeVar

import numpy as np
import streamlit as st

from core import Result, one_fewer
from core.analysis.plant.names import task_names
from core.analysis.search.solution_pool import SolutionPool
from core.analysis.what_if.levers import LEVERS
from core.analysis.what_if.sweep import sweep_grid
from core.charts import what_if as charts
from core.model.phrases import counted
from core.wording.grammar import minutes_text
from core.wording.tasks import in_floor_words
from pages.what_if.answers import WhatIf
from pages.widgets.charts import draw
from pages.widgets.offer import folded_offer
from pages.widgets.persistent_state import persistent
from pages.widgets.plants import remembered
from pages.widgets.text import plain

Item = TypeVar("Item")

USUAL_RANGES = {"window": (0.0, 20.0), "travel": (0.0, 5.0), "duration": (0.7, 1.3)}


def one_fewer_tab(what_if: WhatIf, workers: int) -> None:
    instance, key = what_if.changed, what_if.key
    with st.spinner("Looking for the least delay"):
        relief = remembered(("one fewer", key, workers), lambda: one_fewer(instance, workers))
    if relief.plan is None or relief.instance is None:
        st.write(plain(in_floor_words(instance, relief.message, instance.task_by_id)))
    elif not relief.tasks:
        what_if.pool.add_plan(key, relief.instance, relief.plan)
        st.subheader(plain(relief.message), anchor=False)
        st.write("No cheaper plan was found with them, though.")
    else:
        crew, tasks = counted(relief.workers, "worker"), counted(len(relief.tasks), "task")
        later = minutes_text(relief.delay or 0)
        st.subheader(f"{crew} would do if {tasks} could start up to {later} later.", anchor=False)
        st.write(
            "Proven: less delay is not enough, even if every task may be late."
            if relief.proven
            else "Not proven: less delay may be enough."
        )
        names = task_names(instance, (late.task for late in relief.tasks))
        rows = [
            {"Task": names[late.task], "Starts after its window by": minutes_text(late.minutes)}
            for late in relief.tasks
        ]
        st.dataframe(rows, hide_index=True, width="content")
    if workers > 1:
        folded_offer(instance, key, workers - 1)


def sweep_tab(what_if: WhatIf, shown: Result) -> None:
    instance, key = what_if.changed, what_if.key
    names = {name: lever.label for name, lever in LEVERS.items()}
    axes: dict[str, list[float]] = {}
    for label, index in (("Vary", 0), ("And also vary", None)):
        lever, low, high, count = st.columns([2, 1, 1, 1])
        options = [name for name in names if name not in axes]
        if name := lever.selectbox(
            label,
            options,
            index,
            names.__getitem__,
            placeholder="Nothing else",
            **persistent(f"sweep_{label}"),
        ):
            limits, usual = (float(LEVERS[name].low), float(LEVERS[name].high)), USUAL_RANGES[name]
            first = low.number_input(
                "From", *limits, usual[0], format="%g", **persistent(f"from_{name}")
            )
            last = high.number_input(
                "To", *limits, usual[1], format="%g", **persistent(f"to_{name}")
            )
            steps = count.number_input(
                "Steps", 2, 25, 7 if name == "duration" else 11, **persistent(f"steps_{name}")
            )
            axes[name] = np.unique(np.linspace(first, last, steps).round(2)).tolist()
    total = int(np.prod([len(values) for values in axes.values()]))
    if axes.keys() - {"duration"}:
        st.caption("Here all tasks get the same window, and all walks the same time.")
    pool = remembered(("pool of a sweep", key, str(axes)), SolutionPool)
    pool.add("shown", instance, shown)
    solved = _with_progress(("sweep", key, str(axes)), sweep_grid(instance, axes, pool=pool), total)
    points = {point: pool.best(point) or result for point, result in solved}
    labels = [names[name] for name in axes]
    measures = [name for name in charts.MEASURES if name != "cost" or instance.has_costs]
    if len(axes) == 1:
        for column, measure in zip(st.columns(len(measures)), measures, strict=True):
            with column:
                draw(charts.sweep_steps(points, labels[0], measure))
    else:
        measure = st.segmented_control(
            "Show",
            measures,
            default="workers",
            format_func=charts.MEASURES.__getitem__,
            required=True,
            **persistent("sweep_measure"),
        )
        draw(charts.sweep_map(points, labels, measure))
        st.caption("× is proven impossible. ? is not proven: fewer may do, or a plan may exist.")


def _with_progress(key: Hashable, items: Iterable[Item], total: int) -> list[Item]:
    """The items, which are computed under a progress bar unless they are remembered."""
    done: list[Item] = remembered(key, list)
    if not done:
        bar, found = st.progress(0.0, "Solving"), []
        for item in items:
            found.append(item)
            bar.progress(min(1.0, len(found) / total), f"Solved {len(found)} of {total}")
        bar.empty()
        done[:] = found
    return done
