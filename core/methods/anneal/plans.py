"""From routes to a plan, and back."""

from bisect import bisect_right
from collections.abc import Iterator
from operator import attrgetter

from core.engine.seats import first_seats, place_on_team
from core.methods.anneal.kernels.state import Routes
from core.methods.anneal.search import LocalSearch
from core.model.day import days
from core.model.parts import Rest
from core.model.plan import Assignment, Plan, RestTaken
from core.runtime.garbage_collection import without_collection


@without_collection()
def to_plan(search: LocalSearch, cheapest: bool = False) -> Plan:
    """The search's valid routes. With `cheapest`, interchangeable workers give way to cheaper."""
    problem, routes, starts = search.problem, search.routes(), search.starts().tolist()
    succ, works = routes.succ.tolist(), search.state.nodes["work"].tolist()
    names = [problem.tasks[task].id for task in search.seats.tolist()]
    assignments, rests = [], []
    for rank, number in enumerate(search.crew):
        worker = problem.roster[rank if cheapest and problem.interchangeable else number]
        ends, seat = [], succ[len(names) + number]
        while seat < len(names):
            assignments.append(Assignment(names[seat], worker.id, starts[seat]))
            ends.append(starts[seat] + works[seat])
            seat = succ[seat]
        anchors = routes.anchor[problem.rest_numbers(number)].tolist() if worker.rests else []
        rests += [
            RestTaken(worker.id, s) for s in _rest_starts(worker.rests_in_order, anchors, ends)
        ]
    return Plan(tuple(sorted(assignments, key=attrgetter("start"))), tuple(rests))


def _rest_starts(rests: list[Rest], anchors: list[int], ends: list[int]) -> Iterator[int]:
    """Each rest starts as soon as the tasks and rests before it are over."""
    over: list[int] = []
    for rest, anchor in zip(rests, anchors, strict=True):
        done = bisect_right(ends, anchor)
        start = max([rest.earliest, *over, *ends[max(0, done - 1) : done]])
        over = [start + rest.duration]
        yield start


def to_routes(search: LocalSearch, plan: Plan) -> Routes:
    problem, routes = search.problem, search.blank()
    leads = dict(zip((t.id for t in problem.tasks), first_seats(problem).tolist(), strict=True))
    worker_numbers = {worker.id: number for number, worker in enumerate(problem.roster)}
    for day in days(problem.instance, plan):
        worker = worker_numbers[day.worker.id]
        start = len(search.seats) + worker
        seats = [leads[visit.task.id] + place_on_team(visit, day.worker) for visit in day.visits]
        routes.succ[[start, *seats]] = [*seats, routes.succ[start]]
        routes.anchor[problem.rest_numbers(worker)] = [rest.start for rest in day.rests]
    return routes
