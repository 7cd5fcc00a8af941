"""The saving in figures, with the on-time share beside it."""

from typing import Any

import streamlit as st

from core import Metrics, Plan
from core.analysis.savings import Baseline
from core.simulation.stress import format_share, stress
from pages.widgets.money import current_money
from pages.widgets.plants import Plant, remembered
from pages.widgets.text import plain
from pages.widgets.variation import current_variation


def figure(label: str, value: str, note: str, **more: Any) -> None:
    """A boxed number with a neutral line under it. Both are plain text."""
    st.metric(label, plain(value), plain(note), "off", delta_arrow="off", border=True, **more)


def saving_figures(plant: Plant, today: Baseline, plan: Plan, metrics: Metrics) -> None:
    money, variation = current_money(plant.instance), current_variation()
    saved = today.saved(metrics)

    def on_time(name: str, plan: Plan) -> str:
        trial = remembered(
            (name, plant.key, variation), lambda: stress(plant.instance, plan, variation)
        )
        return format_share(trial.on_time_tasks)

    with st.container(horizontal=True):
        figure("Workers", f"{metrics.workers:,}", f"{today.workers:,} today")
        figure(
            "Saving",
            money.format(saved),
            f"{today.saving(metrics):.0%} of {money.format(today.cost)}",
        )
        figure("Saving a year", money.format(money.annual(saved)), money.repeats)
        before = f"{on_time('stress today', today.plan)} today" if today.plan else "Simulated"
        figure("Tasks on time", on_time("stress central", plan), before)
    st.caption(
        f"{money.assumption} “On time” is simulated, with task times that vary by {variation:.0%}. "
        "Change these at the foot of the page."
    )
