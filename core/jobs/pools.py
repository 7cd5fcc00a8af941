"""Where a batch's runs are computed: in local processes, or on a Dask cluster."""

import logging
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, Protocol

from core.model.errors import CrewfitError
from core.model.result import Result
from core.runtime.cores import usable_cores
from core.runtime.solver_process import SolverProcess

SECONDS_TO_CONNECT = 10


class RunPool(Protocol):
    @property
    def capacity(self) -> int:
        """How many runs may be under way."""

    def submit(self, function: Callable[..., Result], *arguments: Any) -> Future[Result]: ...

    def close(self) -> None:
        """Stop whatever is still running."""


class LocalPool:
    """Each process takes one run at a time, so that a crash costs only that run.

    Unlike those of `multiprocessing`, the processes never run the caller's script again.
    """

    def __init__(self, processes: int | None = None) -> None:
        self.capacity = processes or usable_cores()
        self._lanes: dict[SolverProcess, Future[Result]] = {}

    def submit(self, function: Callable[..., Result], *arguments: Any) -> Future[Result]:
        free = (lane for lane, future in self._lanes.items() if future.done())
        lane = next(free, None) or SolverProcess("operator", "call")
        self._lanes[lane] = lane.submit(function, *arguments)
        return self._lanes[lane]

    def close(self) -> None:
        for lane in self._lanes:
            lane.close()


class ClusterPool:
    """Dask runs a task again on another worker if its own is lost."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise CrewfitError('--scheduler needs Dask: pip install "crewfit[cluster]"') from None
        try:
            self._client = Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
        except (OSError, ValueError) as error:
            raise CrewfitError(f"Cannot reach a Dask scheduler at {address}: {error}") from None
        self._executor = self._client.get_executor(pure=False)
        self._address, self._deserted = address, False

    @property
    def capacity(self) -> int:
        """Runs are sent even without workers, as some clusters start theirs on demand."""
        try:
            threads = int(sum(self._client.nthreads().values()))
        except (OSError, RuntimeError, AttributeError):
            raise CrewfitError("The Dask scheduler was lost. Finished runs are stored.") from None
        if not threads and not self._deserted:
            logging.getLogger("crewfit").warning(
                "The cluster has no workers, so the runs wait. Start one with "
                "`dask worker %s --nthreads 1`, or stop with Ctrl-C.",
                self._address,
            )
        self._deserted = not threads
        return 2 * max(1, threads)

    def submit(self, function: Callable[..., Result], *arguments: Any) -> Future[Result]:
        future: Future[Result] = self._executor.submit(function, *arguments)
        return future

    def close(self) -> None:
        self._client.close()
