"""Intervals and tests. Each value that they are given stands for one instance.

SciPy takes about a second to load, so it is imported only when there is something to compute.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]

CONFIDENCE = 0.95
LEVEL = 0.05
MOST_FOR_AN_EXACT_TEST = 50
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
    """Wilcoxon's two-sided test, without the differences of zero."""
    unequal = differences[differences != 0]
    if len(unequal) < 2:
        return Test(1.0, int(np.sign(unequal.sum())))
    from scipy import stats

    method = "exact" if len(unequal) <= MOST_FOR_AN_EXACT_TEST else "asymptotic"
    balance = np.sign(unequal) @ stats.rankdata(np.abs(unequal))
    return Test(float(stats.wilcoxon(unequal, method=method).pvalue), int(np.sign(balance)))


def holm(p_values: Sequence[float]) -> Values:
    """The p-values of a family of tests, corrected by Holm's method, in the same order."""
    order, corrected = np.argsort(p_values), np.empty(len(p_values))
    scaled = np.asarray(p_values, float)[order] * np.arange(len(order), 0, -1)
    corrected[order] = np.minimum(np.maximum.accumulate(scaled), 1)
    return corrected
