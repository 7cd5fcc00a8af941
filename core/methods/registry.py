"""Every start and step. An entry here makes it appear in the command line and on every page."""

from collections.abc import Mapping
from dataclasses import dataclass

from core.model.errors import InputError, suggest
from core.model.parameter import VARIATION, Parameter
from core.model.rules import FLOOR_RULES, SOLO_RULES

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
    supports: frozenset[str] = frozenset()
    """The keys of the rules that it honours. It declines an instance with any other."""


TIME_LIMIT = Parameter(
    "time_limit", 30.0, "Time limit (s)", "A run stops sooner when it is done.", 0.01, 86_400
)

WARM_START = Parameter(
    "warm_start",
    True,
    "Start from auto",
    "Give the model a plan and a bound from auto, so that a time limit still returns a plan.",
)
COST_WEIGHT = Parameter(
    "cost_weight", 0.99, "Weight w of cost", "Balance and breaks share the rest equally.", 0, 1
)

STARTS = {
    stage.name: stage
    for stage in (
        Stage(
            "per-machine",
            "One worker per machine",
            "Today's practice, and the baseline of every saving (thesis 4.1).",
            "core.methods.heuristics.per_machine",
            supports=FLOOR_RULES,
        ),
        Stage(
            "random",
            "Random construction",
            "A random next task goes to the cheapest worker who can do it (thesis 4.1).",
            "core.methods.heuristics.random_start",
            (
                Parameter(
                    "random_attempts",
                    100,
                    "Random attempts",
                    "It begins again if it meets a task for which nobody is free.",
                    1,
                    100_000,
                ),
            ),
            supports=SOLO_RULES,
        ),
        Stage(
            "milp-cost",
            "Exact model: cost",
            "The basic model (thesis 3.1).",
            "core.methods.milp.cost",
            (WARM_START,),
            supports=SOLO_RULES,
        ),
        Stage(
            "milp-minmax",
            "Exact model: highest workload",
            "Cost, the highest workload and the longest break (thesis 3.2.1).",
            "core.methods.milp.minmax",
            (WARM_START, COST_WEIGHT),
            supports=SOLO_RULES,
        ),
        Stage(
            "milp-deviation",
            "Exact model: deviation",
            "Cost, workload deviation and the longest break (thesis 3.2.2).",
            "core.methods.milp.deviation",
            (WARM_START, COST_WEIGHT),
            supports=SOLO_RULES,
        ),
        Stage(
            "anneal",
            "Least cost by search",
            "Finds the cheapest crew, with a lower bound and the tasks that prove it.",
            "core.methods.least_cost.start",
            fixes_head_count=True,
            supports=FLOOR_RULES,
        ),
    )
}

STEPS = {
    stage.name: stage
    for stage in (
        Stage(
            "insertion",
            "Remove workers by insertion",
            "Does without a worker if all their tasks fit in elsewhere (thesis 4.2).",
            "core.methods.heuristics.insertion",
            (
                Parameter(
                    "remove",
                    "most-expensive",
                    "Worker to remove first",
                    "The thesis's two ways of choosing.",
                    choices=("most-expensive", "fewest-tasks"),
                ),
                Parameter(
                    "insertion_iterations",
                    5_000,
                    "Insertion iterations",
                    "Each tries one worker, and no worker is tried twice.",
                    high=100_000,
                ),
                Parameter(
                    "stop_at_failure",
                    False,
                    "Stop at the first failure",
                    "End at the first worker who cannot be removed, and try no others.",
                ),
            ),
            supports=SOLO_RULES,
        ),
        Stage(
            "balance",
            "Balance by moving tasks",
            "Moves tasks from the busiest worker to the three least busy (thesis 4.3).",
            "core.methods.heuristics.balance",
            (
                Parameter(
                    "balance_iterations",
                    1_000,
                    "Balance iterations",
                    "Each moves one task. It ends sooner when no task can move.",
                    high=1_000_000,
                ),
            ),
            supports=SOLO_RULES,
        ),
        Stage(
            "smooth",
            "Even out work and breaks",
            "At the same cost, minimises deviation plus longest break, then walking.",
            "core.methods.smooth",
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
            supports=FLOOR_RULES,
        ),
        Stage(
            "steady",
            "Fewest late starts",
            "With the same crew, minimises the expected late starts when task times vary.",
            "core.methods.steady.step",
            (VARIATION,),
            fixes_head_count=True,
            supports=FLOOR_RULES,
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


def fixes_head_count(method: str) -> bool:
    """Whether the start and every step can plan with a given number of workers."""
    return all(stage.fixes_head_count for stage in stages(method))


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


def variant(method: str, parameters: Mapping[str, object]) -> str:
    """The method with the settings that make it another one to compare: "auto (workers=5)"."""
    known = {"workers": None} | {name: p.default for name, p in parameters_of().items()}
    notes = [
        ("warm start" if value else "no warm start")
        if name == WARM_START.name
        else f"{name}={value}"
        for name, value in parameters.items()
        if name == WARM_START.name or known.get(name, value) != value
    ]
    return f"{method} ({', '.join(notes)})" if notes else method
