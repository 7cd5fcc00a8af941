"""What is going to happen, in order of time."""

from core.engine.compiling import inner
from core.engine.heap import heap_pop, heap_push
from core.simulation.kernels.state import SimulationState

ENDS, IS_NEAR, ARRIVES, RETURNS, LOOK_AGAIN = range(5)
"""The kinds of event. The subject of the first two is a task, and of the next two a worker."""
KIND_BITS = 3


@inner
def schedule(state: SimulationState, time: float, kind: int, subject: int) -> None:
    heap_push(state.events, state.totals[0].events, time, (subject << KIND_BITS) + kind)
    state.totals[0].events += 1


@inner
def take_next(state: SimulationState) -> tuple[int, int]:
    """The kind and the subject of the first event."""
    item = heap_pop(state.events, state.totals[0].events)
    state.totals[0].events -= 1
    return item & ((1 << KIND_BITS) - 1), item >> KIND_BITS
