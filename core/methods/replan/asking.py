"""Puts a stretch of tasks to the exact model."""

import math

import numpy as np

from core.methods.bounds.exact_question import Job, Pause, Person, Question, Solution
from core.methods.replan.crews import candidates, like_workers
from core.methods.replan.exact_question import Challenge, Stake
from core.methods.replan.kernels.state import NEVER, NONE
from core.methods.replan.packing import Packed
from core.methods.replan.search import Search


class Asked:
    """Some tasks in the model's terms, and back. Times count steps of the coarsest exact grid."""

    def __init__(
        self,
        packed: Packed,
        part: range,
        score: tuple[int, ...],
        head_count: int,
        required: set[int],
    ) -> None:
        self.packed, self.part, self.score = packed, part, score
        self.head_count, self.required = head_count, required
        self.workers = candidates(packed, head_count, required)
        self.people = [packed.people[worker] for worker in self.workers]
        self.placed = [number for number, person in enumerate(self.people) if person.place]
        self.table = packed.table[part]
        heads = packed.seats["machine"][-len(packed.people) :][self.workers][self.placed]
        machines = np.concatenate([self.table["machine"], heads])
        if packed.walk == NONE:
            self.walks = packed.walks[np.ix_(machines, machines)]
            self.shortcuts = packed.shortcuts[np.ix_(machines, machines)]
        else:
            self.walks = self.shortcuts = packed.walk * (machines[:, None] != machines)
        if len(part) < packed.size:
            self.walks = self.shortcuts
        self.earliest = self.table["earliest"] if score[0] else packed.soonest[part]
        self.work = packed.work[packed.workers["pace"][self.workers]][:, self.table["size"]]
        times = [self.earliest, self.walks, self.shortcuts, self.work]
        times += [self.table[name] for name in ("due", "run", "duration", "helped")]
        for person in self.people:
            own = person.free, person.opens, person.closes, person.cap
            times += [[t for t in own if t != NEVER], *(pause[:3] for pause in person.pauses)]
        self.step = math.gcd(*(int(np.gcd.reduce(np.ravel(values))) for values in times))

    def challenge(self) -> Challenge:
        step, number_of = self.step, {worker: n for n, worker in enumerate(self.workers)}
        jobs, stakes = [], []
        for index, (task, latest) in enumerate(zip(self.part, self._latest(), strict=True)):
            row, job = self.packed.table[task], self._job(index, latest)
            team = self.packed.situation.old_teams.get(self.packed.tasks[task].id, ())
            old = [number_of.get(self.packed.number_of.get(w.id, NONE)) for w in team]
            jobs.append(job)
            stakes.append(
                Stake(int(row["due"]) // step, int(row["weight"]), self.score[0] > 0, old)
            )
        for number in self.placed:
            start = self.people[number].free // step - 1
            jobs.append(Job(start, start, 0, -1 - len(jobs), 1, {number: 1}, None, []))
            stakes.append(Stake(start, 0, False, []))
        walks = (self.walks // step).tolist(), (self.shortcuts // step).tolist()
        groups = {w: n for n, group in enumerate(like_workers(self.packed)) for w in group}
        people = [self._person(number, groups) for number in range(len(self.people))]
        question = Question(jobs, people, *walks, 0, 0, self.head_count, True)
        required = [number_of[worker] for worker in self.required]
        score = self.score[0], -(-self.score[1] // step), *self.score[2:]
        return Challenge(question, stakes, required, score, len(self.part) == self.packed.size)

    def adopt(self, solution: Solution, present: Search) -> Search:
        """A search that holds this plan for all tasks, or the present one if that is no worse."""
        packed, search = self.packed, present
        crew = [self.workers[number] for number in solution.crew]
        if crew != search.crew:
            search = Search(packed, 0, crew)
        starts, owners = np.full(packed.size, NEVER), np.full(len(packed.seats), NONE)
        for task, team in enumerate(solution.teams[: packed.size]):
            seat = task
            for number in team:
                starts[task], owners[seat] = solution.starts[task] * self.step, self.workers[number]
                seat = packed.seats["mate"][seat]
        rests = [pause.latest for pause in packed.pauses]
        for worker, person, own in zip(self.workers, self.people, solution.rests, strict=True):
            pauses = enumerate(person.pauses, packed.first_pauses[worker])
            for index, start in zip((n for n, p in pauses if not p.off), own, strict=True):
                rests[index] = start * self.step
        search.offer(starts, owners, rests)
        return min(present, search, key=lambda search: search.score)

    def _latest(self) -> list[int]:
        """No plan that is worth finding starts the tasks later."""
        table, people = self.table, self.people
        ready = [max(person.free, person.opens) for person in people]
        ready += [pause.latest + pause.duration for person in people for pause in person.pauses]
        longest = np.maximum(self.work.max(axis=0), np.maximum(table["duration"], table["helped"]))
        in_turn = int((longest + table["run"] + self.walks.max()).sum())
        latest = np.full(len(table), max(*ready, self.earliest.max()) + in_turn)
        if not self.score[0]:
            forced = self.packed.forced[self.part]
            spare = (self.score[1] - forced.sum() + forced) // table["weight"]
            latest = np.minimum(latest, table["due"] + spare)
        return list(map(int, np.maximum(latest, self.earliest)))

    def _job(self, index: int, latest: int) -> Job:
        row, packed, step = self.table[index], self.packed, self.step
        task = packed.tasks[self.part[index]]
        work = {
            number: int(self.work[number, index] if task.crew == 1 else task.duration) // step
            for number, worker in enumerate(self.workers)
            if packed.serves[worker, row["machine"]]
        }
        needs = [[n for n in work if packed.skilled[self.workers[n], row["skill"]]]]
        if task.pinned is not None:
            needs.append([n for n in work if self.workers[n] == row["pinned"]])
        chain = int(row["machine"]) if task.occupies else len(packed.machines) + index
        window = int(self.earliest[index]) // step, latest // step
        helped = task.with_helper and task.with_helper // step
        return Job(*window, task.run // step, chain, task.crew, work, helped, needs)

    def _person(self, number: int, groups: dict[int, int]) -> Person:
        person, step, worker = self.people[number], self.step, self.workers[number]
        pauses = [
            Pause(p.earliest // step, p.latest // step, p.duration // step, p.off)
            for p in person.pauses
        ]
        alike = not person.place and (
            worker not in self.required or len(self.required) == len(self.workers)
        )
        last_task = int(person.place is not None)  # which is a job of one step
        opens = (person.free if last_task else person.opens) // step - last_task
        closes = max(person.closes, person.free) // step
        cap = None if person.cap == NEVER else person.cap // step + last_task
        return Person(0, groups[worker] if alike else -1 - number, opens, closes, cap, pauses)
