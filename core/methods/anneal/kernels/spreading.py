"""Spreading each task over all its starts, so that the load exceeds a crew as little as it can.

The load is taken at evenly spaced moments. What remains above the crew shows the crowded ones.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.methods.anneal.kernels.compile import entry, inner
from core.methods.anneal.kernels.state import Records

REACH = np.dtype(
    [
        ("first", "i8"),  # the first moment that its earliest start covers
        ("last", "i8"),  # the number of its last start
        ("crew", "i8"),
        ("work", "i8"),  # in moments
        ("length", "i8"),  # with the shortest walk to another machine
        ("stay", "i8"),  # the moment from which the worker might go on at the same machine
        ("row", "i8"),  # where its values begin in `Spread.started`
    ]
)


class Spread(NamedTuple):
    tasks: Records
    started: NDArray[np.float64]
    """For each start of each task, the share of the task that has begun by then."""
    load: NDArray[np.float64]
    means: NDArray[np.float64]
    """Room for the blocks of `_ease`, like `sizes`."""
    sizes: NDArray[np.int64]


@inner
def _end(spread: Spread, number: int, start: int) -> int:
    """The first moment at which the worker might have begun another task."""
    task = spread.tasks[number]
    begin = task.first + start
    return int(min(begin + task.length, max(begin + task.work, task.stay)))


@inner
def _ease(spread: Spread, number: int, crew: int) -> None:
    """Move shares of the task toward starts where the load exceeds the crew less.

    It is a gradient step on the squared excess. The begun shares must still ascend afterwards, so
    neighbours that do not are pooled into blocks with their mean (isotonic regression).
    """
    task, load, means, sizes = spread.tasks[number], spread.load, spread.means, spread.sizes
    blocks = 0
    for start in range(task.last):
        slope, end = max(0.0, load[task.first + start] - crew), _end(spread, number, start)
        if end < _end(spread, number, start + 1):
            slope -= max(0.0, load[end] - crew)
        mean, size = spread.started[task.row + start] - slope / (2 * task.crew), 1
        while blocks and means[blocks - 1] > mean:
            blocks -= 1
            mean = (mean * size + means[blocks] * sizes[blocks]) / (size + sizes[blocks])
            size += sizes[blocks]
        means[blocks], sizes[blocks] = mean, size
        blocks += 1
    start = 0
    for block in range(blocks):
        share = min(1.0, max(0.0, means[block]))
        for _ in range(sizes[block]):
            change = task.crew * (share - spread.started[task.row + start])
            end = _end(spread, number, start)
            spread.started[task.row + start] = share
            load[task.first + start] += change
            if end < _end(spread, number, start + 1):
                load[end] -= change
            start += 1


@entry
def ease(spread: Spread, crew: int, sweeps: int) -> None:
    for _ in range(sweeps):
        for number in range(len(spread.tasks)):
            _ease(spread, number, crew)


@entry
def least_weights(spread: Spread, summed: NDArray[np.int64], least: NDArray[np.int64]) -> None:
    """The least weight that each team covers. `summed[m]` is that of the moments before m."""
    for number in range(len(spread.tasks)):
        task = spread.tasks[number]
        least[number] = summed[-1]
        for start in range(task.last + 1):
            covered = summed[_end(spread, number, start)] - summed[task.first + start]
            least[number] = min(least[number], covered)
        least[number] *= task.crew
