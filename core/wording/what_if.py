"""A changed plant: what was changed, what it then takes, and what one worker fewer would."""

from core.analysis.plan.head_count import is_needed
from core.analysis.what_if.levers import Levers
from core.analysis.what_if.one_fewer import LeastDelay, Obstacle
from core.model.clock import format_minutes
from core.model.instance import Instance
from core.model.phrases import counted, in_minutes, listed
from core.model.result import Result
from core.wording.grammar import is_or_are
from core.wording.proof import ONE_IS_FEWEST
from core.wording.tasks import quoted_tasks


def levers_text(levers: Levers) -> str:
    """The changes in a few words, or nothing if there are none."""
    parts = [
        levers.window is not None and f"{levers.window:g} min windows",
        levers.wider and f"windows {levers.wider:+g} min",
        levers.travel is not None and f"{levers.travel:g} min walks",
        levers.walks != 1 and f"walks {levers.walks:.0%}",
        levers.duration is not None and f"task times {levers.duration:.0%}",
        levers.machines_off and f"{listed(levers.machines_off, 4)} off",
        levers.workers_absent and f"{listed(levers.workers_absent, 4)} absent",
        levers.lunch and f"{format_minutes(levers.lunch.duration)} min lunch",
        levers.own_lunch and f"{format_minutes(levers.own_lunch)} min lunch",
        levers.own_lunch == 0 and not levers.lunch and "no lunch",
    ]
    return ", ".join(part for part in parts if part)


def note_on_pins(instance: Instance, levers: Levers) -> str:
    """What is assumed about the tasks of absent workers, or nothing if none is pinned."""
    if not (tasks := levers.lifted_pins(instance)):
        return ""
    names = list(dict.fromkeys(str(task.pinned) for task in tasks))
    return (
        f"{quoted_tasks(instance, tasks, 4)} {is_or_are(len(tasks))} pinned to {listed(names, 4)}, "
        f"who {is_or_are(len(names))} absent. This answer lets anyone with the skill "
        "stand in. If nobody may, there is no plan."
    )


def headline_of_change(changed: Instance, before: Result | None, after: Result) -> str:
    """`before` is None where nothing was changed. Only with a proof does the plant "need"."""
    when = "With these changes" if before else "As it is"
    if after.metrics is None:
        return f"{when}, no plan {'exists' if after.status == 'infeasible' else 'was found'}."
    now, then = after.metrics.workers, before and before.metrics and before.metrics.workers
    still = " still" if then == now else ""
    instead = f" instead of {then:,}" if then and then != now else ""
    crew = counted(now, "worker")
    if is_needed(changed, after):
        return f"{when}, the plant{still} needs {crew}{instead}."
    if after.status == "optimal":
        return f"{when}, the cheapest crew{still} has {crew}{instead}."
    if then and then < now:
        return f"{when}, the best plan found has {crew}{instead}."
    return (
        f"{when}, {crew} can do it,{instead}." if instead else f"{when}, {crew} can{still} do it."
    )


def obstacle_text(obstacle: Obstacle) -> str:
    if task := obstacle.task:
        return f"No delay helps: {task.id} takes {task.crew} people at once."
    if obstacle.pinned:
        return f"No delay helps: {listed(obstacle.pinned)} each have tasks pinned to them."
    return ONE_IS_FEWEST


def delay_text(heads: int, delay: LeastDelay | None) -> str:
    crew = counted(heads, "worker")
    if delay is None:
        return f"No delay was found that lets {crew} do the work."
    if not delay.tasks:
        return f"{crew} would do as things are."
    later = in_minutes(delay.seconds)
    return f"{crew} would do if {listed(delay.tasks)} could start up to {later} later."
