"""Solving a plant's days, and showing their answer as they arrive."""

from collections.abc import Callable, Hashable, Iterator
from time import perf_counter

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import Instance
from core.analysis.dated_days import DayName
from core.analysis.days import DayCount, count_days, day_makers
from core.analysis.outlook import Outlook
from core.store.records import instance_record
from pages.widgets.planning import FIRST_START
from pages.widgets.plants import remembered

QUICK_SECONDS, TASKS_PER_SECOND = 0.7, 3000
SECOND_TRY_SECONDS, SECOND_TRIES = 4, 4
"""Of the days that are not proven at once, a few that decide the crew get more time."""
SECONDS_BETWEEN_DRAWINGS = 0.5


def solve_days(instance: Instance, key: Hashable, show: Callable[[Outlook], None]) -> Outlook:
    """`show` draws the answer so far, above a chart of the days. It is called again and again."""
    if instance.routines:  # so that a plant is solved once for the Plant page and for Savings
        key = instance_record(instance, "")["digest"]
    makers = remembered(("day makers", key), lambda: day_makers(instance))
    solved: dict[DayName, DayCount] = remembered(("days", key), dict)
    answer, progress, chart, drawn_at = st.empty(), st.empty(), st.empty(), 0.0

    def draw_so_far() -> Outlook:
        outlook = Outlook(instance, [solved[day] for day in makers if day in solved])
        with answer.container():
            show(outlook)
        _draw_chart(chart, outlook, list(makers))
        return outlook

    if not solved:
        progress.caption(FIRST_START)
    for text in _solving(instance, makers, solved, remembered(("second tries", key), set)):
        if perf_counter() - drawn_at > SECONDS_BETWEEN_DRAWINGS or len(solved) == len(makers):
            draw_so_far()
            progress.progress(len(solved) / len(makers), text)
            drawn_at = perf_counter()
    progress.empty()
    return draw_so_far()


def _solving(
    instance: Instance,
    makers: dict[DayName, Callable[[], Instance]],
    solved: dict[DayName, DayCount],
    tried_again: set[DayName],
) -> Iterator[str]:
    """Fills `solved`, and says after each day how far it is."""
    size = len(instance.tasks) / (1 if instance.routines else len(makers))
    seconds = QUICK_SECONDS + size / TASKS_PER_SECOND
    left = [day for day in makers if day not in solved]
    for days in (left[:1], left[1:]):  # the first answer comes sooner with the machine to itself
        for row in count_days(instance, {day: makers[day] for day in days}, seconds):
            solved.setdefault(row.day, row)
            yield f"Solved {len(solved):,} of {len(makers):,} days"
    outlook = Outlook(instance, list(solved.values()))
    if outlook.proven or tried_again:
        return
    open_ = [row for row in outlook.days if row.status in ("feasible", "unknown")]
    open_.sort(key=lambda row: (row.workers is not None, -(row.workers or 0)))
    again = {row.day: makers[row.day] for row in open_[:SECOND_TRIES]}
    yield "Searching longer on the hardest days"
    for row in count_days(instance, again, SECOND_TRY_SECONDS + seconds):
        before = solved[row.day].cost
        if before is None or (row.cost is not None and row.cost <= before):
            solved[row.day] = row
        yield "Searching longer on the hardest days"
    tried_again.update(again)


def _draw_chart(slot: DeltaGenerator, outlook: Outlook, days: list[DayName]) -> None:
    # Altair takes a second to load, which the first answer does not wait for.
    from core.charts.days import head_counts
    from pages.widgets.charts import draw

    with slot:
        draw(head_counts(outlook, days))
