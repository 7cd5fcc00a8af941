"""Walking times as a table by the machines' numbers, for the search and for replanning."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from core.methods.anneal.kernels.state import UNLIMITED
from core.model.parts import Travel


def walk_table(travel: Travel, machines: dict[str, int]) -> NDArray[np.int32]:
    """From each machine to each. If one walk holds for all, it is a single 0."""
    if isinstance(travel, int):
        return np.zeros((1, 1), np.int32)
    return np.array([_walks_from(origin, travel, machines) for origin in machines], np.int32)


def _walks_from(
    origin: str, travel: Mapping[str, Mapping[str, int]], machines: dict[str, int]
) -> list[int]:
    """As `Instance.walk`, but quicker for a whole row."""
    row = list(map(travel.get(origin, {}).get, machines))
    row[machines[origin]] = 0
    return [travel[b][origin] if way is None else way for b, way in zip(machines, row, strict=True)]


def by_way_of_tasks(
    walks: NDArray[np.int32], machines: NDArray[np.int64], work: NDArray[np.int64]
) -> NDArray[np.int64]:
    """The least time from one machine to another, also by way of tasks at third ones.

    `machines` and `work` hold each task's machine and its least time.
    """
    least, stay = walks.astype(np.int64), np.full(len(walks), UNLIMITED)
    np.minimum.at(stay, machines, work)
    for via in np.flatnonzero(stay < least.max()):
        np.minimum(least, least[:, via, None] + stay[via] + least[via], out=least)
    return least
