"""The step `balance`: move tasks from the busiest worker to the three least busy (thesis 4.3)."""

from collections.abc import Iterator

from core.methods.heuristics.timetable import Insertion, Timetable
from core.methods.stage import Context, Outcome
from core.model.instance import Instance

TAKERS = 3


def run(instance: Instance, outcome: Outcome, context: Context) -> Outcome:
    assert outcome.plan is not None
    table = Timetable(instance, outcome.plan)
    for _ in range(context.parameters["balance_iterations"]):
        if not (move := next(_moves(table, context), None)):
            break
        table.apply(move)
    return outcome.with_plan(table.plan())


def _moves(table: Timetable, context: Context) -> Iterator[Insertion]:
    *others, busiest = sorted(table.loads, key=lambda worker: table.loads[worker])
    for task in table.routes[busiest] if len(table.routes[busiest]) > 1 else ():
        if context.expired:
            return
        for taker in others[:TAKERS]:
            load = table.loads[taker] + table.instance.worker_by_id[taker].time_for(task)
            move = table.best_insertion(task, [taker]) if load < table.loads[busiest] else None
            if move and table.break_left(move) <= table.longest_break_after(move):
                yield move
