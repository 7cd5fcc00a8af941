"""Telling what the user gave from the defaults that Crewfit wrote into a file.

A file spells out a cost of 2,000, a walk of 2 minutes and a horizon that fits the tasks, and lists
under `assumed` those that were not given. The first release wrote no such list. So a file without
one that holds just the default roster is taken for Crewfit's own, and needs no list either.
"""

from collections.abc import Collection
from copy import copy
from dataclasses import replace

from core.model.defaults import default_horizon
from core.model.instance import Instance
from core.model.parts import DEFAULT_COST
from core.plants.described import USUAL_SHIFT, is_described, listed_tasks, usual_horizon

KEYS = ("cost", "travel", "horizon")


def uses_later_keys(instance: Instance) -> bool:
    """Whether the instance uses a key, such as `currency`, that the first release did not know."""
    settings = [instance.today, instance.currency, instance.shifts_per_year, instance.waiting_cost]
    settings += [instance.walking_speed, *(worker.hourly_wage for worker in instance.workers)]
    return (
        any(value is not None for value in settings)
        or bool(instance.layout)
        or is_described(instance)
    )


def has_usual_shift(instance: Instance) -> bool:
    """Whether routines were given eight hours for want of a working period."""
    return instance.horizon == USUAL_SHIFT and not instance.has_horizon and is_described(instance)


def just_fits(instance: Instance) -> bool:
    """Whether the horizon is the one that its tasks get where none is given."""
    return instance.horizon == default_horizon(instance.tasks) and not instance.routines


def roster_is_left_out(instance: Instance) -> bool:
    """The default roster of routines follows each day's tasks, so it is not written down."""
    return instance.has_default_roster and not instance.has_costs and is_described(instance)


def assumed(instance: Instance) -> list[str]:
    """The keys that hold a default. For "cost", one worker with the default is enough."""
    unpaid = any(w.hourly_wage is None and w.cost == DEFAULT_COST for w in instance.workers)
    defaults = {
        "cost": unpaid and "cost" not in instance.stated,
        "travel": not instance.has_walks,
        "horizon": not instance.has_horizon,
    }
    return [key for key in KEYS if defaults[key]]


def marks_for_a_file(instance: Instance) -> list[str] | None:
    """What a file lists under `assumed`, or None if it reads back right without the list."""
    marks = assumed(instance)
    if uses_later_keys(instance) and marks:
        return marks
    given = with_stated(replace_marks(instance, ()), KEYS, None)
    return None if assumed(given) == marks else marks


def marks_in_the_digest(instance: Instance) -> list[str]:
    """The marks that are part of the stored document, and so of its digest.

    Digests must not change, so these are only the marks that earlier releases wrote, and any that
    changes a cost. The store keeps the full list beside the document.
    """
    if not uses_later_keys(instance):
        return []
    paid_past_the_horizon = any(
        w.hourly_wage and instance.paid_periods(w) != instance.working_periods(w)
        for w in instance.workers
    )
    marks = {
        "cost": not instance.has_costs,
        "travel": not instance.has_walks,
        "horizon": has_usual_shift(instance) or paid_past_the_horizon,
    }
    return [key for key in KEYS if marks[key]]


def with_stated(
    instance: Instance, present: Collection[str], marked: Collection[str] | None
) -> Instance:
    """The instance with a record of what the user gave.

    `present` are the keys of `KEYS` that the file has, and `marked` those that it lists under
    `assumed`, or None if it has no such list.
    """
    if marked is None and "cost" in present and _looks_like_an_export(instance):
        marked = unmarked_defaults(instance)
    marks = {*(marked or ()), *(key for key in KEYS if key not in present)}
    spelt_out = "horizon" in present and "horizon" in marks
    if spelt_out and _changed_for_routines(instance):
        marks.remove("horizon")
    instance = replace_marks(instance, marks)
    outgrown = spelt_out and not instance.routines and _outgrown(instance)
    return instance.refitted() if outgrown else instance


def unmarked_defaults(instance: Instance) -> list[str]:
    """Where nothing says what was given, all that equals a default is taken for one."""
    return ["cost", "travel", "horizon"] if just_fits(instance) else ["cost", "travel"]


def replace_marks(instance: Instance, marks: Collection[str]) -> Instance:
    """The instance in which only the keys in `marks` count as assumed, and the others as given."""
    stated = frozenset(key for key in ("cost", "travel") if key not in marks)
    fitted = instance.horizon if "horizon" in marks else None
    if fitted != instance.fitted and any(w.hourly_wage for w in instance.workers):
        return replace(instance, stated=stated, fitted=fitted)
    # Nothing else depends on these fields, so a large instance is spared being checked again.
    changed = copy(instance)
    vars(changed).update(stated=stated, fitted=fitted)
    return changed


def _looks_like_an_export(instance: Instance) -> bool:
    return instance.has_default_roster and instance.currency is None


def _changed_for_routines(instance: Instance) -> bool:
    """Whether routines have another horizon than the one that Crewfit would have written."""
    if not instance.routines:
        return False
    return instance.horizon != usual_horizon(listed_tasks(instance) or ())


def _outgrown(instance: Instance) -> bool:
    """Whether tasks were moved or added where the horizon that was written has no room for them."""
    opens, closes = instance.horizon.start, instance.horizon.end
    return any(t.latest < opens or t.earliest + t.duration > closes for t in instance.tasks)
