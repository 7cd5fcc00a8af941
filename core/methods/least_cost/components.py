"""The independent components of a plant, such as shifts that do not overlap.

No worker can do tasks of two components, and no task can hold up one of another. Their cheapest
plans and their bounds therefore add up. Within a component, the workers are often alike.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.engine.precedence import binding
from core.engine.problem import Problem
from core.engine.records import NONE, Numbers
from core.methods.stage import Outcome
from core.model import limits
from core.model.instance import Instance
from core.model.parts import Task, Worker
from core.model.phrases import counted, listed
from core.model.plan import Plan

MOST_COMPONENTS, MOST_PAIRS = 100, 10_000_000
"""Further components share a solve. Past so many pairs of task and profile, none is sought."""
MOST_EXPLAINED = 4


def components(problem: Problem) -> list[Instance]:
    """The smallest first. The list is empty if the plant does not fall apart."""
    vast = problem.size * len(problem.profiles) > MOST_PAIRS
    if problem.interchangeable or vast or len(problem.workers) > limits.MAX_WORKERS:
        return []
    of_task, of_profile = _labels(problem)
    labels = np.unique(of_task).tolist()
    if len(labels) == 1 or NONE in labels:
        return []
    numbers = {label: rank % MOST_COMPONENTS for rank, label in enumerate(labels)}
    task_labels = dict(zip((task.id for task in problem.tasks), of_task.tolist(), strict=True))
    of_worker = of_profile[problem.workers["profile"]].tolist()
    worker_labels = dict(zip((worker.id for worker in problem.roster), of_worker, strict=True))
    instance, tasks, crews = problem.instance, defaultdict(list), defaultdict(list)
    for task in instance.tasks:
        tasks[numbers[task_labels[task.id]]].append(task)
    for worker in instance.workers:
        crews[numbers.get(worker_labels[worker.id])].append(worker)
    parts = (_component(instance, own, crews[number]) for number, own in tasks.items())
    return sorted(parts, key=lambda part: len(part.tasks))


def joined(parts: Sequence[tuple[Instance, Outcome]]) -> Outcome:
    """The outcome for the whole plant. One impossible component is all that needs saying."""
    if impossible := [part for part in parts if part[1].infeasible]:
        return replace(impossible[0][1], message=_explained(*impossible[0]))
    plans = [outcome.plan for _, outcome in parts if outcome.plan]
    assignments = sorted((row for plan in plans for row in plan.assignments), key=lambda r: r.start)
    rests = tuple(rest for plan in plans for rest in plan.rests)
    largest = sorted(parts[-MOST_EXPLAINED:], key=lambda p: min(t.earliest for t in p[0].tasks))
    sentences = [f"The work falls into {len(parts):,} parts that share no worker."]
    sentences += [_explained(*part) for part in largest]
    if others := len(parts) - len(largest):
        sentences.append(f"The bottleneck also has tasks of {counted(others, 'smaller part')}.")
    return Outcome(
        Plan(tuple(assignments), rests) if len(plans) == len(parts) else None,
        math.fsum(outcome.cost_bound or 0 for _, outcome in parts),
        bottleneck=tuple(task for _, outcome in parts for task in outcome.bottleneck),
        message="\n".join(sentences),
    )


def _component(instance: Instance, tasks: list[Task], workers: list[Worker]) -> Instance:
    travel = instance.travel
    if not isinstance(travel, int):
        machines = dict.fromkeys(task.machine for task in tasks)
        travel = {a: {b: instance.walk(a, b) for b in machines} for a in machines}
    return replace(instance, tasks=tuple(tasks), workers=tuple(workers), travel=travel)


def _explained(component: Instance, outcome: Outcome) -> str:
    return (
        f"For the work of {listed([worker.id for worker in component.workers])}: {outcome.message}"
    )


def _labels(problem: Problem) -> tuple[Numbers, Numbers]:
    """The component of each task and profile, or NONE. Each has the number of some profile."""
    of_task, of_profile = np.full(problem.size, NONE), np.full(len(problem.profiles), NONE)

    def merge(labels: Numbers, name: int) -> None:
        for values in (of_task, of_profile):
            values[np.isin(values, labels[labels != NONE])] = name

    for profile in range(len(of_profile)):
        if (able := problem.might_do(profile)).any():
            merge(np.unique(of_task[able]), profile)
            of_task[able] = of_profile[profile] = profile
        if (of_task == profile).all():
            return of_task, of_profile

    table = problem.table
    arcs = binding(problem.arcs, table["earliest"], table["latest"] + problem.most_work)
    while NONE not in of_task:
        apart = arcs[of_task[arcs["after"]] != of_task[arcs["before"]]]
        if not len(apart):
            break
        merge(of_task[apart["after"][:1]], of_task[apart["before"][0]])
    return of_task, of_profile
