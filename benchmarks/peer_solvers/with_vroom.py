"""VROOM: a high fixed cost for each vehicle, and again with one fewer while that succeeds.

The setting is the exploration level. The search does not depend on a seed.
"""

from datetime import timedelta

import vroom

from benchmarks.peer_solvers.protocol import Job

VEHICLE_COST = 10**6


def model(job: Job, vehicles: int) -> vroom.Input:
    problem = vroom.Input()
    problem.set_durations_matrix("car", job.walks)
    day, costs = vroom.TimeWindow(0, job.horizon), vroom.VehicleCosts(VEHICLE_COST)
    problem.add_vehicle(
        [vroom.Vehicle(n, start=0, end=0, time_window=day, costs=costs) for n in range(vehicles)]
    )
    rows = enumerate(zip(job.places, job.durations, job.earliest, job.latest, strict=True))
    problem.add_job(
        [
            vroom.Job(n, p, default_service=d, time_windows=[vroom.TimeWindow(a, b)])
            for n, (p, d, a, b) in rows
        ]
    )
    return problem


def main(job: Job) -> None:
    problem = model(job, job.workers)
    job.start_clock()
    while job.remaining > 0:
        found = problem.solve(int(job.setting), 1, timedelta(seconds=max(0.01, job.remaining / 2)))
        if found.summary.unassigned:
            return
        steps = found.routes[found.routes["type"] == "job"]
        routes = [[int(task) for task in tasks] for _, tasks in steps.groupby("vehicle_id")["id"]]
        job.report(routes)
        if len(routes) == 1:
            return
        problem = model(job, len(routes) - 1)


if __name__ == "__main__":
    main(Job.receive())
