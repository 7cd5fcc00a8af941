"""Which machines each worker should own: a search on simulated waiting."""

import math
import random
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.engine.records import NONE, Numbers
from core.simulation.initial_state import OnShift, staffing_intervals
from core.simulation.samples import Sample
from core.simulation.simulator import Simulator
from core.simulation.zoning import ZoningProblem

Groups = dict[int, frozenset[int]]
"""The machines of each worker in a staffing interval, by their place in the crew."""

STEPS_PER_MACHINE, MOST_STEPS = 100, 3_000
EFFORT, EFFORT_PER_CALL = 400_000, 100
"""For all intervals together, in simulated tasks. Starting the kernel counts as so many."""
HEATS = 0.15, 0.005
"""The first and the last temperature, as shares of a group's mean waiting at that moment."""
WALKING = 0.5
"""A second of it counts as so much waiting, which keeps a worker's machines together."""
SWAPS = 0.6
"""The share of the steps in which a machine is given in exchange for another."""


class Zones(NamedTuple):
    crew: Sequence[int]
    spans: Sequence[tuple[int, OnShift]]
    owners: dict[OnShift, dict[str, int]]
    """For each interval, in order of time, the place in the crew of each machine's owner. A machine
    that nobody in the interval may serve has none."""

    def table(self, simulator: Simulator) -> Numbers:
        """As `SimulationState.owners`."""
        machines = simulator.problem.instance.machines
        return np.array([[own.get(m, NONE) for m in machines] for own in self.owners.values()])

    def since(self, on_shift: OnShift) -> int:
        return next(start for start, own in self.spans if own == on_shift)

    def at(self, moment: int) -> dict[str, int]:
        """The owners by their numbers in the roster."""
        begun = [on_shift for start, on_shift in self.spans if start <= moment] or [
            self.spans[0][1]
        ]
        return {machine: self.crew[slot] for machine, slot in self.owners[begun[-1]].items()}


def best_zones(
    samples: Sequence[Sample],
    crew: Sequence[int],
    seed: int = 0,
    share_of_effort: float = 1,
    others: Sequence[Simulator] = (),
    smaller: Zones | None = None,
) -> Zones:
    """The samples are days of one plant with one roster. The `others` are not simulated, but their
    machines get owners too. The zones of a `smaller` crew are one more place to start from.
    """
    days = [*(simulator for simulator, _ in samples), *others]
    spans = staffing_intervals(days[0].problem, crew)
    zonings = [
        ZoningProblem(days, crew, spans, on_shift)
        for on_shift in dict.fromkeys(w for _, w in spans)
    ]
    zones, starts = Zones(crew, spans, {}), []
    for zoning in zonings:
        own = [zoning.even_loads(), zoning.neighbours_together()]
        if smaller:
            before = smaller.at(zones.since(zoning.on_shift))
            own.insert(0, zoning.as_far_as_possible({m: crew.index(n) for m, n in before.items()}))
        zones.owners[zoning.on_shift] = zoning.named(own[0])
        starts.append(own)
    overlap = sum(len(zoning.on_shift) for zoning in zonings) > len(crew)
    for zoning, own in zip(zonings, starts, strict=True):
        search = _ZoneSearch(zoning, samples, zones, overlap, seed)
        zones.owners[zoning.on_shift] = zoning.named(
            search.run(own, share_of_effort * EFFORT / len(zonings))
        )
    return zones


class _ZoneSearch:
    """Anneals the groups of machines for one staffing interval.

    Where nobody ever leaves their group, each is simulated alone, and a step costs only the two
    that it changes. Where intervals `overlap` in their workers, all of the day is simulated.
    """

    def __init__(
        self,
        zoning: ZoningProblem,
        samples: Sequence[Sample],
        zones: Zones,
        overlap: bool,
        seed: int,
    ) -> None:
        self.zoning, self.samples, self.random, crew = (
            zoning,
            samples,
            random.Random(seed),
            zones.crew,
        )
        self.states = [
            simulator.new_state(crew, zones.table(simulator)) for simulator, _ in samples
        ]
        self.overlap, self.apart = overlap, not overlap and not zoning.has_visitors
        self.row = list(zones.owners).index(zoning.on_shift)
        self.effort, self.known = 0, dict[object, float]()
        problem = samples[0][0].problem
        profiles = problem.workers["profile"][list(crew)].tolist()
        self.kinds = range(len(crew)) if len(problem.pauses) else profiles
        """Like workers differ only in when they rest."""

    def run(self, starts: Sequence[dict[int, int]], effort: float) -> dict[int, int]:
        zoning, draw = self.zoning, self.random
        best = groups = min(map(self._groups, starts), key=self._total)
        owners = {machine: slot for slot, group in groups.items() for machine in group}
        movable = [m for m, own in enumerate(zoning.candidates) if len(own) > 1 and zoning.loads[m]]
        total = lowest = self._total(groups)
        steps = min(MOST_STEPS, STEPS_PER_MACHINE * len(movable))
        for step in range(steps):
            if self.effort >= effort or not lowest:
                break
            progress = max(step / steps, self.effort / effort)
            heat = HEATS[0] * (HEATS[1] / HEATS[0]) ** progress * total / len(groups)
            machine = max(draw.choices(movable, k=2), key=lambda m: self._blame(owners[m], groups))
            giver, moved = owners[machine], {machine}
            taker = draw.choice([slot for slot in zoning.candidates[machine] if slot != giver])
            if groups[taker] and draw.random() < SWAPS:
                other = draw.choice(sorted(groups[taker]))
                moved |= {other} if giver in zoning.candidates[other] else set()
            trial = groups | {slot: groups[slot] ^ moved for slot in (giver, taker)}
            if (after := self._total(trial)) <= total - heat * math.log(1 - draw.random()):
                owners |= {m: giver if owners[m] == taker else taker for m in moved}
                groups, total = trial, after
                if total < lowest:
                    best, lowest = groups, total
        return {machine: slot for slot, group in best.items() for machine in group}

    def _groups(self, owners: dict[int, int]) -> Groups:
        groups = {slot: set[int]() for slot in self.zoning.on_shift}
        for machine, slot in owners.items():
            groups[slot].add(machine)
        return {slot: frozenset(group) for slot, group in groups.items()}

    def _total(self, groups: Groups) -> float:
        if not self.apart:
            return self._waiting(groups)
        return sum(self._waiting({slot: group}) for slot, group in groups.items())

    def _blame(self, slot: int, groups: Groups) -> float:
        if not self.apart:
            return float(self.zoning.loads[list(groups[slot])].sum())
        return self._waiting({slot: groups[slot]})

    def _waiting(self, groups: Groups) -> float:
        key = frozenset((self.kinds[slot], group) for slot, group in groups.items())
        if key in self.known:
            return self.known[key]
        days = sum(len(sample.factors) for sample in self.samples)
        total = WALKING * days * sum(map(self.zoning.walking, groups.values()))
        owners = np.full(len(self.zoning.names), NONE)
        for slot, group in groups.items():
            owners[list(group)] = slot
        for day, (sample, state) in enumerate(zip(self.samples, self.states, strict=True)):
            tasks, machines = self.zoning.tasks[day]
            state.owners[self.row] = owners[self.zoning.numbers[day]]
            chosen = (
                sample.simulator.everything if self.overlap else tasks[owners[machines] != NONE]
            )
            total += sample.waiting_penalty(state, chosen)
            self.effort += len(sample.factors) * len(chosen) + EFFORT_PER_CALL
        self.known[key] = total
        return total
