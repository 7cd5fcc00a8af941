"""Tasks in a sentence, under the names that the floor gives them."""

import re
from collections.abc import Iterable

from core.analysis.plant.names import own_id, task_names
from core.model.instance import Instance
from core.model.parts import Task
from core.model.phrases import MOST_LISTED, listed


def quoted_tasks(instance: Instance, tasks: Iterable[Task], most: int = MOST_LISTED) -> str:
    names = task_names(instance, (task.id for task in tasks))
    return listed([f"“{name}”" for name in names.values()], most)


def in_floor_words(instance: Instance, text: str, ids: Iterable[str]) -> str:
    """A solver's message, in which those of the ids that Crewfit made up are replaced by names."""
    others = {*instance.machines, *instance.worker_by_id}
    named = (instance.task_by_id[key] for key in ids if key in text)
    made_up = [task.id for task in named if not own_id(instance, task)]
    if not (names := task_names(instance, (key for key in made_up if key not in others))):
        return text
    pattern = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    return re.sub(rf"(?<!\w)(?:{pattern})(?!\w)", lambda found: f"“{names[found[0]]}”", text)
