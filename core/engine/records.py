"""The records of a packed instance. Kernel packages extend them with fields of their own.

Times are whole seconds. Tasks, workers and machines are known by their numbers.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

NONE = -1
"""In place of a number: no task, no worker, no machine."""
UNLIMITED = 2**44
"""Later than any time, and more than any workload."""
ANYONE = 0
"""The need of a seat that asks for no skill and no pinned worker."""

Records = Any
"""A NumPy record array. Numba reads its fields as attributes, which NumPy's types cannot say."""
Numbers = NDArray[np.int64]
Reals = NDArray[np.float64]
Mask = NDArray[np.bool_]
Walks = NDArray[np.int32]
"""From each machine to each. A table of a single cell holds the walk between any two."""


class Tables(NamedTuple):
    """What every kernel looks up. `Problem` explains each table."""

    walks: Walks
    meets: Mask
    serves: Mask
    work: Numbers


def record(base: np.dtype[np.void] | None = None, /, **fields: type) -> np.dtype[np.void]:
    """A record type with these fields, and then with the other fields of `base`.

    The new fields come first, or Numba would take the record for a subtype of its base.
    """
    inherited = [(name, base[name]) for name in base.names or ()] if base is not None else []
    others = [(name, kind) for name, kind in inherited if name not in fields]
    return np.dtype([*fields.items(), *others], align=True)


def extended(source: Records, kind: np.dtype[np.void]) -> Records:
    """Records of another type, with the values of all fields that both have. Others are 0."""
    result = np.zeros(len(source), kind)
    if len(source):
        shared = [name for name in source.dtype.names if name in (kind.fields or ())]
        result[shared] = source[shared]
    return result


TASK = record(
    earliest=int,
    latest=int,
    machine=int,
    chain=int,  # tasks of one chain keep their order: those that occupy one machine
    run=int,
    crew=int,
    need=int,  # columns of `Problem.meets`, for the first seat of its team and the second
    second_need=int,
    work_class=int,  # columns of `Problem.work`. They are the same if no helper may join
    helped_class=int,
)
CHAINED_TASK = record(
    TASK,
    before=int,  # its neighbours in its chain, or NONE
    after=int,
    seat=int,  # its first seat. The others follow, and a helper's comes last
)
WORKER = record(
    price=float,
    profile=int,  # the same number for workers who differ only in cost
    pace=int,  # the row of `Problem.work`
    calendar=int,  # the same number for workers with the same shifts and rests
    place=int,  # this and the next four are as in `Calendar`
    arrives=int,
    opens=int,
    closes=int,
    cap=int,
    pauses_from=int,  # the worker's range of `Problem.pauses`
    pauses_to=int,
)
PAUSE = record(earliest=int, latest=int, duration=int, off=bool)
ARC = record(before=int, after=int, least=int, greatest=int)
