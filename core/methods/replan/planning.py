"""Shares the time between the choice of a crew, the search and the proof."""

from time import perf_counter, sleep

from core.methods.replan.crews import best_crew
from core.methods.replan.proof import OptimalityProof
from core.methods.replan.remainder import Remainder
from core.methods.replan.search import ReplanSearch

SHARE_FOR_THE_CREW, SHARE_FOR_MOVES = 0.4, 0.2
"""Of the time. The last part goes to handing tasks back to those who had them."""
EFFORT_PER_TASK_TO_BEGIN, EFFORT_PER_TASK_TO_PROVE = 300, 4_000
"""The first sweep takes the former. The proof begins when the latter has brought no gain."""
PATIENCE_PER_TASK, PATIENCE_AFTER_PROOF = 400_000, 20_000
"""The search ends when so much effort has brought no gain."""


def plan_the_rest(
    remainder: Remainder, head_count: int, required: set[int], seed: int, deadline: float
) -> tuple[ReplanSearch, bool]:
    """The search with its best plan, and whether that is proven to be the least late."""
    seconds = deadline - perf_counter()
    search = best_crew(
        remainder, head_count, required, seed, perf_counter() + SHARE_FOR_THE_CREW * seconds
    )
    search.sweep(EFFORT_PER_TASK_TO_BEGIN, deadline - seconds / 2)
    if head_count == len(remainder.people):
        required = set(search.crew)
    proof = OptimalityProof(search, required, deadline)
    last_part = deadline - SHARE_FOR_MOVES * seconds if remainder.situation.previous else deadline
    try:
        while perf_counter() < deadline:
            search = proof.search
            idle = (search.effort - search.effort_at_last_gain) / remainder.size
            if proof.complete and (not search.score.pushed or idle > EFFORT_PER_TASK_TO_PROVE):
                break
            if idle > EFFORT_PER_TASK_TO_PROVE and not proof.complete:
                proof.advance()
            if idle < (PATIENCE_AFTER_PROOF if proof.holds else PATIENCE_PER_TASK):
                only_moves = proof.holds or perf_counter() > last_part
                proof.search.improve(deadline, only_moves and search.random.random() < 0.8)
            elif proof.working:
                sleep(0.002)
            else:
                break
    finally:
        proof.close()
    return proof.search, proof.holds and remainder.exact_weights
