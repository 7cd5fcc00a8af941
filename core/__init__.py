"""Crewfit's public API. Everything that is not listed here is internal and may change.

Names are imported on first use, so that `crewfit --help` need not load the solvers.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from core.check import check
from core.errors import CrewfitError, InputError, StoreError
from core.instance import Instance, Period, Rest, Task, Worker
from core.metrics import Metrics
from core.plan import Assignment, Plan, RestTaken
from core.result import Result
from core.version import __version__

if TYPE_CHECKING:
    from core.formats import read, write
    from core.generator import generate
    from core.methods.pipeline import solve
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
    "generate": "core.generator",
    "read": "core.formats",
    "solve": "core.methods.pipeline",
    "write": "core.formats",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'core' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)
