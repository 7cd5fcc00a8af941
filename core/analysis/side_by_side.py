"""Independent solves on all cores. Threads do, as the kernels and HiGHS release the GIL."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from core.runtime.cores import on_one_core, usable_cores

Item = TypeVar("Item")
Answer = TypeVar("Answer")

MOST_THREADS = 4
"""Only one thread at a time runs Python code, so more would spend their time limits waiting."""


def side_by_side(answer: Callable[[Item], Answer], items: Iterable[Item]) -> Iterator[Answer]:
    """The answers in order. Those not yet begun are dropped when the caller stops asking."""
    pool = ThreadPoolExecutor(min(MOST_THREADS, usable_cores()))
    try:
        yield from pool.map(on_one_core()(answer), items)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
