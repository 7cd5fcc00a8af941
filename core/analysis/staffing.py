"""The staffing curve: what each further worker costs, and what they buy on a bad day."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from statistics import fmean

from core.analysis.levers import Levers
from core.analysis.side_by_side import side_by_side
from core.methods.pipeline import solve
from core.model.day import days
from core.model.instance import Instance
from core.model.metrics import measure
from core.model.parameter import Parameter
from core.model.result import Result
from core.simulation.stress import stress

PADDING = Parameter("padding", 0.0, "Padding", "Plan with task times this much longer.", 0, 2)
MOST_POINTS = 12


@dataclass(frozen=True)
class Level:
    """The figures are those of the true task times. They are None where there is no plan."""

    workers: int
    per_machine: bool
    status: str
    cost: float | None = None
    utilisation: float | None = None
    max_break: float | None = None
    on_time_tasks: float | None = None
    on_time_days: float | None = None
    message: str = ""


def head_counts(instance: Instance, fewest: int) -> list[int]:
    """From the minimum to one worker per machine: every count, or the first few and a spread.

    With shifts, or where the minimum is that many already, it goes on to the whole roster.
    """
    most = min(len(instance.workers), len(instance.tasks))
    if "shift" not in instance.rules and fewest < len(instance.machines):
        most = min(most, len(instance.machines))
    most = max(fewest, most)
    if most - fewest < MOST_POINTS:
        return list(range(fewest, most + 1))
    half = MOST_POINTS // 2
    last = fewest + half - 1
    return [
        *range(fewest, last + 1),
        *(last + (most - last) * n // half for n in range(1, half + 1)),
    ]


def staffing_curve(
    instance: Instance,
    counts: Iterable[int],
    variation: float,
    padding: float = 0,
    time_limit: float = 3,
) -> Iterator[Level]:
    """A central plan for each head count, and then today's practice if it is possible."""
    padding = float(PADDING.parse(padding))
    padded = Levers(duration=1 + padding).apply(instance) if padding else instance

    def level(count: int) -> Level:
        result = solve(padded, workers=count, time_limit=time_limit)
        return _level(instance, padded, count, result, variation)

    yield from side_by_side(level, counts)
    if (today := solve(instance, "per-machine")).metrics:
        yield _level(instance, instance, today.metrics.workers, today, variation)


def smallest_crew(levels: Iterable[Level], target: float) -> Level | None:
    """The fewest workers with whom at least this share of tasks starts on time."""
    enough = [
        level for level in levels if (level.on_time_tasks or 0) >= target and level.cost is not None
    ]
    return min(enough, key=lambda level: level.workers, default=None)


def _level(
    true: Instance, planned: Instance, count: int, result: Result, variation: float
) -> Level:
    per_machine = result.method == "per-machine"
    if not (plan := result.plan):
        return Level(count, per_machine, result.status, message=result.message)
    true = replace(true, horizon=planned.horizon)
    metrics, trial = measure(true, plan), stress(true, plan, variation)
    utilisation = fmean(day.utilisation for day in days(true, plan))
    figures = metrics.cost, utilisation, metrics.max_break, trial.on_time_tasks, trial.on_time_days
    return Level(count, per_machine, result.status, *figures)
