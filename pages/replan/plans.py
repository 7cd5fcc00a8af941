"""Choosing the plan to start from. Unasked, it is the one that the floor has."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import timedelta

import streamlit as st

from core import Instance, Plan, Replan, StoreError
from core.model.clock import format_time, to_seconds
from core.model.equivalence import worker_kind
from core.model.phrases import counted
from core.plants.described import is_described, on_day
from core.store import plant_handouts, queries
from core.store.database import Database
from core.store.plant_handouts import Handout
from pages.widgets import handouts, query_parameters
from pages.widgets.offer import short_handed
from pages.widgets.planning import best_plan
from pages.widgets.plants import Plant, linked_choice, remembered
from pages.widgets.shell import friendly_errors

CHOICE, BEST = "plan_choice", "best"
SAME_SHIFT = timedelta(hours=12)
"""A plan that is downloaded so soon after a replan may not be meant to take its place."""


@dataclass(frozen=True)
class Start:
    instance: Instance
    plan: Plan | Replan
    key: Hashable
    mark: str
    """What the form's entries for this plan are kept under."""
    plant: Plant | None
    """None for a replan of another plant, which only a link leads to."""
    stored: Handout | None = None
    same_day: Sequence[Handout] = ()
    """All that were handed out or kept for the same day of the plant, the latest first."""

    @property
    def replan(self) -> Replan | None:
        return self.plan if isinstance(self.plan, Replan) else None

    @property
    def rows(self) -> Plan:
        return self.plan.plan if isinstance(self.plan, Replan) else self.plan


def choose_plan(plant: Plant) -> Start:
    """One that was handed out or kept for this plant, its best plan, or one of its runs."""
    day, database = plant.as_on_savings(), Database(wait=2)
    stored = {plan.key: plan for plan in handouts.of_plant(plant)}
    own, usual = list(stored.values()), next(iter(stored), BEST)
    chosen = str(query_parameters.get("plan") or usual)
    names = {key: _name(plan, plant.instance) for key, plan in stored.items()}
    drawn = f" for drawn day {day.instance.day}" if day.instance.routines else ""
    names[BEST] = f"The best plan{drawn}"
    owner: Plant | None = plant
    with suppress(StoreError):  # the choice of plant has said so
        for number, variant, workers in queries.runs_with_plans(database, plant.id):
            names[f"run-{number}"] = f"Run {number} · {variant} · {counted(workers, 'worker')}"
        for plan in () if chosen in names else plant_handouts.all_plans(database):
            if plan.key == chosen and plan.kind == "replan":
                names[chosen], stored[chosen] = f"Replan {plan.id} of {plan.name}", plan
                owner, own = None, []
                break

    def choose(key: str) -> None:
        query_parameters.put(plan=None if key == usual else key)

    linked_choice("Plan", names, chosen, CHOICE, choose)
    if chosen not in names:
        gone = "The plan in the link has been deleted, or is for another plant. Choose another."
        st.warning(gone, icon=":material/delete:")
        st.stop()
    if chosen not in stored:
        return replace(
            _from_a_search(day if chosen == BEST else plant, chosen, database), same_day=own
        )
    if (date := stored[chosen].day) and not plant.instance.routines:  # drawn days stand for one
        own = [plan for plan in own if plan.day in (date, "")]
    return replace(_from_the_floor(stored[chosen], owner, database), same_day=own)


def _name(plan: Handout, instance: Instance) -> str:
    if plan.now is None:
        parts = [f"Handed out {handouts.when(plan)}", counted(plan.workers, "worker")]
    else:
        now = format_time(to_seconds(plan.now), instance.origin)
        parts = [f"Replan from {now}", f"kept {handouts.when(plan)}"]
    return " · ".join(filter(None, [*parts, plan.day]))


def _from_the_floor(stored: Handout, plant: Plant | None, database: Database) -> Start:
    key = str(database.path), "start", stored.key, stored.created
    plan: Plan | Replan | None
    if stored.kind == "replan":
        instance, plan = remembered(key, lambda: database.load_replan(stored.id))
    else:
        instance, result = handouts.loaded(stored)
        plan = result.plan
    assert plan is not None
    return Start(instance, plan, key, stored.key, plant, stored)


def _from_a_search(plant: Plant, chosen: str, database: Database) -> Start:
    instance, key = plant.instance, (plant.key, chosen, str(database.path))
    if chosen == BEST:
        result = best_plan(plant)
    else:
        result = remembered(key, lambda: database.load_run(int(chosen.partition("-")[2])))[1]
    plan = result.plan or short_handed(instance, plant.key, None)
    mark = f"{plant.mark}_{chosen}"
    return Start(instance, plan, (key, hash(result.plan)), mark, plant.whole or plant)


def say_what_the_floor_has(start: Start) -> None:
    """A list of changes is only right for those who hold the plan that it starts from."""
    latest = start.same_day[0] if start.same_day else None
    if latest and start.stored != latest:
        st.warning(
            f"The {latest.kind} of {handouts.when(latest)} went to the floor last. If people work "
            "by that, changes to this one will not fit their lists.",
            icon=":material/warning:",
        )
        st.button("Start from the latest", on_click=lambda: query_parameters.put(plan=latest.key))
    elif displaced := _displaced(start.same_day):
        st.warning(
            f"This plan was downloaded after the replan of {handouts.when(displaced)}, and holds "
            "none of what had happened by then. Does the floor still work by that replan?",
            icon=":material/help:",
        )
        st.button("Yes, go on from the replan", on_click=_put_in_force, args=(start, displaced))
    elif start.stored is None:
        st.caption(
            "No plan has been handed out for this plant. Download one on Savings, and replans "
            "start from it."
        )
    elif (plant := start.plant) and not remembered(
        ("fits", start.key, plant.key), lambda: _is_for(start.instance, plant.instance)
    ):
        st.warning(
            "The plant has other tasks or workers now. This plan is for the plant as it was.",
            icon=":material/history:",
        )


def _displaced(plans: Sequence[Handout]) -> Handout | None:
    """This shift's replan, if a later download, even of a report, has put a plan in its place."""
    replan = next((plan for plan in plans if plan.kind == "replan"), None)
    if replan and replan != plans[0] and plans[0].created - replan.created < SAME_SHIFT:
        return replan
    return None


def _put_in_force(start: Start, replan: Handout) -> None:
    with friendly_errors():
        database = Database()
        mark = start.plant.mark if start.plant else None
        database.hand_out(*database.load_replan(replan.id), mark, replan.id)
        query_parameters.put(plan=None)


def _is_for(instance: Instance, whole: Instance) -> bool:
    """Whether the instance is the plant or one of its days, whatever people are paid."""
    if is_described(whole) and (whole.routines, whole.horizon) == (
        instance.routines,
        instance.horizon,
    ):
        whole = on_day(whole, instance.day)
    if whole.tasks == instance.tasks:
        kinds = [{w.id: worker_kind(w) for w in each.workers} for each in (whole, instance)]
        return kinds[0] == kinds[1]
    return not whole.routines and set(instance.tasks) <= set(whole.tasks)
