"""The day of a worker who keeps one machine: each task as early as shifts, runs and rests allow."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from core.engine.reference import earliest_start
from core.model.instance import Instance
from core.model.parts import Rest, Task, Worker, shortest_time
from core.model.plan import Assignment, Plan, RestTaken

_new = tuple.__new__
"""It makes a named tuple in half the time."""


class Label(NamedTuple):
    """One way through the day so far, in a labelling algorithm over where the rests go."""

    free: int
    machine_ready: int
    """When the worker is free and the machine has finished its run."""
    starts: Any
    """Those of the tasks, as nested pairs: (the last, the earlier ones)."""
    rest_starts: tuple[int, ...]

    def dominates(self, other: "Label") -> bool:
        return self.free <= other.free and self.machine_ready <= other.machine_ready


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
    labels, all_mine = [Label(opens, opens, (), ())], len(own) == len(tasks)
    for task in tasks:
        mine = all_mine or takes_part(keeper, task)
        work = shortest_time(keeper if mine else instance.worker_by_id[str(task.pinned)], task)
        before, labels = _with_rests(labels, rests) if rests else labels, []
        for free, ready, starts, rested in before:
            start = ready if ready > task.earliest else task.earliest
            if mine:
                start = earliest_start(instance, periods, task, work, start)
                if start > task.latest:
                    continue
                free, starts = start + work, (start, starts)
            labels.append(_new(Label, (free, start + work + task.run, starts, rested)))
    done = [label for label in _with_rests(labels, rests) if len(label.rest_starts) == len(rests)]
    if not done:
        return None
    rows, starts = [], done[-1].starts
    for task in reversed(own):
        start, starts = starts
        rows.append(Assignment(task.id, keeper.id, start))
    taken = tuple(RestTaken(keeper.id, start) for start in done[-1].rest_starts)
    return Plan(tuple(reversed(rows)), taken)


def _with_rests(labels: list[Label], rests: Sequence[Rest]) -> list[Label]:
    """The labels, and those that take the next rests now.

    A label is dropped if it has missed a rest, or if another with as many rests dominates it.
    """
    if len(labels) == 1 and len(labels[0].rest_starts) == len(rests):
        return labels
    by_count: dict[int, list[Label]] = {}
    for label in labels:
        by_count.setdefault(len(label.rest_starts), []).append(label)
    kept = []
    for taken in range(min(by_count, default=len(rests)), len(rests)):
        rest, rivals = rests[taken], by_count.setdefault(taken + 1, [])
        for label in by_count.get(taken, ()):
            if label.free <= rest.latest:
                kept.append(label)
                begins = max(label.free, rest.earliest)
                end, rested = begins + rest.duration, (*label.rest_starts, begins)
                new = Label(end, max(end, label.machine_ready), label.starts, rested)
                if not any(rival.dominates(new) for rival in rivals):
                    rivals[:] = [*(rival for rival in rivals if not new.dominates(rival)), new]
    return kept + by_count.get(len(rests), [])
