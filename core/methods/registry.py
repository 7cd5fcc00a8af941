"""Every start and step. An entry here makes it appear in the command line and on every page."""

from dataclasses import dataclass

from core.errors import InputError, suggest
from core.methods.parameter import Parameter

AUTO = "anneal+smooth"


@dataclass(frozen=True)
class Stage:
    """A start or a step. `module` is imported when it first runs; see `core.methods.stage`."""

    name: str
    label: str
    help: str
    module: str
    parameters: tuple[Parameter, ...] = ()
    fixes_head_count: bool = False
    """Whether it honours `Context.workers`."""


TIME_LIMIT = Parameter(
    "time_limit", 30.0, "Time limit (s)", "A run stops sooner when it is done.", 0.01, 86_400
)
SEED = Parameter("seed", 0, "Seed", "The same seed gives the same plan.", 0, 2**32 - 1)
WORKERS = Parameter("workers", 1, "Head count", "Plan with exactly this many.", 1, 50_000)

STARTS = {
    stage.name: stage
    for stage in (
        Stage(
            "anneal",
            "Least cost by search",
            "Finds the cheapest crew, with a lower bound and the tasks that prove it.",
            "core.methods.anneal.least_cost",
            fixes_head_count=True,
        ),
    )
}

STEPS = {
    stage.name: stage
    for stage in (
        Stage(
            "smooth",
            "Even out work and breaks",
            "At the same cost, minimises deviation plus longest break, then walking.",
            "core.methods.anneal.smooth",
            (
                Parameter(
                    "deviation_weight",
                    1.0,
                    "Weight of workload deviation",
                    "What a minute of deviation from the mean workload counts.",
                    high=1000,
                ),
                Parameter(
                    "break_weight",
                    1.0,
                    "Weight of the longest break",
                    "What a minute of the longest break counts.",
                    high=1000,
                ),
            ),
            fixes_head_count=True,
        ),
    )
}


def canonical(method: str) -> str:
    """The method's name as it is stored: checked, in lower case and without spaces."""
    stages(method)
    return "+".join(_names(method))


def stages(method: str) -> list[Stage]:
    """The start and the steps that a name such as "random+insertion" stands for."""
    first, *steps = _names(method)
    if first == "auto":
        first, *steps = *AUTO.split("+"), *steps
    if first in STEPS:
        raise InputError(f'"{first}" is a step and needs a start, as in "random+{first}".')
    if first not in STARTS:
        raise InputError(f'Unknown method "{first}". {suggest(first, ["auto", *STARTS])}')
    for name in steps:
        if name not in STEPS:
            raise InputError(f'Unknown step "{name}" in "{method}". {suggest(name, STEPS)}')
    return [STARTS[first], *(STEPS[name] for name in steps)]


def parameters_of(*methods: str) -> dict[str, Parameter]:
    """The parameters of these methods, or of all methods if none is named."""
    chosen = [stage for method in methods for stage in stages(method)]
    return {
        parameter.name: parameter
        for stage in chosen or [*STARTS.values(), *STEPS.values()]
        for parameter in stage.parameters
    }


def _names(method: str) -> list[str]:
    return [name.strip().lower() for name in method.split("+")]
