"""A plan: workers and a start for every task, and a start for every rest. Times are seconds."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Assignment:
    """One worker on a task. A task for several has one for each, all with the same start."""

    task: str
    worker: str
    start: int


@dataclass(frozen=True, slots=True)
class RestTaken:
    worker: str
    start: int


@dataclass(frozen=True, slots=True)
class Plan:
    assignments: tuple[Assignment, ...]
    rests: tuple[RestTaken, ...] = ()
