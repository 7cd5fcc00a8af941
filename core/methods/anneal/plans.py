"""From routes to a plan, and back."""

from bisect import bisect_right
from operator import attrgetter

from core.engine.calendar import earliest_pause_starts
from core.engine.records import UNLIMITED
from core.engine.seats import seated_days
from core.methods.anneal.kernels.state import Routes
from core.methods.anneal.search import LocalSearch
from core.model.plan import Assignment, Plan, RestTaken
from core.runtime.garbage_collection import without_collection


@without_collection()
def to_plan(search: LocalSearch, cheapest: bool = False) -> Plan:
    """The search's valid routes. With `cheapest`, interchangeable workers give way to cheaper."""
    problem, routes, starts = search.problem, search.routes(), search.starts().tolist()
    succ, works = routes.succ.tolist(), search.state.nodes["work"].tolist()
    names = [problem.tasks[task].id for task in search.seats.tolist()]
    assignments, rests = [], list[RestTaken]()
    for rank, number in enumerate(search.crew):
        worker = problem.roster[rank if cheapest and problem.interchangeable else number]
        ends, seat = [-UNLIMITED], succ[len(names) + number]
        while seat < len(names):
            assignments.append(Assignment(names[seat], worker.id, starts[seat]))
            ends.append(starts[seat] + works[seat])
            seat = succ[seat]
        if rules := worker.rests_in_order:
            anchors = routes.anchor[problem.rest_numbers(number)].tolist()
            free = (ends[bisect_right(ends, anchor) - 1] for anchor in anchors)
            rests += (RestTaken(worker.id, s) for s in earliest_pause_starts(rules, free))
    return Plan(tuple(sorted(assignments, key=attrgetter("start"))), tuple(rests))


def to_routes(search: LocalSearch, plan: Plan) -> Routes:
    problem, routes = search.problem, search.blank()
    for worker, (day, seats) in seated_days(problem, plan).items():
        start = len(search.seats) + worker
        routes.succ[[start, *seats]] = [*seats, routes.succ[start]]
        routes.anchor[problem.rest_numbers(worker)] = [rest.start for rest in day.rests]
    return routes
