"""Views of a plan that several pages show."""

import streamlit as st

from core import Instance, Period, Plan, Result
from core.analysis import schedule
from core.charts import gantt
from core.charts.timeline import MOST_ROWS, Timeline
from pages.widgets.charts import draw
from pages.widgets.text import plain

TASKS_AT_FIRST, STOPS = 300, 400


def time_range(instance: Instance, key: str, around: tuple[str, ...] = ()) -> Timeline:
    """A slider to zoom with. A long plan opens on a part that can be read."""
    whole, horizon = Timeline(instance, instance.horizon), instance.horizon
    stops = {whole.label(t): t for t in (horizon.start, *whole.ticks(STOPS), horizon.end)}
    labels, view = list(stops), schedule.opening_view(instance, TASKS_AT_FIRST, around)
    if len(labels) < 2 or list(stops.values()) != sorted(stops.values()):
        stops = {f"{t / 60:,.10g}": t for t in (horizon.start, *whole.ticks(STOPS), horizon.end)}
        labels = list(stops)
    first = next((name for name in reversed(labels) if stops[name] <= view.start), labels[0])
    last = next((name for name in labels if stops[name] >= view.end), labels[-1])
    first, last = st.select_slider("Time range", labels, (first, last), key=f"range_{key}")
    return Timeline(instance, Period(stops[first], max(stops[last], stops[first] + 60)))


def worker_gantt(
    plan: Plan, timeline: Timeline, legend: bool = True, details: bool = False
) -> None:
    instance = timeline.instance
    crew = schedule.workloads(instance, plan)
    draw(gantt.by_worker(schedule.activities(instance, plan), crew, timeline, legend, details))
    note_hidden_rows(len(crew), "workers")


def note_hidden_rows(count: int, noun: str) -> None:
    if count > MOST_ROWS:
        st.caption(f"The chart shows the first {MOST_ROWS} of {count:,} {noun}.")


def bottleneck(instance: Instance, result: Result) -> None:
    """The result's explanation, and the tasks that it names."""
    st.markdown(plain(result.message))
    if result.bottleneck:
        draw(gantt.bottleneck(schedule.windows(instance, result.bottleneck), instance))
        note_hidden_rows(len(result.bottleneck), "tasks")
        st.caption(gantt.BOTTLENECK_KEY)


def preview(instance: Instance) -> None:
    timeline = Timeline(instance, schedule.opening_view(instance, TASKS_AT_FIRST))
    shown = [t.id for t in instance.tasks if t.earliest <= timeline.period.end]
    draw(gantt.by_machine(schedule.windows(instance, shown), timeline, "task"))
    part = "" if timeline.period == instance.horizon else " Only the beginning is shown."
    st.caption(f"Each task at its earliest start. {gantt.WINDOW_KEY}{part}")
