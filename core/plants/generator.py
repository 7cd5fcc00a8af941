"""Plants like those of the thesis (section 5.1): cutting and welding machines, normal times.

A machine alternates between a delivery and a pickup, and runs on its own in between. Worker n
can always keep machine n, whatever rules are switched on: alone, or with an idle neighbour for a
task for two.
"""

import heapq
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import time
from itertools import pairwise
from random import Random
from typing import Any, TypeVar

from core.model import limits
from core.model.clock import MINUTE, to_seconds
from core.model.errors import InputError
from core.model.instance import Instance
from core.model.parameter import SEED, Parameter, parse_all
from core.model.parts import Period, Rest, Task, Worker, work_time
from core.model.phrases import counted
from core.plants import floor_rules

FOLLOWING = ("lowest_cost", "cost_sd")
"""If the mean cost is under the default lowest cost, these shrink with it unless they are given."""
SKILLS = ("crane", "forklift", "packing", "inspection", "rigging", "setup")
KINDS = {"cutting": "CUT", "welding": "WELD"}
DAY_BEGINS = time(6)
HALF_HOUR = 30 * MINUTE

Window = TypeVar("Window", Task, Rest)


def _normal(name: str, label: str, mean: float, deviation: float) -> tuple[Parameter, Parameter]:
    return (
        Parameter(name, mean, f"{label} (min)", "The mean of a normal distribution.", high=1440),
        Parameter(f"{name}_sd", deviation, "± (min)", "Its standard deviation.", high=1440),
    )


GROUPS: dict[str, tuple[Parameter, ...]] = {
    "Plant": (
        Parameter(
            "machines",
            8,
            "Machines",
            "There is one worker for each.",
            low=1,
            high=limits.MAX_MACHINES,
        ),
        Parameter(
            "tasks", 38, "Tasks", "More tasks make a longer day.", low=1, high=limits.MAX_TASKS
        ),
        Parameter("window", 6.0, "Start window (min)", "How long a task may wait.", high=1440),
        Parameter("travel", 2.0, "Walk (min)", "Between any two machines.", high=1440),
        Parameter("cutting_share", 0.35, "Share of cutting machines", "The others weld.", high=1),
        Parameter("pace_spread", 0.7, "Spread of machine paces", "At 0, all run alike.", high=0.9),
    ),
    "Times": (
        *_normal("cutting_delivery", "Cutting: delivery", 18.0, 3.0),
        *_normal("cutting_pickup", "Cutting: pickup", 26.0, 5.0),
        *_normal("cutting_run", "Cutting: machine runs", 34.0, 8.0),
        *_normal("welding_delivery", "Welding: delivery", 15.0, 3.0),
        *_normal("welding_pickup", "Welding: pickup", 23.0, 4.0),
        *_normal("welding_run", "Welding: machine runs", 75.0, 20.0),
    ),
    "Costs": (
        Parameter("cost", 2212.0, "Mean cost of a worker", "For the whole period.", high=10**8),
        Parameter("cost_sd", 60.0, "±", "Its standard deviation.", high=10**7),
        Parameter(
            "lowest_cost", 2000.0, "Lowest cost", "Nobody costs less. At most the mean.", high=10**8
        ),
    ),
    "Worker rules": (
        Parameter("skills", 0, "Skills", "Each machine needs one of so many.", high=len(SKILLS)),
        Parameter("skill_share", 0.4, "Chance of each further skill", "For each worker.", high=1),
        Parameter(
            "zones",
            1,
            "Zones",
            "Workers serve their own zone and the next machine.",
            low=1,
            high=100,
        ),
        Parameter("speed_spread", 0.0, "Spread of speeds", "At 0.2: 0.8, 1 or 1.2.", high=0.5),
        Parameter("shifts", 1, "Shifts", "Each machine runs in one of them.", low=1, high=3),
        Parameter("lunch", 0.0, "Lunch (min)", "A rest in the middle of the shift.", high=240),
        Parameter("work_share", 1.0, "Cap on work", "As a share of the shift.", low=0.01, high=1),
        Parameter(
            "split_shift", 0.0, "Split shift (min)", "Time off between its halves.", high=480
        ),
    ),
    "Task rules": (
        *floor_rules.PARAMETERS,
        Parameter("run_times", False, "Run times", "A late task then delays its machine."),
    ),
}
PARAMETERS = {parameter.name: parameter for group in GROUPS.values() for parameter in group}


