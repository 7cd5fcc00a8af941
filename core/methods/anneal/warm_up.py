"""Loads the kernels before a clock starts, and compiles them if this is their first use."""

import math
from functools import cache

import numpy as np

from core.methods.anneal.leveller import Leveller
from core.methods.anneal.problem import pack
from core.methods.anneal.search import Search
from core.methods.bounds.crowding import Crowding
from core.model.instance import Instance, Task


@cache
def prepare() -> None:
    problem = pack(Instance.build([Task("T", "M", 0, 0, 60)]))
    search = Search(problem, 0, math.inf)
    search.adopt(search.blank())
    search.place()
    search.polish(1, 1.0, (0, 0), search.routes(), np.zeros(2), 0.0)
    search.starts()
    Leveller(search).lower_to(1, 1)
    Crowding(problem).raise_to(1, 0, 1, lambda: False)
