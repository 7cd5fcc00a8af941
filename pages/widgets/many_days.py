"""Solving a plant's days, and showing their answer as they arrive."""

from collections.abc import Callable, Hashable
from time import perf_counter

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import Instance
from core.analysis.days.progressive import ProgressiveDays
from core.analysis.days.summary import DaysSummary
from core.analysis.plant.working_days import DayName
from core.store.records import instance_record
from pages.widgets.planning import FIRST_START
from pages.widgets.plants import remembered

SECONDS_BETWEEN_DRAWINGS = 0.5
SECOND_TRY = "Searching longer on the hardest days"


def solve_days(
    instance: Instance, key: Hashable, show: Callable[[DaysSummary], None]
) -> DaysSummary:
    """`show` draws the answer so far, above a chart of the days. It is called again and again."""
    if instance.routines:  # so that a plant is solved once for the Plant page and for Savings
        key = instance_record(instance, "")["digest"]
    search = remembered(("days", key), lambda: ProgressiveDays(instance))
    answer, progress, chart, drawn_at = st.empty(), st.empty(), st.empty(), 0.0

    def draw_so_far() -> DaysSummary:
        summary = DaysSummary(instance, search.days)
        with answer.container():
            show(summary)
        _draw_chart(chart, summary, list(search.makers))
        return summary

    if not search.solved:
        progress.caption(FIRST_START)
    for is_second_try in search.solve():
        done, total = len(search.solved), len(search.makers)
        if perf_counter() - drawn_at > SECONDS_BETWEEN_DRAWINGS or done == total:
            draw_so_far()
            text = f"Solved {done:,} of {total:,} days"
            progress.progress(done / total, SECOND_TRY if is_second_try else text)
            drawn_at = perf_counter()
    progress.empty()
    return draw_so_far()


def _draw_chart(slot: DeltaGenerator, summary: DaysSummary, days: list[DayName]) -> None:
    # Altair takes a second to load, which the first answer does not wait for.
    from core.charts.days import head_counts
    from pages.widgets.charts import draw

    with slot:
        draw(head_counts(summary, days))
