"""Walking times as a table by the machines' numbers."""

from collections.abc import Mapping

import numpy as np

from core.engine.records import UNLIMITED, Numbers, Walks
from core.model.parts import Travel


def walk_table(travel: Travel, machines: dict[str, int]) -> Walks:
    if isinstance(travel, int):
        return np.full((1, 1), travel, np.int32)
    return np.array([_walks_from(origin, travel, machines) for origin in machines], np.int32)


def _walks_from(
    origin: str, travel: Mapping[str, Mapping[str, int]], machines: dict[str, int]
) -> list[int]:
    """As `Instance.walk`, but quicker for a whole row."""
    row = list(map(travel.get(origin, {}).get, machines))
    row[machines[origin]] = 0
    return [travel[b][origin] if way is None else way for b, way in zip(machines, row, strict=True)]


def walks_among(walks: Walks, machines: Numbers) -> Numbers:
    """The table from each of these machines to each. A machine may come several times."""
    if len(walks) == 1:
        return np.asarray(int(walks[0, 0]) * (machines[:, None] != machines))
    return walks[np.ix_(machines, machines)].astype(np.int64)


def by_way_of_tasks(walks: Walks, machines: Numbers, work: Numbers) -> Walks:
    """The least time from one machine to another, also by way of tasks at third ones.

    `machines` and `work` hold each task's machine and its least time.
    """
    least, stay = walks.astype(np.int64), np.full(len(walks), UNLIMITED)
    np.minimum.at(stay, machines, work)
    for via in np.flatnonzero(stay < least.max()):
        np.minimum(least, least[:, via, None] + stay[via] + least[via], out=least)
    return least.astype(np.int32)
