"""Gantt charts. Each takes the frames of `core.analysis.plan.schedule`."""

from collections import defaultdict
from typing import Any

import altair as alt
import pandas as pd

from core.analysis.plant.names import in_natural_order, task_names
from core.charts.palette import GREEN, GREY, INK, RED, TEAM, Chart
from core.charts.timeline import (
    FONT_SIZE,
    LONGEST_NAME,
    MOST_ROWS,
    NARROW,
    REST_GREY,
    ROW_HEIGHT,
    Timeline,
    height,
    rows,
    side_axis,
)
from core.model.clock import MINUTE
from core.model.instance import Instance
from core.model.parts import Period, Task
from core.wording.grammar import sentences

MOST_IN_TWO_LINES = 30
MOST_LANES = 3
"""Rows for a machine's tasks outside its order. Beyond them, bars overlap."""

WORKER_KEY = (
    "Bars are tasks, coloured by machine. Thin grey bars are walks, and wide grey ones rests. "
    "The percentage is the worker's utilisation."
)
BOTTLENECK_KEY = (
    "A pale bar runs from the earliest start to the latest end. During the solid part the task is "
    "under way whenever it starts. Walks come on top."
)
WINDOW_KEY = "The line under a bar is the task's start window."
TEAM_KEY = "A heavy outline marks a task for several."
SHIFT_KEY = "The pale band is the worker's time on shift."
STATE_KEY = (
    "A green band is the machine running alone, and a thin red line is it standing until its next "
    "task."
)
ASIDE_KEY = "A row marked + has the tasks that do not stop the machine, such as refills."


def worker_key(instance: Instance) -> str:
    """How to read `by_worker`, without the parts that this plant does not have."""
    rules = set(instance.rules)
    teams, shifts = rules & {"crew", "with_helper"}, rules & {"shift", "shifts"}
    return sentences(WORKER_KEY, TEAM_KEY if teams else "", SHIFT_KEY if shifts else "")


def machine_key(instance: Instance) -> str:
    """How to read `by_machine`."""
    parts = {"run": STATE_KEY, "occupies": ASIDE_KEY}
    return " ".join([WINDOW_KEY, *(key for rule, key in parts.items() if rule in instance.rules)])


def by_worker(
    activities: pd.DataFrame,
    workloads: pd.DataFrame,
    timeline: Timeline,
    legend: bool = True,
    details: bool = False,
    row_height: int | None = None,
    upper: bool = False,
) -> Chart:
    """`details` adds the start windows and the longest break.

    An `upper` chart leaves the times to the one below it.
    """
    crew = workloads.head(MOST_ROWS)
    short = [w if len(w) <= LONGEST_NAME else f"{w[: LONGEST_NAME - 1]}…" for w in crew["worker"]]
    if len(set(short)) < len(short):
        short = [w if len(w) <= LONGEST_NAME else f"{w[:4]}…{w[-7:]}" for w in crew["worker"]]
    names = {
        worker: f"{name if len(set(short)) == len(short) else worker} · {share:.0%}"
        for worker, name, share in zip(crew["worker"], short, crew["utilisation"], strict=True)
    }
    shown = timeline.visible(activities[activities["worker"].isin(names)])
    name_alone = "slice(datum.label, 0, lastindexof(datum.label, ' · '))"
    axis = timeline.side_axis(labelExpr=f"{NARROW} ? {name_alone} : datum.label")
    base = alt.Chart().encode(
        x=timeline.x(bare=upper), y=rows("row", "Worker", list(names.values()), axis)
    )
    note = [alt.Tooltip("label:N", title="What"), *_times()]
    layers = [
        _kind(base, "shift").mark_bar(color=GREY, opacity=0.16).encode(x2="end:Q"),
        _kind(base, "walk")
        .mark_bar(color=GREY, height=alt.RelativeBandSize(0.35))
        .encode(x2="end:Q", tooltip=note),
        _kind(base, "rest").mark_bar(color=REST_GREY).encode(x2="end:Q", tooltip=note),
        _labels(_kind(base, "rest"), timeline, "label", color="white"),
        *_tasks(base, timeline, "machine", legend, shown),
    ]
    if (shown["partners"] != "").any():
        shared = _kind(base, "task").transform_filter("datum.partners !== ''")
        outline = shared.mark_bar(filled=False, stroke=TEAM, strokeWidth=2, cornerRadius=2)
        layers.append(outline.encode(x2="end:Q"))
    if details:
        pause = _kind(base, "break")
        outline = pause.mark_bar(fillOpacity=0, stroke=RED, strokeDash=[4, 2], strokeWidth=1.5)
        layers += [
            _windows(base),
            outline.encode(x2="end:Q", tooltip=note),
            _labels(pause, timeline, "label", RED),
        ]
    step = alt.Step(row_height) if row_height else height(len(names))
    return alt.layer(*layers, data=shown.assign(row=shown["worker"].map(names)), height=step)


