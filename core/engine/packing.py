"""The only step from an instance to the arrays of a `Problem`."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from operator import attrgetter
from typing import TypeVar

import numpy as np

from core.engine.calendar import Calendar, calendar_of
from core.engine.precedence import in_order
from core.engine.problem import Problem
from core.engine.records import ANYONE, NONE, PAUSE, TASK, WORKER, Mask
from core.engine.walks import walk_table
from core.model.equivalence import worker_kind
from core.model.instance import Instance
from core.model.parts import Task, Worker, work_time
from core.runtime.garbage_collection import without_collection

Key = TypeVar("Key", bound=Hashable)

Need = tuple[str | None, str | None]
"""What a seat asks of its worker: a skill, and a name."""
NO_NEED: Need = (None, None)

WorkClass = tuple[int, int]
"""A duration, and who takes that long. A worker who is alone does so at their own speed."""
ALONE, TEAM, HELPED = range(3)

IN_THE_CALENDAR = ("shift", "shifts", "rests", "max_work")
"""The fields of a worker that are compared by way of their `Calendar`."""


class _Numbering(dict[Key, int]):
    """Gives each key the next number when it is first asked for."""

    def __init__(self, keys: Iterable[Key] = ()) -> None:
        super().__init__((key, number) for number, key in enumerate(dict.fromkeys(keys)))

    def __missing__(self, key: Key) -> int:
        self[key] = len(self)
        return self[key]


@without_collection()
def pack(
    instance: Instance,
    tasks: Sequence[Task] | None = None,
    calendars: Mapping[str, Calendar] | None = None,
) -> Problem:
    """The whole instance, by default. For what is left of a day, give the `tasks` to plan, as
    sorted by `precedence.in_order`, and the `calendars` of those who are there, by their ids.
    """
    if tasks is None:
        tasks = in_order(instance, lambda task: task.earliest + task.latest)
    if calendars is None:
        calendars = {worker.id: calendar_of(instance, worker) for worker in instance.workers}
    roster = sorted((w for w in instance.workers if w.id in calendars), key=attrgetter("cost"))
    machines, paces = _Numbering(instance.machines), _Numbering(w.speed for w in roster)
    needs, classes = _Numbering([NO_NEED]), _Numbering[WorkClass]()
    rows = []
    for number, task in enumerate(tasks):
        machine = machines[task.machine]
        own_chain = machine if task.occupies else len(machines) + number
        if task.crew == 1 and task.with_helper is None:
            alone = classes[task.duration, ALONE]
            team = 1, needs[task.skill, task.pinned], ANYONE, alone, alone
        else:
            crew, first, second, usual, helped = _team(instance, task)
            team = crew, needs[first], needs[second], classes[usual], classes[helped]
        # The fields of `TASK`, in its order.
        rows.append((task.earliest, task.latest, machine, own_chain, task.run, *team))

    own = [calendars[worker.id] for worker in roster]
    profiles, models = _profiles(instance, roster, own, {name for _, name in needs})
    prices = [1 if len(models) == 1 else worker.cost for worker in roster]
    own_paces = [paces[worker.speed] for worker in roster]
    columns = zip(prices, profiles, own_paces, _calendar_rows(own, machines), strict=True)
    workers = np.array([(*first, *calendar) for *first, calendar in columns], WORKER)
    work = [[work_time(t, pace) if who == ALONE else t for t, who in classes] for pace in paces]
    return Problem(
        instance=instance,
        tasks=tasks,
        table=np.fromiter(chain.from_iterable(rows), np.int64).view(TASK),
        roster=roster,
        workers=workers,
        pauses=np.array([pause for calendar in own for pause in calendar.pauses], PAUSE),
        walk=instance.travel if isinstance(instance.travel, int) else NONE,
        walks=walk_table(instance.travel, machines),
        meets=_who_meets(needs, models),
        serves=_permissions([worker.machines for worker in models], machines),
        work=np.array(work, np.int64),
    )


def _team(instance: Instance, task: Task) -> tuple[int, Need, Need, WorkClass, WorkClass]:
    """The crew, the needs of its first two seats, and its work without and with a helper.

    The first seat needs the skill. A pinned worker takes it, or the second if they lack it.
    """
    usual = task.duration, ALONE if task.crew == 1 else TEAM
    helped = usual if task.with_helper is None else (task.with_helper, HELPED)
    if task.pinned is None or instance.worker_by_id[task.pinned].has_skill_for(task):
        return task.crew, (task.skill, task.pinned), NO_NEED, usual, helped
    if task.crew == 1:  # it takes two to bring the name and the skill, so the helper must come
        usual = helped
    return max(2, task.crew), (task.skill, None), (None, task.pinned), usual, helped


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


def _profiles(
    instance: Instance,
    roster: Sequence[Worker],
    calendars: Sequence[Calendar],
    pinned: set[str | None],
) -> tuple[list[int], list[Worker]]:
    """The profile of each worker, and one worker of each profile."""
    without_effect = [key for key in ("skills", "machines") if key not in instance.rules]
    ignoring = *IN_THE_CALENDAR, *without_effect
    numbers, profiles, models = _Numbering[Hashable](), [], dict[int, Worker]()
    for worker, calendar in zip(roster, calendars, strict=True):
        name = worker.id if worker.id in pinned else None
        profiles.append(numbers[worker_kind(worker, ignoring), calendar, name])
        models.setdefault(profiles[-1], worker)
    return profiles, list(models.values())


def _calendar_rows(
    calendars: Sequence[Calendar], machines: Mapping[str, int]
) -> Iterator[tuple[int, ...]]:
    """The fields of `WORKER` from `calendar` on, in its order."""
    numbers, pauses_to = _Numbering[Hashable](), 0
    for arrives, opens, closes, cap, pauses, place in calendars:
        pauses_from, pauses_to = pauses_to, pauses_to + len(pauses)
        number, machine = numbers[opens, closes, pauses], NONE if place is None else machines[place]
        yield number, machine, arrives, opens, closes, cap, pauses_from, pauses_to
