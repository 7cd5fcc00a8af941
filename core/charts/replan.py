"""The workers' chart for a replan."""

import altair as alt

from core.analysis.plan import schedule
from core.charts import gantt
from core.charts.palette import BLUE, GREY, RED, Chart
from core.charts.timeline import Timeline
from core.methods.replan.events import after_events, as_planned
from core.model.clock import MINUTE, to_seconds
from core.model.instance import Instance
from core.model.parts import Period
from core.model.replan import Replan

KEY = (
    "Bars are tasks, coloured by machine. What has begun is pale, and the dashed line is now. "
    "A red triangle marks a late start, and a blue outline a task that changes hands."
)
TASKS_AT_FIRST = 120


def planned_instance(instance: Instance, answer: Replan) -> Instance:
    """The instance after the events, on which the replan can be drawn like an ordinary plan."""
    return as_planned(
        after_events(instance, answer.events, answer.plan), answer.plan, answer.events
    )


def opening_view(planned: Instance, answer: Replan) -> Period:
    """A little of the past, and as much of what is to come as can be read."""
    now, horizon = to_seconds(answer.now), planned.horizon
    ahead = sorted(row.start for row in answer.plan.assignments if row.start >= now)
    if not ahead:
        return horizon
    end = ahead[TASKS_AT_FIRST] if len(ahead) > TASKS_AT_FIRST else horizon.end
    return Period(max(horizon.start, now - (end - now) // 5), max(end, now + MINUTE))


def by_worker(instance: Instance, answer: Replan, timeline: Timeline) -> Chart:
    """The timeline's instance is `planned_instance`."""
    planned, changed = timeline.instance, after_events(instance, answer.events, answer.plan)
    bars = schedule.activities(planned, answer.plan)
    starts, late = bars["start"] * MINUTE, {row.task: row.minutes for row in answer.late}
    due = bars["task"].map({name: changed.task_by_id[name].latest for name in late})
    texts = due.map(lambda s: schedule.moment_text(planned, int(s)), na_action="ignore")
    bars = bars.assign(
        past=starts.round() < to_seconds(answer.now),
        moved=bars["task"].isin(answer.moved),
        late=bars["task"].map(late).fillna(0),
        latest_text=texts.where(due.notna(), bars["latest_text"]),
    )
    gone = ~bars["worker"].isin(answer.crew) & ~bars["past"]
    chart = gantt.by_worker(bars[~gone], schedule.workloads(planned, answer.plan), timeline)
    dimmed = alt.when("datum.past").then(alt.value(0.45)).otherwise(alt.value(1))
    shifts, *others = chart.layer
    chart.layer = [
        shifts,
        *(part if part.mark["type"] == "text" else part.encode(opacity=dimmed) for part in others),
    ]
    marks = alt.Chart().encode(x=timeline.x(), y=shifts.encoding.y)
    chart.layer += [
        marks.transform_filter("datum.moved")
        .mark_bar(filled=False, stroke=BLUE, strokeWidth=2.5, cornerRadius=2)
        .encode(x2="end:Q"),
        marks.transform_filter("datum.late > 0")
        .mark_point(shape="triangle-down", filled=True, color=RED, size=90, yOffset=-10)
        .encode(opacity=dimmed, tooltip=alt.Tooltip("late:Q", title="Late (min)", format=".3~r")),
    ]
    if timeline.period.start < to_seconds(answer.now) < timeline.period.end:
        line = alt.Chart(alt.Data(values=[{"start": answer.now}])).encode(x=timeline.x())
        chart.layer.append(line.mark_rule(color=GREY, strokeDash=[5, 3], strokeWidth=2))
    return chart
