"""Crewfit's public API. Everything that is not listed here is internal and may change.

Names are imported on first use, so that `crewfit --help` need not load the solvers.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from core.model.check import check
from core.model.errors import CrewfitError, InputError, StoreError
from core.model.floor import Machine
from core.model.instance import Instance
from core.model.metrics import Metrics
from core.model.parts import Period, Rest, Task, Worker
from core.model.plan import Assignment, Plan, RestTaken
from core.model.replan import Replan
from core.model.result import Result
from core.model.routine import Routine
from core.model.table import Table
from core.version import __version__

if TYPE_CHECKING:
    from core.api.batch import batch
    from core.api.compare import compare
    from core.api.days import days
    from core.api.one_fewer import one_fewer
    from core.api.staffing import staffing
    from core.api.sweep import sweep
    from core.formats import read, read_plan, read_result
    from core.methods.pipeline import solve
    from core.methods.replan.pipeline import replan
    from core.plants.generator import generate
    from core.reports.export import write
    from core.simulation.stress import stress
    from core.store import Store

__all__ = [
    "Assignment",
    "CrewfitError",
    "InputError",
    "Instance",
    "Machine",
    "Metrics",
    "Period",
    "Plan",
    "Replan",
    "Rest",
    "RestTaken",
    "Result",
    "Routine",
    "Store",
    "StoreError",
    "Table",
    "Task",
    "Worker",
    "__version__",
    "batch",
    "check",
    "compare",
    "days",
    "generate",
    "one_fewer",
    "read",
    "read_plan",
    "read_result",
    "replan",
    "solve",
    "staffing",
    "stress",
    "sweep",
    "write",
]

_LAZY = {
    "Store": "core.store",
    "batch": "core.api.batch",
    "compare": "core.api.compare",
    "days": "core.api.days",
    "generate": "core.plants.generator",
    "one_fewer": "core.api.one_fewer",
    "read": "core.formats",
    "read_plan": "core.formats",
    "read_result": "core.formats",
    "replan": "core.methods.replan.pipeline",
    "solve": "core.methods.pipeline",
    "staffing": "core.api.staffing",
    "stress": "core.simulation.stress",
    "sweep": "core.api.sweep",
    "write": "core.reports.export",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'core' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)


def __dir__() -> list[str]:
    """So that a notebook completes the names that are not imported yet."""
    return __all__
