"""Who today's workers are taken to be, so that a saving is the pay of those who need not come."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from core.analysis.plant.roster import crew_ids, on_shift
from core.methods.pipeline import solve
from core.model.defaults import default_roster
from core.model.instance import Instance
from core.model.parts import Worker
from core.model.plan import Plan

Groups = Sequence[tuple[int, Sequence[Worker]]]
"""A crew as so many people from each of some groups. Each stands for the mean of their group."""


@dataclass(frozen=True)
class Baseline:
    """Today's practice, against which a saving is measured."""

    basis: Literal["given", "per-machine", "fewest", "roster"]
    """The head count is the user's, or that of a plan with one worker per machine. If there is no
    such plan, it is the fewest that one could have, or the whole roster."""
    workers: int
    crew: Sequence[Worker] = ()
    """It is empty for a given head count, for which `todays_crew` says who they are."""
    plan: Plan | None = None
    message: str = ""
    """What the method "per-machine" said."""


def baseline(instance: Instance) -> Baseline:
    if count := instance.head_count_today:
        return Baseline("given", count)
    result = solve(instance, "per-machine")
    if result.plan:
        crew = [instance.worker_by_id[name] for name in crew_ids(result.plan)]
        return Baseline("per-machine", len(crew), crew, result.plan, result.message)
    roster = on_shift(instance)
    unnamed = [w.id for w in roster] == [w.id for w in default_roster(instance.tasks)]
    if not unnamed or len(roster) <= len(instance.machines):
        return Baseline("roster", len(roster), roster, message=result.message)
    # This roster was made long enough for any plan, and says nothing about who works today.
    # So there is one for each machine, or more if the largest team or the pins ask for it.
    pinned = {task.pinned for task in instance.tasks if task.pinned}
    count = max(len(instance.machines), len(pinned), *(task.crew for task in instance.tasks))
    crew = sorted(instance.workers, key=lambda w: (w.id not in pinned, w.cost))[:count]
    return Baseline("fewest", len(crew), crew, message=result.message)


def todays_crew(instance: Instance, count: int, planned: Sequence[Worker], size: int) -> Groups:
    """Today's `count` workers, beside a planned crew of `size` people like those in `planned`.

    Unless a log names them, they are that crew, and further people like the rest of the roster.
    """
    if named := _named_today(instance, count):
        return [(count, named)]
    busy, present = {worker.id for worker in planned}, on_shift(instance)
    others = [worker for worker in present if worker.id not in busy]
    staying = min(count, size)
    spared = min(count - staying, len(others))
    return [(staying, planned), (spared, others), (count - staying - spared, present)]


def is_only_counted(instance: Instance) -> bool:
    """Whether the user said how many work today, and not who they are."""
    count = instance.head_count_today
    return count is not None and not _named_today(instance, count)


def _named_today(instance: Instance, count: int) -> list[Worker]:
    """Those whom the log names, if they are just so many and all on the roster."""
    named = {name for task in instance.tasks if task.done_by for name in task.people_named}
    own = [worker for worker in instance.workers if worker.id in named]
    return own if len(own) == count else []
