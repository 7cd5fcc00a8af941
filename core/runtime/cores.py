"""How many cores this process may use, and how many one run may."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_one_of_many = ContextVar("one_of_many", default=False)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def has_spare_core() -> bool:
    """Whether the run in this thread may start threads of its own."""
    return usable_cores() > 1 and not _one_of_many.get()


@contextmanager
def on_one_core() -> Iterator[None]:
    """For a run that is one of many, which together fill the cores."""
    token = _one_of_many.set(True)
    try:
        yield
    finally:
        _one_of_many.reset(token)
