"""The three ways of working as a plain SimPy model, for tasks that one person does without rests.

It shares no code with the simulator. The tests hold the two against each other, and
`benchmarks.staffing` times them.
"""

from collections.abc import Generator, Mapping, Sequence
from dataclasses import dataclass

import simpy

from core import Instance, Plan, Task, Worker

Process = Generator[simpy.Event, None, None]
DurationFactors = Mapping[str, float]
"""The factor on each task's time."""


@dataclass
class Person:
    worker: Worker
    versatility: int
    free_since: float
    place: str | None = None
    task: Task | None = None
    standing: bool = True


class Day:
    """Machines that make their tasks ready one after another."""

    def __init__(self, instance: Instance, factors: DurationFactors) -> None:
        self.instance, self.factors = instance, factors
        self.env = simpy.Environment(instance.horizon.start)
        self.ended = {task.id: self.env.event() for task in instance.tasks}
        self.ready: dict[str, float] = {}
        self.starts: dict[str, float] = {}
        for tasks in instance.sequences.values():
            self.env.process(self.machine(tasks))
        for task in instance.tasks:
            if not task.occupies:
                self.env.process(self.machine([task]))

    def machine(self, tasks: Sequence[Task]) -> Process:
        free = self.env.now
        for task in tasks:
            self.ready[task.id] = max(free, task.earliest)
            yield from self.announce(task)
            yield self.ended[task.id]
            free = self.env.now + task.run

    def announce(self, task: Task) -> Process:
        raise NotImplementedError

    def work(self, worker: Worker, task: Task) -> Process:
        self.starts[task.id] = self.env.now
        yield self.env.timeout(worker.time_for(task) * self.factors[task.id])
        self.ended[task.id].succeed()

    def walk(self, place: str | None, task: Task) -> int:
        return self.instance.walk(place, task.machine) if place else 0

    def until(self, moment: float) -> simpy.Event:
        return self.env.timeout(max(0, moment - self.env.now))

    def run(self) -> dict[str, float]:
        self.env.run()
        return self.starts


class WithLists(Day):
    def __init__(self, instance: Instance, factors: DurationFactors, plan: Plan) -> None:
        super().__init__(instance, factors)
        self.is_ready = {task.id: self.env.event() for task in instance.tasks}
        rows = sorted(plan.assignments, key=lambda row: row.start)
        for worker in instance.workers:
            own = [instance.task_by_id[row.task] for row in rows if row.worker == worker.id]
            self.env.process(self.follow(worker, own))

    def announce(self, task: Task) -> Process:
        yield self.until(self.ready[task.id])
        self.is_ready[task.id].succeed()

    def follow(self, worker: Worker, tasks: Sequence[Task]) -> Process:
        place = None
        for task in tasks:
            yield self.env.timeout(self.walk(place, task))
            yield self.is_ready[task.id]
            yield from self.work(worker, task)
            place = task.machine


class WithoutLists(Day):
    """A pool, or with `owners` by machine, zones."""

    def __init__(
        self,
        instance: Instance,
        factors: DurationFactors,
        crew: Sequence[Worker],
        owners: Mapping[str, str],
    ) -> None:
        super().__init__(instance, factors)
        self.owners, self.calls, self.news = owners, list[Task](), self.env.event()
        machines = instance.machines
        self.longest_walk = max(instance.walk(a, b) for a in machines for b in machines)
        self.people = [
            Person(worker, sum(map(worker.may_do, instance.tasks)), self.env.now) for worker in crew
        ]
        self.env.process(self.foreman())

    def tell(self) -> None:
        if not self.news.triggered:
            self.news.succeed()

    def announce(self, task: Task) -> Process:
        yield self.until(self.ready[task.id] - self.longest_walk)
        self.calls.append(task)
        self.tell()
        yield self.until(self.ready[task.id])
        self.tell()

    def foreman(self) -> Process:
        while True:
            yield self.news
            while self.env.peek() == self.env.now:  # let all else that happens now come first
                yield self.env.timeout(0)
            self.news = self.env.event()
            self.begin_tasks()
            for ahead in (False, True):
                for task in sorted(self.calls, key=lambda task: task.latest):
                    if all(person.task is not task for person in self.people):
                        self.send_someone(task, ahead)
            self.begin_tasks()

    def is_due(self, task: Task) -> bool:
        return self.ready[task.id] <= self.env.now + 1e-9

    def send_someone(self, task: Task, ahead: bool) -> None:
        def arrival(person: Person) -> float:
            return self.env.now + self.walk(person.place, task)

        def rank(person: Person) -> tuple[float, ...]:
            start = max(arrival(person), self.ready[task.id])
            first = bool(person.task), max(start, task.latest), person.versatility
            return *first, start + person.worker.time_for(task), arrival(person), person.free_since

        owner = self.owners.get(task.machine)
        keepers = [p for p in self.people if p.worker.id == owner and p.worker.may_do(task)]
        able = [
            person
            for person in keepers or self.people
            if person.standing and person.worker.may_do(task)
            if not person.task or (self.is_due(task) and not self.is_due(person.task))
        ]
        person = min(able, key=rank, default=None)
        if person and (ahead or arrival(person) >= self.ready[task.id]):
            way = self.walk(person.place, task)
            person.task, person.place, person.standing = task, task.machine, not way
            if way:
                self.env.process(self.go(person, way))

    def go(self, person: Person, way: int) -> Process:
        yield self.env.timeout(way)
        person.standing = True
        self.tell()

    def begin_tasks(self) -> None:
        for person in self.people:
            if person.standing and person.task and self.is_due(person.task):
                person.standing = False
                self.calls.remove(person.task)
                self.env.process(self.serve(person, person.task))

    def serve(self, person: Person, task: Task) -> Process:
        yield from self.work(person.worker, task)
        person.task, person.standing, person.free_since = None, True, self.env.now
        self.tell()
