"""Crewfit's public API. Everything that is not listed here is internal and may change.

Names are imported on first use, so that `crewfit --help` need not load the solvers.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from core.model.check import check
from core.model.errors import CrewfitError, InputError, StoreError
from core.model.instance import Instance, Period, Rest, Task, Worker
from core.model.metrics import Metrics
from core.model.plan import Assignment, Plan, RestTaken
from core.model.result import Result
from core.version import __version__

if TYPE_CHECKING:
    from core.formats import read, write
    from core.methods.pipeline import solve
    from core.plants.generator import generate
    from core.store import Store

__all__ = [
    "Assignment",
    "CrewfitError",
    "InputError",
    "Instance",
    "Metrics",
    "Period",
    "Plan",
    "Rest",
    "RestTaken",
    "Result",
    "Store",
    "StoreError",
    "Task",
    "Worker",
    "__version__",
    "check",
    "generate",
    "read",
    "solve",
    "write",
]

_LAZY = {
    "Store": "core.store",
    "generate": "core.plants.generator",
    "read": "core.formats",
    "solve": "core.methods.pipeline",
    "write": "core.formats",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'core' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)
