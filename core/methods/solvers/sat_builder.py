"""The one translation of a `Problem` into CP-SAT's input, and of a solution back into a plan."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from core.engine.calendar import Pause
from core.engine.precedence import machine_arcs
from core.engine.problem import Problem
from core.engine.records import ANYONE, NONE, UNLIMITED, Numbers
from core.engine.walks import walks_among
from core.methods.solvers.sat_input import SatInput, SatSolution, SatTask, SatWorker
from core.model.plan import Assignment, Plan, RestTaken


class SatBuilder:
    """A problem's tasks, for some of its workers, on the coarsest grid that loses no plan."""

    def __init__(
        self,
        problem: Problem,
        workers: Sequence[int],
        windows: tuple[Numbers, Numbers],
        optional: bool = False,
    ) -> None:
        """`workers` are numbers in the roster, in order. `optional` tasks may be left out."""
        self.problem, self.workers = problem, workers
        self._people, self._windows = problem.workers[list(workers)], windows
        self._optional = optional
        self._arcs = problem.arcs
        if optional:
            self._arcs = np.union1d(self._arcs, machine_arcs(problem.table, transitive=True))
        self._placed = np.flatnonzero(self._people["place"] != NONE)
        machines = np.append(problem.table["machine"], self._people["place"][self._placed])
        self._walks = walks_among(problem.walks, machines)
        self._shortcuts = self._walks if problem.whole else walks_among(problem.shortcuts, machines)
        self.zero = problem.instance.horizon.start
        self.step = self._coarsest_step()

    def build(self, head_count: int | None, may_idle: bool) -> SatInput:
        """The problem's tasks come first. A fixed one follows for each worker who has a place."""
        free = self._people["arrives"]
        fixed = [SatTask.fixed(n, start=self.moment(free[n]) - 1) for n in self._placed.tolist()]
        step = self.step
        return SatInput(
            tasks=[*self._tasks(), *fixed],
            workers=list(map(self._worker, self.workers)),
            arcs=[
                (before, after, least // step, None if greatest == UNLIMITED else greatest // step)
                for before, after, least, greatest in self._arcs.tolist()
            ],
            walks=(self._walks // step).tolist(),
            shortcuts=(self._shortcuts // step).tolist(),
            head_count=head_count,
            may_idle=may_idle,
        )

    def plan(self, solution: SatSolution) -> Plan:
        names = [self.problem.roster[worker].id for worker in self.workers]
        timed = zip(self.problem.tasks, solution.starts, solution.teams, strict=False)
        rows = [
            Assignment(task.id, names[worker], self.seconds(start))
            for task, start, team in timed
            for worker in team
        ]
        rests = [
            RestTaken(names[worker], self.seconds(start))
            for worker in solution.crew
            for start in solution.rests[worker]
        ]
        return Plan(tuple(sorted(rows, key=lambda row: row.start)), tuple(rests))

    def moment(self, seconds: int) -> int:
        return (int(seconds) - self.zero) // self.step

    def seconds(self, moment: int) -> int:
        return self.zero + moment * self.step

    def _coarsest_step(self) -> int:
        """Earliest starts are sums of these times. Limits from above can then be rounded down."""
        problem, people, arcs = self.problem, self._people, self._arcs
        pauses = np.concatenate([problem.pauses[:0], *map(problem.pauses_of, self.workers)])
        moments = [self._windows[0], problem.table["latest"], pauses["earliest"], people["opens"]]
        moments.append(people["arrives"])
        lengths = [problem.work[people["pace"]], pauses["duration"], self._walks, self._shortcuts]
        lengths += [arcs["least"], arcs["greatest"][arcs["greatest"] != UNLIMITED]]
        times = [*lengths, *(values - self.zero for values in moments)]
        return math.gcd(*(int(np.gcd.reduce(values.ravel())) for values in times)) or 1

    def _tasks(self) -> Iterator[SatTask]:
        problem, people, (earliest, latest) = self.problem, self._people, self._windows
        able = np.array([problem.options(w, self._windows)[2] for w in self.workers], np.bool_)
        for task, row in enumerate(problem.table):
            team = np.flatnonzero(able.reshape(-1, problem.size)[:, task])
            work = problem.work[people["pace"][team], row["work_class"]] // self.step
            helped = int(problem.work[0, row["helped_class"]]) // self.step
            yield SatTask(
                earliest=self.moment(earliest[task]),
                latest=self.moment(latest[task]),
                chain=int(row["chain"]),
                work=dict(zip(team.tolist(), work.tolist(), strict=True)),
                crew=int(row["crew"]),
                helped=helped if problem.helpable[task] else None,
                needs=[
                    team[problem.meets[people["profile"][team], need]].tolist()
                    for need in (row["need"], row["second_need"])
                    if need != ANYONE
                ],
                optional=self._optional,
            )

    def _worker(self, worker: int) -> SatWorker:
        person = self.problem.workers[worker]
        pauses = [
            Pause(self.moment(earliest), self.moment(latest), duration // self.step, off)
            for earliest, latest, duration, off in self.problem.pauses_of(worker).tolist()
        ]
        opens, closes = self.moment(person["opens"]), self.moment(person["closes"])
        cap = None if person["cap"] == UNLIMITED else int(person["cap"]) // self.step
        if person["place"] == NONE:
            return SatWorker(int(person["profile"]), opens, closes, cap, pauses)
        # Their day opens with their fixed task, which ends when they are free. It adds one step to
        # their workload, and a negative profile of their own says that nobody can trade with them.
        free = self.moment(person["arrives"])
        return SatWorker(
            profile=-1 - worker,
            opens=free - 1,
            closes=max(closes, free),
            cap=None if cap is None else cap + 1,
            pauses=pauses,
        )
