"""OR-Tools routing: a high fixed cost for each vehicle, and guided local search.

The setting is the first-solution strategy. The search does not depend on a seed.
"""

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from benchmarks.peer_solvers.protocol import Job

VEHICLE_COST = 10**6


def main(job: Job) -> None:
    places = np.array([0, *job.places])
    walks = np.array(job.walks)[np.ix_(places, places)]
    manager = pywrapcp.RoutingIndexManager(len(places), job.workers, 0)
    routing = pywrapcp.RoutingModel(manager)
    routing.SetArcCostEvaluatorOfAllVehicles(routing.RegisterTransitMatrix(walks.tolist()))
    routing.SetFixedCostOfAllVehicles(VEHICLE_COST)
    transit = routing.RegisterTransitMatrix(
        (walks + np.array([0, *job.durations])[:, None]).tolist()
    )
    routing.AddDimension(transit, job.horizon, job.horizon, False, "time")
    for node, window in enumerate(zip(job.earliest, job.latest, strict=True), 1):
        routing.GetDimensionOrDie("time").CumulVar(manager.NodeToIndex(node)).SetRange(*window)
    fewest = job.workers + 1

    def note() -> None:
        nonlocal fewest
        firsts = [routing.NextVar(routing.Start(vehicle)).Value() for vehicle in range(job.workers)]
        if (used := sum(not routing.IsEnd(index) for index in firsts)) < fewest:
            fewest, routes = used, list[list[int]]()
            for index in firsts:
                routes.append([])
                while not routing.IsEnd(index):
                    routes[-1].append(manager.IndexToNode(index) - 1)
                    index = routing.NextVar(index).Value()
            job.report(routes)

    routing.AddAtSolutionCallback(note)
    settings = pywrapcp.DefaultRoutingSearchParameters()
    settings.first_solution_strategy = getattr(routing_enums_pb2.FirstSolutionStrategy, job.setting)
    settings.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    settings.time_limit.FromMilliseconds(round(1000 * job.seconds))
    routing.CloseModelWithParameters(settings)
    job.start_clock()
    routing.SolveWithParameters(settings)


if __name__ == "__main__":
    main(Job.receive())
