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
    """A replan is a plan for the rest of a shift, made for the crew that is there.

    It is not a `Result`, since its tasks may start late or be left out. `to_frame()` gives its
    figures as a data frame of one row.

    Attributes:
        now: The time from which it holds, in minutes after the instance's origin. What began before
            then is unchanged.
        crew: The ids of the workers who are there.
        lateness: The sum of the minutes in `late`, including those of tasks that began before
            `now`.
        left_out: The ids of the tasks that are not done.
        moved: The ids of the tasks that have other workers than in `previous`.
        proven: Whether it is proven that no plan with the same past leaves out fewer tasks, or as
            many with less weighted lateness.
        runtime: The seconds that replanning took.
        late: A table of each `task` that starts after its window, and by how many `minutes`.
        events: A table of all that has been reported, also to earlier replans. Each row has a
            `kind`, the minute `at` which it was reported, and as far as they apply a `worker`,
            `machine`, `task`, `minutes` and `like`.
        reasons: For each task of `left_out`, why it is left out.
        plan: The plan, with its past. Its starts are whole seconds, as in every `Plan`.
        previous: The plan that it replaces, or None if there was none.
    """

    now: float
    crew: tuple[str, ...]
    lateness: float
    left_out: tuple[str, ...]
    moved: tuple[str, ...]
    proven: bool
    runtime: float
    late: Table[Late] = field(repr=False)
    events: Table[Event] = field(repr=False)
    reasons: Mapping[str, str] = field(repr=False)
    plan: Plan = field(repr=False)
    previous: Plan | None = field(repr=False)
