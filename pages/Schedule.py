"""The Schedule page: one stored run in detail, and another beside it."""

import streamlit as st

from core.formats.samples import demo
from core.methods.replan.request import head_count_of
from core.store import queries
from core.store.database import Database
from pages.schedule import views
from pages.schedule.linked_view import LinkedView
from pages.widgets import why_not
from pages.widgets.deletion import confirm_deletion
from pages.widgets.downloads import plan_downloads
from pages.widgets.offer import offer
from pages.widgets.planning import best_plan
from pages.widgets.plants import Plant, describe
from pages.widgets.shell import page
from pages.widgets.text import plain

with page("Schedule"):
    runs = queries.plans(Database())
    if runs.empty:
        st.title("Schedule", anchor=False)
        st.write("This page shows a stored run in detail. No run is stored yet.")
        if st.button("Plan the demo plant", type="primary", icon=":material/play_arrow:"):
            Database().save_run_once(demo(), best_plan(Plant(demo(), key="plant")), "")
            st.rerun()
        st.stop()

    chosen = views.choose_runs(runs)
    instance, result = chosen[0].instance, chosen[0].result
    st.title(plain(chosen[0].headline), anchor=False)
    st.caption(describe(instance))
    views.figures(chosen)
    planned = [run for run in chosen if run.result.plan]
    if planned:
        shown = LinkedView.of(instance, chosen[0].id)
        tabs = {
            "By worker": views.by_worker,
            "By machine": views.by_machine,
            "Workload": views.workload,
            "Task lists": views.task_list,
            "Who looks after what": views.main_workers,
        }
        drawn = st.tabs(list(tabs), **shown.state("view", list(tabs)))
        for tab, view in zip(drawn, tabs.values(), strict=True):
            with tab:
                for run in planned if tab.open else ():
                    if len(chosen) > 1:
                        st.markdown(f"**{plain(run.name)}**")
                    view(run, shown, planned)
                if tab.open and view in (views.by_worker, views.by_machine):
                    shown.controls(with_kinds=view is views.by_worker)
    heads = [run.result.metrics.workers for run in planned if run.result.metrics]
    if result.plan and result.bottleneck:
        if heads[0] == min(heads):  # else the run beside it shows that fewer will do
            why_not.fewer(instance, result)
    elif result.message:
        why_not.cause(instance, result)
    if result.plan:
        plan_downloads(instance, result)
    else:
        offer(instance, ("run", str(Database().path), chosen[0].id), head_count_of(result))
    if st.button("Delete this run", icon=":material/delete:", type="tertiary"):
        st.session_state[views.DELETING] = chosen[0].id
        confirm_deletion(runs=[chosen[0].id])