def by_machine(states: pd.DataFrame, timeline: Timeline, label: str = "worker") -> Chart:
    """The upper half of the thesis's Figure 1: being served, running and standing.

    A machine's tasks outside its order get a row of their own, so that no bar hides another.
    """
    machines = in_natural_order(timeline.instance.machines)[:MOST_ROWS]
    shown = timeline.visible(states[states["machine"].isin(machines)])
    aside, lanes = shown["kind"] == "aside", _lanes(shown[shown["kind"] == "aside"])
    shown = shown.assign(
        row=shown["machine"].mask(aside, lanes), kind=shown["kind"].mask(aside, "task")
    )
    used = shown[aside].groupby("machine")["row"].unique()
    names = []
    for machine in machines:
        if machine in timeline.instance.sequences or machine not in used:
            names.append(machine)
        names += sorted(used.get(machine, ()))
    base = _base(timeline, "Machine", names)
    layers = [*_tasks(base, timeline, label, False, shown), _windows(base)]
    if "run" in timeline.instance.rules:
        note = [alt.Tooltip("label:N", title="What"), *_times()]
        running = _kind(base, "running").mark_bar(
            color=GREEN, opacity=0.45, height=alt.RelativeBandSize(0.55)
        )
        standing = _kind(base, "standing").mark_bar(color=RED, height=alt.RelativeBandSize(0.2))
        layers[:0] = [bars.encode(x2="end:Q", tooltip=note) for bars in (running, standing)]
    return alt.layer(*layers, data=shown, height=height(len(names)))


def _lanes(asides: pd.DataFrame) -> pd.Series:
    """A row's name for each task outside the order: "+ M1", and "++ M1" where two overlap."""
    ends: dict[str, list[float]] = defaultdict(list)
    names = {}
    tasks = asides.sort_values("start")
    for index, machine, start, end in zip(
        tasks.index, tasks["machine"], tasks["start"], tasks["end"], strict=True
    ):
        lanes = ends[machine]
        lane = next((n for n, busy in enumerate(lanes) if busy <= start), len(lanes))
        lanes[lane : lane + 1] = [end]
        names[index] = f"{'+' * min(lane + 1, MOST_LANES)} {machine}"
    return pd.Series(names, dtype=str)


def bottleneck(windows: pd.DataFrame, instance: Instance) -> Chart:
    """Each task from its earliest start to its latest end, solid where it is always under way."""
    tasks = windows.head(MOST_ROWS)
    tasks = tasks.assign(
        row=tasks["task"].map(task_names(instance, tasks["task"])),
        last=tasks["end"] + tasks["latest"] - tasks["earliest"],
    )
    own = [instance.task_by_id[name] for name in tasks["task"]]
    tasks = tasks.assign(
        first_end=[
            (t.earliest + min(t.duration, t.with_helper or t.duration)) / MINUTE for t in own
        ],
        note=[_note(task) for task in own],
    )
    first, last = tasks["earliest"].min() * MINUTE, tasks["last"].max() * MINUTE
    margin = (last - first) / 20
    for_labels = margin * (1 + min(7, tasks["note"].str.len().max() / 3))
    timeline = Timeline(instance, Period(round(first - margin), round(last + for_labels) + 1))
    base = alt.Chart().encode(
        x=timeline.x(), y=rows("row", "Task", list(tasks["row"]), _two_lines(tasks["row"]))
    )
    tips = [
        alt.Tooltip("row:N", title="Task"),
        *_window_tips(),
        alt.Tooltip("minutes:Q", title="Takes (min)", format=".4~r"),
    ]
    bars = base.transform_calculate(minutes="datum.end - datum.start").encode(
        color=timeline.colour(False), tooltip=tips
    )
    return alt.layer(
        bars.mark_bar(opacity=0.4).encode(x2="last:Q"),
        bars.transform_filter("datum.latest < datum.first_end")
        .mark_bar()
        .encode(x=timeline.x("latest"), x2="first_end:Q"),
        base.mark_text(align="left", dx=5, color=GREY, fontSize=11).encode(
            x=timeline.x("last"), text="note:N"
        ),
        data=tasks,
        height=alt.Step(ROW_HEIGHT) if len(tasks) <= MOST_IN_TWO_LINES else height(len(tasks)),
    )


