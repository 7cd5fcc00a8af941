"""What calling in one more person would spare."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from core.analysis.replanning.outcome import late_ahead
from core.methods.replan.events import after_events
from core.methods.replan.pipeline import replan
from core.methods.replan.weights import weights
from core.model.clock import to_seconds
from core.model.equivalence import worker_kind
from core.model.instance import Instance
from core.model.parts import Worker
from core.model.plan import Plan
from core.model.replan import Replan

MOST_CALLS_TRIED = 3
WORTH_A_CALL = 1
"""Minutes of lateness."""


@dataclass(frozen=True)
class Reinforcement:
    """The `replan` if this `worker` is called in, or someone from `outside` who works like them."""

    worker: str
    outside: bool
    replan: Replan


def needs_help(answer: Replan) -> bool:
    return bool(answer.left_out or (late_ahead(answer) and answer.lateness >= WORTH_A_CALL))


def one_more(
    instance: Instance, plan: Replan | Plan, answer: Replan, asked: Mapping[str, Any]
) -> Reinforcement | None:
    """The person who helps most, if any does. `replan(instance, plan, **asked)` gave `answer`.

    It tries the cheapest of each kind on the roster, and only then someone from outside.
    """
    taken = {*answer.crew, *(event.worker for event in answer.events)}
    weight, changed = weights(instance)[0], after_events(instance, answer.events, answer.plan)

    def harm(other: Replan) -> tuple[int, float]:
        late = (weight[changed.task_by_id[row.task].machine] * row.minutes for row in other.late)
        return len(other.left_out), sum(late)

    at_home = [worker for worker in instance.workers if worker.id not in taken]
    for event, workers in (("call", at_home), ("extra", instance.workers)):
        tried = {
            w.id: replan(instance, plan, **{**asked, event: [*asked.get(event, ()), w.id]})
            for w in _most_useful(instance, answer, one_of_each_kind(workers, answer.now))
        }
        best = min(tried, key=lambda name: harm(tried[name]), default=None)
        if best is not None and harm(tried[best]) < harm(answer):
            return Reinforcement(best, outside=event == "extra", replan=tried[best])
    return None


def one_of_each_kind(workers: Iterable[Worker], now: float) -> list[Worker]:
    """The cheapest of each kind whose shifts are not over at this minute."""
    kinds = dict[Hashable, Worker]()
    for worker in sorted(workers, key=lambda worker: worker.cost):
        if not worker.joined_shifts or worker.joined_shifts[-1].end > to_seconds(now):
            kinds.setdefault(worker_kind(worker), worker)
    return list(kinds.values())


def _most_useful(instance: Instance, answer: Replan, workers: Iterable[Worker]) -> list[Worker]:
    """The few who could take the most of the tasks that are late or left out."""
    troubled = {*late_ahead(answer), *answer.left_out}
    tasks = [task for task in instance.tasks if task.id in troubled]

    def could_take(worker: Worker) -> int:
        period = instance.working_period(worker)
        return sum(worker.may_do(t) and period.start <= t.latest < period.end for t in tasks)

    return sorted(workers, key=could_take, reverse=True)[:MOST_CALLS_TRIED]
