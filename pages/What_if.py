"""The What-if page: what would save another worker, and whether the plan survives a bad day."""

import streamlit as st

from core import InputError
from pages.what_if import answers, risk, tabs
from pages.what_if.levers import lever_inputs, reset_levers
from pages.what_if.scenario import scenario_saver
from pages.widgets import plan_views, why_not
from pages.widgets.offer import offer
from pages.widgets.persistent_state import persistent_tabs
from pages.widgets.plant_parameters import show_assumptions
from pages.widgets.plants import choose_plant
from pages.widgets.shell import page
from pages.widgets.text import show_error

with page("What-if"):
    plant = choose_plant().as_on_savings()
    top = st.container(gap="xsmall")
    left, right = st.columns([1, 2], gap="medium")
    with left, st.container(border=True, gap="xsmall"):
        what_if = answers.WhatIf(plant, lever_inputs(plant))
        if what_if.changes:
            st.button("Reset the levers", on_click=reset_levers, args=[plant])
    try:
        changed, key = what_if.changed, what_if.key
    except InputError as error:
        with top:
            show_error(error)
        st.stop()

    with top:
        after, before = what_if.after(), what_if.before()
        answers.verdict(what_if, before, after)
    with right:
        answers.figures(what_if, before, after)
        if after.plan:
            view = plan_views.View.persistent(changed, f"what_if_{plant.mark}")
            plan_views.heading("The changed plan" if what_if.changes else "The plan")
            plan_views.by_worker(after.plan, view)
            view.controls_if_needed()
        else:
            why_not.cause(changed, after)
        if what_if.changes:
            scenario_saver(what_if, after)
        if not after.plan:
            offer(changed, key)

    fewer, bad_day, staffing, sweeps = persistent_tabs(
        ["One worker fewer", "A bad day", "How many to be safe", "Try a range"], "question"
    )
    if sweeps.open:
        with sweeps:
            tabs.sweep_tab(what_if, after)
    elif not (now := after.metrics) or not after.plan:
        st.caption("These questions need a plan. “Try a range” may show where one begins.")
    elif fewer.open:
        with fewer:
            tabs.one_fewer_tab(what_if, now.workers)
    elif staffing.open:
        with staffing:
            risk.staffing_tab(what_if, now.workers)
    else:
        with bad_day:
            risk.bad_day_tab(what_if, after.plan)

    with st.expander("Assumptions"):
        show_assumptions(changed)
    if what_if.after() != after:  # a tab's longer search has found more
        st.rerun()
