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
    FLAG,
    INT,
    NONE,
    REAL,
    WORKER,
    Mask,
    Numbers,
    Records,
    Walks,
    record,
)
from core.engine.timing import release_time

IDLE, WALKING, WAITING, BUSY, AWAY = range(5)
"""What a worker is doing. One who is walking or waiting has claimed a task."""

CALL = record(
    CHAINED_TASK,  # `before` and `after` pass over the tasks that are not simulated
    earliest=REAL,
    latest=REAL,
    cycle=FLAG,  # it is ready as soon as its machine is, also before `earliest`
    follows_run=FLAG,  # its machine waits from when it is ready
    undone=FLAG,  # nobody will do it, and its machine goes on without it
    helpable=FLAG,
    price=REAL,  # of a second of waiting
    ready=REAL,  # infinite until it is known, like `start` and `end`
    start=REAL,
    end=REAL,
    claimed=INT,  # how many of its seats are taken, not counting a helper's
    coming=INT,  # how many of those who claimed it are still walking
    gathered=REAL,  # when the last of them arrives
)
SERVER = record(
    WORKER,  # its `place` changes through the day, and is NONE at the start of a shift
    versatility=INT,  # how many tasks they may do
    doing=INT,
    task=INT,
    seat=INT,
    pause=INT,  # the next one
    load=REAL,  # by planned times
    since=REAL,  # the end of their last task or pause
    held_back=FLAG,  # there was a task for them, but no time for it before their rest
)
TIMED_PAUSE = record(
    earliest=REAL,
    latest=REAL,
    duration=REAL,
    turn=REAL,  # from then on the worker takes it as soon as they are free
    off=FLAG,  # it is the end of a shift
    stays=FLAG,  # nobody takes over, so they finish what cannot wait until `turn`
    began=REAL,
)
EVENT = record(key=REAL, item=INT)
"""Its time, and its kind and subject in one number."""
TOTALS = record(
    longest_walk=REAL,
    opens=REAL,  # the horizon
    closes=REAL,
    zoned=FLAG,
    now=REAL,
    interval=INT,  # the place in `SimulationState.intervals`
    events=INT,  # the lengths of `SimulationState.events` and `SimulationState.calls`
    open_calls=INT,
)
INTERVAL = record(start=REAL, row=INT)
LEG = record(
    task=INT,
    worker=INT,
    work=REAL,
    opens=REAL,  # the worker leaves no sooner, as their shift starts then
    delay=REAL,  # the walk and the rests on the way
    rested=REAL,  # the soonest that those rests can be over
)
"""A worker's way to a task on their list."""


class SimulationState(NamedTuple):
    tasks: Records
    workers: Records
    pauses: Records
    totals: Records
    """One record."""
    walks: Walks
    meets: Mask
    serves: Mask
    work: Numbers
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
