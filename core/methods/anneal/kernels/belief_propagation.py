"""Belief propagation between tasks and workers, where starts are fixed.

An *edge* of the factor graph joins a worker and a task that they may do. A task needs exactly one
of its edges, and a worker's edges must not overlap in time. In each sweep, a task tells each edge
how little it is wanted elsewhere. Each worker answers with a *message*: the odds of taking the
task, over all their possible days. A *reinforcement* of the strongest messages grows until every
task has settled on one worker.
"""

from typing import NamedTuple

import numpy as np

from core.engine.compiling import entry, inner
from core.engine.records import Records, record
from core.methods.anneal.kernels import tuning

EDGE = record(
    task=int,
    onward=int,  # the worker's first edge that can follow it, counted from their first
    message=float,
    reinforcement=float,
    noise=float,  # a random part of the reinforcement, which tells like workers apart
)
WORKER_FACTOR = record(
    first=int,  # the worker's edges, in order of time
    count=int,
    price=float,  # in mean prices
    worth=float,  # the log of the odds of being hired, if that were free
    reinforcement=float,  # the part of `worth` that comes from earlier sweeps
)
TASK_FACTOR = record(messages=float, best=float, edge=int)
"""For a task: the sum of its reinforced messages, the strongest of them, and its edge."""
EDGE_SCRATCH = record(
    wanted=float,  # the task's message
    days=float,  # the log of the weight of all ways to spend the day from here on
    take=float,  # the chance that a worker who is free here takes the task
    free=float,  # the chance of being free here
)
TINY, HUGE = 1e-9, 1e12


class FactorGraph(NamedTuple):
    edges: Records
    workers: Records
    tasks: Records
    steps: Records
    """Room for one worker's edges, and one more."""


@entry
def propagate_beliefs(
    graph: FactorGraph, budget: float, first: int, stop: int, rounds: int
) -> bool:
    """Run the rounds from `first` up to `stop`, of `rounds` in all.

    Returns True as soon as the strongest messages make valid routes within the budget.
    """
    for number in range(first, stop):
        for _ in range(tuning.SWEEPS_PER_ROUND):
            _sum_messages(graph)
            multiplier = _multiplier(graph, budget)
            for worker in range(len(graph.workers)):
                _update_messages(graph, worker, multiplier)
        _reinforce(graph, _multiplier(graph, budget), (number + 1) / rounds)
        if _has_converged(graph, budget):
            return True
    return False


@inner
def _sum_messages(graph: FactorGraph) -> None:
    for factor in graph.tasks:
        factor.messages = 0.0
    for edge in graph.edges:
        graph.tasks[edge.task].messages += edge.message * edge.reinforcement


@inner
def _multiplier(graph: FactorGraph, budget: float) -> float:
    """The Lagrange multiplier on prices at which the expected crew just fits the budget."""
    low = high = 0.0
    for person in graph.workers:
        high = max(high, (person.worth + 30) / max(person.price, 0.01))
    for _ in range(25):
        middle, spent = (low + high) / 2, 0.0
        for person in graph.workers:
            spent += person.price * _sigmoid(person.worth - middle * person.price)
        low, high = (middle, high) if spent > budget else (low, middle)
    return high


@inner
def _sigmoid(log_odds: float) -> float:
    return float(1 / (1 + np.exp(min(-log_odds, 700.0))))


@inner
def _update_messages(graph: FactorGraph, worker: int, multiplier: float) -> None:
    """New messages, from a pass backward over the worker's day and one forward."""
    person, steps = graph.workers[worker], graph.steps
    steps[person.count].days = steps[person.count].free = 0.0
    for index in range(person.count - 1, -1, -1):
        edge, step, passed = graph.edges[person.first + index], steps[index], steps[index + 1].days
        messages = graph.tasks[edge.task].messages
        step.wanted = edge.reinforcement / max(
            messages - edge.message * edge.reinforcement, TINY * messages
        )
        odds = step.wanted * np.exp(steps[edge.onward].days - passed)
        step.days, step.take, step.free = passed + np.log(1 + odds), odds / (1 + odds), 0.0
    person.worth = steps[0].days + person.reinforcement
    steps[0].free = _sigmoid(person.worth - multiplier * person.price)
    for index in range(person.count):
        edge, step = graph.edges[person.first + index], steps[index]
        taken = step.free * step.take
        steps[edge.onward].free += taken
        steps[index + 1].free += step.free - taken
        message = min(max(taken / max(1 - taken, TINY) / step.wanted, 1 / HUGE), HUGE)
        message = np.sqrt(
            message * edge.message
        )  # going only half way keeps the messages from swinging
        factor, own = graph.tasks[edge.task], message * edge.reinforcement
        factor.messages = max(factor.messages + own - edge.message * edge.reinforcement, own)
        edge.message = message


@inner
def _reinforce(graph: FactorGraph, multiplier: float, strength: float) -> None:
    """Favour each edge and worker by a power of their odds. At a power of 1, choices freeze."""
    for factor in graph.tasks:
        factor.best = 0.0
    for number, edge in enumerate(graph.edges):
        factor = graph.tasks[edge.task]
        if edge.message * edge.reinforcement > factor.best:
            factor.best, factor.edge = edge.message * edge.reinforcement, number
    for edge in graph.edges:
        share = edge.message * edge.reinforcement / graph.tasks[edge.task].best
        edge.reinforcement = edge.noise * max(share, TINY) ** strength
    for person in graph.workers:
        person.reinforcement = strength * min(
            max(person.worth - multiplier * person.price, -46.0), 46.0
        )


@inner
def _has_converged(graph: FactorGraph, budget: float) -> bool:
    spent = 0.0
    for person in graph.workers:
        free_from = 0
        for index in range(person.count):
            edge = graph.edges[person.first + index]
            if graph.tasks[edge.task].edge == person.first + index:
                if index < free_from:
                    return False
                free_from = edge.onward
        spent += person.price if free_from else 0.0
    return spent <= budget + TINY
