"""What `core.replan` returns. Its figures are minutes, and its plans are in seconds like all."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from core.model.plan import Plan
from core.model.table import Row, Table

Kind = Literal["absent", "call", "extra", "delay", "overrun", "add"]


@dataclass(frozen=True, slots=True)
class Event(Row):
    """Something that happened, and the time at which it was reported.

    `absent` and `call` name a worker, `delay` a machine and `overrun` a task. `add` names a
    machine and the new task. `extra` names a worker from outside, who is `like` one of the roster.
    """

    kind: Kind
    at: float
    worker: str | None = None
    machine: str | None = None
    task: str | None = None
    minutes: float | None = None
    like: str | None = None


@dataclass(frozen=True, slots=True)
class Late(Row):
    task: str
    minutes: float


@dataclass(frozen=True)
class Replan(Row):
    """A plan for the crew that is there. It is no `Result`, as its tasks may be late or missing."""

    now: float
    crew: tuple[str, ...]
    lateness: float
    """The sum of `late`, which includes tasks that began late before `now`."""
    left_out: tuple[str, ...]
    moved: tuple[str, ...]
    """The tasks that have other workers than in `previous`."""
    proven: bool
    """No plan with this past leaves out fewer tasks, or as many with less weighted lateness."""
    runtime: float
    late: Table[Late] = field(repr=False)
    events: Table[Event] = field(repr=False)
    reasons: Mapping[str, str] = field(repr=False)
    """Why each task of `left_out` is left out."""
    plan: Plan = field(repr=False)
    previous: Plan | None = field(repr=False)
    """The plan that it replaces."""
