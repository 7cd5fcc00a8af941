"""The step `insertion`: do without a worker by inserting their tasks elsewhere (thesis 4.2)."""

from core.methods.heuristics.timetable import Timetable
from core.methods.stage import Context, Outcome
from core.model.instance import Instance


def run(instance: Instance, outcome: Outcome, context: Context) -> Outcome:
    assert outcome.plan is not None
    table = Timetable(instance, outcome.plan)
    untried = list(table.routes)
    for _ in range(min(len(untried), context.parameters["insertion_iterations"])):
        if context.expired:
            break
        if context.parameters["remove"] == "most-expensive":
            worker = max(untried, key=lambda name: instance.worker_by_id[name].cost)
        else:
            worker = min(untried, key=lambda name: len(table.routes[name]))
        untried.remove(worker)
        if smaller := _without(table, worker, context):
            table = smaller
        elif context.parameters["stop_at_failure"]:
            break
    return outcome.with_plan(table.plan())


def _without(table: Timetable, worker: str, context: Context) -> Timetable | None:
    """The timetable with all the worker's tasks moved, or None if one of them finds no place."""
    trial, others = table.copy(), [name for name in table.routes if name != worker]
    for task in table.routes[worker]:
        if context.expired or not (insertion := trial.best_insertion(task, others)):
            return None
        trial.apply(insertion)
    return trial
