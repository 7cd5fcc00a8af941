"""The arrays of a simulated day. Times are seconds.

A task is **ready** when its window is open and its machine has finished the run before it. Once
that moment is known and no further off than the longest walk, the task goes on the **board**, from
which workers choose. It has one **seat** for each member of its team, and a worker who takes one
**claims** the task. A **pause** is a rest or the end of a shift. A **watch** is a time in which the
same workers are on shift.

Whoever decides sees the board and where everyone is. A task's real time is read only when it
starts, and goes nowhere but into the event of its end.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.methods.anneal.kernels.compile import inner
from core.methods.anneal.kernels.state import NONE, Records

IDLE, WALKING, WAITING, BUSY, AWAY = range(5)
"""What a worker is doing. One who is walking or waiting has claimed a task."""

TASK = np.dtype(
    [
        ("earliest", "f8"),
        ("latest", "f8"),
        ("run", "f8"),
        ("machine", "i8"),
        ("chain", "i8"),  # tasks of one chain keep their order, that of their numbers
        ("cycle", "?"),  # it is ready as soon as its machine is, also before `earliest`
        ("follows_run", "?"),  # its machine waits from when it is ready
        ("undone", "?"),  # nobody will do it, and its machine goes on without it
        ("price", "f8"),  # of a second of waiting
        ("seat", "i8"),  # its first seat. The others follow, and a helper's comes last
        ("crew", "i8"),
        ("helpable", "?"),
        ("skill", "i8"),  # columns of `Floor.skilled`, for the first seat and the second
        ("second_skill", "i8"),
        ("size", "i8"),  # columns of `Floor.work`
        ("helped_size", "i8"),
        ("before", "i8"),  # its neighbours in the chain, among the tasks that are simulated
        ("after", "i8"),
        ("ready", "f8"),  # infinite until it is known, like `start` and `end`
        ("start", "f8"),
        ("end", "f8"),
        ("claimed", "i8"),  # how many of its seats are taken, not counting a helper's
        ("coming", "i8"),  # how many of those who claimed it are still walking
        ("gathered", "f8"),  # when the last of them arrives
    ],
    align=True,
)
WORKER = np.dtype(
    [
        ("opens", "f8"),
        ("cap", "f8"),
        ("profile", "i8"),
        ("pace", "i8"),
        ("versatility", "i8"),  # how many tasks they may do
        ("first_pause", "i8"),
        ("doing", "i8"),
        ("task", "i8"),
        ("seat", "i8"),
        ("place", "i8"),  # NONE at the start of a shift
        ("pause", "i8"),  # the next one
        ("load", "f8"),  # by planned times
        ("since", "f8"),  # the end of their last task or pause
        ("held_back", "?"),  # there was a task for them, but no time for it before their rest
    ],
    align=True,
)
PAUSE = np.dtype(
    [
        ("earliest", "f8"),
        ("latest", "f8"),
        ("duration", "f8"),
        ("turn", "f8"),  # from then on the worker takes it as soon as they are free
        ("off", "?"),  # it is the end of a shift
        ("stays", "?"),  # nobody takes over, so they finish what cannot wait until `turn`
        ("began", "f8"),
    ],
    align=True,
)
EVENT = np.dtype([("time", "f8"), ("kind", "i4"), ("subject", "i4")], align=True)
TOTALS = np.dtype(
    [
        ("walk", "f8"),  # the walk between any two machines, or NONE if there is a table
        ("longest_walk", "f8"),
        ("opens", "f8"),  # the horizon
        ("closes", "f8"),
        ("zoned", "?"),
        ("now", "f8"),
        ("watch", "i8"),  # the place in `Floor.watches`
        ("events", "i8"),  # the lengths of `Floor.events` and `Floor.board`
        ("posted", "i8"),
    ],
    align=True,
)
WATCH = np.dtype([("start", "f8"), ("row", "i8")], align=True)
LEG = np.dtype(
    [
        ("task", "i8"),
        ("worker", "i8"),
        ("work", "f8"),
        ("opens", "f8"),  # the worker leaves no sooner, as their shift starts then
        ("delay", "f8"),  # the walk and the rests on the way
        ("rested", "f8"),  # the soonest that those rests can be over
    ],
    align=True,
)
"""A worker's way to a task on their list."""


class Floor(NamedTuple):
    tasks: Records
    workers: Records
    pauses: Records
    totals: Records
    """One record."""
    walks: NDArray[np.int32]
    skilled: NDArray[np.bool_]
    serves: NDArray[np.bool_]
    work: NDArray[np.int64]
    watches: Records
    owners: NDArray[np.int64]
    """With zones, the worker who owns each machine, by the watch's row and the machine."""
    seats: NDArray[np.int64]
    """The worker in each seat, or NONE."""
    board: NDArray[np.int64]
    """The most urgent first."""
    events: Records
    """A binary heap."""


@inner
def walk(floor: Floor, origin: int, target: int) -> float:
    if origin == target or origin < 0:
        return 0.0
    same_for_all = floor.totals[0].walk
    return float(floor.walks[origin, target] if same_for_all == NONE else same_for_all)


@inner
def ready_after(floor: Floor, number: int) -> float:
    """When the task is ready, once the one before it has ended."""
    task = floor.tasks[number]
    if task.before == NONE:
        return float(task.earliest)
    machine = floor.tasks[task.before].end + floor.tasks[task.before].run
    return float(machine if task.cycle else max(machine, task.earliest))