@dataclass
class _DrawnMachine:
    name: str
    kind: str
    pace: float
    skill: str | None
    speed: float
    """The speed of the worker who keeps it."""
    tasks: list[Task]

    def end_of(self, task: Task) -> int:
        return task.latest + max(task.duration, work_time(task.duration, self.speed))


def generate(*, seed: int = 0, name: str | None = None, **parameters: float) -> Instance:
    """This function generates a plant of cutting and welding machines, like those of the thesis.

    Whatever the parameters, a plan with one worker for each machine exists. The day begins at
    06:00.

    Args:
        seed: The seed of the random numbers, from 0 to 4,294,967,295. The same seed and parameters
            give the same plant.
        name: The name of the instance. By default it states the size and the seed.
        **parameters: The plant's size, times, costs and rules, such as `machines` (8 by default),
            `tasks` (38), `window` (6 minutes) and `travel` (2 minutes). Times are minutes.
            docs/thesis.md lists them all.

    Returns:
        The instance, whose times are whole seconds.

    Raises:
        InputError: If a parameter is unknown or out of range, or if the plant would be past a
            limit.
    """
    given: dict[str, Any] = parse_all(PARAMETERS, parameters)
    seed = int(SEED.parse(seed))
    if given["cost"] < given["lowest_cost"] and "lowest_cost" not in parameters:
        share = given["cost"] / PARAMETERS["cost"].default
        given |= {key: round(share * given[key], 2) for key in FOLLOWING if key not in parameters}
    if given["cost"] < given["lowest_cost"]:
        raise InputError(
            f"The mean cost of a worker, {given['cost']:,.12g}, is under the lowest cost, "
            f"{given['lowest_cost']:,.12g}. Raise cost, or lower lowest_cost."
        )
    random = Random(seed)
    machines = _machines(given, random)
    _deal_tasks(machines, given, random)
    machines = [machine for machine in machines if machine.tasks]
    for machine in machines if given["run_times"] else ():
        _state_run_times(machine)
    lunch = _make_room_for_lunch(machines, to_seconds(given["lunch"]), random)
    # Its own stream, so that a seed gives the same machines and workers with these rules on or off.
    for_rules = Random(f"rules {seed}")
    time_off = _make_room_for_time_off(machines, lunch, to_seconds(given["split_shift"]), for_rules)
    last_ends = [machine.end_of(machine.tasks[-1]) for machine in machines]
    last_ends += [rest.latest + rest.duration for rest in lunch]
    length = max(last_ends + [period.end + MINUTE for period in time_off])
    length += -length % (HALF_HOUR if given["shifts"] > 1 else MINUTE)
    shifts = min(given["shifts"], len(machines))

    horizon, stations = Period(0, shifts * length), []
    for number, machine in enumerate(machines):
        offset = number % shifts * length
        worker = _worker(machines, number, length, given, random)
        worker = replace(worker, rests=tuple(_later(rest, offset) for rest in lunch))
        if time_off:
            leaves, back = offset + time_off[number].start, offset + time_off[number].end
            worker = replace(worker, shifts=(Period(offset, leaves), Period(back, offset + length)))
        elif shifts > 1:
            worker = replace(worker, shift=Period(offset, offset + length))
        stations.append(
            floor_rules.Station(worker, [_later(t, offset) for t in machine.tasks], horizon)
        )
    floor_rules.add_floor_rules(stations, given, for_rules)
    tasks = sorted(
        (task for station in stations for task in station.tasks), key=lambda task: task.earliest
    )
    counts = counted(len(tasks), "task"), counted(len(machines), "machine")
    size = ", ".join(count.replace(",", "") for count in counts)  # commas part the name
    return Instance.build(
        (replace(task, id=f"T{number}") for number, task in enumerate(tasks, 1)),
        workers=[station.worker for station in stations],
        horizon=horizon,
        travel=to_seconds(given["travel"]),
        name=name or f"Generated, {size}, seed {seed}",
        origin=DAY_BEGINS,
    )


