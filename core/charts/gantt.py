"""Gantt charts. Each takes the frames of `core.analysis.schedule`."""

import altair as alt
import pandas as pd

from core.analysis.schedule import in_natural_order
from core.charts.palette import GREY, INK, RED, Chart
from core.charts.timeline import MOST_ROWS, Timeline, height, rows
from core.model.clock import MINUTE
from core.model.instance import Instance, Period

WORKER_KEY = (
    "Bars are tasks, coloured by machine. Thin grey bars are walks, and wide grey ones rests. "
    "The percentage is the worker's utilisation."
)
BOTTLENECK_KEY = (
    "A pale bar runs from the earliest start to the latest end. During the solid part the task is "
    "under way whenever it starts. Walks come on top."
)
WINDOW_KEY = "The line under a bar is the task's start window."


def by_worker(
    activities: pd.DataFrame,
    workloads: pd.DataFrame,
    timeline: Timeline,
    legend: bool = True,
    details: bool = False,
) -> Chart:
    """`details` adds the start windows and the longest break."""
    crew = workloads.head(MOST_ROWS)
    names = {
        w: f"{w[:7] + '…' if len(w) > 9 else w} · {u:.0%}"
        for w, u in zip(crew["worker"], crew["utilisation"], strict=True)
    }
    if len(set(names.values())) < len(names):
        names = {worker: worker for worker in names}
    shown = timeline.visible(activities[activities["worker"].isin(names)])
    base = _base(timeline, "Worker", list(names.values()))
    note = [alt.Tooltip("label:N", title="What"), *_times()]
    layers = [
        _kind(base, "shift").mark_bar(color=GREY, opacity=0.1).encode(x2="end:Q"),
        _kind(base, "walk")
        .mark_bar(color=GREY, height=alt.RelativeBandSize(0.35))
        .encode(x2="end:Q", tooltip=note),
        _kind(base, "rest").mark_bar(color="#6b7078").encode(x2="end:Q", tooltip=note),
        _labels(_kind(base, "rest"), timeline, "label", color="white"),
        *_tasks(base, timeline, "machine", legend),
    ]
    if details:
        pause = _kind(base, "break")
        outline = pause.mark_bar(fillOpacity=0, stroke=RED, strokeDash=[4, 2], strokeWidth=1.5)
        layers += [
            _windows(base, timeline),
            outline.encode(x2="end:Q", tooltip=note),
            _labels(pause, timeline, "label", RED),
        ]
    return alt.layer(
        *layers, data=shown.assign(row=shown["worker"].map(names)), height=height(len(names))
    )


def by_machine(activities: pd.DataFrame, timeline: Timeline, label: str = "worker") -> Chart:
    machines = in_natural_order(timeline.instance.machines)[:MOST_ROWS]
    tasks = activities[(activities["kind"] == "task") & activities["machine"].isin(machines)]
    shown = timeline.visible(tasks)
    base = _base(timeline, "Machine", machines)
    layers = *_tasks(base, timeline, label, legend=False), _windows(base, timeline)
    return alt.layer(*layers, data=shown.assign(row=shown["machine"]), height=height(len(machines)))


def bottleneck(windows: pd.DataFrame, instance: Instance) -> Chart:
    """Each task from its earliest start to its latest end. The solid part it covers in any case."""
    tasks = windows.head(MOST_ROWS)
    tasks = tasks.assign(row=tasks["task"], last=tasks["end"] + tasks["latest"] - tasks["earliest"])
    first, last = tasks["earliest"].min() * MINUTE, tasks["last"].max() * MINUTE
    margin = (last - first) / 20  # three of them leave room for the last label
    timeline = Timeline(instance, Period(round(first - margin), round(last + 3 * margin) + 1))
    base = _base(timeline, "Task", list(tasks["task"]))
    tips = [
        alt.Tooltip("task:N", title="Task"),
        alt.Tooltip("machine:N", title="Machine"),
        *_window_tips(),
        alt.Tooltip("minutes:Q", title="Takes (min)", format=".4~r"),
    ]
    bars = base.transform_calculate(minutes="datum.end - datum.start").encode(
        color=timeline.colour(False), tooltip=tips
    )
    return alt.layer(
        bars.mark_bar(opacity=0.4).encode(x2="last:Q"),
        bars.transform_filter("datum.latest < datum.end")
        .mark_bar()
        .encode(x=timeline.x("latest"), x2="end:Q"),
        base.mark_text(align="left", dx=5, color=GREY, fontSize=11).encode(
            x=timeline.x("last"), text="machine:N"
        ),
        data=tasks,
        height=height(len(tasks)),
    )


def _base(timeline: Timeline, title: str, names: list[str]) -> Chart:
    """It has no data, as Altair would compare that of each layer with the others'."""
    return alt.Chart().encode(x=timeline.x(), y=rows("row", title, names))


def _kind(base: Chart, kind: str) -> Chart:
    return base.transform_filter(f"datum.kind === '{kind}'")


def _tasks(base: Chart, timeline: Timeline, label: str, legend: bool) -> list[Chart]:
    tips = [
        alt.Tooltip(f"{key}:N", title=key.capitalize())
        for key in ("task", "label", "machine", "worker")
    ]
    bars = _kind(base, "task").mark_bar(
        cornerRadius=2, stroke=INK, strokeWidth=0.4, strokeOpacity=0.5
    )
    return [
        bars.encode(
            x2="end:Q", color=timeline.colour(legend), tooltip=[*tips, *_times(), *_window_tips()]
        ),
        _labels(_kind(base, "task"), timeline, label, INK),
    ]


def _labels(base: Chart, timeline: Timeline, field: str, color: str) -> Chart:
    return (
        base.transform_filter(timeline.fits(field))
        .transform_calculate(middle="(datum.start + datum.end) / 2")
        .mark_text(color=color, fontSize=10, tooltip=None, aria=False)
        .encode(x=timeline.x("middle"), text=f"{field}:N")
    )


def _windows(base: Chart, timeline: Timeline) -> Chart:
    rule = _kind(base, "task").mark_rule(
        color=GREY, strokeWidth=2, yOffset=alt.ExprRef("bandwidth('y') / 2 + 2")
    )
    return rule.encode(x=timeline.x("earliest"), x2="latest:Q")


def _times() -> list[alt.Tooltip]:
    return [alt.Tooltip("start_text:N", title="Start"), alt.Tooltip("end_text:N", title="End")]


def _window_tips() -> list[alt.Tooltip]:
    return [
        alt.Tooltip(f"{key}_text:N", title=f"{key.capitalize()} start")
        for key in ("earliest", "latest")
    ]
