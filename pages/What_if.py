"""The What-if page: what would save another worker, and whether the plan survives a bad day."""

import streamlit as st

from core import solve
from core.analysis.savings import certainty, headline_of_change
from pages.what_if import tabs as what_if_tabs
from pages.widgets import plan_views
from pages.widgets.levers import lever_inputs
from pages.widgets.money import current_money, money_inputs
from pages.widgets.planning import full_plan
from pages.widgets.plants import choose_plant, remembered
from pages.widgets.saving import figure
from pages.widgets.scenario import scenario_saver
from pages.widgets.shell import page

LIVE_SECONDS = 0.4
TASKS_PER_SECOND = 5_000

with page("What-if"):
    plant = choose_plant()
    answer = st.container()
    with st.container(border=True):
        levers = lever_inputs(plant.instance, str(plant.key))
    changes, changed = levers.describe(), levers.apply(plant.instance)
    key = (plant.key, levers) if changes else plant.key
    limit = LIVE_SECONDS + len(changed.tasks) // TASKS_PER_SECOND

    with answer:
        before = remembered(
            ("least cost", plant.key), lambda: solve(plant.instance, "anneal", time_limit=5 * limit)
        )
        after = remembered(("least cost", key), lambda: solve(changed, "anneal", time_limit=limit))
        st.title(headline_of_change(before if changes else None, after), anchor=False)
        if now := after.metrics:
            money, then = current_money(plant.instance), before.metrics
            st.markdown(
                certainty(after) + ("" if changes else " Move a lever to see what changes.")
            )
            extra = now.cost - then.cost if then else 0
            with st.container(horizontal=True):
                figure(
                    "Workers",
                    f"{now.workers:,}",
                    f"Unchanged plant: {then.workers if then else 'no plan'}",
                )
                figure(
                    "Cost",
                    money.format(now.cost),
                    f"Unchanged plant: {money.format(then.cost) if then else 'no plan'}",
                )
                figure(
                    "Change in cost a year",
                    money.format(money.annual(extra), signed=True),
                    f"At {money.repeats} a year",
                )
    if not after.plan:
        plan_views.bottleneck(changed, after)

    if changes:
        scenario_saver(plant, changed, changes, key)

    fewer, bad_day, staffing, sweeps = st.tabs(
        ["One worker fewer", "A bad day", "How many to be safe", "Try a range"],
        key="question",
        on_change="rerun",
    )
    if sweeps.open:
        with sweeps:
            what_if_tabs.sweep_tab(changed, key)
    elif not now or not after.plan:
        st.caption("These questions need a plan. “Try a range” may show where one begins.")
    elif fewer.open:
        with fewer:
            what_if_tabs.one_fewer_tab(changed, now.workers, key)
    elif staffing.open:
        with staffing:
            what_if_tabs.staffing_tab(changed, now.workers, key)
    else:
        with bad_day:
            what_if_tabs.bad_day_tab(changed, full_plan(changed, key).plan or after.plan, key)

    with st.expander("Currency and shifts a year"):
        st.caption(money_inputs(plant.instance).assumption)
