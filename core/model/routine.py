"""Work that recurs at a machine. `core.plants.routines` turns it into a day's tasks."""

from collections.abc import Iterator
from dataclasses import dataclass

from core.model import field_types, limits
from core.model.cause import Cause
from core.model.diagnostic import FieldFault

Amount = int | tuple[int, int]
"""Whole seconds, or a range of them from which each machine draws its own."""

AMOUNTS = ("every", "run", "duration", "window", "first", "with_helper")
LEAST = {"every": 1, "run": 1, "duration": 1, "window": 0, "with_helper": 1}


@dataclass(frozen=True, slots=True)
class Routine:
    """A routine is work that recurs at a machine. A day's tasks are drawn from it.

    It falls due either by the clock (`every`), or when the machine has run for some time (`run`).
    Each time is whole seconds, or a range `(low, high)` of them from which each machine draws its
    own value once.

    Attributes:
        machine: The name of the machine, or with a `count` the name of a group of like machines.
        duration: How long each task takes, in seconds.
        window: How long a task may wait once it is due, in seconds. With `run`, it is how long the
            machine may stand in an average cycle.
        every: The interval at which it is due by the clock, in seconds. Give this or `run`.
        run: How long the machine runs until it is due, in seconds. The machine then stands until it
            is served.
        count: The number of like machines, which are named "`machine` 1", "`machine` 2" and so on.
            With None, there is one machine of the name `machine`.
        label: Free text that says what is done, such as "unload".
        first: When it is first due, in seconds after the instance's origin. With None, that is
            drawn for each day, or with `run` left to the plan.
        stops: Whether it stops the machine, so that the machine's other routines pause for it.
        crew: How many workers do each task together.
        with_helper: How long a task takes if one more worker joins, in seconds. With None, nobody
            may join.
        skill: The skill that one of a task's workers must have. With None, anyone may do it.

    Raises:
        InputError: If a field has the wrong type.
    """

    machine: str
    duration: Amount
    window: Amount
    every: Amount | None = None
    run: Amount | None = None
    count: int | None = None
    label: str | None = None
    first: Amount | None = None
    stops: bool = False
    crew: int = 1
    with_helper: Amount | None = None
    skill: str | None = None

    def __post_init__(self) -> None:
        field_types.conform(self, field_types.ROUTINE)
        for key in AMOUNTS:
            field_types.conform_amount(self, key, optional=key not in ("duration", "window"))

    @property
    def machines(self) -> list[str]:
        if self.count is None:
            return [self.machine]
        return [f"{self.machine} {number}" for number in range(1, self.count + 1)]

    @property
    def title(self) -> str:
        """As in "unload at IM 7"."""
        return f"{self.label} at {self.machine}" if self.label else f"at {self.machine}"


def ends(amount: Amount) -> tuple[int, int]:
    return (amount, amount) if isinstance(amount, int) else amount


def mean_of(amount: Amount) -> int:
    return sum(ends(amount)) // 2


def routine_faults(routine: Routine) -> Iterator[FieldFault]:
    if not routine.machine.strip():
        yield FieldFault("machine", Cause.MISSING_VALUE, "the machine is empty.")
    if routine.every is None and routine.run is None:
        yield FieldFault(
            "every",
            Cause.MISSING_VALUE,
            "give every, if it is due by the clock, or run, if the machine waits for it.",
        )
    elif routine.every is not None and routine.run is not None:
        yield FieldFault(
            "every",
            Cause.CONFLICTING_VALUES,
            "every and run are both given. It is due by the clock or after a run.",
        )
    elif routine.run is not None and routine.stops:
        yield FieldFault(
            "stops",
            Cause.CONFLICTING_VALUES,
            "a routine with a run time cannot also stop its machine.",
        )
    for key in AMOUNTS:
        if (amount := getattr(routine, key)) is None:
            continue
        low, high = ends(amount)
        if low > high:
            yield FieldFault(
                key, Cause.ENDS_BEFORE_START, f"the range of {key} must begin with its lower end."
            )
        elif key == "first" and max(-low, high) > limits.MAX_TIME:
            yield FieldFault(key, Cause.OUT_OF_RANGE, "first is out of range.")
        elif key != "first" and not LEAST[key] <= low <= high <= limits.MAX_HORIZON:
            least = "a second" if LEAST[key] else "0"
            yield FieldFault(
                key,
                Cause.OUT_OF_RANGE,
                f"{key} must be from {least} to {limits.MAX_HORIZON_DAYS} days.",
            )
    if routine.count is not None and not 1 <= routine.count <= limits.MAX_MACHINES:
        yield FieldFault(
            "count",
            Cause.OUT_OF_RANGE,
            f"count {routine.count:,} must be between 1 and {limits.MAX_MACHINES:,}.",
        )
    if not 1 <= routine.crew <= limits.MAX_CREW:
        yield FieldFault(
            "crew",
            Cause.OUT_OF_RANGE,
            f"crew {routine.crew} must be between 1 and {limits.MAX_CREW}.",
        )
    if routine.skill is not None and not routine.skill.strip():
        yield FieldFault(
            "skill",
            Cause.MISSING_VALUE,
            "the skill is empty. Leave it out if anyone may do the task.",
        )
