"""A rule that a plan breaks, as a value. The checker in `check.py` finds them."""

from dataclasses import dataclass
from enum import StrEnum, auto


class ViolationCode(StrEnum):
    """One member for each rule that a plan can break."""

    # The plan names what the instance has.
    UNKNOWN_TASK = auto()
    UNKNOWN_WORKER = auto()

    # Each task is done once, by a team of the right size that starts together.
    TASK_NOT_PLANNED = auto()
    TASK_PLANNED_TWICE = auto()
    WORKER_TWICE_ON_TEAM = auto()
    TEAM_SIZE = auto()
    TEAM_STARTS_APART = auto()

    # A machine's tasks keep their order, with its run time between them.
    MACHINE_ORDER = auto()
    RUN_TIME = auto()

    # A task starts in its window, and its team has the skill and the pinned worker.
    TIME_WINDOW = auto()
    SKILL = auto()
    PIN = auto()

    # A worker reaches each task in time, and keeps to their zone, cap and shifts.
    LATE_ARRIVAL = auto()
    ZONE = auto()
    MAX_WORK = auto()
    SHIFT_END = auto()

    # A worker with tasks takes each rest once, in its window, and does nothing else meanwhile.
    REST_COUNT = auto()
    REST_WINDOW = auto()
    REST_DURING_TASK = auto()
    RESTS_OVERLAP = auto()
    REST_WITHOUT_TASK = auto()


@dataclass(frozen=True, slots=True)
class Violation:
    """One place at which a plan breaks one rule.

    Attributes:
        code: The rule that is broken.
        sentence: What `core.check` says about it.
        task: The id of the task concerned, if any. Of two tasks on a machine, it is the later.
        worker: The id of the worker concerned, if it is a single one.
        machine: The machine concerned, if the rule is about a machine.
    """

    code: ViolationCode
    sentence: str
    task: str | None = None
    worker: str | None = None
    machine: str | None = None
