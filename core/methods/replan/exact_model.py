"""A replan under every rule, as a model for CP-SAT. Only a process of its own may import this."""

import math
from collections import defaultdict
from itertools import combinations, pairwise
from time import time
from typing import Any

from core.methods.bounds.exact_model import Model, has_safe_times
from core.methods.bounds.exact_question import Solution
from core.methods.bounds.exact_sums import (
    Term,
    add_at_most,
    can_be_limited,
    find_any,
    find_least,
    value_of,
)
from core.methods.replan.exact_question import Challenge


def answer(challenge: Challenge, deadline: float) -> tuple[Solution | None, tuple[int, ...], bool]:
    """A better plan if one was found, its score, and whether none is better still, by proof.

    The deadline is by `time.time`, which both processes share.
    """
    score, best = challenge.score, None
    if not has_safe_times(challenge.question):
        return best, score, False
    model = _Replan(challenge)
    if not all(map(can_be_limited, model.goals)):
        return best, score, False
    for level, goal in enumerate(model.goals[: len(score)]):
        if score[level]:
            trial, seconds = model.sat.clone(), deadline - time()
            if challenge.whole:
                solver, _, settled = find_least(trial, goal, range(score[level]), math.inf, seconds)
            else:
                add_at_most(trial, goal, score[level] - 1)
                solver, _, settled = find_any(trial, seconds)
            if solver:
                best = model.solution(solver)
                score = tuple(value_of(terms, solver) for terms in model.goals)
            if not settled:
                return best, score, False
        add_at_most(model.sat, goal, score[level])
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
                late.append(Term(stake.weight, minutes, job.latest - stake.due))
            if stake.old_team:
                changed = self.sat.new_bool_var("")
                moved.append(Term(1, changed))
                if not self.does[task].keys() >= set(stake.old_team):
                    self.sat.add_implication(done, changed)
                for worker, does in self.does[task].items():
                    self.sat.add_bool_or(
                        [changed, ~done, does if worker in stake.old_team else ~does]
                    )
        self.goals = [[Term(1, ~done) for done in self.done], late, moved]

    def _crew(self) -> None:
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
