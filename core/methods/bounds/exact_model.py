"""The cheapest crew under every rule, as a model for CP-SAT.

Only a process of its own may import this. OR-Tools and highspy each bring a copy of HiGHS, and
some pairs of their versions cannot share a process.
"""

from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import Any

from ortools.sat.python import cp_model

from core.methods.bounds.exact_question import Job, Question, Reply, Solution
from core.methods.bounds.exact_sums import SAFE_SUM, Term, find_least

Literal = Any
"""A Boolean variable, or True or False where the windows decide."""


def answer(question: Question, effort: float, seconds: float) -> Reply:
    if not has_safe_times(question):
        return Reply(0, None, False)
    model = Model(question)
    prices = [Term(p.price, hired) for p, hired in zip(model.people, model.hired, strict=True)]
    among = range(question.least_price, question.most_price + 1)
    solver, bound, settled = find_least(model.sat, prices, among, effort, seconds)
    if solver is None:
        return Reply(None if settled else bound, None, settled)
    return Reply(bound, model.solution(solver), settled)


def has_safe_times(question: Question) -> bool:
    """Whether the longest sums of times, a workload and a walk with its rests, are safe."""
    jobs = question.jobs
    span = max(job.latest for job in jobs) - min(job.earliest for job in jobs)
    work, walk = sum(job.most_work for job in jobs), max(map(max, question.walks))
    pauses = max((sum(p.duration + walk for p in w.pauses) for w in question.people), default=0)
    return 2 * (span + work + pauses) <= SAFE_SUM


