"""What calling in one more person would spare."""

from collections.abc import Iterable, Mapping
from typing import Any

from core.analysis.head_count import kind_of
from core.analysis.replanning import late_ahead, minutes_text
from core.methods.replan.engine import replan
from core.methods.replan.events import after_events
from core.methods.replan.weights import weights
from core.model.clock import to_seconds
from core.model.instance import Instance
from core.model.parts import Worker
from core.model.plan import Plan
from core.model.replan import Replan

MOST_CALLS_TRIED = 3
WORTH_A_CALL = 1
"""Minutes of lateness."""


def one_more(
    instance: Instance, plan: Replan | Plan, answer: Replan, asked: Mapping[str, Any]
) -> str:
    """In a sentence, or none if all is well. `replan(instance, plan, **asked)` gave `answer`.

    It tries the cheapest of each kind on the roster, or else someone from outside.
    """
    if not answer.left_out and (not late_ahead(answer) or answer.lateness < WORTH_A_CALL):
        return ""
    taken = {*answer.crew, *(event.worker for event in answer.events)}
    weight, changed = weights(instance)[0], after_events(instance, answer.events, answer.plan)

    def harm(other: Replan) -> tuple[int, float]:
        late = (weight[changed.task_by_id[row.task].machine] * row.minutes for row in other.late)
        return len(other.left_out), sum(late)

    def with_one_more(key: str, worker: Worker) -> Replan:
        return replan(instance, plan, **{**asked, key: [*asked.get(key, ()), worker.id]})

    at_home = _one_of_each_kind([w for w in instance.workers if w.id not in taken], answer.now)
    tried = {w.id: with_one_more("call", w) for w in _most_useful(instance, answer, at_home)}
    if all(harm(other) >= harm(answer) for other in tried.values()):
        outside = outsiders(instance, answer.now)
        models = _most_useful(instance, answer, [instance.worker_by_id[name] for name in outside])
        tried = {outside[worker.id]: with_one_more("extra", worker) for worker in models}
    name = min(tried, key=lambda name: harm(tried[name]), default=None)
    if name is None or harm(better := tried[name]) >= harm(answer):
        return "No plan was found in which calling in one more person helps."
    saved = len(answer.left_out) - len(better.left_out)
    gains = [f"get {saved:,} more {'task' if saved == 1 else 'tasks'} done"] * (saved > 0)
    if (minutes := answer.lateness - better.lateness) > 0:
        rest = "" if late_ahead(better) else "all "
        gains.append(f"spare {rest}{minutes_text(minutes)} of lateness")
    return f"Calling in {name} would {' and '.join(gains) or 'lower the cost of waiting'}."


def outsiders(instance: Instance, now: float) -> dict[str, str]:
    """Who could come from outside, in words, by the worker of the roster whom they are like."""
    models = [worker.id for worker in _one_of_each_kind(instance.workers, now)]
    if len(models) == 1:
        return {models[0]: "someone from outside"}
    return {name: f"someone from outside like {name}" for name in models}


def _one_of_each_kind(workers: Iterable[Worker], now: float) -> list[Worker]:
    """The cheapest of each kind whose shifts are not over at this minute."""
    kinds = dict[Worker, Worker]()
    for worker in sorted(workers, key=lambda worker: worker.cost):
        if not worker.joined_shifts or worker.joined_shifts[-1].end > to_seconds(now):
            kinds.setdefault(kind_of(worker), worker)
    return list(kinds.values())


def _most_useful(instance: Instance, answer: Replan, workers: Iterable[Worker]) -> list[Worker]:
    """The few who could take the most of the tasks that are late or left out."""
    troubled = {*late_ahead(answer), *answer.left_out}
    tasks = [task for task in instance.tasks if task.id in troubled]

    def could_take(worker: Worker) -> int:
        period = instance.working_period(worker)
        return sum(worker.may_do(t) and period.start <= t.latest < period.end for t in tasks)

    return sorted(workers, key=could_take, reverse=True)[:MOST_CALLS_TRIED]
