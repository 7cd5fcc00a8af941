"""The local search behind `anneal` and `smooth`. docs/search.md explains how it works.

Other packages use only the names that are listed here.
"""

from core.methods.anneal.belief_propagation import can_propagate_beliefs
from core.methods.anneal.kernels.state import Routes
from core.methods.anneal.minimiser import CrewMinimiser
from core.methods.anneal.plans import to_plan, to_routes
from core.methods.anneal.resource_levelling import can_level
from core.methods.anneal.search import LocalSearch
from core.methods.anneal.search_thread import Incumbent
from core.methods.anneal.warm_up import prepare

__all__ = [
    "CrewMinimiser",
    "Incumbent",
    "LocalSearch",
    "Routes",
    "can_level",
    "can_propagate_beliefs",
    "prepare",
    "to_plan",
    "to_routes",
]
