"""From an instance to the arrays of a `Problem`."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import chain, pairwise
from operator import itemgetter
from typing import TypeVar

import numpy as np

from core.methods.anneal.kernels.state import NONE, REST, UNLIMITED, WORKER, Records
from core.methods.anneal.problem import ANYONE, TASK, Mask, Problem
from core.methods.anneal.walks import walk_table
from core.model.instance import Instance
from core.model.parts import Period, Task, Worker, work_time
from core.runtime.garbage_collection import without_collection

Key = TypeVar("Key", bound=Hashable)

Need = tuple[str | None, str | None]
"""What a seat asks of its worker: a skill, and a name."""
NO_NEED: Need = (None, None)

Size = tuple[int, int]
"""A duration, and who takes that long. A worker who is alone does so at their own speed."""
ALONE, TEAM, HELPED = range(3)


class _Numbering(dict[Key, int]):
    """Gives each key the next number when it is first asked for."""

    def __init__(self, keys: Iterable[Key] = ()) -> None:
        super().__init__((key, number) for number, key in enumerate(dict.fromkeys(keys)))

    def __missing__(self, key: Key) -> int:
        self[key] = len(self)
        return self[key]


@without_collection()
def pack(instance: Instance) -> Problem:
    roster = sorted(instance.workers, key=lambda worker: worker.cost)
    tasks, machines = _in_order_of_time(instance), _Numbering(instance.machines)
    needs, sizes = _Numbering([NO_NEED]), _Numbering[Size]()
    paces = _Numbering(worker.speed for worker in roster)
    rows = []
    for number, task in enumerate(tasks):
        machine = machines[task.machine]
        order = machine if task.occupies else len(machines) + number
        if task.crew == 1 and task.with_helper is None:
            size = sizes[task.duration, ALONE]
            team = 1, needs[task.skill, task.pinned], ANYONE, size, size
        else:
            crew, first, second, usual, helped = _team(instance, task)
            team = crew, needs[first], needs[second], sizes[usual], sizes[helped]
        rows.append((task.earliest, task.latest, machine, order, task.run, *team))

    pinned = {name for _, name in needs}
    workers, rests, models = _pack_workers(instance, roster, paces, pinned)
    work = [[work_time(t, pace) if who == ALONE else t for t, who in sizes] for pace in paces]
    return Problem(
        instance=instance,
        tasks=tasks,
        table=np.fromiter(chain.from_iterable(rows), np.int64).view(TASK),
        roster=roster,
        workers=workers,
        rests=rests,
        walk=instance.travel if isinstance(instance.travel, int) else NONE,
        walks=walk_table(instance.travel, machines),
        skilled=_who_meets(needs, models),
        serves=_permissions([worker.machines for worker in models], machines),
        work=np.array(work, np.int64),
    )


def _team(instance: Instance, task: Task) -> tuple[int, Need, Need, Size, Size]:
    """The crew, the needs of its first two seats, and the sizes without and with a helper.

    The first seat needs the skill. A pinned worker takes it, or the second if they lack it.
    """
    usual = task.duration, ALONE if task.crew == 1 else TEAM
    helped = usual if task.with_helper is None else (task.with_helper, HELPED)
    if task.pinned is None or instance.worker_by_id[task.pinned].has_skill_for(task):
        return task.crew, (task.skill, task.pinned), NO_NEED, usual, helped
    if task.crew == 1:  # it takes two to bring the name and the skill, so the helper must come
        usual = helped
    return max(2, task.crew), (task.skill, None), (None, task.pinned), usual, helped


def _in_order_of_time(instance: Instance) -> list[Task]:
    keyed = []
    for sequence in instance.sequences.values():
        moment = -UNLIMITED
        for task in sequence:
            if task.earliest + task.latest > moment:
                moment = task.earliest + task.latest
            keyed.append((moment, task))
    keyed += [(task.earliest + task.latest, task) for task in instance.tasks if not task.occupies]
    return [task for _, task in sorted(keyed, key=itemgetter(0))]


def _who_meets(needs: dict[Need, int], workers: Sequence[Worker]) -> Mask:
    skills = _Numbering([None, *(skill for skill, _ in needs)])
    has_skill = _permissions([worker.skills for worker in workers], skills)
    has_skill[:, skills[None]] = True
    meets = np.ascontiguousarray(has_skill[:, [skills[skill] for skill, _ in needs]])
    for (_, name), column in needs.items():
        if name is not None:
            meets[:, column] &= np.array([worker.id == name for worker in workers])
    return meets


def _permissions(
    allowed: Sequence[frozenset[str] | None], columns: dict[str, int] | dict[str | None, int]
) -> Mask:
    matrix = np.zeros((len(allowed), len(columns)), np.bool_)
    for row, names in zip(matrix, allowed, strict=True):
        row[slice(None) if names is None else [columns[n] for n in names if n in columns]] = True
    return matrix


def _pack_workers(
    instance: Instance, roster: Sequence[Worker], paces: dict[float, int], pinned: set[str | None]
) -> tuple[Records, Records, list[Worker]]:
    """The worker and rest records, and one worker of each profile."""
    profiles: dict[Hashable, tuple[int, Worker]] = {}
    rows, rests, hours = [], list[tuple[int, ...]](), _Numbering[Hashable]()
    for worker in roster:
        periods = instance.working_periods(worker)
        times_kept = periods, tuple(worker.rests_in_order)
        rules = {
            "skills": worker.skills if "skills" in instance.rules else None,
            "machines": worker.machines if "machines" in instance.rules else None,
            "pinned": worker.id if worker.id in pinned else None,
            "others": (worker.speed, worker.max_work, times_kept),
        }
        profile, _ = profiles.setdefault(tuple(rules.values()), (len(profiles), worker))
        first_rest = len(rests)
        if worker.rests or len(periods) > 1:
            rests += _rest_rows(worker, periods)
        opens, closes = periods[0].start, periods[-1].end
        arrives = min([opens, *(rest.earliest for rest in worker.rests)])
        cap = UNLIMITED if worker.max_work is None else worker.max_work
        times = arrives, opens, closes, cap, 0
        rows.append(
            (
                worker.cost,
                *times,
                profile,
                hours[times_kept],
                paces[worker.speed],
                first_rest,
                len(rests),
                0,
                0,
                0,
            )
        )
    workers = np.array(rows, WORKER)
    if len(profiles) == 1:
        workers["price"] = 1
    return workers, np.array(rests, REST), [worker for _, worker in profiles.values()]


def _rest_rows(worker: Worker, periods: Sequence[Period]) -> list[tuple[int, ...]]:
    """The rests and the times between shifts. Each latest start leaves time for the next one."""
    pauses = [(rest.earliest, rest.latest, rest.duration, False) for rest in worker.rests_in_order]
    pauses += [(a.end, a.end, b.start - a.end, True) for a, b in pairwise(periods)]
    rows, due = list[tuple[int, ...]](), UNLIMITED
    for earliest, latest, duration, off in sorted(pauses, key=lambda pause: pause[0])[::-1]:
        due = min(latest, due - duration)
        rows.append((earliest, due, duration, due, off))
    return rows[::-1]
