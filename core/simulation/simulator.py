"""One simulator for lists, a pool and zones. `docs/staffing.md` gives its rules."""

from collections.abc import Collection, Sequence
from dataclasses import astuple, dataclass, field
from functools import cache, cached_property
from typing import Self

import numpy as np

from core.engine.packing import pack
from core.engine.problem import Problem
from core.engine.records import NONE, Numbers, Records
from core.model.errors import InputError
from core.model.instance import Instance
from core.model.parts import Task
from core.model.phrases import unsupported
from core.model.plan import Assignment, Plan, RestTaken
from core.model.rules import FLOOR_RULES
from core.runtime.interruption import checkpoint
from core.simulation.duration_factors import DurationFactors
from core.simulation.initial_state import by_machine, new_state, task_records
from core.simulation.kernels import days
from core.simulation.kernels.state import LEG, SimulationState
from core.simulation.legs import approaches

SUPPORTS = FLOOR_RULES
NO_LEGS, NO_VISITS = np.zeros(0, LEG), np.zeros((0, 0), np.int64)


@dataclass(frozen=True)
class Tally:
    """Sums over simulated days, as in `kernels.days.TALLY`. Times are seconds."""

    days: float = 0
    tasks: float = 0
    late: float = 0
    undone: float = 0
    lateness: float = 0
    clean_days: float = 0
    waiting: float = 0
    priced_waiting: float = 0
    lost: float = 0
    machine_time: float = 0

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*np.add(astuple(self), astuple(other)).tolist())


@dataclass(frozen=True)
class Simulator:
    """One day's tasks, for any crew. A crew is a list of numbers in `problem.roster`."""

    problem: Problem
    tasks: Records = field(repr=False)
    everything: Numbers = field(repr=False)

    @classmethod
    def of(cls, instance: Instance, cycles: Collection[str] = ()) -> Self:
        """`cycles` are the ids of the tasks that are ready as soon as their machine is."""
        if rules := unsupported(instance, SUPPORTS):
            raise InputError(f"The simulation cannot honour {rules}.")
        problem = pack(instance)
        return cls(problem, task_records(problem, cycles), by_machine(problem))

    @property
    def instance(self) -> Instance:
        return self.problem.instance

    @cached_property
    def numbers(self) -> dict[str, int]:
        """Of the tasks, which are also the columns of `DurationFactors`."""
        return {task.id: number for number, task in enumerate(self.problem.tasks)}

    def new_state(self, crew: Sequence[int], owners: Numbers | None = None) -> SimulationState:
        """With `owners`, as the state holds them, the crew works in zones. Else it is a pool."""
        state = new_state(self.problem, self.tasks, crew)
        if owners is not None:
            state.owners[:], state.totals["zoned"] = owners, True
        return state

    def dispatch(
        self,
        state: SimulationState,
        factors: DurationFactors,
        chosen: Numbers | None = None,
        visits: Numbers = NO_VISITS,
    ) -> Tally:
        """`chosen` are the tasks of some machines, in the order of `everything`."""
        return _simulate(
            state, self.everything if chosen is None else chosen, None, factors, visits
        )

    def follow_lists(self, crew: Sequence[int], plan: Plan, factors: DurationFactors) -> Tally:
        """The plan may be late, and may leave tasks out."""
        state, roster = self.new_state(crew), self.problem.roster
        slots = {roster[number].id: slot for slot, number in enumerate(crew)}
        rows = [
            (
                self.numbers[leg.visit.task.id],
                slots[leg.worker],
                leg.visit.end - leg.visit.start,
                leg.opens,
                leg.delay,
                leg.rested,
            )
            for team in approaches(self.problem.instance, plan)
            for leg in team
        ]
        legs = np.array(rows, LEG)
        state.tasks["undone"] = True
        state.tasks["undone"][legs["task"]] = False
        return _simulate(state, self.everything, legs, factors, NO_VISITS)

    def day_of_a_pool(self, crew: Sequence[int]) -> Plan:
        """What a pool does when nothing varies. Tasks may be late or missing."""
        state, problem = self.new_state(crew), self.problem
        self.dispatch(state, np.ones((1, problem.size)))
        names, seats = [problem.roster[number].id for number in crew], state.seats.tolist()
        rows = state.tasks[["start", "seat"]].tolist()
        assignments = [
            Assignment(task.id, names[slot], round(start))
            for task, (start, seat) in zip(problem.tasks, rows, strict=True)
            if start < np.inf
            for slot in seats[seat : seat + task.largest_team]
            if slot != NONE
        ]
        busy = {row.worker for row in assignments}
        firsts = state.workers["pauses_from"]
        rests = [
            RestTaken(names[np.searchsorted(firsts, index, "right") - 1], round(began))
            for index, (off, began) in enumerate(state.pauses[["off", "began"]].tolist())
            if not off
        ]
        return Plan(tuple(assignments), tuple(rest for rest in rests if rest.worker in busy))


def _simulate(
    state: SimulationState,
    chosen: Numbers,
    legs: Records | None,
    factors: DurationFactors,
    visits: Numbers,
) -> Tally:
    checkpoint()
    sums, waits = np.zeros(1, days.TALLY), np.empty(len(chosen), days.WAIT)
    by_lists = legs is not None
    days.simulate(
        state, chosen, legs if by_lists else NO_LEGS, by_lists, factors, waits, sums, visits
    )
    return Tally(len(factors), len(factors) * len(chosen), *sums.item())


@cache
def prepare() -> None:
    """Loads the kernel before a clock starts, and compiles it if this is its first use."""
    Simulator.of(Instance.build([Task("T", "M", 0, 0, 60)])).day_of_a_pool([0])
