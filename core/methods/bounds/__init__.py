"""Lower bounds, each with the tasks that prove it. docs/search.md gives their arguments.

Other packages use only the names that are listed here.
"""

from core.methods.bounds.balance import break_by_counting, breaks_are_impossible, least_deviation
from core.methods.bounds.best_bound import BestBound
from core.methods.bounds.clique import conflict_clique
from core.methods.bounds.explanation import explain
from core.methods.bounds.proof import Proof
from core.methods.bounds.quick import impossibility, quick_proof
from core.methods.bounds.warm_up import prepare_bounds

__all__ = [
    "BestBound",
    "Proof",
    "break_by_counting",
    "breaks_are_impossible",
    "conflict_clique",
    "explain",
    "impossibility",
    "least_deviation",
    "prepare_bounds",
    "quick_proof",
]
