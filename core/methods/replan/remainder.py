"""What is left to plan of a day, packed, with what each task adds to a replan's score."""

from collections.abc import Collection
from dataclasses import replace
from functools import cached_property

import numpy as np

from core.engine.packing import pack
from core.engine.precedence import forward_pass, in_order
from core.engine.records import NONE, UNLIMITED, Numbers, Records
from core.engine.seats import chained_tasks
from core.methods.replan.kernels.state import SCORED_TASK, SEAT
from core.methods.replan.situation import Situation
from core.methods.replan.weights import weights

MOST_MACHINES_FOR_SHORTCUTS = 300


class Remainder:
    """The tasks that have not begun, except the `impossible` ones. There must be some."""

    def __init__(self, situation: Situation, impossible: Collection[str]) -> None:
        self.situation, self.people = situation, situation.crew
        instance, earliest = situation.instance, situation.earliest
        # Among tasks that are due together, shortest first gives the first plan the least lateness.
        possible = earliest.keys() - set(impossible)
        tasks = in_order(instance, lambda task: (earliest[task.id], task.duration), possible)
        problem = pack(instance, tasks, {p.worker.id: p.calendar for p in self.people})
        problem.table["earliest"] = [earliest[task.id] for task in tasks]
        vast = len(instance.machines) > MOST_MACHINES_FOR_SHORTCUTS
        self.problem = replace(problem, rough_shortcuts=vast)
        self.tasks, self.size = problem.tasks, problem.size
        self.number_of = {worker.id: number for number, worker in enumerate(problem.roster)}
        self.weights, self.exact_weights = weights(instance)
        self.table, self.seats = self._table(), self._seats()
        self.old_pause_starts = [old for person in self.people for old in person.old_pause_starts]
        """For each of `problem.pauses`, its start in the last plan, if it had one."""

    @cached_property
    def soonest(self) -> Numbers:
        """No plan that holds all tasks starts one sooner, because of the precedences."""
        return forward_pass(self.problem.arcs, self.table["earliest"], self.problem.least_work)

    @cached_property
    def unavoidable(self) -> Numbers:
        """The weighted lateness that each task has in any plan that holds them all."""
        return np.asarray(self.table["weight"] * np.maximum(0, self.soonest - self.table["latest"]))

    def _table(self) -> Records:
        table, situation = chained_tasks(self.problem, SCORED_TASK), self.situation
        table["duration"] = [task.duration for task in self.tasks]
        table["helpable"] = self.problem.helpable
        table["weight"] = [self.weights[task.machine] for task in self.tasks]
        table["old_start"] = [situation.old_starts.get(task.id, UNLIMITED) for task in self.tasks]
        table["old_crew"] = [len(situation.old_teams.get(task.id, ())) for task in self.tasks]
        return table

    def _seats(self) -> Records:
        """As `SEAT` says: each task's first seat under the task's own number, then all others."""
        firsts, others = list[list[int]](), list[list[int]]()
        machines = self.problem.table["machine"].tolist()
        for number, task in enumerate(self.tasks):
            team = self.situation.old_teams.get(task.id, ())
            owners = [self.number_of[w.id] for w in team if w.id in self.number_of]
            owners += [NONE] * (task.largest_team - len(owners))
            for place, owner in enumerate(owners):
                seats = others if place else firsts
                seats.append([number, machines[number], NONE, owner])
                if place + 1 < len(owners):  # its mate will be the next of the others
                    seats[-1][2] = self.size + len(others)
        heads = [(NONE, place, NONE, NONE) for place in self.problem.workers["place"].tolist()]
        return np.array([*map(tuple, firsts + others), *heads], SEAT)
