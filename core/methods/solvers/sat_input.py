"""What CP-SAT is asked and what it replies, as plain values that cross between processes.

Tasks and workers are known by their places in the lists. Times are whole steps of some grid.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

from core.engine.calendar import Pause


@dataclass
class SatTask:
    earliest: int
    latest: int
    chain: int
    """Tasks of one chain are done in the order of the list."""
    work: dict[int, int]
    """For each worker who may take part, how long it takes without a helper."""
    crew: int = 1
    helped: int | None = None
    """How long it takes with a helper, if one may join."""
    needs: Sequence[Sequence[int]] = ()
    """Of each of these groups of workers, one must take part."""
    optional: bool = False
    """It may be left out."""
    due: int = 0
    weight: int = 0
    """What each step counts by which it starts after `due`."""
    old_team: Sequence[int | None] = ()
    """Who had it in the last plan. None stands for one who has gone."""

    @classmethod
    def fixed(cls, worker: int, start: int) -> Self:
        """A task of one step, which puts a worker who has already begun at their place."""
        return cls(start, start, chain=-1 - worker, work={worker: 1})

    @cached_property
    def durations(self) -> list[int]:
        return sorted({*self.work.values(), *([self.helped] if self.helped else [])}) or [0]

    @cached_property
    def least_work(self) -> int:
        return self.durations[0]

    @cached_property
    def most_work(self) -> int:
        return self.durations[-1]


class SatWorker(NamedTuple):
    profile: int
    """Workers of one profile may trade all their tasks, and are listed cheapest first."""
    opens: int
    closes: int
    cap: int | None
    pauses: list[Pause]
    required: bool = False
    """They count toward the head count in any case."""


class SatInput(NamedTuple):
    tasks: list[SatTask]
    workers: list[SatWorker]
    arcs: list[tuple[int, int, int, int | None]]
    """As in `precedence.Arc`: before, after, the least lag, and the greatest if there is one."""
    walks: list[list[int]]
    """From each task straight to each."""
    shortcuts: list[list[int]]
    """The same by way of any other tasks."""
    head_count: int | None
    may_idle: bool
    """Whether a member of the crew may be without a task, as they may have one elsewhere."""


class LeastCost(NamedTuple):
    """The objective of a plan: the sum of the crew's prices."""

    prices: list[int]
    among: range
    """It is known that no crew costs less, and dearer crews are of no interest."""
    effort: float
    """A limit in CP-SAT's own unit of work, which is roughly seconds."""


class LeastLateness(NamedTuple):
    """The objective of a replan: tasks left out, then weighted lateness, then tasks moved."""

    to_beat: tuple[int, ...]
    """A plan with this score is known. Without a third figure, moves do not count."""
    minimise: bool
    """Whether the best plan is wanted. Otherwise any better one will do."""


class SatSolution(NamedTuple):
    crew: list[int]
    starts: list[int]
    teams: list[list[int]]
    rests: list[list[int]]
    """For each worker, the starts of the rests."""


class SatReply(NamedTuple):
    """The default says nothing, as after a time-out."""

    solution: SatSolution | None = None
    settled: bool = False
    """It is proven that no plan beats the solution or, without one, that none is of interest."""
    bound: int = 0
    """For `LeastCost`: no crew costs less."""
    score: tuple[int, ...] = ()
    """For `LeastLateness`: that of the solution."""
