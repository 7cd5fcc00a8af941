"""A binary min-heap in an array of records with the fields `key` and `item`.

The caller keeps its length, and gives the length before the change.
"""

from core.engine.compiling import inner
from core.engine.records import Records


@inner
def heap_push(heap: Records, length: int, key: float, item: int) -> None:
    place = length
    while place and heap[(place - 1) >> 1].key > key:
        heap[place] = heap[(place - 1) >> 1]
        place = (place - 1) >> 1
    heap[place].key, heap[place].item = key, item


@inner
def heap_pop(heap: Records, length: int) -> int:
    """Remove the entry with the least key, and return its item."""
    item, last, place = heap[0].item, length - 1, 0
    while 2 * place + 1 < last:
        child = 2 * place + 1
        if child + 1 < last and heap[child + 1].key < heap[child].key:
            child += 1
        if heap[child].key >= heap[last].key:
            break
        heap[place], place = heap[child], child
    heap[place] = heap[last]
    return int(item)
