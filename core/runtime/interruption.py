"""Ends work that nobody waits for any more: a command on Ctrl-C, and a thread that is called off.

Python raises `KeyboardInterrupt` in the main thread only, and waits for all others before it exits.
"""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any, NoReturn

INTERRUPTED = 130
"""The exit status after Ctrl-C."""
SECONDS_TO_TRY_AGAIN = 0.05

_called_off = ContextVar[threading.Event | None]("called_off", default=None)


class CalledOff(BaseException):
    """What `KeyboardInterrupt` is to the main thread. The answer is dropped, so none is made."""


@contextmanager
def until(called_off: threading.Event) -> Iterator[None]:
    """Once the event is set, the work inside ends at its next `checkpoint`."""
    token = _called_off.set(called_off)
    try:
        yield
    finally:
        _called_off.reset(token)


def checkpoint() -> None:
    """Long loops call this often, and it raises `CalledOff` if their work has been."""
    if (event := _called_off.get()) and event.is_set():
        raise CalledOff


@contextmanager
def ending_on_ctrl_c() -> Iterator[None]:
    """After Ctrl-C the work inside unwinds as usual, and then the process ends at once, quietly.

    It does not wait for threads that are in compiled code. Solver processes end with their parent.
    """
    pressed, report = threading.Event(), sys.unraisablehook

    def interrupt(*_: object) -> NoReturn:
        pressed.set()
        raise KeyboardInterrupt

    def try_again(unraisable: Any) -> None:
        """Python drops an exception that is raised in a destructor or a callback."""
        if unraisable.exc_type is KeyboardInterrupt:
            threading.Timer(SECONDS_TO_TRY_AGAIN, os.kill, [os.getpid(), signal.SIGINT]).start()
        else:
            report(unraisable)

    # A shell starts its background jobs with Ctrl-C ignored, and they must stay so.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, interrupt)
        sys.unraisablehook = try_again
    try:
        yield
    finally:
        # Libraries turn the interrupt into errors of their own, so any exception may arrive here.
        if pressed.is_set():
            _leave()


def _leave() -> NoReturn:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError, AttributeError):
            stream.flush()
    os._exit(INTERRUPTED)
