"""The new plan: its chart, what is left out, and each worker's changes."""

from itertools import groupby

import streamlit as st

from core import Instance, Replan, Table
from core.charts import replan as chart
from core.charts.timeline import Timeline
from core.model.phrases import counted, listed
from core.wording.changes import changes
from core.wording.replan import left_out_by_reason
from pages.widgets.charts import draw
from pages.widgets.persistent_state import persistent
from pages.widgets.plan_views import note_hidden_rows
from pages.widgets.text import plain


def show(instance: Instance, answer: Replan) -> None:
    _left_out(instance, answer)
    if answer.plan.assignments:
        planned = chart.planned_instance(instance, answer)
        view = chart.opening_view(planned, answer)
        if view != planned.horizon and st.toggle(
            "Show the whole period", **persistent("whole_period")
        ):
            view = planned.horizon
        draw(chart.by_worker(instance, answer, Timeline(planned, view)))
        st.caption(chart.KEY)
        note_hidden_rows(len({row.worker for row in answer.plan.assignments}), "workers")
    if rows := changes(instance, answer):
        st.subheader("What changes for whom" if answer.previous else "Task lists", anchor=False)
        lists = {worker: Table(own) for worker, own in groupby(rows, key=lambda row: row.worker)}
        worker = st.pills(
            "Worker",
            list(lists),
            default=next(iter(lists)),
            required=True,
            format_func=lambda name: plain(f"{name} ({len(lists[name])})"),
            label_visibility="collapsed",
        )
        frame = lists[worker].to_frame().drop(columns="worker").rename(columns=str.capitalize)
        st.dataframe(frame, hide_index=True)


def _left_out(instance: Instance, answer: Replan) -> None:
    """One message for each reason."""
    for reason, names in left_out_by_reason(instance, answer).items():
        tasks, each = listed([f"“{name}”" for name in names], 6), "For each: " if names[1:] else ""
        text = f"{counted(len(names), 'task')} left out: {tasks}. {each}{reason}"
        st.warning(plain(text), icon=":material/block:")
