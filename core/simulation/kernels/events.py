"""What is going to happen, in order of time."""

from core.methods.anneal.kernels.compile import inner
from core.simulation.kernels.state import Floor

ENDS, IS_NEAR, ARRIVES, RETURNS, LOOK_AGAIN = range(5)
"""Of a task, of a task, of a worker, of a worker, and of nobody."""


@inner
def schedule(floor: Floor, time: float, kind: int, subject: int) -> None:
    totals, events = floor.totals[0], floor.events
    place = totals.events
    totals.events += 1
    while place and events[(place - 1) >> 1].time > time:
        events[place] = events[(place - 1) >> 1]
        place = (place - 1) >> 1
    events[place].time, events[place].kind, events[place].subject = time, kind, subject


@inner
def take_next(floor: Floor) -> tuple[int, int]:
    """The kind and the subject of the first event."""
    totals, events = floor.totals[0], floor.events
    kind, subject = events[0].kind, events[0].subject
    totals.events -= 1
    last, place = totals.events, 0
    while 2 * place + 1 < last:
        child = 2 * place + 1
        if child + 1 < last and events[child + 1].time < events[child].time:
            child += 1
        if events[child].time >= events[last].time:
            break
        events[place], place = events[child], child
    events[place] = events[last]
    return kind, subject
