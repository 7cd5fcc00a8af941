"""Runs a method's stages against one clock, and checks what they return."""

from collections.abc import Mapping
from importlib import import_module
from time import perf_counter

from core.methods import registry
from core.methods.stage import Context, Outcome
from core.model.check import examine
from core.model.crew_size import WORKERS
from core.model.field_types import require
from core.model.instance import Instance
from core.model.metrics import Metrics, measure_days, tidy_cost
from core.model.parameter import SEED, parse_all
from core.model.phrases import unsupported
from core.model.result import Result, Status, Value
from core.runtime.garbage_collection import without_collection

SHARE_BEFORE_A_STEP = 0.75
"""The part of the remaining time that a stage may use when another follows it."""
SECONDS_PER_TASK_TO_FINISH = 2e-5
"""Kept back from the time limit, for writing out the plan and checking it."""


def solve(
    instance: Instance,
    method: str = "auto",
    *,
    seed: int = 0,
    time_limit: float = float(registry.TIME_LIMIT.default),
    workers: int | None = None,
    **parameters: Value,
) -> Result:
    """Plan an instance with a method, and return the result once the checker has passed it.

    Args:
        instance: The tasks and workers to plan.
        method: "auto", or a start and any steps joined by "+", such as "random+insertion".
        seed: The same seed gives the same plan, unless the time limit ends the run.
        time_limit: In seconds. A run stops sooner when it is done.
        workers: A fixed head count. By default the method looks for the cheapest crew.
        **parameters: Settings of the methods. Those of other methods are checked and then
            ignored, so that one set can serve a whole batch.

    Returns:
        The plan with its metrics, status and bound. If there is no plan, the message says why.

    Raises:
        InputError: The method or a parameter is unknown, or a value is out of range.
    """
    require("The instance", instance, Instance)
    used = settings(method, {"time_limit": time_limit, "workers": workers, **parameters})
    return _run(instance, method, int(SEED.parse(seed)), used, None)


def go_on(instance: Instance, start: Result, method: str, **parameters: Value) -> Result:
    """As `solve`, for a method whose start has been run alone, so that it could be shown sooner."""
    assert registry.stages(method)[:1] == registry.stages(start.method)
    return _run(instance, method, start.seed, settings(method, parameters), start)


def _run(
    instance: Instance,
    method: str,
    seed: int,
    used: dict[str, bool | int | float | str],
    start: Result | None,
) -> Result:
    stages = registry.stages(method)
    modules = [import_module(stage.module) for stage in stages]
    for module in modules:
        if hasattr(module, "prepare"):
            module.prepare()

    began = perf_counter() - (start.runtime if start else 0)
    head_count = int(used["workers"]) if "workers" in used else None
    seconds = float(used["time_limit"])
    seconds -= min(seconds / 2, SECONDS_PER_TASK_TO_FINISH * len(instance.tasks))
    context = Context(seed, began + seconds, used, head_count)
    shares = [SHARE_BEFORE_A_STEP] * (len(stages) - 1) + [1.0]
    if refusal := _refusal(instance, stages, head_count):
        outcome = Outcome(message=refusal)
    elif start:
        outcome = Outcome(
            plan=start.plan,
            cost_bound=start.cost_bound,
            infeasible=start.status == "infeasible",
            objective_proven=start.objective_proven,
            bottleneck=start.bottleneck,
            message=start.message,
        )
    else:
        outcome = modules[0].run(instance, context.share(shares[0]))
    for module, share in zip(modules[1:], shares[1:], strict=True):
        if outcome.plan and context.expired:
            outcome = outcome.with_plan(outcome.plan)
        elif outcome.plan:
            outcome = module.run(instance, outcome, context.share(share))

    metrics = _checked_metrics(instance, outcome, method, head_count)
    bound = None if outcome.cost_bound is None else tidy_cost(outcome.cost_bound)
    return Result(
        method=registry.canonical(method),
        seed=seed,
        status=_status(outcome, metrics, bound),
        runtime=round(perf_counter() - began, 6),
        message=outcome.message,
        cost_bound=bound,
        objective_proven=outcome.objective_proven,
        bottleneck=outcome.bottleneck,
        metrics=metrics,
        plan=outcome.plan,
        parameters=used,
    )


def settings(method: str, given: Mapping[str, Value]) -> dict[str, bool | int | float | str]:
    """The time limit, head count and parameters that a run of `method` uses, checked."""
    known = {"time_limit": registry.TIME_LIMIT, "workers": WORKERS}
    values = parse_all(known | registry.parameters_of(), given)
    fixed = ["workers"] if given.get("workers") is not None else []
    return {name: values[name] for name in ("time_limit", *fixed, *registry.parameters_of(method))}


def _refusal(instance: Instance, stages: list[registry.Stage], head_count: int | None) -> str:
    for stage in stages:
        if head_count and not stage.fixes_head_count:
            return f"{stage.name} cannot keep a fixed head count. Use auto."
        if rules := unsupported(instance, stage.supports):
            instead = registry.stages("auto")
            helps = not any(unsupported(instance, other.supports) for other in instead)
            return f"{stage.name} cannot honour {rules}.{' Use auto.' if helps else ''}"
    return ""


@without_collection()
def _checked_metrics(
    instance: Instance, outcome: Outcome, method: str, head_count: int | None
) -> Metrics | None:
    """A wrong plan or bound is a defect in the method, and must never reach the user."""
    if outcome.plan is None:
        return None
    violations, crew = examine(instance, outcome.plan)
    if violations:
        sentences = " ".join(violation.sentence for violation in violations[:5])
        raise RuntimeError(f"{method} returned an invalid plan: {sentences}")
    metrics = measure_days(crew)
    if outcome.infeasible or tidy_cost(outcome.cost_bound or 0) > metrics.cost:
        raise RuntimeError(f"{method} returned a plan that contradicts its own proof.")
    if head_count not in (None, metrics.workers):
        raise RuntimeError(f"{method} used {metrics.workers} workers instead of {head_count}.")
    return metrics


def _status(outcome: Outcome, metrics: Metrics | None, bound: float | None) -> Status:
    if metrics is None:
        return "infeasible" if outcome.infeasible else "unknown"
    return "optimal" if bound == metrics.cost else "feasible"
