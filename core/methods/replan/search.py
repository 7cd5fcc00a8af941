"""The search: a first plan, and then short annealing runs around what is wrong with it.

A run that ends worse than it began is taken back, so each trouble spot keeps the best that was
ever found for it.
"""

import math
import random
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cache
from time import perf_counter
from typing import NamedTuple

import numpy as np

from core.engine.precedence import forward_pass
from core.engine.randomness import random_bits
from core.engine.records import NONE, UNLIMITED, Numbers, Records, extended
from core.methods.replan.kernels import loops
from core.methods.replan.kernels.state import (
    BEST,
    CREW_MEMBER,
    CURRENT,
    EDIT,
    MOST_EDITS,
    NODE,
    PAUSE_WITH_NODE,
    PENALTIES,
    QUEUED,
    SCORE,
    TOTALS,
    ReplanState,
)
from core.methods.replan.remainder import Remainder
from core.methods.replan.situation import Situation
from core.model.instance import Instance
from core.model.parts import Rest, Task, Worker
from core.runtime.interruption import checkpoint

HEATS = 0.04, 1.0
"""The range of first temperatures, as shares of a task's duration."""
EFFORTS_PER_TASK = 250, 3000
"""The range of a run's length. A unit of effort is about the timing of one task."""
MOST_EFFORT = 1_500_000
EFFORT_PER_SECOND = 8e6
"""Of a slow machine. It only cuts a run short that would otherwise pass the deadline."""
SHARE_WITH_A_REST_MOVED = 0.3
FEWEST_TASKS, TASKS_PER_WORKER = 12, (3, 20)
"""The stretch of tasks that one run changes."""


class Score(NamedTuple):
    """Smaller is better, and earlier fields come first. `late` is in weighted seconds."""

    left_out: int
    late: int
    moved: int
    pushed: int


