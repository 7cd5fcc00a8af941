"""A small timeline of a file as it was read, on which a misread day, shift or unit stands out."""

from collections import Counter
from collections.abc import Iterable

import altair as alt
import pandas as pd

from core.analysis.plant.names import in_natural_order
from core.charts.palette import BLUE, GREY, ORANGE, Chart
from core.charts.timeline import Timeline, rows
from core.model.clock import DAY, MINUTE
from core.model.instance import Instance
from core.model.parts import Period
from core.model.phrases import counted

MOST_MACHINES, MOST_SHIFTS, MOST_BARS = 8, 6, 1_500
LONGEST = 7 * DAY
ROW_HEIGHT = 18
COLOURS = {"Task": BLUE, "Shift": GREY, "Rest": ORANGE}


def tasks_and_shifts(instance: Instance) -> tuple[Chart, str]:
    """The chart, and a sentence on what it leaves out. Workers who are alike share a row."""
    start = min(task.earliest for task in instance.tasks)
    machines = in_natural_order(instance.machines)[:MOST_MACHINES]
    tasks = [t for t in instance.tasks if t.machine in machines and t.earliest < start + LONGEST]
    tasks = sorted(tasks, key=lambda task: task.earliest)[:MOST_BARS]
    end = max((task.latest + task.duration for task in tasks), default=start + LONGEST)
    bars = [(t.machine, "Task", t.earliest, t.earliest + t.duration) for t in tasks]

    timed = [w for w in instance.workers if w.joined_shifts or w.rests]
    alike = Counter((w.joined_shifts, w.rests) for w in timed)
    first = {(w.joined_shifts, w.rests): w.id for w in reversed(timed)}
    names = list(machines)
    for (shifts, rests), count in list(alike.items())[:MOST_SHIFTS]:
        # The space keeps a worker apart from a machine of the same name.
        names.append(name := first[shifts, rests] + (f" +{count - 1}" if count > 1 else " "))
        bars += _near(name, "Shift", shifts or [instance.horizon], start, end)
        pauses = (Period(rest.earliest, rest.earliest + rest.duration) for rest in rests)
        bars += _near(name, "Rest", pauses, start, end)

    period = Period(min([start, *(bar[2] for bar in bars)]), max([end, *(bar[3] for bar in bars)]))
    frame = pd.DataFrame(
        [(row, kind, a / MINUTE, b / MINUTE) for row, kind, a, b in bars],
        columns=["row", "kind", "start", "end"],
    )
    kinds = [kind for kind in COLOURS if kind in set(frame["kind"])]
    scale = alt.Scale(domain=kinds, range=[COLOURS[kind] for kind in kinds])
    colour = alt.Color("kind:N", title=None, scale=scale)
    title = "Machine, worker" if timed else "Machine"
    chart = (
        alt.Chart(frame, height=alt.Step(ROW_HEIGHT))
        .mark_bar(strokeWidth=1)
        .encode(
            x=Timeline(instance, period).x(),
            x2="end:Q",
            y=rows("row", title, names),
            color=colour,
            stroke=alt.Stroke("kind:N", title=None, scale=scale),
        )
    )
    caption = "Tasks and rests are drawn at their earliest starts."
    if len(tasks) < len(instance.tasks):
        caption += f" Shown: {len(tasks):,} of {counted(len(instance.tasks), 'task')}."
    return chart, caption


def _near(
    row: str, kind: str, periods: Iterable[Period], start: int, end: int
) -> list[tuple[str, str, int, int]]:
    """Bars for the periods, cut off half a day from the tasks."""
    low, high = start - DAY // 2, end + DAY // 2
    cut = [(max(period.start, low), min(period.end, high)) for period in periods]
    return [(row, kind, a, b) for a, b in cut if a < b]
