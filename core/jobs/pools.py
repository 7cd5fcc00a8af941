"""Where a batch's runs are computed: in local processes, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import suppress
from typing import Any, Protocol

import psutil

from core.model.errors import CrewfitError
from core.model.result import Result

SECONDS_TO_CONNECT = 10


class Pool(Protocol):
    @property
    def capacity(self) -> int:
        """How many runs may be under way."""

    def submit(self, function: Callable[..., Result], *arguments: Any) -> Future[Result]: ...

    def close(self) -> None:
        """Stop whatever is still running."""


class LocalPool:
    """Each process has an executor of its own, so that a crash costs only one run."""

    def __init__(self, processes: int | None = None) -> None:
        self.capacity = processes or usable_cores()
        self._lanes: dict[ProcessPoolExecutor, Future[Result]] = {}
        self._others = set(multiprocessing.active_children())

    def submit(self, function: Callable[..., Result], *arguments: Any) -> Future[Result]:
        lane = next((lane for lane, future in self._lanes.items() if future.done()), None)
        if lane is None:
            context = multiprocessing.get_context("spawn")
            lane = ProcessPoolExecutor(1, context, initializer=_serve_the_parent)
        try:
            self._lanes[lane] = lane.submit(function, *arguments)
        except RuntimeError:  # its process has died
            self._lanes.pop(lane)
            lane.shutdown()
            return self.submit(function, *arguments)
        return self._lanes[lane]

    def close(self) -> None:
        for process in set(multiprocessing.active_children()) - self._others:
            _end_with_children(process.pid)
        for lane in self._lanes:
            lane.shutdown(cancel_futures=True)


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

    @property
    def capacity(self) -> int:
        try:
            return 2 * max(1, int(sum(self._client.nthreads().values())))
        except (OSError, RuntimeError, AttributeError):
            raise CrewfitError("The Dask scheduler was lost. Finished runs are stored.") from None

    def submit(self, function: Callable[..., Result], *arguments: Any) -> Future[Result]:
        future: Future[Result] = self._executor.submit(function, *arguments)
        return future

    def close(self) -> None:
        self._client.close()


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _serve_the_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            _end_with_children(os.getpid())

    threading.Thread(target=watch, daemon=True).start()


def _end_with_children(pid: int | None) -> None:
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        for member in [*process.children(recursive=True), process]:
            with suppress(psutil.Error):
                member.kill()
