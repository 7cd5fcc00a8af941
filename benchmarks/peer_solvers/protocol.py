"""A peer reads one `Job` on standard input, and prints a line for each better plan."""

import json
import sys
from dataclasses import dataclass
from time import perf_counter
from typing import Self


@dataclass
class Job:
    earliest: list[int]
    latest: list[int]
    durations: list[int]
    places: list[int]
    """Each task's row in `walks`. Row 0 is a depot, with no walk to or from it."""
    walks: list[list[int]]
    horizon: int
    workers: int
    told: bool
    """Whether `workers` is the best known count, at which to stop."""
    seconds: float
    seed: int
    setting: str
    lunch: list[int] | None = None
    """The earliest start, latest start and duration of everyone's one rest."""
    began: float = 0

    @classmethod
    def receive(cls) -> Self:
        return cls(**json.load(sys.stdin))

    def start_clock(self) -> None:
        """Building the first model is not counted."""
        self.began = perf_counter()

    @property
    def remaining(self) -> float:
        return self.began + self.seconds - perf_counter()

    def report(self, routes: list[list[int]]) -> None:
        found = {"seconds": perf_counter() - self.began, "routes": [r for r in routes if r]}
        print(json.dumps(found), flush=True)