class ReplanSearch:
    """Holds the best plan found for these workers, by default all."""

    def __init__(
        self, remainder: Remainder, seed: int, crew: Collection[int] | None = None
    ) -> None:
        self.remainder, self.random = remainder, random.Random(seed)
        self.crew = sorted(range(len(remainder.people)) if crew is None else crew)
        self.state = _new_state(remainder, self.crew, seed)
        self._blank = self.state.nodes.copy()
        self.score = Score(remainder.size + 1, 0, 0, 0)
        self.effort_at_last_gain = 0
        table = remainder.table
        self._unit = float(np.median(table["duration"])) + max(0, remainder.problem.walk)
        nobody, latest = np.full(len(remainder.seats), NONE), self.state.pauses["latest"].tolist()
        if remainder.situation.previous:
            old = np.where(table["old_start"] == UNLIMITED, table["earliest"], table["old_start"])
            olds = zip(remainder.old_pause_starts, latest, strict=True)
            rests = [otherwise if start is None else start for start, otherwise in olds]
            for patience in (UNLIMITED, 0):
                starts = np.maximum(old, table["earliest"])
                self.offer(starts, remainder.seats["old_owner"].copy(), rests, patience)
        due = np.maximum(table["latest"], table["earliest"])
        for order in (due, (due + table["earliest"]) // 2 + table["duration"]):
            for rests in [latest, self._staggered()] if latest else [latest]:
                if any(self.score[:2]):
                    self.offer(order, nobody, rests)

    @property
    def nodes(self) -> Records:
        return self.state.best

    @property
    def effort(self) -> int:
        return int(self.state.totals["effort"][0])

    def offer(
        self, starts: Numbers, owners: Numbers, rests: Sequence[int], patience: int = UNLIMITED
    ) -> None:
        """Builds a plan in the order of `starts`, and keeps it if it is the best.

        A task whose start is NEVER comes last, where there is room.
        """
        remainder, now = self.remainder, self.state
        wanted = starts != UNLIMITED
        arcs = remainder.problem.arcs.copy()
        arcs["least"] = 0  # only the order matters
        times = forward_pass(arcs, np.where(wanted, starts, -UNLIMITED), np.zeros_like(starts))
        order = np.argsort(np.where(wanted, times, UNLIMITED), kind="stable")
        now.nodes[:], now.scores[CURRENT] = self._blank, (0, remainder.size, 0, 0, 0)
        chosen = np.clip(np.array(rests, np.int64), now.pauses["earliest"], now.pauses["latest"])
        now.nodes["start"][len(remainder.seats) :] = chosen
        loops.build(now, order, owners, patience)
        if Score(*now.scores[CURRENT].item()[1:]) < self.score:
            now.best[:], now.scores[BEST] = now.nodes, now.scores[CURRENT]
        self._back_to_best()

    def improve(self, deadline: float, only_moves: bool = False) -> None:
        """One run. With `only_moves`, it never tries a plan that is later."""
        draw, size = self.random, self.remainder.size
        nodes, forced = self.nodes[:size], NONE
        defects = {  # the tasks of each kind, and the odds that each is the centre of the run
            "left out": (nodes["owner"] == NONE, 8),
            "late": (nodes["late"] > 0, 0.01 if only_moves else 8),
            "moved": (nodes["moved"] > 0, 0.5),
            "pushed": (nodes["pushed"] > 0, 0.02),
        }
        shares = [share * int(mask.sum()) for mask, share in defects.values()]
        if not any(shares):
            return
        [kind] = draw.choices(list(defects), shares)
        centre = int(draw.choice(np.flatnonzero(defects[kind][0])))
        width = max(FEWEST_TASKS, round(len(self.crew) * self._between(*TASKS_PER_WORKER)))
        if kind in ("moved", "pushed"):
            width = max(FEWEST_TASKS, width // 2)
        if kind == "left out" and not only_moves and draw.random() < 0.6:
            forced, width = centre, width * draw.choice((1, 1, 4))
        first = max(0, min(size - width, centre - round(width * draw.uniform(0.3, 0.8))))
        stop = min(size, first + width)
        if kind == "late" and not only_moves and draw.random() < SHARE_WITH_A_REST_MOVED:
            first, stop = self._move_a_rest(first, stop)
        effort = min(MOST_EFFORT, (stop - first) * self._between(*EFFORTS_PER_TASK))
        weight = self.remainder.table["weight"][draw.choice((centre, draw.randrange(first, stop)))]
        heat = self._unit * float(weight) * self._between(*HEATS)
        # Where all is late, a delay passes to all later tasks, and so every change costs more.
        heat *= self._between(1, max(1, np.count_nonzero(nodes["late"][first:]) / len(self.crew)))
        if only_moves or (kind in ("moved", "pushed") and draw.random() < 0.5):
            heat = 0.0
        self._anneal(first, stop, effort, heat, forced, deadline)

    def sweep(self, effort_per_task: float, deadline: float) -> None:
        """One cool run over all tasks, which mends what is plainly wrong with a first plan."""
        size, weight = self.remainder.size, float(np.median(self.remainder.table["weight"]))
        heat = self._unit * weight * HEATS[0]
        if any(self.score):
            self._anneal(0, size, size * effort_per_task, heat, NONE, deadline)

    def restore_rests(self) -> None:
        """Move each rest back to its old time, where that makes nothing later."""
        problem = self.remainder.problem
        for worker in self.crew:
            for index in problem.rest_numbers(worker).tolist():
                if (old := self.remainder.old_pause_starts[index]) is not None:
                    earliest, latest, *_ = problem.pauses[index].item()
                    loops.place_rest(
                        self.state, worker, index, min(max(old, earliest), latest), False
                    )
        self.state.best[:], self.state.scores[BEST] = self.state.nodes, self.state.scores[CURRENT]
        self._back_to_best()

    def _staggered(self) -> list[int]:
        """Starts for all pauses, at which the crew rests in turn."""
        turns = {worker: (turn + 0.5) / len(self.crew) for turn, worker in enumerate(self.crew)}
        return [
            round(pause.earliest + turns.get(worker, 1) * (pause.latest - pause.earliest))
            for worker, person in enumerate(self.remainder.people)
            for pause in person.calendar.pauses
        ]

    def _move_a_rest(self, first: int, stop: int) -> tuple[int, int]:
        """Forces a rest in this stretch to another time, and widens the stretch to its window.

        Annealing alone would hardly get there: a long rest pays only once many tasks made way.
        """
        remainder, pauses = self.remainder, self.state.pauses
        times = np.maximum.accumulate(remainder.table["earliest"])
        near = pauses["earliest"] <= times[stop - 1]
        near &= times[first] <= pauses["latest"] + pauses["duration"]
        movable = np.flatnonzero(near & (pauses["earliest"] < pauses["latest"]))
        owners = np.searchsorted(remainder.problem.workers["pauses_to"], movable, "right")
        choices = [pair for pair in zip(owners, movable, strict=True) if pair[0] in self.crew]
        if not choices:
            return first, stop
        worker, index = map(int, self.random.choice(choices))
        earliest, latest, duration, _ = remainder.problem.pauses[index].item()
        loops.place_rest(self.state, worker, index, self.random.randint(earliest, latest), True)
        self.state.totals["held_pause"] = index
        low, high = np.searchsorted(times, [earliest - duration // 2, latest + duration * 3 // 2])
        return min(first, int(low)), max(stop, int(high))

    def _anneal(
        self, first: int, stop: int, effort: float, heat: float, forced: int, deadline: float
    ) -> None:
        checkpoint()
        effort = int(min(effort, (deadline - perf_counter()) * EFFORT_PER_SECOND))
        if effort > 0:
            loops.anneal(self.state, first, stop, effort, heat, self._between(0.7, 4), forced)
        self.state.totals["held_pause"] = NONE
        self._back_to_best()

    def _back_to_best(self) -> None:
        now = self.state
        now.nodes.view(np.int64)[:], now.scores[CURRENT] = now.best.view(np.int64), now.scores[BEST]
        score = Score(*now.scores[BEST].item()[1:])
        if score[:3] < self.score[:3]:
            self.effort_at_last_gain = self.effort
        self.score = score

    def _between(self, low: float, high: float) -> float:
        return math.exp(self.random.uniform(math.log(low), math.log(high)))


def _new_state(remainder: Remainder, crew: list[int], seed: int) -> ReplanState:
    problem, seats = remainder.problem, len(remainder.seats)
    heads, count = seats - len(problem.workers), seats + len(problem.pauses)
    workers, pauses = (
        extended(problem.workers, CREW_MEMBER),
        extended(problem.pauses, PAUSE_WITH_NODE),
    )
    workers["present"][crew], pauses["node"] = True, range(seats, count)
    nodes = np.zeros(count, NODE)
    nodes["owner"] = nodes["pred"] = nodes["succ"] = NONE
    nodes["take_early"][seats:] = True
    routes = nodes[heads:seats]
    routes["owner"], routes["pause"] = range(len(workers)), workers["pauses_from"]
    routes["end"] = workers["arrives"]
    totals = np.zeros(1, TOTALS)
    totals["heads"], totals["held_pause"] = heads, NONE
    totals["random"] = random_bits(np.random.default_rng(seed))
    return ReplanState(
        tasks=remainder.table,
        seats=remainder.seats,
        workers=workers,
        crew=np.array(crew, np.int64),
        pauses=pauses,
        tables=problem.tables,
        nodes=nodes,
        best=nodes.copy(),
        scores=np.zeros(3, SCORE),
        penalties=np.zeros(1, PENALTIES),
        totals=totals,
        log=nodes.copy(),
        log_places=np.zeros(count, np.int64),
        logged_in=np.zeros(count, np.int64),
        queue=np.zeros(remainder.size + 1, QUEUED),
        waiting=np.zeros(remainder.size, np.int8),
        fingers=np.arange(heads, seats),
        edits=np.zeros(MOST_EDITS, EDIT),
        teams=np.zeros((MOST_EDITS, problem.largest_teams.max()), np.int64),
    )


@cache
def prepare() -> None:
    """Loads the kernels before a clock starts, and compiles them if this is their first use."""
    instance = Instance.build([Task("A", "M", 0, 0, 60), Task("B", "M", 0, 0, 60)])
    instance = replace(instance, workers=(Worker("W1", rests=(Rest(0, 0, 60),)),))
    search = ReplanSearch(Remainder(Situation(instance, None, 0, ["W1"]), ()), 0)
    search.sweep(1, math.inf)
    loops.place_rest(search.state, 0, 0, 0, False)
