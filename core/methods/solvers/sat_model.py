"""The one CP-SAT model: a plan under every rule, with one named method for each.

Only a process of its own may import this. OR-Tools and highspy each bring a copy of HiGHS, and
some pairs of their versions cannot share a process.
"""

from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import Any

from ortools.sat.python import cp_model

from core.methods.solvers.sat_input import SatInput, SatSolution, SatTask, SatWorker
from core.methods.solvers.sat_sums import SAFE_SUM

Literal = Any
"""A Boolean variable, or True or False where the windows decide."""


def has_safe_times(given: SatInput) -> bool:
    """Whether the longest sums of times, a workload and a walk with its rests, are safe."""
    tasks = given.tasks
    span = max(task.latest for task in tasks) - min(task.earliest for task in tasks)
    work, walk = sum(task.most_work for task in tasks), max(map(max, given.walks))
    pauses = max((sum(p.duration + walk for p in w.pauses) for w in given.workers), default=0)
    return 2 * (span + work + pauses) <= SAFE_SUM


class SatModel:
    def __init__(self, given: SatInput, walks_count_as_work: bool) -> None:
        """Where windows are wide, as for late tasks, walks make the cumulative much tighter."""
        self.given, self.tasks, self.workers = given, given.tasks, given.workers
        sat = self.sat = cp_model.CpModel()
        self.hired = [sat.new_bool_var("") for _ in self.workers]
        self.does = [{worker: sat.new_bool_var("") for worker in task.work} for task in self.tasks]
        self.helped = [sat.new_bool_var("") if task.helped else 0 for task in self.tasks]
        self.start = [sat.new_int_var(task.earliest, task.latest, "") for task in self.tasks]
        self.work = [self._work(number, task) for number, task in enumerate(self.tasks)]
        self.end = [self._end(number, task) for number, task in enumerate(self.tasks)]
        self.pause_starts = [
            [sat.new_int_var(pause.earliest, pause.latest, "") for pause in person.pauses]
            for person in self.workers
        ]
        self.done = {n: sat.new_bool_var("") for n, task in enumerate(self.tasks) if task.optional}
        self._after_pause: dict[tuple[int, int, int], Literal] = {}
        self._apart: dict[tuple[int, int, int], Literal] = {}
        self._crew()
        self._teams()
        self._precedences()
        self._shifts_and_rests()
        self._caps()
        self._one_task_at_a_time()
        self._cumulative(walks_count_as_work)
        self._like_workers_in_order()

    def solution(self, solver: cp_model.CpSolver) -> SatSolution:
        def rest_starts(starts: list[Any], person: SatWorker) -> list[int]:
            pauses = zip(starts, person.pauses, strict=True)
            return [solver.value(start) for start, pause in pauses if not pause.off]

        return SatSolution(
            [worker for worker, hired in enumerate(self.hired) if solver.value(hired)],
            [solver.value(start) for start in self.start],
            [[worker for worker in does if solver.value(does[worker])] for does in self.does],
            list(map(rest_starts, self.pause_starts, self.workers)),
        )

    def if_done(self, *numbers: int) -> list[Literal]:
        """The condition for a constraint that holds unless one of these tasks is left out."""
        return [self.done[number] for number in numbers if number in self.done]

    def _work(self, number: int, task: SatTask) -> Any:
        if task.least_work == task.most_work:
            return task.least_work
        work = self.sat.new_int_var_from_domain(cp_model.Domain.from_values(task.durations), "")
        helped: Literal = self.helped[number]
        if task.helped:
            self.sat.add(work == task.helped).only_enforce_if(helped)
        for worker, does in self.does[number].items():
            alone = [does, ~helped] if task.helped else [does]
            self.sat.add(work == task.work[worker]).only_enforce_if(alone)
        return work

    def _end(self, number: int, task: SatTask) -> Any:
        if task.least_work == task.most_work:
            return self.start[number] + task.least_work
        end = self.sat.new_int_var(
            task.earliest + task.least_work, task.latest + task.most_work, ""
        )
        self.sat.add(end == self.start[number] + self.work[number])
        return end

    def _tasks_of(self, worker: int) -> Iterator[tuple[int, Literal]]:
        return ((number, does[worker]) for number, does in enumerate(self.does) if worker in does)

    def _crew(self) -> None:
        given, sat = self.given, self.sat
        if given.head_count:
            sat.add(sum(self.hired) == given.head_count)
        for worker, hired in enumerate(self.hired):
            if self.workers[worker].required:
                sat.add(hired == 1)
            chosen = [does for _, does in self._tasks_of(worker)]
            for does in chosen:
                sat.add_implication(does, hired)
            if not given.may_idle:
                sat.add_bool_or([~hired, *chosen])

    def _teams(self) -> None:
        for number, task in enumerate(self.tasks):
            does, helped, done = self.does[number], self.helped[number], self.done.get(number, 1)
            self.sat.add(sum(does.values()) == task.crew * done + helped)
            if task.optional:
                self.sat.add(helped <= done)
            for group in task.needs:
                someone = self.sat.add_bool_or([does[worker] for worker in group])
                someone.only_enforce_if(self.if_done(number))

    def _precedences(self) -> None:
        for before, after, least, greatest in self.given.arcs:
            lag, both = self.start[after] - self.end[before], self.if_done(before, after)
            self.sat.add(lag >= least).only_enforce_if(both)
            if greatest is not None:
                self.sat.add(lag <= greatest).only_enforce_if(both)

    def _shifts_and_rests(self) -> None:
        sat = self.sat
        for worker, person in enumerate(self.workers):
            pauses = list(zip(person.pauses, self.pause_starts[worker], strict=True))
            for (pause, begins), (_, next_begins) in pairwise(pauses):
                sat.add(next_begins >= begins + pause.duration)
            for number, does in self._tasks_of(worker):
                task, start, end = self.tasks[number], self.start[number], self.end[number]
                if task.earliest < person.opens:
                    sat.add(start >= person.opens).only_enforce_if(does)
                if task.latest + task.most_work > person.closes:
                    sat.add(end <= person.closes).only_enforce_if(does)
                for place, (pause, begins) in enumerate(pauses):
                    after: Literal = task.earliest >= pause.latest + pause.duration
                    if not after and task.latest + task.most_work > pause.earliest:
                        after = sat.new_bool_var("")
                        sat.add(start >= begins + pause.duration).only_enforce_if([does, after])
                        sat.add(end <= begins).only_enforce_if([does, ~after])
                    self._after_pause[worker, place, number] = after

    def _caps(self) -> None:
        for worker, person in enumerate(self.workers):
            most = sum(self.tasks[number].most_work for number, _ in self._tasks_of(worker))
            if person.cap is not None and person.cap < most:
                shares = [self._share(worker, *chosen) for chosen in self._tasks_of(worker)]
                self.sat.add(sum(shares) <= person.cap * self.hired[worker])

    def _share(self, worker: int, number: int, does: Literal) -> Any:
        """What the task adds to the worker's workload."""
        task = self.tasks[number]
        if not task.helped:
            return task.work[worker] * does
        share = self.sat.new_int_var(0, task.most_work, "")
        self.sat.add(share == self.work[number]).only_enforce_if(does)
        return share

    def _one_task_at_a_time(self) -> None:
        longest_walk = max(map(max, self.given.walks))
        resting = max(sum(p.duration for p in w.pauses if not p.off) for w in self.workers)
        for (a, first), (b, second) in combinations(enumerate(self.tasks), 2):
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
        walks, shortcuts = self.given.walks, self.given.shortcuts
        if self.tasks[a].chain == self.tasks[b].chain and b < a:
            return
        yield (direct := self._reaches(worker, a, b, walks[a][b]))
        if direct is True or shortcuts[a][b] == walks[a][b]:
            return
        for via, does in self._tasks_of(worker):
            detour = walks[a][via] + self.tasks[via].least_work + shortcuts[via][b]
            if via not in (a, b) and detour < walks[a][b]:
                steps = self._ends_before(a, via, 0), self._ends_before(via, b, 0)
                if not any(step is False for step in steps):
                    yield (way := self.sat.new_bool_var(""))
                    self.sat.add_bool_and([does, *steps]).only_enforce_if(way)

    def _reaches(self, worker: int, a: int, b: int, walk: int) -> Literal:
        """Whether there is time between a and b for this walk, and for the rests between them."""
        first, second = self.tasks[a], self.tasks[b]
        soonest_end, last_end = first.earliest + first.least_work, first.latest + first.most_work
        between = [
            (number, -walk if pause.off else pause.duration)  # nobody walks between shifts
            for number, pause in enumerate(self.workers[worker].pauses)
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
        first, second = self.tasks[a], self.tasks[b]
        if first.latest + first.most_work + margin <= second.earliest:
            return True
        if first.earliest + first.least_work + margin > second.latest:
            return False
        if (a, b, margin) not in self._apart:
            apart = self._apart[a, b, margin] = self.sat.new_bool_var("")
            self.sat.add(self.start[b] >= self.end[a] + margin).only_enforce_if(apart)
        return self._apart[a, b, margin]

    def _cumulative(self, with_walks: bool) -> None:
        """No more are busy than hired. It is redundant, but counts without asking who does what."""
        heads = self.sat.new_int_var(0, len(self.workers), "")
        self.sat.add(heads == sum(self.hired))
        spans, teams = [], []
        for number, task in enumerate(self.tasks):
            start, done = self.start[number], self.done.get(number, True)
            if with_walks:
                length = task.least_work + self._least_time_after(number)
                spans.append(self.sat.new_optional_fixed_size_interval_var(start, length, done, ""))
                teams.append(task.crew)
            else:
                work, end = self.work[number], self.end[number]
                spans.append(self.sat.new_optional_interval_var(start, work, end, done, ""))
                teams.append(task.crew + self.helped[number])
        self.sat.add_cumulative(spans, teams, heads)

    def _least_time_after(self, number: int) -> int:
        """From the task's end until its worker can begin another."""
        if any(pause.off for person in self.workers for pause in person.pauses):
            return 0  # nobody walks between two shifts
        task, walks = self.tasks[number], self.given.walks[number]
        gaps = [
            max(walks[other], following.earliest - task.latest - task.most_work)
            for other, following in enumerate(self.tasks)
            if other > number or following.chain != task.chain
        ]
        return min(gaps, default=0)

    def _like_workers_in_order(self) -> None:
        """Of two like workers the cheaper is hired first, and has the first task of the two."""
        last: dict[int, int] = {}
        for worker, person in enumerate(self.workers):
            if (cheaper := last.get(person.profile)) is not None:
                self.sat.add_implication(self.hired[worker], self.hired[cheaper])
                so_far = []
                for number, does in self._tasks_of(worker):
                    so_far.append(self.does[number][cheaper])
                    self.sat.add_bool_or([~does, *so_far])
            last[person.profile] = worker
