"""Loads the bounds' kernels before a clock starts, and compiles them at their first use."""

from functools import cache

import numpy as np

from core.engine.packing import pack
from core.methods.bounds.energetic import EnergeticBound
from core.methods.bounds.route_network import RouteNetwork
from core.model.instance import Instance
from core.model.parts import Task


@cache
def prepare_bounds() -> None:
    problem = pack(Instance.build([Task("T", "M", 0, 0, 60)]))
    EnergeticBound(problem).raise_to(1, 0, 1, lambda: False)
    if network := RouteNetwork.of(problem, 0, 10):
        network.best(np.zeros(2, np.int64), np.ones(2, np.bool_))
        network.soft_best(np.zeros(2), np.ones(2, np.bool_))
