"""A replan as JSON. Times are minutes, exact to the second."""

from dataclasses import fields
from typing import cast, get_args

from core.formats.json_values import Fields, Json, quote
from core.formats.result_json import plan_from, plan_to_dict
from core.model.cause import Cause
from core.model.clock import to_minutes
from core.model.diagnostic import Diagnostic
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.replan import Event, Kind, Late, Replan
from core.model.table import Table, record

EVENT_KEYS = {
    "absent": ("worker",),
    "call": ("worker",),
    "extra": ("worker", "like"),
    "delay": ("machine", "minutes"),
    "overrun": ("task", "minutes"),
    "add": ("machine", "task", "minutes"),
}


def is_replan(data: object) -> bool:
    return isinstance(data, dict) and "events" in data


def to_dict(replan: Replan) -> Json:
    events = [{k: v for k, v in record(event).items() if v is not None} for event in replan.events]
    return {
        **{key: list(v) if isinstance(v, tuple) else v for key, v in record(replan).items()},
        "late": list(map(record, replan.late)),
        "reasons": dict(replan.reasons),
        "events": events,
        **plan_to_dict(replan.plan),
        "previous": replan.previous and plan_to_dict(replan.previous),
    }


def from_dict(data: object) -> Replan:
    """Nothing is checked against an instance."""
    faults: list[Diagnostic] = []
    top = Fields(data, "The replan", None, faults)

    def rows(key: str, kind: type[Event | Late]) -> list[Fields]:
        return top.children(key, f"{key} entry", [field.name for field in fields(kind)])

    reasons = top.child_or_empty("reasons")
    if not top.has("crew"):
        top.fault(Cause.MISSING_VALUE, "crew is missing.", "crew")
    replan = Replan(
        now=to_minutes(top.seconds("now")),
        crew=tuple(top.names("crew")),
        lateness=top.number("lateness", 0),
        left_out=tuple(top.names("left_out")),
        moved=tuple(top.names("moved")),
        proven=top.truth("proven", False),
        runtime=top.number("runtime", 0),
        late=Table((Late(r.text("task"), r.number("minutes")) for r in rows("late", Late)), Late),
        events=Table(map(_event, rows("events", Event)), Event),
        reasons={name: reasons.text(name) for name in reasons.data},
        plan=plan_from(top) or Plan(()),
        previous=plan_from(top.child_or_empty("previous")),
    )
    if faults:
        raise InputError(*faults)
    return replan


def _event(row: Fields) -> Event:
    kind = row.text("kind")
    if kind not in EVENT_KEYS:
        row.fault(
            Cause.NOT_A_CHOICE,
            f"kind {quote(kind)} must be one of {', '.join(get_args(Kind))}.",
            "kind",
        )
    keys = EVENT_KEYS.get(kind, ())
    names = {key: row.text(key) for key in keys if key != "minutes"}
    minutes = to_minutes(row.seconds("minutes")) if "minutes" in keys else None
    if minutes is not None and minutes < 0:
        row.fault(Cause.OUT_OF_RANGE, "minutes must not be negative.", "minutes")
    return Event(cast(Kind, kind), to_minutes(row.seconds("at")), minutes=minutes, **names)
