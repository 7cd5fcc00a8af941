"""A result as JSON. Starts are minutes, exact to the second."""

from dataclasses import asdict, fields
from typing import cast, get_args

from core.formats.json_values import Fields, Json, quote
from core.model.cause import Cause
from core.model.clock import to_minutes
from core.model.diagnostic import Diagnostic
from core.model.errors import InputError
from core.model.metrics import Metrics
from core.model.plan import Assignment, Plan, RestTaken
from core.model.result import Result, Status


def to_dict(result: Result) -> Json:
    return {
        "method": result.method,
        "seed": result.seed,
        "status": result.status,
        "runtime": result.runtime,
        "message": result.message,
        "cost_bound": result.cost_bound,
        "objective_proven": result.objective_proven,
        "bottleneck": list(result.bottleneck),
        "parameters": dict(result.parameters),
        "metrics": asdict(result.metrics) if result.metrics else {},
        **plan_to_dict(result.plan or Plan(())),
    }


def plan_to_dict(plan: Plan) -> Json:
    return {
        "assignments": [
            {"task": row.task, "worker": row.worker, "start": to_minutes(row.start)}
            for row in plan.assignments
        ],
        "rests": [{"worker": row.worker, "start": to_minutes(row.start)} for row in plan.rests],
    }


def from_dict(data: object) -> Result:
    """Make a result. A plan from another program needs only `assignments`; other keys may follow.

    Nothing is checked against an instance: use `core.check` for that.
    """
    faults: list[Diagnostic] = []
    top = Fields(data, "The result", None, faults)
    if isinstance(data, dict) and not top.has("assignments") and not top.has("status"):
        top.fault(
            Cause.MISSING_VALUE,
            '"assignments" is missing. Write a result with `crewfit solve FILE --json`.',
            "assignments",
        )
    plan = plan_from(top)
    status = top.text("status", "feasible" if plan else "unknown")
    if status not in get_args(Status):
        top.fault(
            Cause.NOT_A_CHOICE,
            f"status {quote(status)} must be one of {', '.join(get_args(Status))}.",
            "status",
        )
    result = Result(
        method=top.text("method", ""),
        seed=top.whole("seed", 0),
        status=cast(Status, status),
        runtime=top.number("runtime", 0),
        message=top.text("message", ""),
        cost_bound=top.number("cost_bound") if top.has("cost_bound") else None,
        objective_proven=top.data.get("objective_proven") is True,
        bottleneck=tuple(top.names("bottleneck")),
        metrics=_metrics(top),
        plan=plan,
        parameters=dict(top.child_or_empty("parameters").data),
    )
    if faults:
        raise InputError(*faults)
    return result


def plan_from(top: Fields) -> Plan | None:
    def rows(key: str) -> list[Fields]:
        return top.children(key, f"{key} entry", None)

    assignments = tuple(
        Assignment(row.text("task"), row.text("worker"), row.seconds("start"))
        for row in rows("assignments")
    )
    rests = tuple(RestTaken(row.text("worker"), row.seconds("start")) for row in rows("rests"))
    return Plan(assignments, rests) if assignments else None


def _metrics(top: Fields) -> Metrics | None:
    given = top.child_or_empty("metrics")
    keys = [field.name for field in fields(Metrics)]
    if not all(map(given.has, keys)):
        return None
    return Metrics(given.whole("workers"), *map(given.number, keys[1:]))
