"""Calling in one more person. It is apart from `replan`, as it loads the search."""

from core.analysis.replanning.one_more import Reinforcement, one_of_each_kind
from core.analysis.replanning.outcome import late_ahead
from core.model.instance import Instance
from core.model.replan import Replan
from core.wording.grammar import minutes_text


def one_more_text(instance: Instance, answer: Replan, help_: Reinforcement | None) -> str:
    if help_ is None:
        return "No plan was found in which calling in one more person helps."
    name = outsiders(instance, answer.now)[help_.worker] if help_.outside else help_.worker
    gains = []
    if (saved := len(answer.left_out) - len(help_.replan.left_out)) > 0:
        gains.append(f"get {saved:,} more {'task' if saved == 1 else 'tasks'} done")
    if (minutes := answer.lateness - help_.replan.lateness) > 0:
        rest = "" if late_ahead(help_.replan) else "all "
        gains.append(f"spare {rest}{minutes_text(minutes)} of lateness")
    return f"Calling in {name} would {' and '.join(gains) or 'lower the cost of waiting'}."


def outsiders(instance: Instance, now: float) -> dict[str, str]:
    """Who could come from outside, in words, by the worker of the roster whom they are like."""
    models = [worker.id for worker in one_of_each_kind(instance.workers, now)]
    if len(models) == 1:
        return {models[0]: "someone from outside"}
    return {name: f"someone from outside like {name}" for name in models}
