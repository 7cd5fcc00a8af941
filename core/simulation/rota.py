"""When each member of a pool takes their rests: a short search on simulated waiting."""

from collections.abc import Sequence

from core.simulation.initial_state import places_in_line, set_turns
from core.simulation.samples import Sample, waiting_penalty

SHARES = 0, 0.25, 0.5, 0.75, 1
"""Of a rest's window."""
EFFORT = 250_000
"""In simulated tasks."""


def best_rota(
    samples: Sequence[Sample], crew: Sequence[int], share_of_effort: float
) -> list[float]:
    """For each worker, how far into the windows of their rests their turn comes.

    It begins with like workers evenly in line, and moves one at a time for as long as that pays.
    """
    problem = samples[0][0].problem
    rota, states = places_in_line(problem, crew), [day.new_state(crew) for day, _ in samples]
    rests = (problem.pauses_of(number) for number in crew)
    movable = [slot for slot, own in enumerate(rests) if (own["earliest"] < own["latest"]).any()]

    def waiting(shares: list[float]) -> float:
        for state in states:
            set_turns(state, shares)
        return waiting_penalty(samples, states)

    lowest, unchanged = waiting(rota) if movable else 0, 0
    for step in range(
        int(share_of_effort * EFFORT / len(SHARES) / sum(s.factors.size for s in samples))
    ):
        if not lowest or unchanged == len(movable):
            break
        slot, unchanged = movable[-1 - step % len(movable)], unchanged + 1
        for share in SHARES:
            trial = [*rota[:slot], share, *rota[slot + 1 :]]
            if share != rota[slot] and (after := waiting(trial)) < lowest:
                rota, lowest, unchanged = trial, after, 1
    return rota
