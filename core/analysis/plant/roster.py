"""Who is on a plant's roster: who comes, who is alike, and who is paid for what."""

from collections.abc import Iterable
from dataclasses import replace

from core.analysis.plant.working_days import spans_days
from core.model.defaults import default_roster_size
from core.model.equivalence import worker_kind
from core.model.instance import Instance
from core.model.parts import Worker
from core.model.plan import Plan


def on_shift(instance: Instance) -> tuple[Worker, ...]:
    """The roster without those whose shifts lie at other times than this work."""
    return tuple(filter(instance.hours_of, instance.workers)) or instance.workers


def crew_ids(plan: Plan) -> set[str]:
    return {row.worker for row in plan.assignments}


def all_alike(instance: Instance) -> bool:
    """Whether anyone can take anyone's place. The cheapest crew is then also the smallest."""
    return "pinned" not in instance.rules and len(set(map(worker_kind, instance.workers))) == 1


def paid_alike(workers: Iterable[Worker]) -> bool:
    return len({worker.cost for worker in workers}) == 1


def has_shifts(instance: Instance) -> bool:
    return any(worker.joined_shifts for worker in instance.workers)


def has_open_roster(instance: Instance) -> bool:
    """Whether the roster only stands for "as many as it takes", be it with a wage or a lunch."""
    first, *others = workers = instance.workers
    free = Worker(first.id, first.cost, rests=first.rests, hourly_wage=first.hourly_wage)
    alike = first == free and all(replace(worker, id=first.id) == free for worker in others)
    unnamed = all(worker.id == f"W{number}" for number, worker in enumerate(workers, 1))
    return alike and unnamed and len(workers) >= default_roster_size(instance.tasks)


def paid_for_part_of_a_shift(instance: Instance) -> list[str]:
    """The workers on a wage whose shift is cut short by the working period that the user gave."""
    return [
        worker.id
        for worker in instance.workers
        if worker.hourly_wage
        and worker.joined_shifts
        and any(p.length and p not in worker.joined_shifts for p in instance.paid_periods(worker))
    ]


def pays_for_nights(instance: Instance) -> bool:
    """Whether a list of several days pays someone's wage day and night, as they have no shifts."""
    unbounded = any(w.hourly_wage and not w.joined_shifts for w in instance.workers)
    return unbounded and not instance.routines and spans_days(instance)
