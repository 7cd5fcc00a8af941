"""Views of a plan that several pages show."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import streamlit as st

from core import Instance, Period, Plan
from core.analysis.plan import schedule
from core.charts import busy, gantt
from core.charts.palette import Chart
from core.charts.timeline import MOST_ROWS, ROW_HEIGHT, Timeline
from pages.widgets.charts import draw
from pages.widgets.persistent_state import persistent, recall

TASKS_IN_A_PREVIEW, STOPS, TASKS_WITHOUT_ZOOM = 1500, 100, 60
BUSY, TASKS = "Workers busy", "Single tasks"
ROOM_FOR_BOTH, LOWEST_ROW, BUSY_HEIGHT = 276, 13, 180
"""Pixels. With the answer above them, two plans then fit on a screen that is 720 high."""


@dataclass(frozen=True)
class View:
    """How the user looks at a plant's plans. Its controls come after the charts that they steer."""

    timeline: Timeline
    stops: dict[str, int]
    usual: str
    """The kind of chart that suits the period."""
    key: str

    @classmethod
    def persistent(cls, instance: Instance, key: str, rows: int = 0) -> Self:
        """At first the whole period. `rows` is how many workers are to share the first screen."""
        key = f"{key}_{instance.horizon.start}_{instance.horizon.end}"
        return cls.zoomed(instance, recall(f"range_{key}", ("", "")), key, rows)

    @classmethod
    def zoomed(cls, instance: Instance, zoom: tuple[str, str], key: str, rows: int = 0) -> Self:
        """`zoom` has two labels of the slider. With any others, it is the whole period."""
        stops, period, (first, last) = _stops(instance), instance.horizon, zoom
        if first in stops and last in stops:
            period = Period(stops[first], max(stops[last], stops[first] + 60))
        timeline = Timeline(instance, period)
        too_many = period == instance.horizon and rows * LOWEST_ROW > ROOM_FOR_BOTH + 12
        return cls(timeline, stops, BUSY if too_many or busy.is_crowded(timeline) else TASKS, key)

    @property
    def shows_tasks(self) -> bool:
        return bool(recall(f"kind_{self.key}_{self.usual}", self.usual) == TASKS)

    def controls_if_needed(self) -> None:
        instance = self.timeline.instance
        few = len(instance.tasks) <= TASKS_WITHOUT_ZOOM and self.timeline.period == instance.horizon
        if not (few and self.usual == TASKS and self.shows_tasks):
            self.controls()

    def controls(self, with_kinds: bool = True) -> None:
        labels = list(self.stops)
        with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
            st.select_slider("Zoom in", labels, (labels[0], labels[-1]), **self.zoom_state())
            if with_kinds:
                st.segmented_control(
                    "Show",
                    [BUSY, TASKS],
                    default=self.usual,
                    required=True,
                    label_visibility="collapsed",
                    **self.kind_state(),
                )

    def zoom_state(self) -> dict[str, Any]:
        """The arguments that make the slider keep its value."""
        return persistent(f"range_{self.key}")

    def kind_state(self) -> dict[str, Any]:
        """The same for the kind of chart."""
        return persistent(f"kind_{self.key}_{self.usual}")


def _stops(instance: Instance) -> dict[str, int]:
    """Round times by their labels, which are minutes where the clock shows one time twice."""
    whole, horizon = Timeline(instance, instance.horizon), instance.horizon
    times = sorted(
        {horizon.start, *whole.ticks(max(STOPS, len(instance.tasks) // 30)), horizon.end}
    )
    stops = {whole.label(t): t for t in times}
    if len(stops) < 2 or list(stops.values()) != sorted(stops.values()):
        return {f"{t / 60:,.10g}": t for t in times}
    return stops | {next(iter(stops)): horizon.start}


def heading(text: str) -> None:
    st.markdown(f"##### {text}", anchors=False)


def by_worker(plan: Plan, view: View, details: bool = False, beside: Sequence[Plan] = ()) -> None:
    """It is drawn to one scale with the plans `beside` it."""
    most = max(schedule.most_on_shift(view.timeline.instance, own) for own in (plan, *beside))
    _draw(plan, view, most, BUSY_HEIGHT, None, details=details)
    _key(view, details)


def one_above_the_other(upper: tuple[str, Plan], lower: tuple[str, Plan], view: View) -> None:
    """Two plans under their headings, to one scale and with one time axis."""
    rows = sum(len({row.worker for row in plan.assignments}) for _, plan in (upper, lower))
    step = max(LOWEST_ROW, min(ROW_HEIGHT, ROOM_FOR_BOTH // rows))
    counts = [schedule.most_on_shift(view.timeline.instance, plan) for _, plan in (upper, lower)]
    for (title, plan), count in zip((upper, lower), counts, strict=True):
        with st.container(gap=None):
            heading(title)
            height = max(50, ROOM_FOR_BOTH * count // sum(counts))
            _draw(plan, view, count, height, step, upper=plan is upper[1])
    _key(view, details=False)


def _draw(
    plan: Plan,
    view: View,
    most: int,
    height: int,
    step: int | None,
    upper: bool = False,
    details: bool = False,
) -> None:
    instance, timeline = view.timeline.instance, view.timeline
    activities = schedule.activities(instance, plan)
    if not view.shows_tasks:
        draw(_snug(busy.over_time(activities, timeline, most, height, upper)))
        return
    crew = schedule.workloads(instance, plan)
    draw(_snug(gantt.by_worker(activities, crew, timeline, not upper, details, step, upper)))
    note_hidden_rows(len(crew), "workers")


def _snug(chart: Chart) -> Chart:
    """Without the 20 pixels that Streamlit leaves under a chart."""
    chart.padding = {"top": 2, "bottom": 2}
    return chart


def _key(view: View, details: bool) -> None:
    if not view.shows_tasks:
        st.caption(f"{busy.key(view.timeline)} Zoom in to see single tasks.")
        return
    more = f" {gantt.WINDOW_KEY} The dashed box is the longest break." if details else ""
    st.caption(gantt.worker_key(view.timeline.instance) + more)


def note_hidden_rows(count: int, noun: str) -> None:
    if count > MOST_ROWS:
        st.caption(f"The chart shows the first {MOST_ROWS} of {count:,} {noun}.")


def preview(instance: Instance) -> None:
    timeline = Timeline(instance, schedule.opening_view(instance, TASKS_IN_A_PREVIEW))
    states = schedule.unplanned_states(instance, timeline.period.end)
    draw(gantt.by_machine(states, timeline, "what"))
    part = "" if timeline.period == instance.horizon else " Only the beginning is shown."
    st.caption(f"Each task at its earliest start. {gantt.machine_key(instance)}{part}")
