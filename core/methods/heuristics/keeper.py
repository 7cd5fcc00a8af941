"""The day of a worker who keeps one machine: each task as early as shifts, runs and rests allow."""

from collections.abc import Sequence
from typing import Any

from core.model.instance import Instance
from core.model.parts import Period, Rest, Task, Worker, shortest_time
from core.model.plan import Assignment, Plan, RestTaken

Way = tuple[int, int, Any, tuple[int, ...]]
"""One way through the day so far. It holds when the worker is free, when the machine has also
finished its run, the tasks' starts as nested pairs (last, earlier ones), and the rests' starts."""


def takes_part(keeper: Worker, task: Task) -> bool:
    """A keeper is on the team of each task that occupies their machine, unless a pin fills it."""
    return task.occupies and (task.crew > 1 or task.pinned in (None, keeper.id))


def own_day(instance: Instance, keeper: Worker, machine: str) -> Plan | None:
    """The keeper's part in the tasks that occupy the machine, or None if it cannot be done.

    Others are taken to be there whenever a task needs them. So where no task does, this is the
    keeper's plan, and otherwise it only shows that they might keep the machine.
    """
    if not keeper.may_serve(machine):
        return None
    own = tasks = instance.sequences.get(machine, ())
    if "pinned" in instance.rules:
        own = tuple(task for task in tasks if takes_part(keeper, task))
    if keeper.skills is not None and any(
        not keeper.has_skill_for(task) and task.largest_team == 1 for task in own
    ):
        return None
    if keeper.max_work is not None and sum(shortest_time(keeper, t) for t in own) > keeper.max_work:
        return None
    periods, rests = instance.working_periods(keeper), keeper.rests_in_order
    opens = min([instance.horizon.start, periods[0].start, *(rest.earliest for rest in rests)])
    ways: list[Way] = [(opens, opens, (), ())]
    for task in tasks:
        mine = len(own) == len(tasks) or takes_part(keeper, task)
        work = shortest_time(keeper if mine else instance.worker_by_id[str(task.pinned)], task)
        before, ways = _with_rests(ways, rests) if rests else ways, []
        for free, ready, starts, rested in before:
            start = max(ready, task.earliest)
            if not mine:
                ways.append((free, start + work + task.run, starts, rested))
            elif (start := _on_shift(periods, start, work, task.latest)) <= task.latest:
                ways.append((start + work, start + work + task.run, (start, starts), rested))
    done = [way for way in _with_rests(ways, rests) if len(way[3]) == len(rests)]
    if not done:
        return None
    _, _, chain, rest_starts = done[-1]
    rows = []
    for task in reversed(own):
        start, chain = chain
        rows.append(Assignment(task.id, keeper.id, start))
    return Plan(tuple(rows[::-1]), tuple(RestTaken(keeper.id, start) for start in rest_starts))


def _on_shift(periods: Sequence[Period], ready: int, work: int, latest: int) -> int:
    """The first start from `ready` on at which the work fits into one shift, or one too late."""
    for period in periods:
        if ready + work <= period.end and period.start + work <= period.end:
            return max(ready, period.start)
    return latest + 1


def _with_rests(ways: list[Way], rests: Sequence[Rest]) -> list[Way]:
    """The ways, and those that take the next rests now.

    A way is dropped if it has missed a rest, or if another with as many rests is nowhere later.
    """
    if len(ways) == 1 and len(ways[0][3]) == len(rests):
        return ways
    by_rests: dict[int, list[Way]] = {}
    for way in ways:
        by_rests.setdefault(len(way[3]), []).append(way)
    kept = []
    for taken in range(min(by_rests, default=len(rests)), len(rests)):
        rest = rests[taken]
        for way in by_rests.get(taken, ()):
            free, ready, starts, rested = way
            if free <= rest.latest:
                kept.append(way)
                end = (begins := max(free, rest.earliest)) + rest.duration
                _offer(
                    by_rests.setdefault(taken + 1, []),
                    (end, max(end, ready), starts, (*rested, begins)),
                )
    return kept + by_rests.get(len(rests), [])


def _offer(rivals: list[Way], new: Way) -> None:
    for way in rivals:
        if way[0] <= new[0] and way[1] <= new[1]:
            return
    rivals[:] = [way for way in rivals if way[0] < new[0] or way[1] < new[1]]
    rivals.append(new)