def _two_lines(names: pd.Series) -> alt.Axis:
    """On a narrow chart, a task's name breaks after its first part."""
    cut, letters = "indexof(datum.label, ', ')", int(names.str.len().max())
    parts = f"[slice(datum.label, 0, {cut}), slice(datum.label, {cut} + 2)]"
    return side_axis(
        letters,
        letters,
        labelExpr=f"{NARROW} ? {parts} : datum.label",
        labelFontSize=alt.ExprRef(f"{NARROW} ? 11 : {FONT_SIZE}"),
        labelLineHeight=11,
        labelOffset=alt.ExprRef(f"{NARROW} ? -5 : 0"),
    )


def _note(task: Task) -> str:
    people = task.crew > 1 and f"{task.crew} people", task.pinned and f"pinned to {task.pinned}"
    return ", ".join(note for note in people if note)


def _base(timeline: Timeline, title: str, names: list[str]) -> Chart:
    """The data goes on the layered chart. On each layer, Altair would compare the copies."""
    return alt.Chart().encode(x=timeline.x(), y=rows("row", title, names))


def _kind(base: Chart, kind: str) -> Chart:
    return base.transform_filter(f"datum.kind === '{kind}'")


def _tasks(
    base: Chart, timeline: Timeline, label: str, legend: bool, shown: pd.DataFrame
) -> list[Chart]:
    tips = [alt.Tooltip(f"{key}:N", title=key.capitalize()) for key in ("machine", "worker")]
    tasks = shown[shown["kind"] == "task"]
    if (tasks["what"] != "").any():
        tips.insert(0, alt.Tooltip("what:N", title="Task"))
    if (tasks["label"] != "").any() and {"skills", "pinned", "crew"} & {*timeline.instance.rules}:
        tips.append(alt.Tooltip("label:N", title="Note"))
    if (shown["partners"] != "").any():
        tips.append(alt.Tooltip("partners:N", title="With"))
    bars = _kind(base, "task").mark_bar(
        cornerRadius=2, stroke=INK, strokeWidth=0.4, strokeOpacity=0.5
    )
    return [
        bars.encode(
            x2="end:Q", color=timeline.colour(legend), tooltip=[*tips, *_times(), *_window_tips()]
        ),
        _labels(_kind(base, "task"), timeline, label, INK),
    ]


def _moved(base: Chart, field: str) -> Any:
    """The chart's own time axis, for another field."""
    x = base.encoding.x.copy()
    x.shorthand = f"{field}:Q"
    return x


def _labels(base: Chart, timeline: Timeline, field: str, color: str) -> Chart:
    return (
        base.transform_filter(timeline.fits(field))
        .transform_calculate(middle="(datum.start + datum.end) / 2")
        .mark_text(color=color, fontSize=11, tooltip=None, aria=False)
        .encode(x=_moved(base, "middle"), text=f"{field}:N")
    )


def _windows(base: Chart) -> Chart:
    rule = _kind(base, "task").mark_rule(
        color=GREY, strokeWidth=2, yOffset=alt.ExprRef("bandwidth('y') / 2 + 2")
    )
    return rule.encode(x=_moved(base, "earliest"), x2="latest:Q")


def _times() -> list[alt.Tooltip]:
    return [alt.Tooltip("start_text:N", title="Start"), alt.Tooltip("end_text:N", title="End")]


def _window_tips() -> list[alt.Tooltip]:
    return [
        alt.Tooltip(f"{key}_text:N", title=f"{key.capitalize()} start")
        for key in ("earliest", "latest")
    ]
