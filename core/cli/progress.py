"""Shows on standard error how far a command has come: as a bar, or in a log as lines."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import monotonic

from core.cli import terminal
from core.runtime.progress import Listener, reporting_to

SECONDS_BETWEEN_LINES, LONGEST_SILENCE = 2, 10


@contextmanager
def shown(title: str) -> Iterator[Listener]:
    """Analyses that run inside report to the display. Other work can call it itself."""
    on_a_terminal = sys.stderr is not None and terminal.unguarded(sys.stderr).isatty()
    with (_bar if on_a_terminal else _lines)(title) as display, reporting_to(display):
        yield display


@contextmanager
def _bar(title: str) -> Iterator[Listener]:
    from rich import progress
    from rich.console import Console

    with progress.Progress(
        title,
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        console=Console(file=terminal.unguarded(sys.stderr)),
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as bar:
        line = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(line, completed=done, total=total)


@contextmanager
def _lines(title: str) -> Iterator[Listener]:
    log, over = _Log(title), threading.Event()

    def keep_writing() -> None:
        while not over.wait(SECONDS_BETWEEN_LINES):
            log.write(unless_within=LONGEST_SILENCE)

    writer = threading.Thread(target=keep_writing, daemon=True)
    writer.start()
    try:
        yield log.update
    finally:
        over.set()
        writer.join()
    log.write()


class _Log:
    """The first count is written at once, and later ones when `write` is called."""

    def __init__(self, title: str) -> None:
        self._title, self._count, self._written = title, "preparing", ""
        self._began = self._last_line = monotonic()
        self._has_counted, self._lock = False, threading.Lock()

    def update(self, done: int, total: int) -> None:
        self._count = f"{done:,} of {total:,}"
        if not self._has_counted:
            self._has_counted = True
            self.write()

    def write(self, unless_within: float = float("inf")) -> None:
        """A count that was written before is repeated only after so many seconds."""
        with self._lock:
            now, count = monotonic(), self._count
            if count == self._written and now - self._last_line < unless_within:
                return
            self._written, self._last_line = count, now
            with suppress(OSError, AttributeError):  # a closed log must not cost the answer
                sys.stderr.write(f"{self._title}: {count} ({now - self._began:,.0f} s)\n")
                sys.stderr.flush()
