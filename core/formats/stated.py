"""Telling what the user gave from the defaults that Crewfit wrote into a file.

The first release wrote its defaults out: a cost of 2,000 and a walk of 2 minutes. An instance with
only that release's keys must keep its files and its digest, so its files cannot say which values
were given. Any other lists its defaults under `assumed`.
"""

from collections.abc import Collection
from copy import copy
from dataclasses import replace

from core.model.instance import Instance
from core.plants.described import USUAL_SHIFT, is_described


def uses_later_keys(instance: Instance) -> bool:
    settings = [instance.today, instance.currency, instance.shifts_per_year, instance.waiting_cost]
    settings += [instance.walking_speed, *(worker.hourly_wage for worker in instance.workers)]
    return (
        any(value is not None for value in settings)
        or bool(instance.layout)
        or is_described(instance)
    )


def keeping_marks(instance: Instance) -> Instance:
    """The instance, such that the store knows a given value from the default that it equals.

    Where that takes a later key and there is none, it gets an empty currency.
    """
    if uses_later_keys(instance):
        return instance
    bare = with_stated(instance, ())
    same = (bare.has_costs, bare.has_walks) == (instance.has_costs, instance.has_walks)
    return instance if same else replace(instance, currency="")


def has_usual_shift(instance: Instance) -> bool:
    """Whether routines were given eight hours for want of a working period."""
    usual = instance.horizon == USUAL_SHIFT and "horizon" not in instance.stated
    return usual and is_described(instance)


def roster_is_left_out(instance: Instance) -> bool:
    """The default roster of routines follows each day's tasks, so it is not written down."""
    return instance.has_default_roster and not instance.has_costs and is_described(instance)


def assumed(instance: Instance, always: bool = False) -> list[str]:
    """The keys that a file of this instance marks as holding defaults."""
    defaults = {
        "cost": not instance.has_costs,
        "travel": not instance.has_walks,
        "horizon": has_usual_shift(instance),
    }
    return [key for key in defaults if defaults[key]] if always or uses_later_keys(instance) else []


def with_stated(
    instance: Instance, present: Collection[str], marked: Collection[str] = ()
) -> Instance:
    """The instance as read from a file that has the keys `present`, some `marked` as assumed.

    A file that spells out the default roster, without marks or a currency, most likely goes back to
    one that Crewfit wrote. Its defaults are not taken for the user's.
    """
    stated = frozenset(present) - frozenset(marked)
    if "cost" in stated and instance.has_default_roster and instance.currency is None:
        stated &= {"horizon"}
    # No rule depends on this field, so a large instance is spared being checked again.
    changed = copy(instance)
    vars(changed)["stated"] = stated
    return changed
