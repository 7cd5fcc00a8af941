"""The Savings page: how many workers the plant needs, beside one worker per machine."""

import streamlit as st

from core import Store
from core.analysis.savings import baseline, certainty, headline
from core.charts import gantt
from core.charts.timeline import Timeline
from core.wording import counted
from pages.widgets import plan_views
from pages.widgets.downloads import plan_downloads
from pages.widgets.money import money_inputs
from pages.widgets.plants import choose_plant, describe, remembered, select_plant
from pages.widgets.saving import saving_figures
from pages.widgets.scenario import full_plan
from pages.widgets.shell import friendly_errors, go_to, link, page
from pages.widgets.text import plain
from pages.widgets.upload import upload
from pages.widgets.variation import variation_input

TASKS_WITHOUT_ZOOM = 60


@st.dialog("Use your own task list", width="large")
def own_task_list() -> None:
    with friendly_errors():
        if saved := upload("Save and show the saving"):
            select_plant(saved)
            st.rerun()


with page("Savings"):
    with st.container(horizontal=True, vertical_alignment="bottom"):
        plant = choose_plant()
        if st.button("Use your own task list", icon=":material/upload:"):
            own_task_list()
    instance = plant.instance
    result = full_plan(instance, plant.key)
    today = remembered(("baseline", plant.key), lambda: baseline(instance))

    st.title(headline(today, result), anchor=False)
    if not result.plan or not result.metrics:
        plan_views.bottleneck(instance, result)
        link("What-if", "Try wider windows or other changes")
        st.stop()
    heads = result.metrics.workers
    badge = (
        ":green-badge[:material/verified:]"
        if result.status == "optimal"
        else ":orange-badge[:material/help:]"
    )
    st.markdown(f"{badge} {certainty(result)} :gray[{describe(instance)}.]")
    if today.note:
        st.info(plain(today.note), icon=":material/info:")
    saving_figures(plant, today, result.plan, result.metrics)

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
