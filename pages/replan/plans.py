"""Choosing the plan to start from, and keeping a replan."""

from collections.abc import Hashable
from dataclasses import dataclass

import streamlit as st

from core import Instance, Plan, Replan, Store, StoreError
from core.model.clock import format_time, to_seconds
from core.model.phrases import counted
from core.store import queries
from core.store.database import Database
from pages.widgets import address
from pages.widgets.known import best_plan
from pages.widgets.offer import short_handed
from pages.widgets.plants import Plant, linked_choice, remembered
from pages.widgets.shell import announce

CHOICE, BEST = "plan_choice", "best"


@dataclass(frozen=True)
class Start:
    instance: Instance
    plan: Plan | Replan
    key: Hashable
    mark: str
    """What the form's entries for this plan are kept under."""
    kept_as: int | None = None

    @property
    def replan(self) -> Replan | None:
        return self.plan if isinstance(self.plan, Replan) else None

    @property
    def rows(self) -> Plan:
        return self.plan.plan if isinstance(self.plan, Replan) else self.plan


def choose_plan(plant: Plant) -> Start:
    """The plant's best plan, one of its runs, or a kept replan of any plant."""
    day = plant.as_on_savings()
    best = "The best plan" + f" for drawn day {day.instance.day}" * bool(day.instance.routines)
    database, names = Database(wait=2), {BEST: best}
    try:
        runs, kept = queries.runs_with_plans(database, plant.id), queries.kept_replans(database)
    except StoreError:  # the choice of plant has said so
        runs, kept = [], []
    for number, variant, workers in runs:
        names[f"run-{number}"] = f"Run {number} · {variant} · {counted(workers, 'worker')}"
    for number, name, created in kept:
        names[f"replan-{number}"] = f"Replan {number} · {name} · kept {created:%d %b}"
    chosen = str(address.get("plan") or BEST)
    linked_choice("Plan", names, chosen, CHOICE, lambda plan: address.put(plan=plan))
    if chosen not in names:
        gone = "The plan in the link has been deleted, or is for another plant. Choose another."
        st.warning(gone, icon=":material/delete:")
        st.stop()
    return _start(day if chosen == BEST else plant, chosen, database)


def _start(plant: Plant, chosen: str, database: Database) -> Start:
    kind, _, number = chosen.partition("-")
    instance, key = plant.instance, (plant.key, chosen, str(database.path))
    if kind == "replan":
        instance, kept = remembered(key, lambda: database.load_replan(int(number)))
        return Start(instance, kept, key, chosen, int(number))
    if kind == "run":
        result = remembered(key, lambda: database.load_run(int(number)))[1]
    else:
        result = best_plan(plant)
    plan = result.plan or short_handed(instance, plant.key, None)
    return Start(instance, plan, (key, result.metrics), f"{plant.mark}_{chosen}")


def keep_or_delete(start: Start, shown: Replan) -> None:
    if start.kept_as is None or shown is not start.replan:
        note = "The next replan then starts from this one."
        if st.button("Keep this plan", type="primary", icon=":material/save:", help=note):
            number = Store().save_replan(start.instance, shown)
            address.put(plan=f"replan-{number}")
            now = format_time(to_seconds(shown.now), start.instance.origin)
            announce(f"Kept as replan {number}. Say what happens after {now} to replan again.")
    else:
        with st.popover("Delete this replan", icon=":material/delete:", type="tertiary"):
            if st.button("Yes, delete it for good"):
                Database().delete_replan(start.kept_as)
                address.put(plan=None)
                announce(f"Deleted replan {start.kept_as}.")
