"""A proof as a sentence that a manager can check."""

import math
from collections.abc import Sequence

from core.methods.anneal.problem import Problem
from core.methods.bounds.proof import Proof
from core.model.clock import format_minutes, format_time
from core.model.instance import Instance, Task, Worker
from core.model.phrases import counted, listed, rule_names


def explain(problem: Problem, proof: Proof, head_count: int | None = None) -> str:
    instance, tasks = problem.instance, [problem.tasks[number] for number in proof.tasks]
    names = listed([task.id for task in tasks])
    if proof.reason == "horizon":
        return f"{names} cannot be done within the horizon, {_horizon(instance)}."
    if proof.reason == "nobody":
        return _why_nobody(instance, tasks[0])
    if proof.reason == "order":
        return (
            f"{names} must be done in this order on {tasks[0].machine}, but the last of them "
            "can then not keep its window and the horizon. More workers would not help."
        )
    claim = _claim(problem, proof, len(tasks), head_count)
    if proof.reason == "capacity":
        total = format_minutes(int(problem.least_work[list(proof.tasks)].sum()))
        limit = "max_work" if "max_work" in instance.rules else "the length of the shift"
        return f"{claim}: {names} take {total} minutes in all, and {limit} allows less."
    if proof.reason == "rivals":
        who = "nobody cheaper can do" if len(tasks) == 1 else "nobody can do two of"
        return f"{claim}: given the {rule_names(instance, 'start windows')}, {who} {names}."
    if proof.reason == "overlap":
        if len(tasks) == 1:
            return f"{claim}."
        moment = format_time(max(task.latest for task in tasks), instance.origin)
        return (
            f"{claim}: {names} fall around {moment}, and nobody can finish one of them and "
            "reach another in time."
        )
    first = format_time(min(task.earliest for task in tasks), instance.origin)
    last = format_time(max(task.latest for task in tasks), instance.origin)
    limits = rule_names(instance, "start windows", "walks")
    return (
        f"{claim}: between {first} and {last}, no way of sharing out {names} keeps to the {limits}."
    )


def _claim(problem: Problem, proof: Proof, size: int, head_count: int | None) -> str:
    if proof.price == math.inf:
        if head_count:
            return f"The work cannot be done with {counted(head_count, 'worker')}"
        return f"The roster of {counted(len(problem.workers), 'worker')} is not enough"
    if problem.interchangeable or proof.reason == "overlap":
        heads = round(proof.price) if problem.interchangeable else size
        return f"At least {counted(heads, 'worker')} {'is' if heads == 1 else 'are'} needed"
    return f"No crew that costs less than {proof.price:,.10g} will do"


def _horizon(instance: Instance) -> str:
    horizon, origin = instance.horizon, instance.origin
    return f"{format_time(horizon.start, origin)} to {format_time(horizon.end, origin)}"


def _why_nobody(instance: Instance, task: Task) -> str:
    """Name the first rule that leaves the task without a worker."""
    able: Sequence[Worker] = [w for w in instance.workers if w.has_skill_for(task)]
    if not able:
        return f"Nobody has the skill {task.skill}, which {task.id} needs."
    who = "Nobody" if len(able) == len(instance.workers) else f"Nobody with the skill {task.skill}"
    serving = [worker for worker in able if worker.may_serve(task.machine)]
    if not serving:
        return f"{who} may serve {task.machine}, where {task.id} is."
    if len(serving) < len(able):
        who += f" who may serve {task.machine}"

    def on_shift(worker: Worker) -> bool:
        period = instance.working_period(worker)
        last_start = min(task.latest, period.end - worker.time_for(task))
        return max(task.earliest, period.start) <= last_start

    if any(map(on_shift, serving)):
        return f"{who} can do {task.id}: it takes longer than max_work allows."
    if "shift" in instance.rules:
        return f"{who} is on shift for {task.id}."
    return f"{who} has the speed to end {task.id} within the horizon, {_horizon(instance)}."
