"""What calling in one more person would spare."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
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
OUTSIDER = "one more worker"


def one_more(
    instance: Instance, plan: Replan | Plan, answer: Replan, asked: Mapping[str, Any]
) -> str:
    """In a sentence, or none if all is well. `replan(instance, plan, **asked)` gave `answer`.

    It tries the cheapest of each kind on the roster, or else a double of one of the crew.
    """
    if not answer.left_out and (not late_ahead(answer) or answer.lateness < WORTH_A_CALL):
        return ""
    taken = {*answer.crew, *(event.worker for event in answer.events)}
    on_call = _on_call(instance, answer, [w for w in instance.workers if w.id not in taken])
    if not on_call and OUTSIDER not in instance.worker_by_id:
        on_call = [
            replace(w, id=OUTSIDER) for w in _on_call(instance, answer, instance.workers)[:1]
        ]
        instance = replace(instance, workers=(*instance.workers, *on_call))
    weight, changed = weights(instance)[0], after_events(instance, answer.events, answer.plan)

    def harm(other: Replan) -> tuple[int, float]:
        late = (weight[changed.task_by_id[row.task].machine] * row.minutes for row in other.late)
        return len(other.left_out), sum(late)

    tried = {
        worker.id: replan(instance, plan, **{**asked, "call": [*asked.get("call", ()), worker.id]})
        for worker in on_call[:MOST_CALLS_TRIED]
    }
    name = min(tried, key=lambda name: harm(tried[name]), default=None)
    if name is None or harm(better := tried[name]) >= harm(answer):
        return "No plan was found in which calling in one more person helps."
    saved = len(answer.left_out) - len(better.left_out)
    gains = [f"get {saved:,} more {'task' if saved == 1 else 'tasks'} done"] * (saved > 0)
    if (minutes := answer.lateness - better.lateness) > 0:
        rest = "" if late_ahead(better) else "all "
        gains.append(f"spare {rest}{minutes_text(minutes)} of lateness")
    return f"Calling in {name} would {' and '.join(gains) or 'lower the cost of waiting'}."


def _on_call(instance: Instance, answer: Replan, workers: Iterable[Worker]) -> list[Worker]:
    """The cheapest of each kind whose shifts are not over. Those who can do the most come first."""
    now, kinds = to_seconds(answer.now), dict[Worker, Worker]()
    for worker in sorted(workers, key=lambda worker: worker.cost):
        if not worker.joined_shifts or worker.joined_shifts[-1].end > now:
            kinds.setdefault(kind_of(worker), worker)
    troubled = {*late_ahead(answer), *answer.left_out}
    tasks = [task for task in instance.tasks if task.id in troubled]

    def could_take(worker: Worker) -> int:
        period = instance.working_period(worker)
        return sum(worker.may_do(t) and period.start <= t.latest < period.end for t in tasks)

    return sorted(kinds.values(), key=could_take, reverse=True)
