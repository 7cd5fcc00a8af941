"""Loads the kernels before a clock starts, and compiles them if this is their first use."""

import math
from functools import cache

import numpy as np

from core.engine.packing import pack
from core.methods.anneal.belief_propagation import BeliefPropagation
from core.methods.anneal.resource_levelling import ResourceLeveller
from core.methods.anneal.ruin_and_recreate import RuinAndRecreate
from core.methods.anneal.search import LocalSearch
from core.model.instance import Instance
from core.model.parts import Task


@cache
def prepare() -> None:
    problem = pack(Instance.build([Task("T", "M", 0, 0, 60)]))
    search = LocalSearch(problem, 0, math.inf)
    search.adopt(search.blank())
    search.place()
    search.polish(1, 1.0, (0, 0), search.routes(), np.zeros(2), 0.0)
    search.starts()
    search.adopt(search.blank())
    search.dispatch([0])
    search.adopt(search.blank())
    RuinAndRecreate(search, [0]).work(1)
    BeliefPropagation(search).routes(1, 100)
    ResourceLeveller(search).lower_to(1, 1)
