"""Why a task cannot get its team, even if there were no other task."""

from collections.abc import Sequence

from core.engine.reference import earliest_start
from core.model.clock import format_time
from core.model.instance import Instance
from core.model.parts import Task, Worker, shortest_time


def why_unstaffed(instance: Instance, task: Task) -> str:
    """Name the first rule that leaves a seat empty: the pinned one, the skilled one, or another."""
    if task.pinned is not None:
        pinned = instance.worker_by_id[task.pinned]
        if obstacle := _obstacle(instance, task, pinned):
            return f"{task.id} is pinned to {pinned.id}, who {obstacle}."
    skilled = [worker for worker in instance.workers if worker.has_skill_for(task)]
    needs_one = task.skill is not None or task.crew == 1
    if needs_one and all(_obstacle(instance, task, worker) for worker in skilled):
        return _why_nobody(instance, task, skilled)
    return _why_too_few(instance, task, max(2, task.crew))


def horizon_text(instance: Instance) -> str:
    horizon, origin = instance.horizon, instance.origin
    return f"{format_time(horizon.start, origin)} to {format_time(horizon.end, origin)}"


def _obstacle(instance: Instance, task: Task, worker: Worker) -> str | None:
    """What keeps the worker off the task's team."""
    if task.largest_team == 1 and not worker.has_skill_for(task):
        return f"lacks the skill {task.skill}"
    if not worker.may_serve(task.machine):
        return f"may not serve {task.machine}"
    if not _on_shift(instance, task, worker):
        return "is not on shift for the whole of it"
    if worker.max_work is not None and _least_time(instance, task, worker) > worker.max_work:
        return "would work longer than max_work allows"
    return None


def _least_time(instance: Instance, task: Task, worker: Worker) -> int:
    pinned = instance.worker_by_id.get(task.pinned or "")
    must_be_helped = task.crew == 1 and pinned and not pinned.has_skill_for(task)
    if must_be_helped and task.with_helper is not None:
        return task.with_helper
    return shortest_time(worker, task)


def _on_shift(instance: Instance, task: Task, worker: Worker) -> bool:
    shifts, work = instance.working_periods(worker), _least_time(instance, task, worker)
    return earliest_start(instance, shifts, task, work, task.earliest) <= task.latest


def _why_nobody(instance: Instance, task: Task, skilled: Sequence[Worker]) -> str:
    if not skilled:
        return f"Nobody has the skill {task.skill}, which {task.id} needs."
    everyone = len(skilled) == len(instance.workers)
    who = "Nobody" if everyone else f"Nobody with the skill {task.skill}"
    serving = [worker for worker in skilled if worker.may_serve(task.machine)]
    if not serving:
        return f"{who} may serve {task.machine}, where {task.id} is."
    if len(serving) < len(skilled):
        who += f" who may serve {task.machine}"
    if any(_on_shift(instance, task, worker) for worker in serving):
        return f"{who} can do {task.id}: it takes longer than max_work allows."
    if "shift" in instance.rules:
        return f"{who} is on shift for {task.id}."
    return f"{who} has the speed to end {task.id} within the horizon, {horizon_text(instance)}."


def _why_too_few(instance: Instance, task: Task, needed: int) -> str:
    name = f"The {task.label} ({task.id})" if task.label else task.id
    serving = [worker for worker in instance.workers if worker.may_serve(task.machine)]
    present = [worker for worker in serving if _on_shift(instance, task, worker)]
    free = [worker for worker in present if not _obstacle(instance, task, worker)]
    zoned = f" who may serve {task.machine}" if len(serving) < len(instance.workers) else ""

    def only(workers: Sequence[Worker], clause: str) -> str:
        who = f"only {len(workers)}" if workers else "nobody"
        return f"{name} needs {needed} people, and {who}{clause}."

    def are(workers: Sequence[Worker]) -> str:
        return "are" if len(workers) > 1 else "is"

    if len(instance.workers) < needed:
        return only(instance.workers, f" {are(instance.workers)} on the roster")
    if len(serving) < needed:
        return only(serving, f" may serve {task.machine}")
    if len(present) < needed:
        return only(present, f"{zoned} {are(present)} on shift")
    return only(free, " can do it within max_work")
