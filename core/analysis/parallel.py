"""Independent solves on all cores. Threads do, as the kernels and HiGHS release the GIL."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from threading import Event
from typing import TypeVar

from core.runtime.cores import on_one_core, usable_cores
from core.runtime.interruption import until

Item = TypeVar("Item")
Answer = TypeVar("Answer")

MOST_THREADS = 4
"""Only one thread at a time runs Python code, so more would spend their time limits waiting."""


def parallel_map(answer: Callable[[Item], Answer], items: Iterable[Item]) -> Iterator[Answer]:
    """Yield the answers in the items' order. If the caller stops early, the rest are cancelled."""
    pool, called_off = ThreadPoolExecutor(min(MOST_THREADS, usable_cores())), Event()

    def in_a_thread(item: Item) -> Answer:
        with on_one_core(), until(called_off):
            return answer(item)

    try:
        yield from pool.map(in_a_thread, items)
    finally:
        called_off.set()
        pool.shutdown(wait=False, cancel_futures=True)
