"""Random numbers for the kernels. A generator's state is the field `random` of some record."""

from typing import Protocol

import numpy as np

from core.engine.compiling import inner
from core.engine.records import Records


class HasTotals(Protocol):
    @property
    def totals(self) -> Records:
        """One record, with the field `random`."""


def random_bits(source: np.random.Generator) -> int:
    """A first value for the field `random`, which must not be 0."""
    return int(source.integers(1, 2**63))


@inner
def chance(state: HasTotals) -> float:
    """Uniform in (0, 1), by xorshift64*."""
    totals = state.totals[0]
    bits = totals.random
    bits ^= bits >> np.uint64(12)
    bits ^= bits << np.uint64(25)
    bits ^= bits >> np.uint64(27)
    totals.random = bits
    return float((np.int64((bits * np.uint64(0x2545F4914F6CDD1D)) >> np.uint64(12)) + 0.5) / 2**52)


@inner
def below(state: HasTotals, count: int) -> int:
    """A whole number from 0 to just below the count."""
    return int(chance(state) * count)
