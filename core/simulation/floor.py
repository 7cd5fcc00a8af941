"""A problem and a crew, laid out as the simulator's arrays."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from core.methods.anneal.kernels.state import NONE, Records
from core.methods.anneal.layout import first_seats
from core.methods.anneal.problem import Mask, Numbers, Problem
from core.model.clock import HOUR
from core.model.parts import Period
from core.simulation.kernels import state
from core.simulation.kernels.state import Floor

Watch = tuple[int, ...]
"""The places in the crew of those who are on shift together."""


def task_records(problem: Problem, cycles: Collection[str]) -> Records:
    """What does not depend on the crew."""
    tasks, table, instance = np.zeros(problem.size, state.TASK), problem.table, problem.instance
    for field in table.dtype.names:
        tasks[field] = table[field]
    before = problem.predecessors
    tasks["cycle"] = [task.id in cycles for task in problem.tasks]
    tasks["follows_run"] = (before != NONE) & (tasks["cycle"] | (table["run"][before] > 0))
    prices = [instance.waiting_costs.get(machine, 0) / HOUR for machine in instance.machines]
    tasks["price"], tasks["seat"] = np.array(prices)[table["machine"]], first_seats(problem)
    slowest_helped, quickest = problem.work.max(axis=0), problem.work.min(axis=0)
    tasks["helpable"] = slowest_helped[table["helped_size"]] < quickest[table["size"]]
    return tasks


def abilities(problem: Problem, crew: Sequence[int]) -> tuple[Mask, Mask, Mask]:
    """By worker and task: who may be at its machine, take its first seat, and take its second."""
    profiles, table = problem.workers["profile"][list(crew)], problem.table
    there, skilled = problem.serves[profiles][:, table["machine"]], problem.skilled[profiles]
    return there, there & skilled[:, table["skill"]], there & skilled[:, table["second_skill"]]


def new_floor(problem: Problem, tasks: Records, crew: Sequence[int]) -> Floor:
    """`tasks` come from `task_records`, and `crew` are numbers in the roster."""
    tasks, workers = tasks.copy(), np.zeros(len(crew), state.WORKER)
    for field in ("cap", "profile", "pace"):
        workers[field] = problem.workers[field][list(crew)]
    there, first, second = abilities(problem, crew)
    staffed = first.any(axis=0) & (second.any(axis=0) | (tasks["crew"] == 1))
    tasks["undone"] = ~staffed | (there.sum(axis=0) < tasks["crew"])
    workers["versatility"] = first.sum(axis=1)

    instance = problem.instance
    shifts = [instance.working_periods(problem.roster[number]) for number in crew]
    pauses: list[tuple[float, ...]] = []
    for slot in range(len(crew)):
        workers["first_pause"][slot], workers["opens"][slot] = len(pauses), shifts[slot][0].start
        pauses += _pauses(problem.rests_of(crew[slot]), shifts[slot], shifts)
    starts, rows = zip(*watches(problem, crew), strict=True)
    numbers = {watch: row for row, watch in enumerate(dict.fromkeys(rows))}
    totals = np.zeros(1, state.TOTALS)
    totals[["walk", "longest_walk"]] = problem.walk, problem.longest_walk
    totals[["opens", "closes"]] = instance.horizon.start, instance.horizon.end
    floor = Floor(
        tasks,
        workers,
        np.array(pauses, state.PAUSE),
        totals,
        problem.walks,
        problem.skilled,
        problem.serves,
        problem.work,
        watches=np.array([*zip(starts, map(numbers.get, rows), strict=True)], state.WATCH),
        owners=np.full((len(numbers), len(instance.machines)), NONE),
        seats=np.full(int(problem.largest_teams.sum()), NONE),
        board=np.zeros(problem.size, np.int64),
        events=np.zeros(2 * problem.size + 2 * len(pauses) + len(crew) + 1, state.EVENT),
    )
    set_turns(floor, places_in_line(problem, crew))
    return floor


def set_turns(floor: Floor, shares: Sequence[float]) -> None:
    """For each worker, how far into the windows of their rests their turn comes."""
    counts = np.diff(floor.workers["first_pause"], append=len(floor.pauses))
    resting = ~floor.pauses["off"]
    rests, own = floor.pauses[resting], np.repeat(shares, counts)[resting]
    floor.pauses["turn"][resting] = np.rint(
        rests["earliest"] + own * (rests["latest"] - rests["earliest"])
    )


def by_machine(problem: Problem) -> Numbers:
    """All tasks, as the kernel wants them."""
    return np.argsort(problem.table["machine"], kind="stable")


def watches(problem: Problem, crew: Sequence[int]) -> list[tuple[int, Watch]]:
    """From when each watch holds. One goes on for as long as nobody else is on shift."""
    instance = problem.instance
    shifts = [instance.working_periods(problem.roster[number]) for number in crew]
    found: list[tuple[int, Watch]] = []
    for moment in sorted({t for own in shifts for shift in own for t in (shift.start, shift.end)}):
        watch = tuple(slot for slot, own in enumerate(shifts) if _on_shift(own, moment))
        if watch and (not found or found[-1][1] != watch):
            found.append((moment, watch))
    return found or [(instance.horizon.start, tuple(range(len(crew))))]


def _on_shift(shifts: Sequence[Period], moment: float) -> bool:
    return any(shift.start <= moment < shift.end for shift in shifts)


def places_in_line(problem: Problem, crew: Sequence[int]) -> list[float]:
    """Those who keep the same hours rest in turn, from a window's start (0) to its end (1)."""
    lines, shares = defaultdict(list), [0.0] * len(crew)
    for slot, hours in enumerate(problem.workers["hours"][list(crew)].tolist()):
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
    for earliest, latest, duration, _, off in [*rests.tolist(), (closes, closes, np.inf, 0, True)]:
        if off:
            stays = not any(_on_shift(shifts, earliest) for shifts in everyones)
            comes = (s.start for shifts in everyones for s in shifts if s.start > earliest)
            turn = min(comes, default=np.inf) if stays else earliest
            yield earliest, latest, duration, turn, True, stays, 0
        elif opens < earliest + duration and latest < closes:
            yield earliest, latest, duration, earliest, False, False, 0
    yield np.inf, np.inf, 0, np.inf, True, False, 0
