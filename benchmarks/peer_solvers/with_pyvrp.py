"""PyVRP: stop at the first feasible plan, and go on from it with one vehicle fewer.

The setting says whether walking counts as distance, which guides its search, or is left out.
"""

import numpy as np
import pyvrp
from pyvrp.stop import FirstFeasible, MaxRuntime, MultipleCriteria

from benchmarks.peer_solvers.protocol import Job


def model(job: Job, vehicles: int) -> pyvrp.ProblemData:
    walks = np.array(job.walks)
    rows = zip(job.places, job.durations, job.earliest, job.latest, strict=True)
    return pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in walks],
        [pyvrp.Client(p, service_duration=d, tw_early=a, tw_late=b) for p, d, a, b in rows],
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType(vehicles, tw_late=job.horizon)],
        [walks * (job.setting == "walking")],
        [walks],
    )


def main(job: Job) -> None:
    data, start = model(job, job.workers), None
    job.start_clock()
    while job.remaining > 0:
        stop = MultipleCriteria([FirstFeasible(), MaxRuntime(max(0, job.remaining))])
        best = pyvrp.solve(data, stop, job.seed, collect_stats=False, initial_solution=start).best
        if not best.is_feasible():
            return
        routes = [[visit.idx for visit in route if visit.is_client()] for route in best.routes()]
        job.report(routes)
        if job.told or len(routes) == 1:
            return
        shortest, *kept = sorted(routes, key=len)
        kept[0] = sorted(kept[0] + shortest, key=lambda task: job.earliest[task])
        data = model(job, len(kept))
        start = pyvrp.Solution(data, kept)


if __name__ == "__main__":
    main(Job.receive())
