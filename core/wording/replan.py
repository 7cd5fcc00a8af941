"""A replan in words: the answer, and the offer where no plan exists."""

from core.analysis.plant.names import task_name
from core.analysis.replanning.outcome import late_ahead, past_the_end, weighs_machines
from core.methods.replan.events import as_named
from core.model.clock import format_minutes, format_time, to_seconds
from core.model.instance import Instance
from core.model.phrases import counted
from core.model.replan import Event, Replan
from core.wording.grammar import minutes_text, sentences


def replan_headline(answer: Replan) -> str:
    parts = [f"{_tasks(len(answer.left_out), 'is', 'are')} left out."] if answer.left_out else []
    if late := late_ahead(answer):
        most = minutes_text(max(late.values())) + (" at most" if len(late) > 1 else "")
        parts.append(f"{counted(len(late), 'task')} will start late, by {most}.")
    else:
        parts.append(f"No {'other task' if answer.left_out else 'task'} will start late.")
    if answer.moved:
        parts.append(f"{_tasks(len(answer.moved), 'changes', 'change')} hands.")
    elif answer.previous:
        parts.append("No task changes hands.")
    return " ".join(parts)


def replan_certainty(instance: Instance, answer: Replan) -> str:
    """The sum of the lateness to come, whether it is the least, and any overtime."""
    ahead = sum(late_ahead(answer).values())
    if not ahead and not answer.left_out:
        verdict = ""
    elif not answer.proven:
        verdict = "This is the best plan found, and a better one may exist."
    elif not ahead:
        verdict = "No plan leaves out fewer."
    elif weighs_machines(instance):
        verdict = "At the machines' waiting costs, that is the least possible."
    else:
        verdict = "That is the least possible."
    total = f"The lateness to come is {minutes_text(ahead)} in all." if ahead else ""
    return sentences(total, verdict, _overtime(instance, answer))


def offer_text(instance: Instance, answer: Replan) -> str:
    """For example: With 3 workers, 5 tasks start late, by 16 minutes in all."""
    parts = [f"{_tasks(len(answer.left_out), 'is', 'are')} left out"] if answer.left_out else []
    if answer.late:
        total = minutes_text(answer.lateness) + (" in all" if len(answer.late) > 1 else "")
        parts.append(f"{_tasks(len(answer.late), 'starts', 'start')} late, by {total}")
    else:
        parts.append(f"no {'other task' if answer.left_out else 'task'} starts late")
    verdict = ""
    if answer.proven and (answer.late or answer.left_out):
        priced = " at the waiting costs" if answer.late and weighs_machines(instance) else ""
        verdict = f"That is the least possible{priced}."
    offer = f"With {counted(len(answer.crew), 'worker')}, {' and '.join(parts)}."
    return sentences(offer, verdict, _overtime(instance, answer))


def left_out_by_reason(instance: Instance, answer: Replan) -> dict[str, list[str]]:
    """The names of the tasks that nobody does."""
    named, found = as_named(instance, answer.events, answer.plan), dict[str, list[str]]()
    for name, reason in answer.reasons.items():
        found.setdefault(reason, []).append(task_name(named, named.task_by_id[name]))
    return found


def what_happened(instance: Instance, answer: Replan) -> list[str]:
    """Each event so far, as in "10:15: IM 4 stood for 20 min"."""
    named = as_named(instance, answer.events, answer.plan)
    return [_event_text(named, event) for event in answer.events]


def _event_text(instance: Instance, event: Event) -> str:
    minutes = f"{format_minutes(to_seconds(event.minutes or 0))} min"
    overrun = instance.task_by_id[event.task or ""] if event.kind == "overrun" else None
    what = {
        "absent": f"{event.worker} left",
        "call": f"{event.worker} came",
        "extra": f"{event.worker} came from outside, to work like {event.like}",
        "delay": f"{event.machine} stood for {minutes}",
        "overrun": f"{overrun and task_name(instance, overrun)} takes {minutes} longer",
        "add": f"an urgent task of {minutes} arrived at {event.machine}",
    }[event.kind]
    return f"{format_time(to_seconds(event.at), instance.origin)}: {what}"


def _overtime(instance: Instance, answer: Replan) -> str:
    if not (over := past_the_end(instance, answer)):
        return ""
    return f"The last task ends {minutes_text(max(over.values()))} after the working period."


def _tasks(count: int, one: str, several: str) -> str:
    return f"{counted(count, 'task')} {one if count == 1 else several}"
