"""The problem: tasks, workers, walking times and a horizon. All times are whole seconds."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from core.model import field_types
from core.model.clock import DAY, HOUR, MINUTE, Origin
from core.model.defaults import default_horizon, default_roster
from core.model.errors import InputError
from core.model.floor import FloorWalks, Machine
from core.model.parts import DEFAULT_COST, Period, Task, Travel, Worker, work_time
from core.model.routine import Routine
from core.model.rules import RULES
from core.model.text import unicode_faults
from core.model.validation import instance_faults, layout_faults, money_faults, today_faults

DEFAULT_TRAVEL = 2 * MINUTE


def default_travel(layout: Iterable[Machine], walking_speed: float | None) -> Travel:
    return FloorWalks(layout, walking_speed) or DEFAULT_TRAVEL


@dataclass(frozen=True)
class Instance:
    """An instance is one scheduling problem: tasks, a roster, walking times and a horizon.

    It is always valid, though it may have no plan. `Instance.build` makes one with the defaults
    filled in, and `dataclasses.replace` makes a changed copy, which is checked again.

    Attributes:
        tasks: The work to be done. There is at least one task.
        workers: The roster, from which a plan picks its crew.
        horizon: The working period. Every task lies within it.
        travel: The walking time between any two machines in whole seconds, or a table of them as in
            `{"Saw": {"Press": 180}}`. A missing direction takes the opposite one.
        name: What lists and reports call it.
        origin: The clock time, or date and time, of second 0. With None, times are shown as plain
            minutes.
        today: The number of workers now, if the user gave it. Savings are measured against it.
        currency: A sign or code to show beside money. Nothing is converted.
        shifts_per_year: How often a year the whole horizon is worked, if the user gave it.
        waiting_cost: What an hour of one machine's waiting costs, unless `layout` has the machine's
            own figure.
        layout: The places and waiting costs of machines, as far as they are known.
        walking_speed: The speed at which workers walk between the places in `layout`, in metres a
            second. None means 1.
        routines: The routines from which the last of the `tasks` were drawn. No method reads them.
        day: The number of the day that was drawn from the routines, from 0.
        stated: Which of "cost" and "travel" the user gave, so that a given value is not taken for
            the default that it equals. It does not count when instances are compared.
        fitted: The horizon that Crewfit chose because the user gave none. Any other horizon counts
            as given. It does not count when instances are compared.

    Raises:
        InputError: If a field has the wrong type or value, an id is used twice, or a size is past
            its limit. It lists every fault.
    """

    tasks: tuple[Task, ...]
    workers: tuple[Worker, ...]
    horizon: Period
    travel: Travel = DEFAULT_TRAVEL
    name: str = ""
    origin: Origin = None
    today: int | None = None
    currency: str | None = None
    shifts_per_year: int | None = None
    waiting_cost: float | None = None
    layout: tuple[Machine, ...] = ()
    walking_speed: float | None = None
    routines: tuple[Routine, ...] = ()
    day: int = 0
    stated: frozenset[str] = field(default=frozenset(), compare=False, repr=False)
    fitted: Period | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        field_types.conform(self, field_types.INSTANCE)
        field_types.require("The horizon", self.horizon, Period)
        object.__setattr__(self, "tasks", field_types.tuple_of("tasks", self.tasks, Task))
        object.__setattr__(self, "workers", field_types.tuple_of("workers", self.workers, Worker))
        for name, kind in (("layout", Machine), ("routines", Routine)):
            object.__setattr__(self, name, field_types.tuple_of(name, getattr(self, name), kind))
        if any(worker.hourly_wage is not None for worker in self.workers):
            object.__setattr__(self, "workers", tuple(map(self._paid, self.workers)))
        if faults := [
            *instance_faults(self.tasks, self.workers, self.horizon, self.travel, self.origin),
            *unicode_faults("The name", self.name),
            *today_faults(self.today),
            *money_faults(self.currency, self.waiting_cost, self.shifts_per_year),
            *layout_faults(self.layout, self.walking_speed),
        ]:
            raise InputError(*faults)

    def _paid(self, worker: Worker) -> Worker:
        if worker.hourly_wage is None:
            return worker
        cost = round(float(worker.hourly_wage * self.hours_of(worker)), 6)
        return replace(worker, cost=int(cost) if cost.is_integer() else cost)

    @classmethod
    def build(
        cls,
        tasks: Iterable[Task],
        *,
        workers: Iterable[Worker] | None = None,
        horizon: Period | None = None,
        travel: Travel | None = None,
        name: str = "",
        origin: Origin = None,
        today: int | None = None,
        **more: Any,
    ) -> Self:
        """This method makes an instance, and fills in whatever is not given.

        Args:
            tasks: The work to be done.
            workers: The roster. By default there is one worker for each machine, at a cost of
                2,000, and as many more as teams, refills and pins need.
            horizon: The working period. By default it lasts from the first `earliest` to the last
                `latest + duration`.
            travel: The walking time between any two machines in whole seconds, or a table of them.
                By default, walks follow from the places in `layout`, or else take 120 seconds.
            name: What lists and reports call the instance.
            origin: The clock time, or date and time, of second 0.
            today: The number of workers now.
            **more: Further fields of the instance, such as `currency`, `shifts_per_year`,
                `waiting_cost`, `layout` and `walking_speed`.

        Returns:
            The instance.

        Raises:
            InputError: If the instance would not be valid. It lists every fault.
        """
        tasks = field_types.tuple_of("tasks", tasks, Task)
        roster = default_roster(tasks) if workers is None else tuple(workers)
        layout = field_types.tuple_of("layout", more.pop("layout", ()), Machine)
        stated = frozenset(more.pop("stated", () if travel is None else ("travel",)))
        if travel is None:
            travel = default_travel(layout, more.get("walking_speed"))
        if horizon is None:
            more["fitted"] = horizon = default_horizon(tasks)
        return cls(
            tasks=tasks,
            workers=roster,
            horizon=horizon,
            travel=travel,
            name=name,
            origin=origin,
            today=today,
            layout=layout,
            stated=stated,
            **more,
        )

    def refitted(self, **changes: Any) -> Self:
        """Like `dataclasses.replace`, but the horizon of a list follows if it was not given."""
        if not (self.has_horizon or self.routines or "horizon" in changes):
            tasks, workers = changes.get("tasks", self.tasks), changes.get("workers", self.workers)
            changes["fitted"] = changes["horizon"] = default_horizon(tasks, workers)
        return replace(self, **changes)

    @cached_property
    def has_default_roster(self) -> bool:
        return self.workers == default_roster(self.tasks)

    @property
    def has_costs(self) -> bool:
        """Whether the user gave a cost or a wage. Until then, no money is shown."""
        return "cost" in self.stated or any(
            worker.hourly_wage is not None or worker.cost != DEFAULT_COST for worker in self.workers
        )

    @property
    def has_walks(self) -> bool:
        """Whether the user gave walking times, or places from which they follow."""
        return "travel" in self.stated or self.travel != DEFAULT_TRAVEL

    @property
    def has_horizon(self) -> bool:
        """Whether the user gave the working period."""
        return self.horizon != self.fitted

    @cached_property
    def walks_follow_layout(self) -> bool:
        walks = self.travel
        return isinstance(walks, FloorWalks) and walks == FloorWalks(
            self.layout, self.walking_speed
        )

    @cached_property
    def waiting_costs(self) -> dict[str, float]:
        """What an hour of waiting costs, at each machine for which that is known."""
        own = {m.name: m.waiting_cost for m in self.layout if m.waiting_cost is not None}
        costs = ((machine, own.get(machine, self.waiting_cost)) for machine in self.machines)
        return {machine: cost for machine, cost in costs if cost is not None}

    @cached_property
    def head_count_today(self) -> int | None:
        """`today` if it is given, else the number of people named in `done_by`, else None."""
        named = {name for task in self.tasks if task.done_by for name in task.people_named}
        return self.today or len(named) or None

    @cached_property
    def task_by_id(self) -> dict[str, Task]:
        return {task.id: task for task in self.tasks}

    @cached_property
    def worker_by_id(self) -> dict[str, Worker]:
        return {worker.id: worker for worker in self.workers}

    @cached_property
    def sequences(self) -> dict[str, tuple[Task, ...]]:
        """The tasks that occupy each machine, in the order in which they must be done."""
        found: dict[str, list[Task]] = {}
        for task in self.tasks:
            if task.occupies:
                found.setdefault(task.machine, []).append(task)
        return {
            machine: tuple(sorted(tasks, key=lambda t: (t.sequence or 0, t.earliest, t.latest)))
            for machine, tasks in found.items()
        }

    @cached_property
    def machines(self) -> tuple[str, ...]:
        """The names of the machines that have tasks, in order of first mention."""
        return tuple(dict.fromkeys(task.machine for task in self.tasks))

    @cached_property
    def rules(self) -> tuple[str, ...]:
        """The rules beyond the thesis's that are in force, by their keys in the JSON format."""
        return tuple(key for key, rule in RULES.items() if rule.in_force(self))

    @cached_property
    def step(self) -> int:
        """The grid of start times: a minute if every time is in whole minutes, else a second."""
        times = {self.horizon.start, self.horizon.end}
        for task in self.tasks:
            if (task.earliest % MINUTE) or (task.latest % MINUTE) or (task.run % MINUTE):
                return 1
            if task.crew > 1 or task.with_helper:
                times.update((task.duration, task.with_helper or 0))
        if isinstance(self.travel, int):
            times.add(self.travel)
        else:
            for row in self.travel.values():
                if any(walk % MINUTE for walk in row.values()):
                    return 1
        for worker in self.workers:
            times.update(time for r in worker.rests for time in (r.earliest, r.latest, r.duration))
            times.update(time for s in worker.joined_shifts for time in (s.start, s.end))
        durations = {task.duration for task in self.tasks if task.crew == 1}
        speeds = {worker.speed for worker in self.workers}
        whole = all(time % MINUTE == 0 for time in times) and all(
            work_time(duration, speed) % MINUTE == 0 for speed in speeds for duration in durations
        )
        return MINUTE if whole else 1

    def walk(self, origin: str, target: str) -> int:
        """Walking time between two machines. A missing direction takes the opposite one."""
        if origin == target:
            return 0
        if isinstance(self.travel, int):
            return self.travel
        forward = self.travel.get(origin, {}).get(target)
        return self.travel[target][origin] if forward is None else forward

    def working_periods(self, worker: Worker) -> tuple[Period, ...]:
        """The parts of the worker's shifts that lie within the horizon, in order of time.

        A worker who is never there has one period, of no length.
        """
        if not (shifts := worker.joined_shifts):
            return (self.horizon,)
        opens, closes = self.horizon.start, self.horizon.end
        cut = [(max(opens, shift.start), min(closes, shift.end)) for shift in shifts]
        inside = tuple(Period(start, end) for start, end in cut if start < end)
        return inside or (Period(cut[0][0], cut[0][0]),)

    def paid_periods(self, worker: Worker) -> tuple[Period, ...]:
        """The worker's shifts. Only a working period that the user gave cuts one short.

        A shift of more than a day says when someone can come, so the horizon always cuts it.
        """
        periods = self.working_periods(worker)
        if self.has_horizon or not worker.joined_shifts or not periods[0].length:
            return periods
        opens, closes = self.horizon.start, self.horizon.end
        shifts = (s for s in worker.joined_shifts if s.start < closes and opens < s.end)
        return tuple(
            shift if shift.length <= DAY else cut
            for shift, cut in zip(shifts, periods, strict=False)
        )

    def hours_of(self, worker: Worker) -> float:
        """The paid hours, rests included."""
        return sum(period.length for period in self.paid_periods(worker)) / HOUR

    def working_period(self, worker: Worker) -> Period:
        """From the start of the worker's first working period to the end of the last."""
        periods = self.working_periods(worker)
        return periods[0] if len(periods) == 1 else Period(periods[0].start, periods[-1].end)
