"""Routines and the places of machines as JSON. Times are minutes."""

from typing import Any

from core.formats.json_values import Fields, Json, entry_title, given, quote
from core.model.cause import Cause
from core.model.clock import to_minutes
from core.model.diagnostic import Diagnostic
from core.model.floor import Machine
from core.model.routine import AMOUNTS, Amount, Routine, routine_faults

ROUTINE_KEYS = ("machine", "count", "label", *AMOUNTS, "crew", "skill", "stops")
MACHINE_KEYS = ("x", "y", "waiting_cost")


def routine_dict(routine: Routine) -> Json:
    return given(
        machine=routine.machine,
        count=routine.count,
        label=routine.label,
        **{key: _minutes(getattr(routine, key)) for key in AMOUNTS},
        crew=None if routine.crew == 1 else routine.crew,
        skill=routine.skill,
        stops=routine.stops or None,
    )


def read_routine(row: object, number: int, faults: list[Diagnostic]) -> Routine | None:
    before = len(faults)
    title = entry_title("Routine", row, number, "label")
    fields = Fields(row, title, ROUTINE_KEYS, faults, path=("routines", number - 1))
    needed = ("duration", "window")
    times: dict[str, Any] = {k: _amount(fields, k) for k in AMOUNTS if k in needed or fields.has(k)}
    routine = Routine(
        fields.text("machine"),
        count=fields.whole("count") if fields.has("count") else None,
        label=fields.text("label", "") or None,
        stops=fields.truth("stops", False),
        crew=fields.whole("crew", 1),
        skill=fields.text("skill") if fields.has("skill") else None,
        **times,
    )
    if len(faults) == before:
        for key, code, clause in routine_faults(routine):
            fields.fault(code, clause, key)
    return routine if len(faults) == before else None


def layout_dict(layout: tuple[Machine, ...]) -> Json:
    return {m.name: given(x=m.x, y=m.y, waiting_cost=m.waiting_cost) for m in layout}


def read_layout(top: Fields) -> tuple[Machine, ...]:
    if not top.has("machines"):
        return ()
    layout = []
    for name, row in top.child("machines").data.items():
        fields = Fields(row, f"Machine {quote(name)}", MACHINE_KEYS, top.faults, ("machines", name))
        layout.append(Machine(top.name("machines", name), *map(fields.optional, MACHINE_KEYS)))
    return tuple(layout)


def _minutes(amount: Amount | None) -> object:
    if isinstance(amount, tuple):
        return [to_minutes(end) for end in amount]
    return None if amount is None else to_minutes(amount)


def _amount(fields: Fields, key: str) -> Amount:
    if not isinstance(value := fields.data.get(key), list):
        return fields.seconds(key)
    if len(value) != 2:
        fields.fault(
            Cause.WRONG_TYPE, f"{key} must be a number, or a range of two as in [14, 25].", key
        )
        return 1
    low, high = (
        Fields({key: end}, fields.title, None, fields.faults, fields.path).seconds(key)
        for end in value
    )
    return low, high
