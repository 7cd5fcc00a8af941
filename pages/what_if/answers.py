"""The answer of the What-if page. It is never worse than a plan that is already known."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import streamlit as st

from core import Instance, Plan, Result, solve
from core.analysis.cautions import paid_nights
from core.analysis.head_count import is_needed, what_is_open
from core.analysis.known import Known
from core.analysis.levers import Levers
from core.analysis.money import Money
from core.analysis.savings import certainty, headline_of_change
from core.model.phrases import counted
from pages.widgets.answer import badge
from pages.widgets.figure import figure
from pages.widgets.known import best_plan, cheapest_known, known_for
from pages.widgets.planning import START, cheapest_plan, made_steady
from pages.widgets.plants import Plant, remembered
from pages.widgets.text import plain

LIVE_SECONDS, TASKS_PER_SECOND = 0.5, 5_000
LONGER_SECONDS = (10, 30, 90)
"""For the first, the second and each further press of "Search longer"."""


@dataclass(frozen=True)
class Question:
    plant: Plant
    levers: Levers

    @cached_property
    def changes(self) -> str:
        return self.levers.describe()

    @cached_property
    def changed(self) -> Instance:
        return self.levers.apply(self.plant.instance)

    @property
    def key(self) -> Hashable:
        return (self.plant.key, self.levers) if self.changes else self.plant.key

    @cached_property
    def known(self) -> Known:
        return known_for(self.plant)

    @property
    def live_seconds(self) -> float:
        return LIVE_SECONDS + len(self.changed.tasks) // TASKS_PER_SECOND

    def before(self) -> Result:
        return best_plan(self.plant)

    def after(self) -> Result:
        if not self.changes:
            return self.before()
        cheapest_known(self.plant)
        cheapest = self.known.best(self.key) or self.known.add(
            self.key, self.changed, solve(self.changed, START, time_limit=self.live_seconds)
        )
        return made_steady(self.changed, self.key, cheapest, self.live_seconds)

    def plan_at_leisure(self) -> Plan | None:
        """The plan that Savings would show for the changed plant."""
        cheapest = self.known.add(self.key, self.changed, cheapest_plan(self.changed, self.key))
        return made_steady(self.changed, self.key, cheapest).plan


def verdict(question: Question, before: Result, after: Result) -> None:
    changed, changes = question.changed, question.changes
    st.title(headline_of_change(changed, before if changes else None, after), anchor=False)
    open_ = after.status in ("feasible", "unknown")
    with st.container(horizontal=True, vertical_alignment="center"):
        if after.plan:
            heads_are_open = open_ and not is_needed(changed, after)
            hint = "" if changes else " :gray[Move a lever to see what changes.]"
            text = (
                f"Not proven: {what_is_open(changed, after).lower()}"
                if heads_are_open
                else certainty(after)
            )
            st.markdown(f"{badge(not open_)} {text}{hint}", width="content")
        elif open_:
            st.markdown(f"{badge(False)} Not proven: a plan may exist.", width="content")
        if open_:
            _search_longer(question)
    if changed.routines:
        st.markdown(
            f"This is **drawn day {changed.day}** alone. Other days may need another crew. "
            "Savings solves many, and chooses the day that is shown here."
        )
    if assumed := question.levers.note_on_pins(question.plant.instance):
        st.warning(plain(assumed), icon=":material/push_pin:")
    for text in paid_nights(question.plant.instance):
        st.warning(text, icon=":material/warning:")


def _search_longer(question: Question) -> None:
    searches: list[int] = remembered(("longer searches", question.key), list)
    seconds = LONGER_SECONDS[min(len(searches), len(LONGER_SECONDS) - 1)]
    if st.button("Search longer", icon=":material/search:", help=f"For up to {seconds} seconds."):
        with st.spinner("Searching", show_time=True):
            found = solve(question.changed, START, seed=len(searches) + 1, time_limit=seconds)
            searches.append(seconds)
            question.known.add(question.key, question.changed, found)
        st.rerun()
    if searches:
        st.caption(f"Searched {counted(len(searches), 'more time')}.", width="content")


def figures(question: Question, before: Result, after: Result) -> None:
    instance, now, then = question.plant.instance, after.metrics, before.metrics
    if now is None:
        return
    money = Money.for_plant(instance)
    with st.container(horizontal=True):
        figure("Workers", f"{now.workers:,}", f"Before: {then.workers if then else 'no plan'}")
        if instance.has_costs:
            cost = money.format(then.cost) if then else "no plan"
            figure("Cost", money.format(now.cost), f"Before: {cost}")
        if instance.has_costs and then:
            change = money.format(money.annual(now.cost - then.cost), signed=True)
            figure("Change a year", change, f"At {money.repeats}")
