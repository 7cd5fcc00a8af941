"""The rules of timing that every kernel applies. Numba inlines them, so a call costs nothing."""

from typing import TypeVar

from core.engine.compiling import inner
from core.engine.records import ANYONE, NONE, Records, Tables

Time = TypeVar("Time", int, float)
"""Seconds: whole ones in a plan, and any in a simulation."""


@inner
def walk(tables: Tables, origin: int, target: int) -> int:
    """The time from one machine to another. There is no walk from or to NONE."""
    if origin == target or min(origin, target) == NONE:
        return 0
    return int(tables.walks[0, 0] if len(tables.walks) == 1 else tables.walks[origin, target])


@inner
def may_do(tables: Tables, profile: int, need: int, machine: int) -> bool:
    """Whether skills, pins and zones let a worker of this profile take a seat with this need."""
    return bool(tables.meets[profile, need] and tables.serves[profile, machine])


@inner
def need_of(task: Records, place: int) -> int:
    """What the task asks of the worker at this place on its team."""
    return int(task.need if place == 0 else task.second_need if place == 1 else ANYONE)


@inner
def task_time(tables: Tables, pace: int, task: Records, helped: bool) -> int:
    """How long the task takes a team with a worker of this pace."""
    return int(tables.work[pace, task.helped_class if helped else task.work_class])


@inner
def release_time(before: Records, end: Time) -> Time:
    """The soonest start on a machine whose previous task, `before`, ends at this moment."""
    released: Time = end + before.run
    return released


@inner
def latest_end(before: Records, next_start: int) -> int:
    """The reverse of `release_time`: by when `before` must end for the next task to start then."""
    return int(next_start - before.run)


@inner
def pass_pause(pause: Records, rested: int, left: int, lead: int) -> tuple[int, int, int]:
    """Take a pause on the way to a task, as early as possible.

    Args and returns, before and after this pause:
        rested: When the last task and all pauses since are over.
        left: When the worker left their last task, or came back on shift.
        lead: The time that they need since then for the walk and for rests.

    They reach the task at `max(rested, left + lead)`, as the wait for a rest is spent walking.
    """
    rested = max(rested, pause.earliest) + pause.duration
    if pause.off:
        return rested, rested, 0
    return rested, left, lead + pause.duration
