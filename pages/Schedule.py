"""The Schedule page: one stored run in detail, and another beside it."""

import streamlit as st

from core import Store
from core.formats.samples import demo
from core.store import queries
from core.store.database import Database
from pages.instances.library import confirm_deletion
from pages.schedule import views as run_views
from pages.widgets import plan_views
from pages.widgets.downloads import plan_downloads
from pages.widgets.planning import full_plan
from pages.widgets.plants import describe
from pages.widgets.shell import announcements, page
from pages.widgets.text import plain

with page("Schedule"):
    announcements()
    runs = queries.plans(Database())
    if runs.empty:
        st.title("Schedule", anchor=False)
        st.write("This page shows a stored run in detail. No run is stored yet.")
        if st.button("Plan the demo plant", type="primary", icon=":material/play_arrow:"):
            Store().save_run(demo(), full_plan(demo(), "plant"))
            st.rerun()
        st.stop()

    chosen = run_views.choose_runs(runs)
    instance, result = chosen[0].instance, chosen[0].result
    st.title(plain(chosen[0].headline), anchor=False)
    st.caption(describe(instance))
    run_views.figures(chosen)
    planned = [run for run in chosen if run.result.plan]
    if planned:
        timeline = plan_views.time_range(instance, str(chosen[0].id), result.bottleneck)
        views = {
            "By worker": run_views.by_worker,
            "By machine": run_views.by_machine,
            "Workload": run_views.workload,
            "Task lists": run_views.task_list,
            "Who looks after what": run_views.keepers,
        }
        for tab, view in zip(
            st.tabs(list(views), key="view", on_change="rerun"), views.values(), strict=True
        ):
            for run in planned if tab.open else ():
                with tab:
                    if len(chosen) > 1:
                        st.markdown(f"**{plain(run.name)}**")
                    view(run, timeline)
    if result.message:
        with st.expander(
            "Why not fewer?" if result.plan and result.bottleneck else "Note",
            expanded=not result.plan,
        ):
            plan_views.bottleneck(instance, result)
    if result.plan:
        plan_downloads(instance, result)
    if st.button("Delete this run", icon=":material/delete:", type="tertiary"):
        confirm_deletion(runs=[chosen[0].id])
