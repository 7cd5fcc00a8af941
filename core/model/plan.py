"""A plan: a worker and a start for every task, and a start for every rest. Times are seconds."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Assignment:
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
