"""When two workers are alike, so that a search or a proof may put one in the other's place.

It follows from the fields of `Worker`. A new field therefore tells workers apart, unless it is
listed here. A forgotten one would give false proofs, which the checker cannot see.
"""

from collections.abc import Collection, Hashable
from dataclasses import fields

from core.model.parts import Worker

NAME_AND_PAY = ("id", "cost", "hourly_wage")
"""The fields that have no bearing on what a worker can do."""

_ABILITIES = tuple(field.name for field in fields(Worker) if field.name not in NAME_AND_PAY)


def worker_kind(worker: Worker, ignoring: Collection[str] = ()) -> Hashable:
    """A key that is equal for workers who differ only in name and pay.

    A caller may be `ignoring` fields that have no effect on its instance, or that it compares in
    another form.
    """
    return tuple([getattr(worker, name) for name in _ABILITIES if name not in ignoring])
