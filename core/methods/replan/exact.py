"""Puts a stretch of a replan's tasks to CP-SAT, and takes its solution over into the search."""

from dataclasses import replace

import numpy as np

from core.engine.records import NONE, UNLIMITED, Numbers
from core.methods.replan.crews import like_workers
from core.methods.replan.remainder import Remainder
from core.methods.replan.search import ReplanSearch
from core.methods.solvers.sat_builder import SatBuilder
from core.methods.solvers.sat_input import LeastLateness, SatReply, SatSolution, SatTask
from core.methods.solvers.sat_processes import SatCall


class ExactReplan:
    """The question whether these tasks alone can beat a score, as in `LeastLateness.to_beat`."""

    def __init__(
        self, remainder: Remainder, part: range, score: tuple[int, ...], workers: list[int]
    ) -> None:
        self._remainder, self._part, self._score = remainder, part, score
        self._problem, self._workers = remainder.problem.part(part), workers
        self._may_leave_out = score[0] > 0
        self._builder = SatBuilder(self._problem, workers, self._windows(), self._may_leave_out)

    def ask(self, head_count: int, required: set[int], deadline: float) -> SatCall:
        given = self._builder.build(head_count, may_idle=True)
        for number, task in enumerate(self._part):
            given.tasks[number] = self._with_its_score(given.tasks[number], task)
        groups = {w: n for n, group in enumerate(like_workers(self._remainder)) for w in group}
        for number, worker in enumerate(self._workers):
            own = given.workers[number]
            unique = own.profile < 0 or (worker in required and len(required) < len(self._workers))
            profile = -1 - worker if unique else groups[worker]
            given.workers[number] = own._replace(profile=profile, required=worker in required)
        left_out, late, *moved = self._score
        to_beat = left_out, -(-late // self._builder.step), *moved
        return SatCall(given, LeastLateness(to_beat, minimise=not self._problem.whole), deadline)

    def score_of(self, reply: SatReply) -> tuple[int, int, int]:
        left_out, late, moved = reply.score
        return left_out, late * self._builder.step, moved

    def adopt(self, solution: SatSolution, present: ReplanSearch) -> ReplanSearch:
        """A search that holds this plan for all tasks, or the present one if that is no worse."""
        remainder, problem, seconds = self._remainder, self._problem, self._builder.seconds
        crew = [self._workers[number] for number in solution.crew]
        search = present if crew == present.crew else ReplanSearch(remainder, 0, crew)
        starts, owners = np.full(problem.size, UNLIMITED), np.full(len(remainder.seats), NONE)
        for task, team in enumerate(solution.teams[: problem.size]):
            seat = task
            for number in team:
                starts[task], owners[seat] = seconds(solution.starts[task]), self._workers[number]
                seat = remainder.seats["mate"][seat]
        pause_starts = problem.pauses["latest"].copy()
        for worker, own in zip(self._workers, solution.rests, strict=True):
            pause_starts[problem.rest_numbers(worker)] = list(map(seconds, own))
        search.offer(starts, owners, pause_starts.tolist())
        return min(present, search, key=lambda search: search.score)

    def _windows(self) -> tuple[Numbers, Numbers]:
        """Tasks may be late, but no plan that is worth finding starts them outside of these.

        Once all tasks have opened and all pauses are over, the tasks can be done one after another.
        And no task can be later than the score to beat leaves over from the others' least lateness.
        """
        remainder, problem = self._remainder, self._problem
        table, pauses = remainder.table[self._part], problem.pauses
        earliest = table["earliest"] if self._may_leave_out else remainder.soonest[self._part]
        free = [earliest, pauses["latest"] + pauses["duration"], problem.workers["opens"]]
        all_free = np.concatenate([*free, problem.workers["arrives"]]).max()
        one_after_another = (problem.most_work + problem.longest_walk).sum()
        latest = np.full(problem.size, all_free + one_after_another + problem.arcs["least"].sum())
        if not self._may_leave_out:
            unavoidable = remainder.unavoidable[self._part]
            spare = (self._score[1] - unavoidable.sum() + unavoidable) // table["weight"]
            latest = np.minimum(latest, table["latest"] + spare)
        return earliest, np.maximum(latest, earliest)

    def _with_its_score(self, given: SatTask, task: int) -> SatTask:
        remainder, row = self._remainder, self._remainder.table[task]
        team = remainder.situation.old_teams.get(remainder.tasks[task].id, ())
        numbers = (remainder.number_of.get(worker.id) for worker in team)
        old_team = [self._workers.index(n) if n in self._workers else None for n in numbers]
        due, weight = self._builder.moment(row["latest"]), int(row["weight"])
        return replace(given, due=due, weight=weight, old_team=old_team)
