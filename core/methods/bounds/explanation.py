"""A proof as a sentence that a manager can check."""

import math

from core.engine.problem import Problem
from core.methods.bounds.proof import Proof
from core.methods.bounds.unstaffed import horizon_text, why_unstaffed
from core.model.clock import format_time
from core.model.parts import DEFAULT_COST
from core.model.phrases import counted, in_minutes, listed, rule_names


def explain(problem: Problem, proof: Proof, head_count: int | None = None) -> str:
    instance, tasks = problem.instance, [problem.tasks[number] for number in proof.tasks]
    names = listed([task.id for task in tasks])
    if proof.reason == "horizon":
        return f"{names} cannot be done within the horizon, {horizon_text(instance)}."
    if proof.reason == "nobody":
        return why_unstaffed(instance, tasks[0])
    if proof.reason == "order":
        runs = " with its run times between them," if any(t.run for t in tasks[:-1]) else ""
        return (
            f"{names} must be done in this order on {tasks[0].machine},{runs} but the last of them "
            "can then not keep its window and the horizon. More workers would not help."
        )
    claim = _claim(problem, proof, head_count)
    if proof.reason == "capacity":
        total = in_minutes(int(problem.least_labour[list(proof.tasks)].sum()))
        limit = "max_work" if "max_work" in instance.rules else "the length of the shift"
        return f"{claim}: {names} take {total} in all, and {limit} allows less."
    if proof.reason == "clique":
        who = "nobody cheaper can do" if len(tasks) == 1 else "nobody can do two of"
        return f"{claim}: given the {rule_names(instance, 'start windows')}, {who} {names}."
    if proof.reason == "overlap":
        teams = [f"{task.id} needs {task.crew} people" for task in tasks if task.crew > 1]
        if len(tasks) == 1:
            return f"{claim}: {teams[0]}." if teams else f"{claim}."
        moment = format_time(max(task.latest for task in tasks), instance.origin)
        return (
            f"{claim}: {names} fall around {moment}, and nobody can finish one of them and "
            f"reach another in time.{f' {listed(teams, 4)}.' if teams else ''}"
        )
    first = format_time(min(task.earliest for task in tasks), instance.origin)
    last = format_time(max(task.latest for task in tasks), instance.origin)
    limits = rule_names(instance, "start windows", "walks")
    return (
        f"{claim}: between {first} and {last}, no way of sharing out {names} keeps to the {limits}."
    )


def _claim(problem: Problem, proof: Proof, head_count: int | None) -> str:
    if proof.price == math.inf:
        if head_count:
            return f"The work cannot be done with {counted(head_count, 'worker')}"
        return f"The roster of {counted(len(problem.workers), 'worker')} is not enough"
    if problem.interchangeable or proof.reason == "overlap":
        people = int(problem.table["crew"][list(proof.tasks)].sum())
        heads = round(proof.price) if problem.interchangeable else people
        return _at_least(heads)
    instance, costs = problem.instance, {worker.cost for worker in problem.roster}
    if len(costs) == 1 and (each := min(costs)):
        return _at_least(math.ceil(round(proof.price / each, 6)))
    unpaid = any(w.hourly_wage is None and w.cost == DEFAULT_COST for w in instance.workers)
    assumed = unpaid and "cost" not in instance.stated
    where = f", at a default of {DEFAULT_COST:,} where no cost is given," if assumed else ""
    return f"No crew that costs less than {proof.price:,.10g}{where} will do"


def _at_least(heads: int) -> str:
    return f"At least {counted(heads, 'worker')} {'is' if heads == 1 else 'are'} needed"
