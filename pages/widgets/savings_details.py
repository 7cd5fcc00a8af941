"""The Savings page below its answer."""

import streamlit as st

from core import Result, Store
from core.analysis.savings import Baseline
from core.charts import gantt
from core.charts.timeline import Timeline
from core.model.phrases import counted
from pages.widgets import plan_views
from pages.widgets.downloads import plan_downloads
from pages.widgets.money import money_inputs
from pages.widgets.plants import Plant
from pages.widgets.shell import go_to, link
from pages.widgets.variation import variation_input

TASKS_WITHOUT_ZOOM = 60


def details(plant: Plant, today: Baseline, result: Result) -> None:
    instance = plant.instance
    if not result.plan or not result.metrics:
        plan_views.bottleneck(instance, result)
        link("What-if", "Try wider windows or other changes")
        return
    heads = result.metrics.workers

    timeline = Timeline(instance, instance.horizon)
    if len(instance.tasks) > TASKS_WITHOUT_ZOOM:
        timeline = plan_views.time_range(instance, str(plant.key), result.bottleneck)
    if today.plan:
        st.subheader("Today: one worker per machine", anchor=False)
        plan_views.worker_gantt(today.plan, timeline, legend=False)
    st.subheader(f"Planned centrally: {counted(heads, 'worker')}", anchor=False)
    plan_views.worker_gantt(result.plan, timeline)
    st.caption(gantt.WORKER_KEY)

    if heads > 1:
        counts_heads = result.status == "optimal" and not instance.rules
        st.subheader(
            f"Why not {heads - 1}?" if counts_heads else "Why not fewer, or cheaper?", anchor=False
        )
        plan_views.bottleneck(instance, result)
        link("What-if", "See what would save another worker")

    st.subheader("Take it with you", anchor=False)
    plan_downloads(instance, result)
    if st.button("Keep this run and open its schedule", icon=":material/save:"):
        go_to("Schedule", run=str(Store().save_run(instance, result, plant.scenario)))

    st.subheader("Your terms", anchor=False)
    left, right = st.columns(2, gap="large")
    with left:
        money_inputs(instance)
    with right:
        variation_input()
