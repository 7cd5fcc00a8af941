"""A plan for the floor: a summary, the whole list, and a printable sheet for each worker."""

from collections.abc import Iterator, Sequence
from statistics import median

from core.analysis.plant.names import partners, task_title, to_the_minute
from core.formats.instance_tables import Moment
from core.formats.spreadsheets import Rows, to_workbook
from core.model.clock import MINUTE
from core.model.day import Day, days
from core.model.instance import Instance
from core.model.result import Result
from core.reports.plan_tables import agenda, has_teams, wall_clock
from core.wording.assumptions import NOT_GIVEN, assumptions
from core.wording.proof import bottleneck_text, certainty, what_is_known
from core.wording.tasks import in_floor_words
from core.wording.warnings import plan_warnings

Fact = tuple[str, object]

LONG_TASK = 5 * MINUTE
"""If the usual task takes this long, and none under a minute, nobody needs seconds."""
TIMES = ("Start", "End", "Due from", "Start by")
SUMMARY = (
    "Worker",
    "Tasks",
    "At tasks (min)",
    "Walking (min)",
    "Longest break (min)",
    "Busy (% of shift)",
    "Cost",
)


def plan_workbook(instance: Instance, result: Result, beyond: Sequence[Fact] = ()) -> bytes:
    """`beyond` is what is known beyond this plan, such as the crew that other days need."""
    crew = days(instance, result.plan) if result.plan else []
    lengths, exact = [task.duration for task in instance.tasks], wall_clock(instance)
    long = median(lengths) >= LONG_TASK and min(lengths) >= MINUTE
    at: Moment = (lambda seconds: exact(to_the_minute(instance, seconds))) if long else exact
    unit = " (min)" if isinstance(at(instance.horizon.end), int | float) else ""
    header = ("Task", "Machine", *(time + unit for time in TIMES), "Walk before (min)", "With")
    width = len(header) if has_teams(crew) else len(header) - 1
    lists = {day.worker.id: [row[:width] for row in _rows(instance, day, at)] for day in crew}
    sheets: dict[str, Rows] = {
        "Summary": _summary(instance, result, crew, beyond),
        "Plan": [
            ("Worker", *header[:width]),
            *((worker, *row) for worker, rows in lists.items() for row in rows),
        ],
    }
    titles = {"Summary": f"Plan for {instance.name}" if instance.name else "Plan"}
    for worker, rows in lists.items():
        name = worker
        while name in sheets:
            name += " "
        sheets[name], titles[name] = [header[:width], *rows], f"Tasks of {worker}"
    whole_minutes = instance.step == MINUTE and to_the_minute(instance, 0) == 0
    return to_workbook(sheets, titles, seconds=not (long or whole_minutes))


def _summary(instance: Instance, result: Result, crew: list[Day], beyond: Sequence[Fact]) -> Rows:
    facts: list[Fact] = [("Plant", instance.name)]
    if instance.routines:
        facts.append(("Drawn day", f"Number {instance.day}. Other days may need another crew."))
    if result.plan and result.metrics:
        facts.append(("Workers", len(crew)))
        if instance.has_costs:
            currency = f" ({instance.currency})" if instance.currency else ""
            facts.append((f"Cost{currency}", result.metrics.cost))
        facts.append(("How sure", certainty(result)))
        if result.bottleneck and len(crew) > 1:
            facts.append(("Why not fewer", what_is_known(instance, result)))
            facts.append(("The pinch", bottleneck_text(instance, result)))
        facts += [("Warning", text) for text in plan_warnings(instance, result.plan)]
    else:
        outcome = "No plan exists" if result.status == "infeasible" else "No plan was found"
        facts.append((outcome, in_floor_words(instance, result.message, result.bottleneck)))
    assumed = [
        (row.topic, row.text if row.given else f"({NOT_GIVEN}) {row.text}")
        for row in assumptions(instance)
    ]
    width = len(SUMMARY) if instance.has_costs else len(SUMMARY) - 1
    workloads = [row[:width] for row in (SUMMARY, *map(_workload, crew))]
    return [*workloads, (), *facts, *beyond, (), ("Assumptions",), *assumed]


def _rows(instance: Instance, day: Day, at: Moment) -> Iterator[tuple[object, ...]]:
    for visit, times in agenda(day):
        if visit is None:
            yield "Rest", None, *map(at, times), None, None
        else:
            task, walk = visit.task, round(visit.before.walking / MINUTE, 1) or None
            what, meets = task_title(instance, task) or "Task", partners(day, visit) or None
            yield what, task.machine, *map(at, times), walk, meets


def _workload(day: Day) -> tuple[object, ...]:
    lengths = (round(s / MINUTE) for s in (day.workload, day.walking, day.longest_break.idle))
    return day.worker.id, len(day.visits), *lengths, round(100 * day.utilisation), day.worker.cost
