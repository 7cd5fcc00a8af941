"""Work that goes on beside the main work if a core is free, and else takes turns with it."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Self

from core.runtime.cores import has_spare_core


class Companion:
    """Goes through `rounds`. On leaving, `call_off` must make the present round end soon."""

    def __init__(self, rounds: Iterator[object], call_off: Callable[[], None]) -> None:
        self._rounds, self._call_off = rounds, call_off
        self._thread = ThreadPoolExecutor(1)
        self._running: Future[object] | None = None

    def go_on(self) -> None:
        """Start all the rounds in a thread, or without a spare core, do the next one now."""
        if self._running is None and has_spare_core():
            self._running = self._thread.submit(lambda: list(self._rounds))
        elif self._running is None:
            next(self._rounds, None)

    def finish(self) -> None:
        if self._running:
            self._running.result()
        else:
            list(self._rounds)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._running:
            self._call_off()
            self._running.result()
        self._thread.shutdown()
