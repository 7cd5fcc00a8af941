"""The questions of the What-if page, each asked of the plant as the levers have left it."""

from collections.abc import Hashable, Iterable
from dataclasses import asdict
from typing import Any, TypeVar

import numpy as np
import pandas as pd
import streamlit as st
from streamlit.column_config import NumberColumn, ProgressColumn

from core import Instance, Plan
from core.analysis.levers import LEVERS
from core.analysis.one_fewer import one_fewer
from core.analysis.staffing import head_counts, smallest_crew, staffing_curve
from core.analysis.sweep import sweep
from core.charts import what_if as charts
from core.model.phrases import counted
from core.simulation.stress import format_share, stress
from pages.widgets.charts import draw
from pages.widgets.money import current_money
from pages.widgets.plants import remembered
from pages.widgets.text import plain
from pages.widgets.variation import variation_input

Item = TypeVar("Item")

USUAL_RANGES = {"window": (0.0, 20.0), "travel": (0.0, 5.0), "duration": (0.7, 1.3)}
SECONDS_PER_POINT, RISKS_SHOWN = 2, 8


def one_fewer_tab(instance: Instance, workers: int, key: Hashable) -> None:
    if workers == 1:
        st.write("One worker is as few as there can be.")
        return
    with st.spinner("Looking for the least delay"):
        relief = remembered(("one fewer", key), lambda: one_fewer(instance, workers))
    if relief is None:
        st.write(f"No delay was found that lets {counted(workers - 1, 'worker')} do the work.")
        return
    st.subheader(plain(relief.sentence), anchor=False)
    if relief.tasks:
        st.write(
            "Proven: less delay is not enough, even if every task may be late."
            if relief.proven
            else "Not proven: less delay may be enough."
        )
        starts = {row.task: row.start for row in relief.plan.assignments}
        tasks = [instance.task_by_id[name] for name in relief.tasks]
        rows = [(t.id, t.machine, t.label, max(0, starts[t.id] - t.latest) / 60) for t in tasks]
        columns = ["Task", "Machine", "Label", "Starts after its window (min)"]
        st.dataframe(
            pd.DataFrame(rows, columns=columns).dropna(axis=1, how="all"),
            hide_index=True,
            width="content",
        )


def bad_day_tab(instance: Instance, plan: Plan, key: Hashable) -> None:
    answer = st.container()
    variation = variation_input()
    trial = remembered(("stress", key, variation), lambda: stress(instance, plan, variation))
    with answer:
        st.subheader(
            f"{format_share(trial.on_time_tasks).capitalize()} of tasks start on time.",
            anchor=False,
        )
        st.caption(f"The plan was tried on {trial.days:,} simulated days, on which delays spread.")
        with st.container(horizontal=True):
            st.metric("Days without any late task", format_share(trial.on_time_days), border=True)
            st.metric(
                "95 tasks in 100 are at most", f"{trial.p95_lateness:.1f} min late", border=True
            )
            st.metric(
                "Worst delay on 95 days in 100", f"{trial.p95_worst_lateness:.1f} min", border=True
            )
    if trial.at_risk:
        st.markdown("**Tasks most at risk**")
        columns: dict[str, Any] = {
            "task": "Task",
            "machine": "Machine",
            "worker": "Worker",
            "late_share": ProgressColumn(
                "Late on this share of days", format="percent", min_value=0, max_value=1
            ),
            "mean_lateness": NumberColumn("Then by (min)", format="%.1f"),
        }
        risks = pd.DataFrame(map(asdict, trial.at_risk[:RISKS_SHOWN])).round({"late_share": 2})
        st.dataframe(risks, column_config=columns, hide_index=True)


def staffing_tab(instance: Instance, workers: int, key: Hashable) -> None:
    answer = st.container()
    first, second, third = st.columns(3, gap="medium")
    target = first.slider("Tasks that must start on time", 80.0, 100.0, 99.0, 0.5, "%g%%") / 100
    note = "Plan as if tasks took this much longer. The plans are still tested with the true times."
    padding = second.slider("Padding of task times", 0, 50, 0, 5, "%d%%", help=note) / 100
    with third:
        variation = variation_input()
    counts = head_counts(instance, workers)
    levels = _with_progress(
        ("staffing", key, variation, padding),
        staffing_curve(instance, counts, variation, padding),
        len(counts) + 1,
    )
    money = current_money(instance)
    if best := smallest_crew(levels, target):
        way = (
            "One worker per machine is"
            if best.per_machine
            else f"{counted(best.workers, 'worker')} {'is' if best.workers == 1 else 'are'}"
        )
        answer.subheader(f"{way} the smallest crew found that meets your target.", anchor=False)
    else:
        answer.subheader("No crew was found that meets your target. Try padding.", anchor=False)
    if any(level.cost is not None for level in levels):
        draw(charts.staffing(levels, target))
    rows = [
        {
            "Workers": f"{level.workers}{', one per machine' if level.per_machine else ''}",
            "Cost": "No plan" if level.cost is None else money.format(level.cost),
            "Utilisation": _share(level.utilisation),
            "Longest break (min)": level.max_break and round(level.max_break),
            "Tasks on time": ""
            if level.on_time_tasks is None
            else f"{int(level.on_time_tasks * 1000) / 10}%",
            "Days on time": _share(level.on_time_days),
        }
        for level in levels
    ]
    st.dataframe(rows, hide_index=True, placeholder="")


def sweep_tab(instance: Instance, key: Hashable) -> None:
    names = {name: lever.label for name, lever in LEVERS.items()}
    axes: dict[str, list[float]] = {}
    for label, index in (("Vary", 0), ("And also vary", None)):
        lever, low, high, count = st.columns([2, 1, 1, 1])
        options = [name for name in names if name not in axes]
        if name := lever.selectbox(
            label, options, index, names.__getitem__, placeholder="Nothing else"
        ):
            limits, usual = (float(LEVERS[name].low), float(LEVERS[name].high)), USUAL_RANGES[name]
            first = low.number_input("From", *limits, usual[0], format="%g", key=f"from_{name}")
            last = high.number_input("To", *limits, usual[1], format="%g", key=f"to_{name}")
            steps = count.number_input(
                "Steps", 2, 25, 7 if name == "duration" else 11, key=f"steps_{name}"
            )
            axes[name] = np.unique(np.linspace(first, last, steps).round(2)).tolist()
    total = int(np.prod([len(values) for values in axes.values()]))
    points = _with_progress(
        ("sweep", key, str(axes)), sweep(instance, axes, SECONDS_PER_POINT), total
    )
    labels = [names[name] for name in axes]
    if len(axes) == 1:
        for column, measure in zip(st.columns(2), charts.MEASURES, strict=True):
            with column:
                draw(charts.sweep_steps(points, labels[0], measure))
    else:
        measure = st.segmented_control(
            "Show",
            list(charts.MEASURES),
            default="workers",
            format_func=charts.MEASURES.__getitem__,
            required=True,
        )
        draw(charts.sweep_map(points, labels, measure))
        st.caption("× is proven impossible. ? is not proven: fewer may do, or a plan may exist.")


def _share(share: float | None) -> str:
    return "" if share is None else format_share(share)


def _with_progress(key: Hashable, items: Iterable[Item], total: int) -> list[Item]:
    """The items, which are computed under a progress bar unless they are remembered."""
    kept: list[Item] = remembered(key, list)
    if not kept:
        bar, found = st.progress(0.0, "Solving"), []
        for item in items:
            found.append(item)
            bar.progress(min(1.0, len(found) / total), f"Solved {len(found)} of {total}")
        bar.empty()
        kept[:] = found
    return kept
