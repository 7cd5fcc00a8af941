"""Which task must wait for which, as arcs with time lags. A machine's order is their one source.

Plain Python gets arcs between tasks. A `Problem` has them as `ARC` records between numbers, and
numbers its tasks so that every arc leads upward. Kernels find the arc from a task's predecessor on
its machine in the task's own record, as its fields `before` and `after`.
"""

from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from core.engine.records import ARC, NONE, UNLIMITED, Numbers, Records
from core.model.instance import Instance
from core.model.parts import Task

Key = TypeVar("Key", int, tuple[int, int])


class Arc(NamedTuple):
    """`after` starts at least `least`, and at most `greatest`, after the end of `before`."""

    before: Task
    after: Task
    least: int
    greatest: int = UNLIMITED


def arcs_from(instance: Instance) -> Mapping[str, Sequence[Arc]]:
    """For the id of any task, the arcs to the tasks that wait for it."""
    arcs = defaultdict(list)
    for tasks in instance.sequences.values():
        for before, after in pairwise(tasks):
            arcs[before.id].append(Arc(before, after, before.run))
    return arcs


def in_order(
    instance: Instance, key: Callable[[Task], Key], among: Container[str] | None = None
) -> list[Task]:
    """The tasks, or those `among` some ids, sorted by the key as far as the precedences allow."""
    chains = [*instance.sequences.values(), *((t,) for t in instance.tasks if not t.occupies)]
    if among is not None:
        chains = [tuple(task for task in chain if task.id in among) for chain in chains]
    tasks, keys = [task for chain in chains for task in chain], list[Key]()
    for chain in chains:
        own = list(map(key, chain))
        keys += own if own == sorted(own) else accumulate(own, max)
    return [tasks[place] for place in sorted(range(len(tasks)), key=keys.__getitem__)]


def machine_arcs(table: Records, transitive: bool = False) -> Records:
    """The arcs between neighbours in each chain of these `TASK` records, sorted by `after`.

    If tasks may be left out, any two of a chain can become neighbours. `transitive` joins them all.
    """
    chains = table["chain"]
    if transitive:
        after, before = np.nonzero(np.tril(chains[:, None] == chains, -1))
    else:
        order = np.argsort(chains, kind="stable")
        same = chains[order[1:]] == chains[order[:-1]]
        previous = np.full(len(table), NONE)
        previous[order[1:][same]] = order[:-1][same]
        after = np.flatnonzero(previous != NONE)
        before = previous[after]
    arcs = np.empty(len(after), ARC)
    arcs["before"], arcs["after"] = before, after
    arcs["least"], arcs["greatest"] = table["run"][before], UNLIMITED
    return arcs


def binding(arcs: Records, earliest: Numbers, latest_ends: Numbers) -> Records:
    """The arcs that can hold up a task. The windows alone keep the others."""
    delays = latest_ends[arcs["before"]] + arcs["least"] > earliest[arcs["after"]]
    return arcs[delays | (arcs["greatest"] < UNLIMITED)]


def forward_pass(arcs: Records, earliest: Numbers, work: Numbers) -> Numbers:
    """The earliest starts, raised by the least lags. Arcs lead from lower numbers to higher."""
    starts, lags = earliest.tolist(), work[arcs["before"]] + arcs["least"]
    for before, after, lag in _rows(arcs, lags):
        if starts[after] < starts[before] + lag:
            starts[after] = starts[before] + lag
    return np.array(starts, np.int64)


def backward_pass(arcs: Records, latest: Numbers, work: Numbers) -> Numbers:
    """The latest starts, lowered so that each task leaves time for those that wait for it."""
    starts, lags = latest.tolist(), work[arcs["before"]] + arcs["least"]
    for before, after, lag in _rows(arcs[::-1], lags[::-1]):
        if starts[before] > starts[after] - lag:
            starts[before] = starts[after] - lag
    return np.array(starts, np.int64)


def _rows(arcs: Records, lags: Numbers) -> Iterator[tuple[int, int, int]]:
    return zip(arcs["before"].tolist(), arcs["after"].tolist(), lags.tolist(), strict=True)
