"""PyVRP: stop at the first feasible plan, and go on from it with fewer vehicles, by bisection.

The setting says whether walking counts as distance, which guides its search, or is left out.
"""

import numpy as np
import pyvrp
from pyvrp.stop import FirstFeasible, MaxRuntime, MultipleCriteria

from benchmarks.peer_solvers.protocol import Job

Routes = list[list[int]]

SHARE_FOR_A_LEAP = 0.2


def model(job: Job, vehicles: int) -> pyvrp.ProblemData:
    """Lunch is one more client for each vehicle, with a load of 1, at a place with no walks."""
    walks = np.pad(np.array(job.walks), (0, 1))
    rows = zip(job.places, job.durations, job.earliest, job.latest, strict=True)
    clients = [
        pyvrp.Client(p, delivery=[0], service_duration=d, tw_early=a, tw_late=b)
        for p, d, a, b in rows
    ]
    if job.lunch:
        a, b, d = job.lunch
        canteen = len(walks) - 1
        clients += [
            pyvrp.Client(canteen, delivery=[1], service_duration=d, tw_early=a, tw_late=b)
            for _ in range(vehicles)
        ]
    return pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in walks],
        clients,
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType(vehicles, capacity=[1], tw_late=job.horizon)],
        [walks * (job.setting == "walking")],
        [walks],
    )


def first_feasible(job: Job, data: pyvrp.ProblemData, start: Routes, seconds: float) -> Routes:
    stop = MultipleCriteria([FirstFeasible(), MaxRuntime(max(0, seconds))])
    initial = pyvrp.Solution(data, start) if start else None
    best = pyvrp.solve(data, stop, job.seed, collect_stats=False, initial_solution=initial).best
    routes = [[visit.idx for visit in route if visit.is_client()] for route in best.routes()]
    tasks = [[client for client in route if client < len(job.places)] for route in routes]
    return tasks if best.is_feasible() else []


def main(job: Job) -> None:
    data = model(job, job.workers)
    job.start_clock()
    routes = found = first_feasible(job, data, [], job.remaining)
    stride = len(routes)
    while found or (routes and stride > 1):
        if found:
            job.report(routes := found)
        stride = max(1, min(stride if found else stride // 2, len(routes) // 2))
        if job.told or len(routes) == 1 or job.remaining <= 0:
            return
        by_length = sorted(routes, key=len)
        kept = by_length[stride:]
        for number, dropped in enumerate(by_length[:stride]):
            kept[number] = sorted(kept[number] + dropped, key=lambda task: job.earliest[task])
        seconds = job.remaining * (1 if stride == 1 else SHARE_FOR_A_LEAP)
        found = first_feasible(job, model(job, len(kept)), kept, seconds)


if __name__ == "__main__":
    main(Job.receive())
