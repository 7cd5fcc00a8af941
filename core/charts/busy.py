"""How many workers are busy over time. It stands in for a Gantt chart of too many short tasks."""

import math
from statistics import median

import altair as alt
import pandas as pd

from core.analysis.plan.schedule import workers_busy
from core.charts.palette import BLUE, GREY, ORANGE, Chart
from core.charts.timeline import REST_GREY, Timeline, side_axis
from core.model.clock import MINUTE

KINDS = {"task": "At a task", "walk": "Walking", "rest": "Resting", "free": "Free"}
COLOURS = {"task": BLUE, "walk": ORANGE, "rest": REST_GREY, "free": f"{GREY}33"}
MOST_STEPS = 100
ALWAYS_BARS, MOST_BARS, NARROWEST_BAR = 120, 1500, 1 / 80
"""Tasks in view, and the usual task's share of the chart's width."""


def is_crowded(timeline: Timeline) -> bool:
    """Whether single tasks would be too many and too narrow to read."""
    period = timeline.period
    lengths = [
        task.duration
        for task in timeline.instance.tasks
        if task.earliest < period.end and period.start < task.earliest + task.duration
    ]
    if len(lengths) <= ALWAYS_BARS:
        return False
    return len(lengths) > MOST_BARS or median(lengths) < NARROWEST_BAR * period.length


def key(timeline: Timeline) -> str:
    minutes = timeline.step(MOST_STEPS) // MINUTE
    return f"Each column is the mean over {minutes:,} min, and its whole height is those on shift."


def over_time(
    activities: pd.DataFrame, timeline: Timeline, most: int, height: int, upper: bool = False
) -> Chart:
    """The axis goes up to `most`. An `upper` chart leaves times and key to the one below."""
    frame = workers_busy(activities, timeline.period, _steps(timeline))
    frame["free"] = (frame["shift"] - frame[["task", "walk", "rest"]].sum(axis=1)).clip(lower=0)
    frame["when"] = [timeline.label(round(start * MINUTE)) for start in frame["start"]]
    tops = frame[list(KINDS)].cumsum(axis=1)
    bands = pd.concat(
        frame.assign(doing=name, low=tops[kind] - frame[kind], high=tops[kind])[frame[kind] > 0]
        for kind, name in KINDS.items()
    )
    kinds = [kind for kind in KINDS if kind != "rest" or "rests" in timeline.instance.rules]
    legend = alt.Legend(orient="bottom", symbolType="square", offset=0, titleFontSize=0)
    colour = alt.Color(
        "doing:N",
        title=None,
        scale=alt.Scale(domain=[KINDS[k] for k in kinds], range=[COLOURS[k] for k in kinds]),
        legend=None if upper else legend,
    )
    stride = math.ceil(most / max(2, height // 28))
    counts = [*range(0, most - stride // 2, stride), most]
    axis = side_axis(3, 3, values=counts, format="d", grid=False)
    tips = [alt.Tooltip(f"{kind}:Q", title=name, format=".1f") for kind, name in KINDS.items()]
    return (
        alt.Chart(bands, height=height, autosize=alt.AutoSizeParams("padding", type="fit-x"))
        .mark_rect()
        .encode(
            x=timeline.x(bare=upper),
            x2="end:Q",
            y=alt.Y("low:Q", title="Workers", axis=axis, scale=alt.Scale(domain=[0, most])),
            y2="high:Q",
            color=colour,
            tooltip=[alt.Tooltip("when:N", title="From"), *tips],
        )
    )


def _steps(timeline: Timeline) -> int:
    """Columns of about a round number of minutes."""
    return max(1, round(timeline.period.length / timeline.step(MOST_STEPS)))
