"""The roster and the horizon of an instance that names none."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate

from core.model import limits
from core.model.parts import Period, Rest, Task, Worker


def default_horizon(tasks: Sequence[Task], workers: Iterable[Worker] = ()) -> Period:
    """The shortest period that holds all tasks, and the rests of workers who have no shift."""
    rests = [rest for worker in workers if not worker.joined_shifts for rest in worker.rests]
    windows: list[Task | Rest] = [*tasks, *rests]
    return Period(
        min((window.earliest for window in windows), default=0),
        max((window.latest + window.duration for window in windows), default=0),
    )


def default_roster(tasks: Sequence[Task]) -> tuple[Worker, ...]:
    return tuple(Worker(f"W{number + 1}") for number in range(default_roster_size(tasks)))


def default_roster_size(tasks: Sequence[Task]) -> int:
    """One worker per machine, or as many more as let each machine keep a team of its own.

    Nobody then has to walk, so it is never the roster that rules a plan out.
    """
    machines = {task.machine for task in tasks}
    if all(task.largest_team == 1 and task.occupies for task in tasks):
        return len(machines)
    teams, asides = dict.fromkeys(machines, 0), defaultdict(list)
    for task in tasks:
        if task.occupies:
            teams[task.machine] = max(teams[task.machine], task.largest_team)
        else:
            asides[task.machine].append(task)
    needed = sum(teams.values()) + sum(map(_most_people_at_once, asides.values()))
    # A pinned worker may be wanted elsewhere, and W9 can only be pinned if the roster has nine.
    pinned = {task.pinned for task in tasks if task.pinned}
    needed = max([needed + len(pinned), *map(_number_in_name, pinned)])
    # At most, each machine keeps one worker, and every other place on a team has one more.
    further = (task.largest_team - 1 if task.occupies else task.largest_team for task in tasks)
    useful = len(machines) + sum(further)
    return max(len(machines), min(needed, useful, limits.MAX_SEATS))


def _most_people_at_once(tasks: Iterable[Task]) -> int:
    """The most people who could be busy at one moment, whenever the tasks start."""
    changes = []
    for task in tasks:
        end = task.latest + max(task.duration, task.with_helper or 0)
        changes += [(task.earliest, task.largest_team), (end, -task.largest_team)]
    return max(accumulate(change for _, change in sorted(changes)))


def _number_in_name(name: str) -> int:
    return int(name[1:]) if name[0] == "W" and name[1:].isdecimal() and len(name) < 8 else 0
