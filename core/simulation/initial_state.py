"""A problem and a crew, laid out as the simulator's arrays."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from core.engine.problem import Problem
from core.engine.records import NONE, Mask, Numbers, Records, extended
from core.engine.seats import chained_tasks
from core.model.clock import HOUR
from core.model.parts import Period
from core.simulation.kernels.state import (
    CALL,
    EVENT,
    INTERVAL,
    SERVER,
    TIMED_PAUSE,
    TOTALS,
    SimulationState,
)

OnShift = tuple[int, ...]
"""The places in the crew of those who are on shift together."""


def task_records(problem: Problem, cycles: Collection[str]) -> Records:
    """What does not depend on the crew."""
    tasks, table, instance = chained_tasks(problem, CALL), problem.table, problem.instance
    before = problem.predecessors
    tasks["cycle"] = [task.id in cycles for task in problem.tasks]
    tasks["follows_run"] = (before != NONE) & (tasks["cycle"] | (table["run"][before] > 0))
    prices = [instance.waiting_costs.get(machine, 0) / HOUR for machine in instance.machines]
    tasks["price"] = np.array(prices)[table["machine"]]
    slowest_helped, quickest = problem.work.max(axis=0), problem.work.min(axis=0)
    tasks["helpable"] = slowest_helped[table["helped_class"]] < quickest[table["work_class"]]
    return tasks


def abilities(problem: Problem, crew: Sequence[int]) -> tuple[Mask, Mask, Mask]:
    """By worker and task: who may be at its machine, take its first seat, and take its second."""
    profiles, table = problem.workers["profile"][list(crew)], problem.table
    there, skilled = problem.serves[profiles][:, table["machine"]], problem.meets[profiles]
    return there, there & skilled[:, table["need"]], there & skilled[:, table["second_need"]]


def new_state(problem: Problem, tasks: Records, crew: Sequence[int]) -> SimulationState:
    """`tasks` come from `task_records`, and `crew` are numbers in the roster."""
    tasks, workers = tasks.copy(), extended(problem.workers[list(crew)], SERVER)
    there, first, second = abilities(problem, crew)
    staffed = first.any(axis=0) & (second.any(axis=0) | (tasks["crew"] == 1))
    tasks["undone"] = ~staffed | (there.sum(axis=0) < tasks["crew"])
    workers["versatility"] = first.sum(axis=1)

    instance = problem.instance
    shifts = [instance.working_periods(problem.roster[number]) for number in crew]
    pauses: list[tuple[float, ...]] = []
    for slot in range(len(crew)):
        workers["pauses_from"][slot] = len(pauses)
        pauses += _pauses(problem.pauses_of(crew[slot]), shifts[slot], shifts)
    starts, rows = zip(*staffing_intervals(problem, crew), strict=True)
    numbers = {on_shift: row for row, on_shift in enumerate(dict.fromkeys(rows))}
    totals = np.zeros(1, TOTALS)
    totals["longest_walk"] = problem.longest_walk
    totals[["opens", "closes"]] = instance.horizon.start, instance.horizon.end
    state = SimulationState(
        tasks=tasks,
        workers=workers,
        pauses=np.array(pauses, TIMED_PAUSE),
        totals=totals,
        tables=problem.tables,
        intervals=np.array([*zip(starts, map(numbers.get, rows), strict=True)], INTERVAL),
        owners=np.full((len(numbers), len(instance.machines)), NONE),
        seats=np.full(int(problem.largest_teams.sum()), NONE),
        calls=np.zeros(problem.size, np.int64),
        events=np.zeros(2 * problem.size + 2 * len(pauses) + len(crew) + 1, EVENT),
    )
    set_turns(state, places_in_line(problem, crew))
    return state


def set_turns(state: SimulationState, shares: Sequence[float]) -> None:
    """For each worker, how far into the windows of their rests their turn comes."""
    counts = np.diff(state.workers["pauses_from"], append=len(state.pauses))
    resting = ~state.pauses["off"]
    rests, own = state.pauses[resting], np.repeat(shares, counts)[resting]
    state.pauses["turn"][resting] = np.rint(
        rests["earliest"] + own * (rests["latest"] - rests["earliest"])
    )


def by_machine(problem: Problem) -> Numbers:
    """All tasks, as the kernel wants them."""
    return np.argsort(problem.table["machine"], kind="stable")


def staffing_intervals(problem: Problem, crew: Sequence[int]) -> list[tuple[int, OnShift]]:
    """The start of each staffing interval, and who is on shift in it.

    A time in which nobody is on shift belongs to the interval before it.
    """
    instance = problem.instance
    shifts = [instance.working_periods(problem.roster[number]) for number in crew]
    found: list[tuple[int, OnShift]] = []
    for moment in sorted({t for own in shifts for shift in own for t in (shift.start, shift.end)}):
        on_shift = tuple(slot for slot, own in enumerate(shifts) if _is_on_shift(own, moment))
        if on_shift and (not found or found[-1][1] != on_shift):
            found.append((moment, on_shift))
    return found or [(instance.horizon.start, tuple(range(len(crew))))]


def _is_on_shift(shifts: Sequence[Period], moment: float) -> bool:
    return any(shift.start <= moment < shift.end for shift in shifts)


def places_in_line(problem: Problem, crew: Sequence[int]) -> list[float]:
    """Those who keep the same hours rest in turn, from a window's start (0) to its end (1)."""
    lines, shares = defaultdict(list), [0.0] * len(crew)
    for slot, hours in enumerate(problem.workers["calendar"][list(crew)].tolist()):
        lines[hours].append(slot)
    for line in lines.values():
        for place, slot in enumerate(line):
            shares[slot] = place / (len(line) - 1) if len(line) > 1 else 0.5
    return shares


def _pauses(
    rests: Records, own: Sequence[Period], everyones: Sequence[Sequence[Period]]
) -> Iterator[tuple[float, ...]]:
    """A rest that can be taken before or after the working time is taken then."""
    opens, closes = own[0].start, own[-1].end
    for earliest, latest, duration, off in [*rests.tolist(), (closes, closes, np.inf, True)]:
        if off:
            stays = not any(_is_on_shift(shifts, earliest) for shifts in everyones)
            comes = (s.start for shifts in everyones for s in shifts if s.start > earliest)
            turn = min(comes, default=np.inf) if stays else earliest
            yield earliest, latest, duration, turn, True, stays, 0
        elif opens < earliest + duration and latest < closes:
            yield earliest, latest, duration, earliest, False, False, 0
    yield np.inf, np.inf, 0, np.inf, True, False, 0