class Model:
    def __init__(self, question: Question) -> None:
        self.question, self.jobs, self.people = question, question.jobs, question.people
        sat = self.sat = cp_model.CpModel()
        self.hired = [sat.new_bool_var("") for _ in self.people]
        self.does = [{worker: sat.new_bool_var("") for worker in job.work} for job in self.jobs]
        self.helped = [sat.new_bool_var("") if job.helped else 0 for job in self.jobs]
        self.start = [sat.new_int_var(job.earliest, job.latest, "") for job in self.jobs]
        self.work = [self._work(number, job) for number, job in enumerate(self.jobs)]
        self.end = [self._end(number, job) for number, job in enumerate(self.jobs)]
        self.pause_starts = [
            [sat.new_int_var(pause.earliest, pause.latest, "") for pause in person.pauses]
            for person in self.people
        ]
        self._after_pause: dict[tuple[int, int, int], Literal] = {}
        self._apart: dict[tuple[int, int, int], Literal] = {}
        self._crew()
        self._teams()
        self._machine_order()
        self._shifts_and_rests()
        self._caps()
        self._one_task_at_a_time()
        self._no_more_busy_than_hired()
        self._like_workers_in_order()

    def solution(self, solver: cp_model.CpSolver) -> Solution:
        return Solution(
            [worker for worker, hired in enumerate(self.hired) if solver.value(hired)],
            [solver.value(start) for start in self.start],
            [[worker for worker in does if solver.value(does[worker])] for does in self.does],
            [
                [
                    solver.value(s)
                    for s, pause in zip(starts, p.pauses, strict=True)
                    if not pause.off
                ]
                for starts, p in zip(self.pause_starts, self.people, strict=True)
            ],
        )

    def _work(self, task: int, job: Job) -> Any:
        if job.least_work == job.most_work:
            return job.least_work
        times = {*job.work.values(), job.helped or job.most_work}
        work = self.sat.new_int_var_from_domain(cp_model.Domain.from_values(sorted(times)), "")
        helped: Literal = self.helped[task]
        if job.helped:
            self.sat.add(work == job.helped).only_enforce_if(helped)
        for worker, does in self.does[task].items():
            alone = [does, ~helped] if job.helped else [does]
            self.sat.add(work == job.work[worker]).only_enforce_if(alone)
        return work

    def _end(self, task: int, job: Job) -> Any:
        if job.least_work == job.most_work:
            return self.start[task] + job.least_work
        end = self.sat.new_int_var(job.earliest + job.least_work, job.latest + job.most_work, "")
        self.sat.add(end == self.start[task] + self.work[task])
        return end

    def _tasks_of(self, worker: int) -> Iterator[tuple[int, Literal]]:
        return ((task, does[worker]) for task, does in enumerate(self.does) if worker in does)

    def _crew(self) -> None:
        question, sat = self.question, self.sat
        if question.head_count:
            sat.add(sum(self.hired) == question.head_count)
        for worker, hired in enumerate(self.hired):
            chosen = [does for _, does in self._tasks_of(worker)]
            for does in chosen:
                sat.add_implication(does, hired)
            if not question.may_idle:
                sat.add_bool_or([~hired, *chosen])

    def _teams(self) -> None:
        for job, does, helped in zip(self.jobs, self.does, self.helped, strict=True):
            self.sat.add(sum(does.values()) == job.crew + helped)
            for group in job.needs:
                self.sat.add_bool_or([does[worker] for worker in group])

    def _machine_order(self) -> None:
        last: dict[int, int] = {}
        for task, job in enumerate(self.jobs):
            if (before := last.get(job.chain)) is not None:
                self.sat.add(self.start[task] >= self.end[before] + self.jobs[before].run)
            last[job.chain] = task

    def _shifts_and_rests(self) -> None:
        sat = self.sat
        for worker, person in enumerate(self.people):
            pauses = list(zip(person.pauses, self.pause_starts[worker], strict=True))
            for (pause, begins), (_, next_begins) in pairwise(pauses):
                sat.add(next_begins >= begins + pause.duration)
            for task, does in self._tasks_of(worker):
                job, start, end = self.jobs[task], self.start[task], self.end[task]
                if job.earliest < person.opens:
                    sat.add(start >= person.opens).only_enforce_if(does)
                if job.latest + job.most_work > person.closes:
                    sat.add(end <= person.closes).only_enforce_if(does)
                for number, (pause, begins) in enumerate(pauses):
                    after: Literal = job.earliest >= pause.latest + pause.duration
                    if not after and job.latest + job.most_work > pause.earliest:
                        after = sat.new_bool_var("")
                        sat.add(start >= begins + pause.duration).only_enforce_if([does, after])
                        sat.add(end <= begins).only_enforce_if([does, ~after])
                    self._after_pause[worker, number, task] = after

    def _caps(self) -> None:
        for worker, person in enumerate(self.people):
            most = sum(self.jobs[task].most_work for task, _ in self._tasks_of(worker))
            if person.cap is not None and person.cap < most:
                shares = [self._share(worker, *chosen) for chosen in self._tasks_of(worker)]
                self.sat.add(sum(shares) <= person.cap * self.hired[worker])

    def _share(self, worker: int, task: int, does: Literal) -> Any:
        """What the task adds to the worker's workload."""
        job = self.jobs[task]
        if not job.helped:
            return job.work[worker] * does
        share = self.sat.new_int_var(0, job.most_work, "")
        self.sat.add(share == self.work[task]).only_enforce_if(does)
        return share

    def _one_task_at_a_time(self) -> None:
        longest_walk = max(map(max, self.question.walks))
        resting = max(sum(p.duration for p in w.pauses if not p.off) for w in self.people)
        for (a, first), (b, second) in combinations(enumerate(self.jobs), 2):
            if first.latest + first.most_work + longest_walk + resting <= second.earliest:
                continue
            for worker in first.work.keys() & second.work.keys():
                ways = [*self._ways(worker, a, b), *self._ways(worker, b, a)]
                if not any(way is True for way in ways):
                    neither = ~self.does[a][worker], ~self.does[b][worker]
                    self.sat.add_bool_or([*neither, *(way for way in ways if way is not False)])

    def _ways(self, worker: int, a: int, b: int) -> Iterator[Literal]:
        """The ways in which the worker can do b some time after a.

        Where walks break the triangle inequality, a task in between may save time.
        """
        walks, shortcuts = self.question.walks, self.question.shortcuts
        if self.jobs[a].chain == self.jobs[b].chain and b < a:
            return
        yield (direct := self._reaches(worker, a, b, walks[a][b]))
        if direct is True or shortcuts[a][b] == walks[a][b]:
            return
        for via, does in self._tasks_of(worker):
            detour = walks[a][via] + self.jobs[via].least_work + shortcuts[via][b]
            if via not in (a, b) and detour < walks[a][b]:
                steps = self._ends_before(a, via, 0), self._ends_before(via, b, 0)
                if not any(step is False for step in steps):
                    yield (way := self.sat.new_bool_var(""))
                    self.sat.add_bool_and([does, *steps]).only_enforce_if(way)

    def _reaches(self, worker: int, a: int, b: int, walk: int) -> Literal:
        """Whether there is time between a and b for this walk, and for the rests between them."""
        first, second = self.jobs[a], self.jobs[b]
        soonest_end, last_end = first.earliest + first.least_work, first.latest + first.most_work
        between = [
            (number, -walk if pause.off else pause.duration)  # nobody walks between shifts
            for number, pause in enumerate(self.people[worker].pauses)
            if soonest_end <= pause.latest and pause.earliest + pause.duration <= second.latest
        ]
        if not walk or not between:
            return self._ends_before(a, b, walk)
        if last_end + walk + sum(max(0, more) for _, more in between) <= second.earliest:
            return True
        after = self._after_pause
        more = sum(time * (after[worker, n, b] - after[worker, n, a]) for n, time in between)
        reaches = self.sat.new_bool_var("")
        self.sat.add(self.start[b] >= self.end[a] + walk + more).only_enforce_if(reaches)
        self.sat.add(self.start[b] >= self.end[a]).only_enforce_if(reaches)
        return reaches

    def _ends_before(self, a: int, b: int, margin: int) -> Literal:
        first, second = self.jobs[a], self.jobs[b]
        if first.latest + first.most_work + margin <= second.earliest:
            return True
        if first.earliest + first.least_work + margin > second.latest:
            return False
        if (a, b, margin) not in self._apart:
            apart = self._apart[a, b, margin] = self.sat.new_bool_var("")
            self.sat.add(self.start[b] >= self.end[a] + margin).only_enforce_if(apart)
        return self._apart[a, b, margin]

    def _no_more_busy_than_hired(self) -> None:
        """It follows from the rest, but lets the solver count without asking who does what."""
        heads = self.sat.new_int_var(0, len(self.people), "")
        self.sat.add(heads == sum(self.hired))
        times = zip(self.start, self.work, self.end, strict=True)
        spans = [self.sat.new_interval_var(*span, "") for span in times]
        teams = [job.crew + helped for job, helped in zip(self.jobs, self.helped, strict=True)]
        self.sat.add_cumulative(spans, teams, heads)

    def _like_workers_in_order(self) -> None:
        """Of two like workers the cheaper is hired first, and has the first task of the two."""
        last: dict[int, int] = {}
        for worker, person in enumerate(self.people):
            if (cheaper := last.get(person.profile)) is not None:
                self.sat.add_implication(self.hired[worker], self.hired[cheaper])
                so_far = []
                for task, does in self._tasks_of(worker):
                    so_far.append(self.does[task][cheaper])
                    self.sat.add_bool_or([~does, *so_far])
            last[person.profile] = worker
