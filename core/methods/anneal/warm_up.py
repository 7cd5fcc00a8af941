"""Loads the kernels before a clock starts, and compiles them if this is their first use."""

import math
from functools import cache

import numpy as np

from core.methods.anneal.haggler import Haggler
from core.methods.anneal.leveller import Leveller
from core.methods.anneal.packing import pack
from core.methods.anneal.recreate import Recreator
from core.methods.anneal.search import Search
from core.methods.bounds.crowding import Crowding
from core.methods.bounds.routes import AllRoutes
from core.model.instance import Instance
from core.model.parts import Task


@cache
def prepare() -> None:
    problem = pack(Instance.build([Task("T", "M", 0, 0, 60)]))
    search = Search(problem, 0, math.inf)
    search.adopt(search.blank())
    search.place()
    search.polish(1, 1.0, (0, 0), search.routes(), np.zeros(2), 0.0)
    search.starts()
    search.adopt(search.blank())
    search.dispatch([0])
    search.adopt(search.blank())
    Recreator(search, [0]).work(1)
    Haggler(search).routes(1, 100)
    Leveller(search).lower_to(1, 1)
    Crowding(problem).raise_to(1, 0, 1, lambda: False)
    if routes := AllRoutes.of(problem, 0, 10):
        routes.best(np.zeros(2, np.int64), np.ones(2, np.bool_))
        routes.soft_best(np.zeros(2), np.ones(2, np.bool_))
