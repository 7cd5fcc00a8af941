"""What the exact model is asked and what it replies, as plain values that cross between processes.

Tasks and workers are known by their places in the lists. Times are whole steps of some grid.
"""

from typing import NamedTuple


class Job(NamedTuple):
    earliest: int
    latest: int
    run: int
    chain: int
    """Tasks of one chain are done in the order of the list."""
    crew: int
    work: dict[int, int]
    """For each worker who may take part, how long it takes without a helper."""
    helped: int | None
    """How long it takes with a helper, if one may join."""
    needs: list[list[int]]
    """Of each of these groups of workers, one must take part."""

    @property
    def least_work(self) -> int:
        return min(*self.work.values(), self.helped or self.most_work)

    @property
    def most_work(self) -> int:
        return max(*self.work.values(), self.helped or 0)


class Pause(NamedTuple):
    """A rest or, if `off`, the time between two shifts."""

    earliest: int
    latest: int
    duration: int
    off: bool


class Person(NamedTuple):
    price: int
    profile: int
    """Workers of one profile differ only in price, and are listed cheapest first."""
    opens: int
    closes: int
    cap: int | None
    pauses: list[Pause]


class Question(NamedTuple):
    jobs: list[Job]
    people: list[Person]
    walks: list[list[int]]
    """From each task straight to each."""
    shortcuts: list[list[int]]
    """The same by way of any other tasks."""
    least_price: int
    """It is known that no crew costs less."""
    most_price: int
    """Dearer crews are of no interest."""
    head_count: int | None
    may_idle: bool
    """Whether a member of the crew may be without a task, as they may have one elsewhere."""


class Solution(NamedTuple):
    crew: list[int]
    starts: list[int]
    teams: list[list[int]]
    rests: list[list[int]]
    """For each worker, the starts of the rests."""


class Reply(NamedTuple):
    bound: int | None
    """No crew costs less. None says that there is no crew up to `most_price`."""
    solution: Solution | None
    optimal: bool
