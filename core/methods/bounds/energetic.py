"""Energetic reasoning: a bound on head count, in time and memory linear in the tasks.

If the tasks must put 95 minutes of work between 09:00 and 09:30 however they start, three workers
cannot do it. This bound looks for such a period, and may count some minutes more than others.

Each moment gets a weight. A task, with the walk after it, covers some least weight wherever it
starts. A worker is busy with one task at a time, and so covers at most the sum of all weights. The
crew is therefore at least the sum of the tasks' least weights, divided by the sum of all.

That holds for any weights, and is worked out in whole numbers. The kernels only look for good ones.
"""

from collections.abc import Callable

import numpy as np

from core.engine.problem import Problem
from core.engine.records import NONE, UNLIMITED, Numbers
from core.methods.bounds.kernels.energetic import FRACTIONAL_TASK, LoadProfile, ease, least_weights

SWEEPS_BETWEEN_CHECKS = 5
HEAVIEST = 2**20
"""The weight of the most crowded moment."""
SETTLED = 1e-4
"""With no more excess than this, shares of tasks fit the crew, and no weights prove more."""
FIRST_AIM = 0.75
"""Aiming first at this part of the wanted crew evens out the whole day sooner."""


class EnergeticBound:
    """The best bound so far: `tasks` alone need `heads` workers. At first it is 0."""

    def __init__(self, problem: Problem) -> None:
        self.heads, self.tasks = 0, tuple[int, ...]()
        self.peak = 0
        """One of `tasks`, at the heaviest moment."""
        self._profile, self._aim = _all_at_their_earliest(problem), 0

    def raise_to(self, wanted: int, known: int, sweeps: int, expired: Callable[[], bool]) -> None:
        """Look for weights that prove more than `known` workers, and up to `wanted`."""
        load = self._profile.load
        self._aim = min(wanted - 1, max(self._aim, known, int(FIRST_AIM * (wanted - 1))))
        for _ in range(0, sweeps, SWEEPS_BETWEEN_CHECKS):
            if self.heads >= wanted or expired():
                return
            ease(self._profile, self._aim, SWEEPS_BETWEEN_CHECKS)
            excess = np.maximum(0, load - self._aim)
            if excess.max() > SETTLED:
                self._apply_energetic(
                    np.rint(excess * (HEAVIEST / excess.max())).astype(np.int64), wanted
                )
                self._aim = max(self._aim, self.heads)
            elif self._aim > max(known, self.heads):
                self._aim -= 1
            else:
                return

    def _apply_energetic(self, weights: Numbers, wanted: int) -> None:
        """Keep what these weights prove, with the fewest tasks that cover enough of them."""
        tasks, summed = self._profile.tasks, np.concatenate(([0], np.cumsum(weights)))
        least, whole = np.zeros(len(tasks), np.int64), int(summed[-1])
        least_weights(self._profile, summed, least)
        heads = min(wanted, -(-int(least.sum()) // whole))
        if heads > self.heads:
            heaviest = np.argsort(-least, kind="stable")
            count = np.searchsorted(np.cumsum(least[heaviest]), (heads - 1) * whole, side="right")
            chosen = np.sort(heaviest[: count + 1])
            middles = (tasks["first"] + (tasks["last"] + tasks["length"]) // 2)[chosen]
            self.peak = int(chosen[np.argmin(abs(middles - np.argmax(weights)))])
            self.heads, self.tasks = heads, tuple(chosen.tolist())


def _all_at_their_earliest(problem: Problem) -> LoadProfile:
    """Starts are rounded up and lengths down, so a task covers no moment that it could miss.

    Windows are not narrowed by other tasks, so that the bound also holds without those.
    """
    table, horizon, step = problem.table, problem.instance.horizon, problem.coarse_step
    earliest = np.maximum(table["earliest"], horizon.start)
    latest = np.maximum(earliest, np.minimum(table["latest"], horizon.end - problem.least_work))
    first, last = (-((earliest.min() - times) // step) for times in (earliest, latest))

    tasks = np.zeros(problem.size, FRACTIONAL_TASK)
    tasks["first"], tasks["last"] = first, last - first  # its starts are numbered from 0
    tasks["row"] = np.cumsum(tasks["last"]) - tasks["last"]
    # To stay for the machine's next task is to wait out its run. Another task there may be sooner.
    work, walk = problem.least_work, problem.shortest_walks_away
    aside = problem.next_without_walking
    tasks["crew"] = table["crew"]
    waits_out_the_run = aside >= latest + work + walk
    tasks["work"] = (work + np.where(waits_out_the_run, np.minimum(table["run"], walk), 0)) // step
    tasks["length"] = (work + walk) // step
    # From then on its worker might go on at the same machine, so the walk no longer counts.
    tasks["stay"] = np.minimum(
        _next_on_machine(problem, first), -((earliest.min() - aside) // step)
    )

    ends = np.clip(tasks["stay"], first + tasks["work"], first + tasks["length"])
    moments = (last + tasks["length"]).max() + 1
    load = np.cumsum(
        np.bincount(first, tasks["crew"], moments) - np.bincount(ends, tasks["crew"], moments)
    )
    widest = tasks["last"].max()
    return LoadProfile(
        tasks,
        np.ones(tasks["last"].sum()),
        load.astype(np.float64),
        np.zeros(widest),
        np.zeros(widest, np.int64),
    )


def _next_on_machine(problem: Problem, first: Numbers) -> Numbers:
    """The first moment of any later task on the same machine."""
    following, firsts = problem.successors.tolist(), first.tolist()
    soonest = [UNLIMITED] * problem.size
    for task in reversed(range(problem.size)):
        if (other := following[task]) != NONE:
            soonest[task] = min(firsts[other], soonest[other])
    return np.array(soonest, np.int64)
