"""The start `per-machine`: today's practice, and the baseline of every saving (thesis 4.1)."""

from collections import deque
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from core.methods.stage import Context, Outcome
from core.model.instance import Instance, Rest, Task, Worker
from core.model.phrases import counted, rule_names
from core.model.plan import Assignment, Plan, RestTaken

Way = tuple[int, Any, tuple[int, ...]]
"""When the worker is free, the starts as nested (last, earlier) pairs, and those of rests."""


def run(instance: Instance, context: Context) -> Outcome:
    machines, roster = instance.machines, sorted(instance.workers, key=lambda worker: worker.cost)
    if len(roster) < len(machines):
        short = f"{counted(len(machines), 'machine')} but only {counted(len(roster), 'worker')}"
        return Outcome(message=f"One worker per machine is not possible: there are {short}.")

    @cache
    def day(worker: int, machine: str) -> Plan | None:
        return _alone(instance, roster[worker], instance.sequences[machine])

    keepers: dict[str, int] = {}
    for worker in range(len(roster)):
        if context.with_reserve().expired:
            return Outcome(message="The time limit ended the run before it had a plan.")
        if len(keepers) < len(machines) and (instance.rules or len(keepers) == worker):
            _give_a_machine(worker, machines, keepers, lambda w, m: day(w, m) is not None)
    if left := [machine for machine in machines if machine not in keepers]:
        return Outcome(
            message=f"One worker per machine is not possible: no worker is left who can do all "
            f"tasks of {left[0]} alone and keep the {rule_names(instance, 'start windows')}."
        )
    parts = [part for machine in machines if (part := day(keepers[machine], machine))]
    rests = tuple(rest for part in parts for rest in part.rests)
    return Outcome(Plan(tuple(row for part in parts for row in part.assignments), rests))


def _give_a_machine(
    newcomer: int,
    machines: Sequence[str],
    keepers: dict[str, int],
    able: Callable[[int, str], bool],
) -> None:
    """Find the newcomer a machine, if need be by moving others on (an augmenting path).

    Trying the workers cheapest first gives the cheapest crew.
    """
    queue: deque[tuple[int, dict[str, int]]] = deque([(newcomer, {})])
    seen = set()
    while queue:
        worker, changes = queue.popleft()
        if free := next((m for m in machines if m not in keepers and able(worker, m)), None):
            keepers |= changes | {free: worker}
            return
        for machine, keeper in keepers.items():
            if machine not in seen and able(worker, machine):
                seen.add(machine)
                queue.append((keeper, changes | {machine: worker}))


def _alone(instance: Instance, worker: Worker, tasks: Sequence[Task]) -> Plan | None:
    """The worker's day on one machine, with every task as early as the rests allow."""
    period, rests = instance.working_period(worker), worker.rests_in_order
    if not all(map(worker.may_do, tasks)):
        return None
    if worker.max_work is not None and sum(map(worker.time_for, tasks)) > worker.max_work:
        return None
    # For each number of rests taken, the way that leaves the worker free soonest.
    ways: dict[int, Way] = {0: (min([period.start, *(r.earliest for r in rests)]), (), ())}

    def take_rests() -> None:
        for taken, rest in enumerate(rests):
            if taken in ways and (begins := _rest_start(rest, ways[taken][0])) is not None:
                way = begins + rest.duration, ways[taken][1], (*ways[taken][2], begins)
                ways[taken + 1] = min(ways.get(taken + 1, way), way, key=lambda way: way[0])

    for task in tasks:
        take_rests()
        for taken, (free, earlier, rest_starts) in list(ways.items()):
            start = max(free, task.earliest, period.start)
            ways[taken] = start + worker.time_for(task), (start, earlier), rest_starts
            if start > task.latest or ways[taken][0] > period.end:
                del ways[taken]
    take_rests()
    if len(rests) not in ways:
        return None
    _, chain, rest_starts = ways[len(rests)]
    rows = []
    for task in reversed(tasks):
        start, chain = chain
        rows.append(Assignment(task.id, worker.id, start))
    return Plan(tuple(rows[::-1]), tuple(RestTaken(worker.id, start) for start in rest_starts))


def _rest_start(rest: Rest, free: int) -> int | None:
    return max(free, rest.earliest) if free <= rest.latest else None
