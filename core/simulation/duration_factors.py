"""How long tasks really take, as factors on their planned times."""

import math
from statistics import NormalDist

import numpy as np

from core.engine.records import Reals
from core.model.parameter import Parameter

DurationFactors = Reals
"""A factor for each simulated day and each task."""

DISTRIBUTION = Parameter(
    "distribution",
    "lognormal",
    "Distribution of task times",
    "Exponential times have a variation of 1, as in queueing theory.",
    choices=("lognormal", "exponential"),
)


def draw_factors(
    days: int, tasks: int, variation: float, distribution: str, *seed: int
) -> DurationFactors:
    random = np.random.default_rng(seed)
    if distribution == "exponential":
        return random.standard_exponential((days, tasks))
    logarithm = log_factor(variation)
    return random.lognormal(logarithm.mean, logarithm.stdev, (days, tasks))


def log_factor(variation: float) -> NormalDist:
    """The logarithm of a lognormal factor with mean 1 and this coefficient of variation."""
    variance = math.log1p(variation**2)
    return NormalDist(-variance / 2, math.sqrt(variance))


def usual_range(variation: float) -> tuple[float, float]:
    """The factors on a task's planned time between which 8 days in 10 lie."""
    logarithm = log_factor(variation)
    reach = NormalDist().inv_cdf(0.9) * logarithm.stdev
    return math.exp(logarithm.mean - reach), math.exp(logarithm.mean + reach)
