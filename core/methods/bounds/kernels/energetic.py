"""Spreading each task over all its starts, so that the load exceeds a crew as little as it can.

The load is taken at evenly spaced moments. What remains above the crew shows the crowded ones.
"""

from typing import NamedTuple

from core.engine.compiling import entry, inner
from core.engine.records import Numbers, Reals, Records, record

FRACTIONAL_TASK = record(
    first=int,  # the first moment that its earliest start covers
    last=int,  # the number of its last start
    crew=int,
    work=int,  # in moments
    length=int,  # with the shortest walk to another machine
    stay=int,  # the moment from which the worker might go on at the same machine
    row=int,  # where its values begin in `LoadProfile.started`
)


class LoadProfile(NamedTuple):
    tasks: Records
    started: Reals
    """For each start of each task, the share of the task that has begun by then."""
    load: Reals
    means: Reals
    """Room for the blocks of `_ease`, like `sizes`."""
    sizes: Numbers


@inner
def _end(profile: LoadProfile, number: int, start: int) -> int:
    """The first moment at which the worker might have begun another task."""
    task = profile.tasks[number]
    begin = task.first + start
    return int(min(begin + task.length, max(begin + task.work, task.stay)))


@inner
def _ease(profile: LoadProfile, number: int, crew: int) -> None:
    """Move shares of the task toward starts where the load exceeds the crew less.

    It is a gradient step on the squared excess. The begun shares must still ascend afterwards, so
    neighbours that do not are pooled into blocks with their mean (isotonic regression).
    """
    task, load, means, sizes = profile.tasks[number], profile.load, profile.means, profile.sizes
    blocks = 0
    for start in range(task.last):
        slope, end = max(0.0, load[task.first + start] - crew), _end(profile, number, start)
        if end < _end(profile, number, start + 1):
            slope -= max(0.0, load[end] - crew)
        mean, size = profile.started[task.row + start] - slope / (2 * task.crew), 1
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
            change = task.crew * (share - profile.started[task.row + start])
            end = _end(profile, number, start)
            profile.started[task.row + start] = share
            load[task.first + start] += change
            if end < _end(profile, number, start + 1):
                load[end] -= change
            start += 1


@entry
def ease(profile: LoadProfile, crew: int, sweeps: int) -> None:
    for _ in range(sweeps):
        for number in range(len(profile.tasks)):
            _ease(profile, number, crew)


@entry
def least_weights(profile: LoadProfile, summed: Numbers, least: Numbers) -> None:
    """The least weight that each team covers. `summed[m]` is that of the moments before m."""
    for number in range(len(profile.tasks)):
        task = profile.tasks[number]
        least[number] = summed[-1]
        for start in range(task.last + 1):
            covered = summed[_end(profile, number, start)] - summed[task.first + start]
            least[number] = min(least[number], covered)
        least[number] *= task.crew
