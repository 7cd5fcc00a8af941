"""The program of CP-SAT's process: builds the model and minimises one of its two objectives."""

import math
from time import time

from core.methods.solvers.sat_input import LeastCost, LeastLateness, SatInput, SatReply
from core.methods.solvers.sat_model import SatModel, has_safe_times
from core.methods.solvers.sat_sums import (
    Term,
    add_at_most,
    can_be_limited,
    find_any,
    find_least,
    value_of,
)


def answer(given: SatInput, objective: LeastCost | LeastLateness, deadline: float) -> SatReply:
    """The deadline is by `time.time`, which both processes share."""
    if not has_safe_times(given):
        return SatReply()
    if isinstance(objective, LeastCost):
        return _least_cost(SatModel(given, walks_count_as_work=False), objective, deadline)
    return _least_lateness(SatModel(given, walks_count_as_work=True), objective, deadline)


def _least_cost(model: SatModel, objective: LeastCost, deadline: float) -> SatReply:
    prices = list(map(Term, objective.prices, model.hired))
    found = find_least(model.sat, prices, objective.among, objective.effort, deadline - time())
    solution = model.solution(found.solver) if found.solver else None
    return SatReply(solution, found.settled, bound=found.bound)


def _least_lateness(model: SatModel, objective: LeastLateness, deadline: float) -> SatReply:
    """Each sum in turn is lowered, and then held while the next is."""
    sums = [_left_out(model), _lateness(model), _moved(model)]
    if not all(map(can_be_limited, sums)):
        return SatReply()
    score, best = objective.to_beat, None
    for level, terms in enumerate(sums[: len(score)]):
        if score[level]:
            trial, seconds = model.sat.clone(), deadline - time()
            if objective.minimise:
                found = find_least(trial, terms, range(score[level]), math.inf, seconds)
            else:
                add_at_most(trial, terms, score[level] - 1)
                found = find_any(trial, seconds)
            if found.solver:
                best = model.solution(found.solver)
                score = tuple(value_of(own, found.solver) for own in sums)
            if not found.settled:
                return SatReply(best, settled=False, score=score)
        add_at_most(model.sat, terms, score[level])
    return SatReply(best, settled=True, score=score)


def _left_out(model: SatModel) -> list[Term]:
    return [Term(1, ~done) for done in model.done.values()]


def _lateness(model: SatModel) -> list[Term]:
    terms = []
    for number, task in enumerate(model.tasks):
        if task.weight and (most := task.latest - task.due) > 0:
            late = model.sat.new_int_var(0, most, "")
            enough = model.sat.add(late >= model.start[number] - task.due)
            enough.only_enforce_if(model.if_done(number))
            terms.append(Term(task.weight, late, most))
    return terms


def _moved(model: SatModel) -> list[Term]:
    terms = []
    for number, task in enumerate(model.tasks):
        if task.old_team:
            moved, does = model.sat.new_bool_var(""), model.does[number]
            same_team = [does[w] if w in task.old_team else ~does[w] for w in does]
            possible = does.keys() >= set(task.old_team)
            kept = model.sat.add_bool_and(same_team if possible else [False])
            kept.only_enforce_if([~moved, *model.if_done(number)])
            terms.append(Term(1, moved))
    return terms
