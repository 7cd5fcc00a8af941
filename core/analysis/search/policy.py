"""Which methods the dashboard runs, from which start, with which seed and for how long.

A plan is made in two stages, so that the head count can be shown early: `cheapest_plan` settles
the crew and its cost, and `made_steady` makes its lists punctual.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace

from core.analysis.plan.head_count import is_settled, workers_and_cost
from core.analysis.search.solution_pool import SolutionPool, improved
from core.methods.pipeline import SHARE_BEFORE_A_STEP, go_on, settings, solve
from core.methods.solvers.sat_processes import start_loading
from core.model.instance import Instance
from core.model.result import Result

START, METHOD, SECONDS = "anneal", "auto+steady", 10
LIVE_SECONDS, TASKS_PER_LIVE_SECOND = 0.5, 5_000
"""A live search answers while the user moves a lever."""
LONGER_SECONDS = (10, 30, 90)
"""For the first, the second and each further time that the user asks for a longer search."""
STORED_RUNS_TRIED = 3


def cheapest_plan(instance: Instance, live: bool = False) -> Result:
    seconds = _live_seconds(instance) if live else SHARE_BEFORE_A_STEP * SECONDS
    return solve(instance, START, time_limit=seconds)


def made_steady(instance: Instance, start: Result, variation: float, live: bool = False) -> Result:
    """`start` has a plan. The step gets its share of the time, however long `start` has taken."""
    if start.method != START:
        nothing = Result(START, seed=0, status="unknown", runtime=0)
        start = improved(instance, nothing, instance, start)
    seconds = _live_seconds(instance) if live else SECONDS
    seconds = max(seconds, round(start.runtime + (1 - SHARE_BEFORE_A_STEP) * seconds, 1))
    return go_on(instance, start, METHOD, time_limit=seconds, variation=variation)


def longer_seconds(earlier_tries: int) -> int:
    return LONGER_SECONDS[min(earlier_tries, len(LONGER_SECONDS) - 1)]


def longer_search(instance: Instance, earlier_tries: int) -> Result:
    """Each try has a seed of its own."""
    return solve(instance, START, seed=earlier_tries + 1, time_limit=longer_seconds(earlier_tries))


def cheapest_known(
    pool: SolutionPool,
    key: Hashable,
    instance: Instance,
    search: Callable[[], Result],
    stored: Iterable[Result],
) -> Result:
    """The search's result, or a cheaper stored one. `stored` is read only if there is no proof."""
    best = pool.best_or_search(key, instance, search)
    if not is_settled(best.status):
        for result in stored:
            best = pool.add(key, instance, result)
    return best


def runs_worth_trying(head_counts: dict[int, int]) -> list[int]:
    """Of the stored runs' head counts by id, the ids of the few with the smallest."""
    return sorted(head_counts, key=head_counts.__getitem__)[:STORED_RUNS_TRIED]


def still_in_force(handed_out: Result, cheapest: Result, variation: float) -> Result | None:
    """The plan that went to the floor, with the latest proof. None if a crew of another size or
    cost has turned up, or if it was made for another variation.
    """
    same_crew = handed_out.metrics and workers_and_cost(handed_out) == workers_and_cost(cheapest)
    if not same_crew or handed_out.parameters.get("variation", variation) != variation:
        return None
    proof = ("status", "cost_bound", "bottleneck", "message")
    return replace(handed_out, **{name: getattr(cheapest, name) for name in proof})


def as_scenario_run(shown: Result, variation: float) -> Result:
    """A search that found no plan ended after `START`, but is stored under `METHOD` like all."""
    if shown.plan:
        return shown
    parameters = settings(METHOD, {**shown.parameters, "variation": variation})
    return replace(shown, method=METHOD, parameters=parameters)


def run_beside_scenario(
    instance: Instance, changed: Instance, best: Result, variation: float
) -> Result:
    """A run of the unchanged plant with its scenario's settings, and no worse than `best`."""
    quick = solve(instance, METHOD, time_limit=_live_seconds(changed), variation=variation)
    found = improved(instance, quick, instance, best)
    return replace(found, method=quick.method, parameters=quick.parameters)


def prepare_for_replans() -> None:
    """Load CP-SAT while the user types, or it would take half of a replan's time limit."""
    start_loading()


def _live_seconds(instance: Instance) -> float:
    return LIVE_SECONDS + len(instance.tasks) // TASKS_PER_LIVE_SECOND