def _machines(given: Mapping[str, Any], random: Random) -> list[_DrawnMachine]:
    cutting = round(given["machines"] * given["cutting_share"])
    machines = []
    for number in range(given["machines"]):
        kind = "cutting" if number < cutting else "welding"
        pace = 1 + given["pace_spread"] * random.uniform(-1, 1)
        skill = SKILLS[number // given["shifts"] % given["skills"]] if given["skills"] else None
        speed = round(1 + given["speed_spread"] * random.choice((-1, 0, 1)), 2)
        machines.append(
            _DrawnMachine(f"{KINDS[kind]}{number + 1}", kind, pace, skill, speed, tasks=[])
        )
    return machines


def _deal_tasks(machines: list[_DrawnMachine], given: Mapping[str, Any], random: Random) -> None:
    """Give each machine its first task, and then always the one whose next task is soonest."""
    streams = [_task_stream(machine, given, random) for machine in machines]
    coming = [next(stream) for stream in streams]
    queue = [(False, task.earliest, number) for number, task in enumerate(coming)]
    heapq.heapify(queue)
    for _ in range(given["tasks"]):
        number = queue[0][2]
        machines[number].tasks.append(coming[number])
        coming[number] = next(streams[number])
        heapq.heapreplace(queue, (True, coming[number].earliest, number))


def _task_stream(
    machine: _DrawnMachine, given: Mapping[str, Any], random: Random
) -> Iterator[Task]:
    def draw(what: str) -> float:
        key = f"{machine.kind}_{what}"
        return random.normalvariate(given[key], given[f"{key}_sd"])

    earliest = MINUTE * round(random.random() * max(0, draw("run")))
    while True:
        for label in ("delivery", "pickup"):
            task = Task(
                id="T",
                machine=machine.name,
                earliest=earliest,
                latest=earliest + to_seconds(given["window"]),
                duration=MINUTE * max(1, round(draw(label))),
                label=label,
                skill=machine.skill,
            )
            yield task
            earliest = machine.end_of(task) + MINUTE * max(0, round(draw("run") * machine.pace))
            earliest += -earliest % MINUTE


def _state_run_times(machine: _DrawnMachine) -> None:
    """Each run lasts until the next window opens if its task starts as early as it may."""
    for number, (task, following) in enumerate(pairwise(list(machine.tasks))):
        end = machine.end_of(task) - (task.latest - task.earliest)
        machine.tasks[number] = replace(task, run=following.earliest - end)


def _make_room_for_lunch(
    machines: list[_DrawnMachine], duration: int, random: Random
) -> list[Rest]:
    """Each machine stands still for one lunch that starts within half an hour of mid-shift."""
    if not duration:
        return []
    middle = max(machine.tasks[-1].latest for machine in machines) // (2 * HALF_HOUR) * HALF_HOUR
    lunch = Rest(max(0, middle - HALF_HOUR), middle + HALF_HOUR, duration)
    for machine in machines:
        _stand_still(machine, random.randrange(lunch.earliest, lunch.latest + 1, MINUTE), duration)
    return [lunch]


def _make_room_for_time_off(
    machines: list[_DrawnMachine], lunch: list[Rest], duration: int, random: Random
) -> list[Period]:
    """When each machine's worker is off: from within an hour after lunch, or after mid-shift."""
    if not duration:
        return []
    middle = max(machine.tasks[-1].latest for machine in machines) // (2 * MINUTE) * MINUTE
    opens = max([middle, *(rest.latest + rest.duration for rest in lunch)])
    starts = [opens + MINUTE * random.randint(1, 60) for _ in machines]
    for machine, start in zip(machines, starts, strict=True):
        _stand_still(machine, start, duration)
    return [Period(start, start + duration) for start in starts]


def _stand_still(machine: _DrawnMachine, begins: int, duration: int) -> None:
    """Put off the tasks that might not be over when the pause begins."""
    before = [task for task in machine.tasks if machine.end_of(task) <= begins]
    after = machine.tasks[len(before) :]
    delay = max(0, begins + duration - after[0].earliest) if after else 0
    machine.tasks = before + [_later(task, delay) for task in after]


def _worker(
    machines: list[_DrawnMachine],
    number: int,
    length: int,
    given: Mapping[str, Any],
    random: Random,
) -> Worker:
    own = machines[number]
    cost = max(given["lowest_cost"], round(random.normalvariate(given["cost"], given["cost_sd"])))
    worker = Worker(f"W{number + 1}", int(cost) if cost % 1 == 0 else cost, speed=own.speed)
    if own.skill:
        further = [s for s in SKILLS[: given["skills"]] if random.random() < given["skill_share"]]
        worker = replace(worker, skills=frozenset([own.skill, *further]))
    if given["zones"] > 1:
        size = math.ceil(len(machines) / given["zones"])
        first = number // size * size
        worker = replace(
            worker, machines=frozenset(m.name for m in machines[first : first + size + 1])
        )
    if given["work_share"] < 1:
        cap = MINUTE * round(given["work_share"] * length / MINUTE)
        worker = replace(worker, max_work=max(cap, sum(map(worker.time_for, own.tasks))))
    return worker


def _later(item: Window, delay: int) -> Window:
    return replace(item, earliest=item.earliest + delay, latest=item.latest + delay)
