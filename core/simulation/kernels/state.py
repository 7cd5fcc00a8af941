"""The arrays of a simulated day. Times are seconds.

A task is **ready** when its window is open and its machine has finished the run before it. Once
that moment is known and no further off than the longest walk, the task is an open **call**, which
workers can see. A worker who takes one of its seats **claims** it. A **staffing interval** is a
time in which the same workers are on shift.

The dispatch rule sees the open calls and where everyone is. A task's real time is read only when
it starts, and goes nowhere but into the event of its end.
"""

from typing import NamedTuple

from core.engine.compiling import inner
from core.engine.records import (
    CHAINED_TASK,
    NONE,
    WORKER,
    Numbers,
    Records,
    Tables,
    record,
)
from core.engine.timing import release_time

IDLE, WALKING, WAITING, BUSY, AWAY = range(5)
"""What a worker is doing. One who is walking or waiting has claimed a task."""

CALL = record(
    CHAINED_TASK,  # `before` and `after` pass over the tasks that are not simulated
    earliest=float,
    latest=float,
    cycle=bool,  # it is ready as soon as its machine is, also before `earliest`
    follows_run=bool,  # its machine waits from when it is ready
    undone=bool,  # nobody will do it, and its machine goes on without it
    helpable=bool,
    price=float,  # of a second of waiting
    ready=float,  # infinite until it is known, like `start` and `end`
    start=float,
    end=float,
    claimed=int,  # how many of its seats are taken, not counting a helper's
    coming=int,  # how many of those who claimed it are still walking
    gathered=float,  # when the last of them arrives
)
SERVER = record(
    WORKER,  # its `place` changes through the day, and is NONE at the start of a shift
    versatility=int,  # how many tasks they may do
    doing=int,
    task=int,
    seat=int,
    pause=int,  # the next one
    load=float,  # by planned times
    since=float,  # the end of their last task or pause
    held_back=bool,  # there was a task for them, but no time for it before their rest
)
TIMED_PAUSE = record(
    earliest=float,
    latest=float,
    duration=float,
    turn=float,  # from then on the worker takes it as soon as they are free
    off=bool,  # it is the end of a shift
    stays=bool,  # nobody takes over, so they finish what cannot wait until `turn`
    began=float,
)
EVENT = record(key=float, item=int)
"""Its time, and its kind and subject in one number."""
TOTALS = record(
    longest_walk=float,
    opens=float,  # the horizon
    closes=float,
    zoned=bool,
    now=float,
    interval=int,  # the place in `SimulationState.intervals`
    events=int,  # the lengths of `SimulationState.events` and `SimulationState.calls`
    open_calls=int,
)
INTERVAL = record(start=float, row=int)
LEG = record(
    task=int,
    worker=int,
    work=float,
    opens=float,  # the worker leaves no sooner, as their shift starts then
    delay=float,  # the walk and the rests on the way
    rested=float,  # the soonest that those rests can be over
)
"""A worker's way to a task on their list."""


class SimulationState(NamedTuple):
    tasks: Records
    workers: Records
    pauses: Records
    totals: Records
    """One record."""
    tables: Tables
    intervals: Records
    owners: Numbers
    """With zones, the worker who owns each machine, by the interval's row and the machine."""
    seats: Numbers
    """The worker in each seat, or NONE."""
    calls: Numbers
    """The most urgent first."""
    events: Records
    """A binary heap."""


@inner
def ready_after(state: SimulationState, number: int) -> float:
    """When the task is ready, once the one before it has ended."""
    task = state.tasks[number]
    if task.before == NONE:
        return float(task.earliest)
    machine = release_time(state.tasks[task.before], state.tasks[task.before].end)
    return float(machine if task.cycle else max(machine, task.earliest))
