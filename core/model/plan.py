"""A plan: workers and a start for every task, and a start for every rest. Times are seconds."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Assignment:
    """An assignment puts one worker on one task.

    A task for a team has one assignment for each of its workers, all with the same start.

    Attributes:
        task: The id of the task.
        worker: The id of the worker.
        start: When the task starts, in whole seconds after the instance's origin.
    """

    task: str
    worker: str
    start: int


@dataclass(frozen=True, slots=True)
class RestTaken:
    """A rest taken says when a worker starts one of their rests.

    In order of time, a worker's starts belong to their rests in the order of `Rest.earliest`.

    Attributes:
        worker: The id of the worker.
        start: When the rest starts, in whole seconds after the instance's origin.
    """

    worker: str
    start: int


@dataclass(frozen=True, slots=True)
class Plan:
    """A plan says who does each task and when, and when each rest is taken.

    Making one checks nothing. `check` tests it against an instance.

    Attributes:
        assignments: One for each worker on each task, in any order.
        rests: One for each rest of each worker who has a task, in any order.
    """

    assignments: tuple[Assignment, ...]
    rests: tuple[RestTaken, ...] = ()
