"""Minimising a smooth convex function by L-BFGS, one step at a time.

SciPy has the method too. But it cannot be paused, and takes longer to load than most proofs do.
"""

from collections import deque
from collections.abc import Callable, Iterator

import numpy as np

from core.engine.records import Reals

REMEMBERED_STEPS = 12
FIRST_STRIDE = 5.0
"""No coordinate moves by more than this, or than the largest coordinate, in one step."""
SHORTEST_STEP = 1e-4


def lbfgs(
    function: Callable[[Reals], tuple[float, Reals]], point: Reals
) -> Iterator[tuple[Reals, Reals]]:
    """Each point and its gradient. `function` gives the value and the gradient.

    It ends when no step lowers the value any more.
    """
    value, gradient = function(point)
    history = deque[tuple[Reals, Reals, float]](maxlen=REMEMBERED_STEPS)
    while gradient.any():
        step = _newton_step(gradient, history)
        step *= min(1.0, max(FIRST_STRIDE, np.abs(point).max()) / np.abs(step).max())
        length, hoped_for = 1.0, 1e-4 * (gradient @ step)
        while not (trial := function(point + length * step))[0] < value + length * hoped_for:
            if (length := 0.3 * length) < SHORTEST_STEP:
                return
        step, change = length * step, trial[1] - gradient
        if (curvature := float(step @ change)) > 1e-10:
            history.append((step, change, curvature))
        point, (value, gradient) = point + step, trial
        yield point, gradient


def _newton_step(gradient: Reals, history: deque[tuple[Reals, Reals, float]]) -> Reals:
    """The two-loop recursion, which estimates the inverse Hessian from the last steps."""
    direction, factors = -gradient, []
    for step, change, curvature in reversed(history):
        factors.append(step @ direction / curvature)
        direction -= factors[-1] * change
    if history:
        _, change, curvature = history[-1]
        direction *= curvature / (change @ change)
    for (step, change, curvature), factor in zip(history, reversed(factors), strict=True):
        direction += (factor - change @ direction / curvature) * step
    return direction
