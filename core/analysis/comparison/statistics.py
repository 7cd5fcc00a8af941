"""Intervals and tests. Each value that they are given stands for one instance.

SciPy takes about a second to load, so it is imported only when there is something to compute.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]

CONFIDENCE = 0.95
LEVEL = 0.05
MOST_STEPS_FOR_AN_EXACT_TEST = 70_000_000
"""That is enough for any 500 differences, and for many more if all are of one size."""
DIGITS = 9
"""Differences are rounded to so many decimals, so that floating-point dust breaks no tie."""


class Test(NamedTuple):
    p: float
    sign: int
    """1 if the positive differences outrank the negative ones, -1 if the reverse, else 0."""


def margin(deviation: Values, count: NDArray[np.int64] | int) -> Values:
    """Half the width of Student's interval for a mean. It is NaN for fewer than two values."""
    if np.all(np.less(count, 2)):
        return np.full_like(deviation, np.nan)
    from scipy import stats

    quantile = stats.t.ppf((1 + CONFIDENCE) / 2, np.subtract(count, 1))
    return np.asarray(quantile * deviation / np.sqrt(count), float)


def signed_rank(differences: Values) -> Test:
    """Wilcoxon's two-sided test, without the differences of zero. Equal sizes share their mid-rank.

    SciPy's exact test takes all ranks for distinct, and differences in head count nearly always
    tie. So p comes from the distribution of these very ranks under all choices of signs.
    """
    unequal = differences[differences != 0]
    if not len(unequal):
        return Test(1.0, 0)
    ranks = _whole_ranks(np.abs(unequal))
    above, below = int(ranks[unequal > 0].sum()), int(ranks[unequal < 0].sum())
    smaller = min(above, below)
    if len(ranks) * smaller <= MOST_STEPS_FOR_AN_EXACT_TEST:
        p = 2 * _chance_of_at_most(smaller, ranks)
    else:
        p = math.erfc(abs(above - below) / math.sqrt(2) / float(np.linalg.norm(ranks)))
    return Test(min(p, 1.0), int(np.sign(above - below)))


def _whole_ranks(sizes: Values) -> NDArray[np.int64]:
    """The smallest whole numbers that are in proportion to the mid-ranks."""
    _, group, counts = np.unique(sizes, return_inverse=True, return_counts=True)
    doubled = 2 * np.cumsum(counts) - counts + 1
    return np.asarray(doubled // np.gcd.reduce(doubled), np.int64)[group]


def _chance_of_at_most(total: int, ranks: NDArray[np.int64]) -> float:
    """The chance that the ranks sum to no more than `total`, if a coin decides which count."""
    chances = np.zeros(total + 1)
    chances[0] = 1
    for rank in ranks:
        chances[rank:] += chances[:-rank]  # NumPy reads the old values where the two overlap
        chances /= 2
    return float(chances.sum())


def holm(p_values: Sequence[float]) -> Values:
    """The p-values of a family of tests, corrected by Holm's method, in the same order."""
    order, corrected = np.argsort(p_values), np.empty(len(p_values))
    scaled = np.asarray(p_values, float)[order] * np.arange(len(order), 0, -1)
    corrected[order] = np.minimum(np.maximum.accumulate(scaled), 1)
    return corrected
