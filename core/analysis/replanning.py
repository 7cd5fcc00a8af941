"""A replan in words: the answer, and the offer where no plan exists."""

from core.analysis.names import task_name
from core.methods.replan.events import after_events, as_named, starts_of
from core.methods.replan.now import working_span
from core.methods.replan.request import head_count_within
from core.methods.replan.weights import weights
from core.model.clock import format_minutes, format_time, to_minutes, to_seconds
from core.model.day import teams
from core.model.instance import Instance
from core.model.phrases import counted
from core.model.replan import Event, Replan
from core.model.result import Result


def minutes_text(minutes: float) -> str:
    """As a person would say it: "40 seconds", "1 minute", "2.5 minutes", "16 minutes"."""
    if minutes < 1:
        return counted(to_seconds(minutes), "second")
    return counted(round(minutes, 1 if minutes < 10 else None), "minute")


def late_ahead(answer: Replan) -> dict[str, float]:
    """The minutes of each late task that has not begun."""
    starts, now = starts_of(answer.plan), to_seconds(answer.now)
    return {row.task: row.minutes for row in answer.late if starts[row.task] >= now}


def headline(answer: Replan) -> str:
    sentences = [f"{_tasks(len(answer.left_out), 'is', 'are')} left out."] * bool(answer.left_out)
    if late := late_ahead(answer):
        most = minutes_text(max(late.values())) + " at most" * (len(late) > 1)
        sentences.append(f"{counted(len(late), 'task')} will start late, by {most}.")
    else:
        sentences.append(f"No {'other ' * bool(answer.left_out)}task will start late.")
    if answer.moved:
        sentences.append(f"{_tasks(len(answer.moved), 'changes', 'change')} hands.")
    elif answer.previous:
        sentences.append("No task changes hands.")
    return " ".join(sentences)


def certainty(instance: Instance, answer: Replan) -> str:
    """The sum, and whether it is the least. It is empty if nothing is late or left out."""
    ahead = sum(late_ahead(answer).values())
    if not ahead and not answer.left_out:
        return _overtime(instance, answer)
    priced = len(set(weights(instance)[0].values())) > 1
    if not answer.proven:
        verdict = "This is the best plan found, and a better one may exist."
    elif not ahead:
        verdict = "No plan leaves out fewer."
    elif priced:
        verdict = "At the machines' waiting costs, that is the least possible."
    else:
        verdict = "That is the least possible."
    total = f"The lateness to come is {minutes_text(ahead)} in all. " if ahead else ""
    return f"{total}{verdict} {_overtime(instance, answer)}".strip()


def past_the_end(instance: Instance, answer: Replan) -> dict[str, float]:
    """The minutes by which each task ends after the working period and all shifts, if it does."""
    changed, closes = after_events(instance, answer.events, answer.plan), working_span(instance).end
    starts, tasks = starts_of(answer.plan), changed.task_by_id
    ends = {
        t: starts[t] + tasks[t].time_for(team) for t, team in teams(changed, answer.plan).items()
    }
    return {name: to_minutes(end - closes) for name, end in ends.items() if end > closes}


def _overtime(instance: Instance, answer: Replan) -> str:
    if not (over := past_the_end(instance, answer)):
        return ""
    return f"The last task ends {minutes_text(max(over.values()))} after the working period."


def left_out_by_reason(instance: Instance, answer: Replan) -> dict[str, list[str]]:
    """The names of the tasks that nobody does."""
    named, found = as_named(instance, answer.events, answer.plan), dict[str, list[str]]()
    for name, reason in answer.reasons.items():
        found.setdefault(reason, []).append(task_name(named, named.task_by_id[name]))
    return found


def _tasks(count: int, one: str, several: str) -> str:
    return f"{counted(count, 'task')} {one if count == 1 else several}"


def offer_for(instance: Instance, result: Result) -> str:
    """The offer for the head count of a run without a plan. It is empty for one with a plan."""
    if result.plan:
        return ""
    from core.methods.replan.engine import replan  # an ordinary solve must not load it

    return offer_text(instance, replan(instance, workers=head_count_within(instance, result)))


def offer_text(instance: Instance, answer: Replan) -> str:
    """For example: With 3 workers, 5 tasks start late, by 16 minutes in all."""
    parts = [f"{_tasks(len(answer.left_out), 'is', 'are')} left out"] * bool(answer.left_out)
    if answer.late:
        total = minutes_text(answer.lateness) + " in all" * (len(answer.late) > 1)
        parts.append(f"{_tasks(len(answer.late), 'starts', 'start')} late, by {total}")
    else:
        parts.append(f"no {'other ' * bool(answer.left_out)}task starts late")
    sentences = [f"With {counted(len(answer.crew), 'worker')}, {' and '.join(parts)}."]
    if answer.proven and (answer.late or answer.left_out):
        priced = answer.late and len(set(weights(instance)[0].values())) > 1
        sentences.append(f"That is the least possible{' at the waiting costs' * bool(priced)}.")
    return " ".join([*sentences, _overtime(instance, answer)]).strip()


def what_happened(instance: Instance, answer: Replan) -> list[str]:
    """Each event so far, as in "10:15: IM 4 stood for 20 min"."""
    named = as_named(instance, answer.events, answer.plan)
    return [_event_text(named, event) for event in answer.events]


def _event_text(instance: Instance, event: Event) -> str:
    minutes = f"{format_minutes(to_seconds(event.minutes or 0))} min"
    if event.kind == "overrun":
        what = (
            f"{task_name(instance, instance.task_by_id[event.task or ''])} takes {minutes} longer"
        )
    else:
        what = {
            "absent": f"{event.worker} left",
            "call": f"{event.worker} came",
            "extra": f"{event.worker} came from outside, to work like {event.like}",
            "delay": f"{event.machine} stood for {minutes}",
            "add": f"an urgent task of {minutes} arrived at {event.machine}",
        }[event.kind]
    return f"{format_time(to_seconds(event.at), instance.origin)}: {what}"
