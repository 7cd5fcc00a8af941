"""A replan under every rule, as a model for CP-SAT. Only a process of its own may import this."""

import math
from collections import defaultdict
from itertools import combinations, pairwise
from time import time
from typing import Any

from ortools.sat.python import cp_model

from core.methods.bounds.exact_model import Model, new_solver
from core.methods.bounds.exact_question import Solution
from core.methods.replan.exact_question import Challenge


def answer(challenge: Challenge, deadline: float) -> tuple[Solution | None, tuple[int, ...], bool]:
    """A better plan if one was found, its score, and whether none is better still, by proof.

    The deadline is by `time.time`, which both processes share.
    """
    model, score, best = _Replan(challenge), challenge.score, None
    for level, goal in enumerate(model.goals[: len(score)]):
        if least := score[level]:
            trial = model.sat.clone()
            trial.add(goal < least)
            if challenge.whole:
                trial.minimize(goal)
            solver = new_solver(math.inf, max(0.0, deadline - time()))
            status = solver.solve(trial)
            if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
                best, score = model.solution(solver), tuple(map(solver.value, model.goals))
            if status != cp_model.INFEASIBLE and not (
                challenge.whole and status == cp_model.OPTIMAL
            ):
                return best, score, False
        model.sat.add(goal <= score[level])
    return best, score, True


class _Replan(Model):
    """The rules are those of any plan, but that tasks may be late or left out."""

    def __init__(self, challenge: Challenge) -> None:
        self.challenge, self.stakes = challenge, challenge.stakes
        super().__init__(challenge.question)
        late, moved = [], []
        for task, stake in enumerate(self.stakes):
            job, done = self.jobs[task], self.done[task]
            if stake.weight and job.latest > stake.due:
                minutes = self.sat.new_int_var(0, job.latest - stake.due, "")
                self.sat.add(minutes >= self.start[task] - stake.due).only_enforce_if(done)
                late.append(stake.weight * minutes)
            if stake.old_team:
                moved.append(changed := self.sat.new_bool_var(""))
                if not self.does[task].keys() >= set(stake.old_team):
                    self.sat.add_implication(done, changed)
                for worker, does in self.does[task].items():
                    self.sat.add_bool_or(
                        [changed, ~done, does if worker in stake.old_team else ~does]
                    )
        zero = self.sat.new_constant(0)
        self.goals = [sum(terms, zero) for terms in ([1 - done for done in self.done], late, moved)]

    def _price_of_the_crew(self) -> None:
        self.sat.add(sum(self.hired) == self.question.head_count)
        for worker, hired in enumerate(self.hired):
            if worker in self.challenge.required:
                self.sat.add(hired == 1)
            for _, does in self._tasks_of(worker):
                self.sat.add_implication(does, hired)

    def _teams(self) -> None:
        sat = self.sat
        self.done: list[Any] = [sat.new_bool_var("") for _ in self.jobs]
        for task, (job, done) in enumerate(zip(self.jobs, self.done, strict=True)):
            does, helped = self.does[task], self.helped[task]
            sat.add(sum(does.values()) == job.crew * done + helped)
            sat.add(helped <= done)
            if not self.stakes[task].optional:
                sat.add(done == 1)
            for group in job.needs:
                sat.add_bool_or([~done, *(does[worker] for worker in group)])

    def _machine_order(self) -> None:
        chains = defaultdict(list)
        for task, job in enumerate(self.jobs):
            chains[job.chain].append(task)
        for chain in chains.values():
            gaps = any(self.stakes[task].optional for task in chain)
            for a, b in combinations(chain, 2) if gaps else pairwise(chain):
                order = self.sat.add(self.start[b] >= self.end[a] + self.jobs[a].run)
                order.only_enforce_if([self.done[a], self.done[b]])

    def _no_more_busy_than_hired(self) -> None:
        """It follows from the rest. The shortest way to a task that may follow counts as work."""
        spans, teams, walks = [], [], self.question.walks
        shifts = any(pause.off for person in self.people for pause in person.pauses)
        for task, job in enumerate(self.jobs):
            away = [
                max(walks[task][number], other.earliest - job.latest - job.most_work)
                for number, other in enumerate(self.jobs)
                if number > task or other.chain != job.chain
            ]
            length = job.least_work + (0 if shifts else min(away, default=0))
            new = self.sat.new_optional_fixed_size_interval_var
            spans.append(new(self.start[task], length, self.done[task], ""))
            teams.append(job.crew)
        self.sat.add_cumulative(spans, teams, self.question.head_count)
