"""From routes to a plan, and back."""

from collections.abc import Iterator

from core.methods.anneal.kernels.state import Routes
from core.methods.anneal.search import Search
from core.model.day import days
from core.model.instance import Rest
from core.model.plan import Assignment, Plan, RestTaken
from core.runtime.garbage_collection import without_collection


@without_collection()
def to_plan(search: Search, cheapest: bool = False) -> Plan:
    """The search's valid routes. With `cheapest`, interchangeable workers give way to cheaper."""
    problem, routes, starts = search.problem, search.routes(), search.starts().tolist()
    succ, works = routes.succ.tolist(), search.state.nodes["work"].tolist()
    assignments, rests = [], []
    for rank, number in enumerate(search.crew):
        worker = problem.roster[rank if cheapest and problem.interchangeable else number]
        ends, task = [], succ[problem.size + number]
        while task < problem.size:
            assignments.append(Assignment(problem.tasks[task].id, worker.id, starts[task]))
            ends.append(starts[task] + works[task])
            task = succ[task]
        first = problem.workers["rests_from"][number]
        anchors = routes.anchor[first : first + len(worker.rests)].tolist()
        rests += [
            RestTaken(worker.id, s) for s in _rest_starts(worker.rests_in_order, anchors, ends)
        ]
    return Plan(tuple(sorted(assignments, key=lambda row: row.start)), tuple(rests))


def _rest_starts(rests: list[Rest], anchors: list[int], ends: list[int]) -> Iterator[int]:
    """Each rest starts as soon as the tasks and rests before it are over."""
    over: list[int] = []
    for rest, anchor in zip(rests, anchors, strict=True):
        start = max([rest.earliest, *over, *(end for end in ends if end <= anchor)])
        over = [start + rest.duration]
        yield start


def to_routes(search: Search, plan: Plan) -> Routes:
    problem, routes = search.problem, search.blank()
    task_numbers = {task.id: number for number, task in enumerate(problem.tasks)}
    worker_numbers = {worker.id: number for number, worker in enumerate(problem.roster)}
    for day in days(problem.instance, plan):
        worker = worker_numbers[day.worker.id]
        start = problem.size + worker
        tasks = [task_numbers[visit.task.id] for visit in day.visits]
        routes.succ[[start, *tasks]] = [*tasks, routes.succ[start]]
        first = problem.workers["rests_from"][worker]
        routes.anchor[first : first + len(day.rests)] = [rest.start for rest in day.rests]
    return routes
