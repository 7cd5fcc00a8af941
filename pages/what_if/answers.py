"""The answer of the What-if page. It is never worse than a plan that is already known."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property, partial

import streamlit as st

from core import Instance, Plan, Result
from core.analysis.plan.head_count import is_needed, is_settled
from core.analysis.plant.parameters import rounds_a_year
from core.analysis.search import policy
from core.analysis.search.solution_pool import SolutionPool
from core.analysis.what_if.levers import Levers
from core.model.phrases import counted
from core.wording.money import money_text, year_text
from core.wording.proof import certainty, what_is_open
from core.wording.warnings import paid_nights
from core.wording.what_if import headline_of_change, levers_text, note_on_pins
from pages.widgets.answer import badge
from pages.widgets.figure import figure
from pages.widgets.planning import best_plan, cheapest_known, cheapest_plan, made_steady, pool_for
from pages.widgets.plants import Plant, remembered
from pages.widgets.text import plain


@dataclass(frozen=True)
class WhatIf:
    """A plant with the levers as the user has set them."""

    plant: Plant
    levers: Levers

    @cached_property
    def changes(self) -> str:
        return levers_text(self.levers)

    @cached_property
    def changed(self) -> Instance:
        return self.levers.apply(self.plant.instance)

    @property
    def key(self) -> Hashable:
        return (self.plant.key, self.levers) if self.changes else self.plant.key

    @cached_property
    def pool(self) -> SolutionPool:
        return pool_for(self.plant)

    def before(self) -> Result:
        return best_plan(self.plant)

    def after(self) -> Result:
        if not self.changes:
            return self.before()
        cheapest_known(self.plant)  # so that the pool has the unchanged plant's plan
        search = partial(policy.cheapest_plan, self.changed, live=True)
        cheapest = self.pool.best_or_search(self.key, self.changed, search)
        return made_steady(self.changed, self.key, cheapest, live=True)

    def plan_at_leisure(self) -> Plan | None:
        """The plan that Savings would show for the changed plant."""
        cheapest = self.pool.add(self.key, self.changed, cheapest_plan(self.changed, self.key))
        return made_steady(self.changed, self.key, cheapest).plan


def verdict(what_if: WhatIf, before: Result, after: Result) -> None:
    changed, changes = what_if.changed, what_if.changes
    st.title(headline_of_change(changed, before if changes else None, after), anchor=False)
    open_ = not is_settled(after.status)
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
            _search_longer(what_if)
    if changed.routines:
        st.markdown(
            f"This is **drawn day {changed.day}** alone. Other days may need another crew. "
            "Savings solves many, and chooses the day that is shown here."
        )
    if assumed := note_on_pins(what_if.plant.instance, what_if.levers):
        st.warning(plain(assumed), icon=":material/push_pin:")
    for text in paid_nights(what_if.plant.instance):
        st.warning(text, icon=":material/warning:")


def _search_longer(what_if: WhatIf) -> None:
    searches: list[int] = remembered(("longer searches", what_if.key), list)
    seconds = policy.longer_seconds(len(searches))
    if st.button("Search longer", icon=":material/search:", help=f"For up to {seconds} seconds."):
        with st.spinner("Searching", show_time=True):
            found = policy.longer_search(what_if.changed, len(searches))
            searches.append(seconds)
            what_if.pool.add(what_if.key, what_if.changed, found)
        st.rerun()
    if searches:
        st.caption(f"Searched {counted(len(searches), 'more time')}.", width="content")


def figures(what_if: WhatIf, before: Result, after: Result) -> None:
    instance, now, then = what_if.plant.instance, after.metrics, before.metrics
    if now is None:
        return
    with st.container(horizontal=True):
        figure("Workers", f"{now.workers:,}", f"Before: {then.workers if then else 'no plan'}")
        if instance.has_costs:
            cost = money_text(instance, then.cost) if then else "no plan"
            figure("Cost", money_text(instance, now.cost), f"Before: {cost}")
        if instance.has_costs and then:
            change = money_text(
                instance, (now.cost - then.cost) * rounds_a_year(instance), signed=True
            )
            figure("Change a year", change, f"At {year_text(instance)}")
