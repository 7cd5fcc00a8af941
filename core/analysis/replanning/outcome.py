"""What a replan leaves late, and the replan that is offered where no plan exists."""

from core.methods.replan.events import after_events, starts_of
from core.methods.replan.now import working_span
from core.methods.replan.request import head_count_within
from core.methods.replan.weights import weights
from core.model.clock import to_minutes, to_seconds
from core.model.day import teams
from core.model.instance import Instance
from core.model.replan import Replan
from core.model.result import Result


def late_ahead(answer: Replan) -> dict[str, float]:
    """The minutes of each late task that has not begun."""
    starts, now = starts_of(answer.plan), to_seconds(answer.now)
    return {row.task: row.minutes for row in answer.late if starts[row.task] >= now}


def past_the_end(instance: Instance, answer: Replan) -> dict[str, float]:
    """The minutes by which each task ends after the working period and all shifts, if it does."""
    changed, closes = after_events(instance, answer.events, answer.plan), working_span(instance).end
    starts, tasks = starts_of(answer.plan), changed.task_by_id
    ends = {
        t: starts[t] + tasks[t].time_for(team) for t, team in teams(changed, answer.plan).items()
    }
    return {name: to_minutes(end - closes) for name, end in ends.items() if end > closes}


def weighs_machines(instance: Instance) -> bool:
    """Whether a minute of lateness costs more at some machines than at others."""
    return len(set(weights(instance)[0].values())) > 1


def least_late_plan(instance: Instance, failed: Result) -> Replan:
    """For the head count of a run that has no plan."""
    from core.methods.replan.pipeline import replan  # an ordinary solve must not load it

    return replan(instance, workers=head_count_within(instance, failed))
