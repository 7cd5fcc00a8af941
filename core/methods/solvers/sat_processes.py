"""The pool of processes in which CP-SAT runs. One takes half a second to start, so it is kept."""

import math
from concurrent.futures import wait
from contextlib import suppress
from time import perf_counter, time
from typing import Self

from core.methods.solvers.sat_input import LeastCost, LeastLateness, SatInput, SatReply
from core.runtime.solver_process import ProcessEnded, SolverProcess

MOST_IDLE = 2
SHORT, GRACE = 0.5, 0.05
"""Seconds: a call that is not worth ending, and how long after its deadline a reply may come."""

_idle = list[SolverProcess]()


def start_loading() -> None:
    """Have a process load OR-Tools ahead of the first call. It returns at once."""
    process = _borrow()
    process.start()
    _give_back(process)


class SatCall:
    """A question that a process works on while the caller goes on. Use it in a `with` block."""

    def __init__(
        self, given: SatInput, objective: LeastCost | LeastLateness, deadline: float
    ) -> None:
        """The deadline is by `perf_counter`."""
        seconds = deadline - perf_counter()
        effort = objective.effort if isinstance(objective, LeastCost) else math.inf
        self._deadline, self._is_short = deadline, min(effort, seconds) <= SHORT
        self._process = _borrow()
        self._reply = self._process.submit(given, objective, time() + seconds)

    def is_over(self, patience: float = 0) -> bool:
        """Whether the reply has come, within so many seconds, or is overdue."""
        return bool(wait([self._reply], patience).done) or perf_counter() > self._deadline + GRACE

    def reply(self) -> SatReply:
        """It claims nothing if the process has not replied, or has died."""
        with suppress(ProcessEnded):
            if self._reply.done():
                return SatReply(*self._reply.result())
        return SatReply()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        # To end the process for every short call might keep it from ever getting loaded.
        ends_soon = self._is_short or abs(perf_counter() - self._deadline) <= GRACE
        if not (self._reply.done() or ends_soon):
            self._process.close()
        _give_back(self._process)


def _borrow() -> SolverProcess:
    try:
        return _idle.pop()
    except IndexError:
        return SolverProcess("core.methods.solvers.sat_objectives", "answer")


def _give_back(process: SolverProcess) -> None:
    if len(_idle) < MOST_IDLE:
        _idle.append(process)
    else:
        process.close()
