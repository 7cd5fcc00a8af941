"""The exact model: the cheapest crew for a few tasks under every rule, with proof."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from time import perf_counter

import numpy as np

from core.methods.anneal.kernels.state import NONE, UNLIMITED
from core.methods.anneal.problem import ANYONE, Numbers, Problem
from core.methods.bounds.exact_question import Job, Pause, Person, Question, Reply, Solution
from core.methods.whole_prices import WholePrices
from core.model.plan import Assignment, Plan, RestTaken
from core.runtime.solver_process import ProcessEnded, SolverProcess

MOST_CHOICES = 6_000
"""Of a worker for a task. A larger model takes too long to build, and proves nothing."""
SECONDS_BETWEEN_LOOKS = 0.005
MOST_IDLE_PROCESSES = 2
SHORT = 0.5
"""Seconds."""

_idle = list[SolverProcess]()


@dataclass(frozen=True)
class Answer:
    """No crew is cheaper than `price`. `crew` can do the tasks, by `plan` if they are all."""

    price: float
    crew: tuple[int, ...] = ()
    plan: Plan | None = None


def start_loading() -> None:
    """The solver's process takes half a second to start, and then stays for later questions."""
    with _process() as process:
        process.start()


def cheapest_crew(
    problem: Problem,
    prices: tuple[float, float],
    head_count: int | None,
    effort: float,
    deadline: float,
    given_up: Callable[[], bool] = lambda: False,
) -> Answer:
    """Look for a crew from the first of `prices` to just below the second.

    If there is none, the answer's price is the second. `effort` is roughly seconds.
    """
    least, wanted = prices
    workers = _candidates(problem, wanted, head_count)
    if problem.size * len(workers) > MOST_CHOICES:
        return Answer(0)
    asked = _Asked(problem, workers)
    if not all(job.work for job in asked.jobs):
        return Answer(wanted)
    question = asked.question(least, wanted, head_count)
    reply = _ask(question, effort, deadline, given_up)
    if reply.bound is None:
        return Answer(wanted)
    if reply.solution is None:
        return Answer(min(wanted, asked.prices.price_of(reply.bound)))
    crew = tuple(workers[number] for number in reply.solution.crew)
    price = math.fsum(problem.workers["price"][list(crew)])
    if not reply.optimal:
        price = min(price, asked.prices.price_of(reply.bound))
    return Answer(min(wanted, price), crew, None if problem.whole else asked.plan(reply.solution))


def _candidates(problem: Problem, wanted: float, head_count: int | None) -> list[int]:
    """Of each profile, the cheapest workers that a crew below the price could hold."""
    most, workers = head_count or int(problem.largest_teams.sum()), []
    for members in problem.profiles:
        affordable = np.cumsum(problem.workers["price"][members[:most]]) < wanted
        workers += members[: affordable.sum()]
    return sorted(workers)


def _ask(question: Question, effort: float, deadline: float, given_up: Callable[[], bool]) -> Reply:
    with _process() as process, suppress(ProcessEnded):
        began = perf_counter()
        reply = process.submit(question, effort, max(0.0, deadline - began))
        try:
            while not wait([reply], SECONDS_BETWEEN_LOOKS).done:
                if given_up() or perf_counter() > deadline + 10 * SECONDS_BETWEEN_LOOKS:
                    return Reply(0, None, False)
        finally:
            # A short question ends by itself. To end its process might keep that from ever loading.
            if not reply.done() and min(effort, deadline - began) > SHORT:
                process.close()
        return Reply(*reply.result())
    return Reply(0, None, False)


@contextmanager
def _process() -> Iterator[SolverProcess]:
    try:
        process = _idle.pop()
    except IndexError:
        process = SolverProcess("core.methods.bounds.exact_model", "answer")
    try:
        yield process
    finally:
        _idle.append(process) if len(_idle) < MOST_IDLE_PROCESSES else process.close()


class _Asked:
    """The problem in the model's terms, and back. Times count steps from the horizon's start."""

    def __init__(self, problem: Problem, workers: list[int]) -> None:
        self.problem, self.workers = problem, workers
        self.zero, self.step = problem.instance.horizon.start, problem.instance.step
        self.prices = WholePrices(problem.workers["price"][workers].tolist())
        self.jobs = list(self._jobs())

    def question(self, least: float, wanted: float, head_count: int | None) -> Question:
        problem, prices = self.problem, self.prices
        machines = problem.table["machine"]
        walks = shortcuts = problem.walks_between(np.arange(problem.size))
        if problem.walk == NONE and not problem.whole:
            shortcuts = problem.shortcuts[np.ix_(machines, machines)].astype(np.int64)
        return Question(
            self.jobs,
            list(map(self._person, self.workers, prices.units)),
            (walks // self.step).tolist(),
            (shortcuts // self.step).tolist(),
            prices.fewest_units(least),
            prices.fewest_units(wanted) - 1,
            head_count,
            problem.whole is not None,
        )

    def plan(self, solution: Solution) -> Plan:
        names = [self.problem.roster[worker].id for worker in self.workers]
        rows = [
            Assignment(task.id, names[worker], self.zero + start * self.step)
            for task, start, team in zip(self.problem.tasks, *solution[1:3], strict=True)
            for worker in team
        ]
        rests = [
            RestTaken(names[worker], self.zero + start * self.step)
            for worker in solution.crew
            for start in solution.rests[worker]
        ]
        return Plan(tuple(sorted(rows, key=lambda row: row.start)), tuple(rests))

    def _moment(self, seconds: Numbers) -> int:
        return (int(seconds) - self.zero) // self.step

    def _jobs(self) -> Iterator[Job]:
        problem, people = self.problem, self.problem.workers[self.workers]
        able = np.array([problem.options(worker)[2] for worker in self.workers], np.bool_)
        for task, row in enumerate(problem.table):
            team = np.flatnonzero(able.reshape(-1, problem.size)[:, task])
            work = problem.work[people["pace"][team], row["size"]] // self.step
            helped = int(problem.work[0, row["helped_size"]]) // self.step
            yield Job(
                earliest=self._moment(problem.windows[0][task]),
                latest=self._moment(problem.windows[1][task]),
                run=int(row["run"]) // self.step,
                chain=int(row["chain"]),
                crew=int(row["crew"]),
                work=dict(zip(team.tolist(), work.tolist(), strict=True)),
                helped=helped if problem.helpable[task] else None,
                needs=[
                    team[problem.skilled[people["profile"][team], need]].tolist()
                    for need in (row["skill"], row["second_skill"])
                    if need != ANYONE
                ],
            )

    def _person(self, worker: int, price: int) -> Person:
        person = self.problem.workers[worker]
        pauses = [
            Pause(
                self._moment(rest["earliest"]),
                self._moment(rest["latest"]),
                int(rest["duration"]) // self.step,
                bool(rest["off"]),
            )
            for rest in self.problem.rests_of(worker)
        ]
        cap = None if person["cap"] == UNLIMITED else int(person["cap"]) // self.step
        opens, closes = self._moment(person["opens"]), self._moment(person["closes"])
        return Person(price, int(person["profile"]), opens, closes, cap, pauses)
