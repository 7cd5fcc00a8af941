"""How far a long analysis has come, for whoever listens. Its signature need not know of that."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
Listener = Callable[[int, int], None]
"""It is told how many steps are done, and of how many. The total may grow."""

_listener = ContextVar[Listener | None]("listener", default=None)


@contextmanager
def reporting_to(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def reported(items: Iterable[Item], total: int, done: int = 0) -> Iterator[Item]:
    """The items, each of which is a step. `done` steps of the total came before them."""
    listener = _listener.get() or (lambda *_: None)
    listener(done, total)
    for number, item in enumerate(items, done + 1):
        listener(number, total)
        yield item
