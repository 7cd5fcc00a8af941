"""What makes an instance malformed. An instance that merely has no plan is not."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, islice
from operator import attrgetter
from typing import Any, Literal

from core.model import limits
from core.model.cause import Cause
from core.model.clock import Origin, format_minutes, format_time, to_datetime
from core.model.defaults import default_roster_size
from core.model.diagnostic import Diagnostic, FieldFault, Place
from core.model.floor import FloorWalks, Machine
from core.model.parts import Period, Rest, Task, Travel, Worker
from core.model.text import unicode_faults

MOST_MISSING_WALKS = 200
LONGEST = f"{limits.MAX_HORIZON_DAYS} days"
TOO_LONG = f"is past the limit of {LONGEST}."
WAITING_COST_RANGE = f"waiting cost must be between 0 and {limits.MAX_COST:,}."


def instance_faults(
    tasks: Sequence[Task],
    workers: Sequence[Worker],
    horizon: Period,
    travel: Travel,
    origin: Origin,
) -> Iterator[Diagnostic]:
    if not tasks:
        yield _fault(Cause.NO_TASKS, "There are no tasks.", key="tasks")
        return
    machines = list(dict.fromkeys(task.machine for task in tasks))
    if too_large := list(_size_faults(tasks, len(machines), len(workers), horizon)):
        yield from too_large
        return
    yield from unicode_faults("The name", *_names(tasks, workers))
    for task in tasks:
        for key, code, clause in task_faults(task, origin):
            yield Diagnostic.fault(code, f"Task {task.id}: {clause}", Place(task=task.id, key=key))
    yield from _duplicates("task", (task.id for task in tasks))
    yield from _sequence_faults(tasks)
    if not workers:
        sentence = "There are no workers. Leave the list out to get one per machine."
        yield _fault(Cause.NO_WORKERS, sentence, key="workers")
    for worker in workers:
        for key, code, clause in worker_faults(worker, horizon, origin):
            place = Place(worker=worker.id, key=key)
            yield Diagnostic.fault(code, f"Worker {worker.id}: {clause}", place)
    yield from _duplicates("worker", (worker.id for worker in workers))
    yield from _pin_faults(tasks, workers)
    yield from travel_faults(travel, machines)
    for key, code, clause in _period_faults("horizon", "horizon", horizon, origin):
        yield _fault(code, clause[0].upper() + clause[1:], key=key)


def _fault(code: Cause, sentence: str, key: str, machine: str | None = None) -> Diagnostic:
    return Diagnostic.fault(code, sentence, Place(key=key, machine=machine))


def _names(tasks: Sequence[Task], workers: Sequence[Worker]) -> Iterator[str | None]:
    for field in ("id", "machine", "label", "skill", "done_by"):
        yield from map(attrgetter(field), tasks)
    for worker in workers:
        yield from (worker.id, *(worker.skills or ()), *(worker.machines or ()))


def today_faults(today: int | None) -> Iterator[Diagnostic]:
    if today is not None and not 1 <= today <= limits.MAX_SEATS:
        sentence = f"Today's head count, {today}, must be between 1 and {limits.MAX_SEATS:,}."
        yield _fault(Cause.OUT_OF_RANGE, sentence, key="today")


def money_faults(
    currency: str | None, waiting_cost: float | None, shifts_per_year: int | None = None
) -> Iterator[Diagnostic]:
    if shifts_per_year is not None and not 1 <= shifts_per_year <= limits.MAX_SHIFTS_PER_YEAR:
        sentence = f"The shifts a year must be between 1 and {limits.MAX_SHIFTS_PER_YEAR:,}."
        yield _fault(Cause.OUT_OF_RANGE, sentence, key="shifts_per_year")
    if currency and (len(currency) > limits.LONGEST_CURRENCY or not currency.isprintable()):
        sentence = (
            f"The currency may have {limits.LONGEST_CURRENCY} characters. Use a sign or a code, "
            "such as € or SEK."
        )
        yield _fault(Cause.INVALID_TEXT, sentence, key="currency")
    if waiting_cost is not None and not 0 <= waiting_cost <= limits.MAX_COST:
        yield _fault(Cause.OUT_OF_RANGE, f"The {WAITING_COST_RANGE}", key="waiting_cost")


def layout_faults(layout: Sequence[Machine], walking_speed: float | None) -> Iterator[Diagnostic]:
    if len(layout) > limits.MAX_MACHINES:
        yield too_many("machines", len(layout), limits.MAX_MACHINES)
        return
    yield from unicode_faults("The name", *(machine.name for machine in layout))
    for machine in layout:
        for key, code, clause in _machine_faults(machine):
            yield _fault(code, f"Machine {machine.name}: {clause}", key, machine.name)
    yield from _duplicates("machine", (machine.name for machine in layout))
    if walking_speed is not None and not 0.1 <= walking_speed <= 20:
        sentence = (
            f"The walking speed, {walking_speed:g}, must be between 0.1 and 20 metres a second."
        )
        yield _fault(Cause.OUT_OF_RANGE, sentence, key="walking_speed")


def _machine_faults(machine: Machine) -> Iterator[FieldFault]:
    if (machine.x is None) != (machine.y is None):
        missing = "x" if machine.x is None else "y"
        yield FieldFault(missing, Cause.MISSING_VALUE, "its place needs both x and y.")
    elif not all(abs(metres or 0) <= limits.MAX_METRES for metres in (machine.x, machine.y)):
        key = "y" if abs(machine.x or 0) <= limits.MAX_METRES else "x"
        clause = f"x and y must be metres, and at most {limits.MAX_METRES:,}."
        yield FieldFault(key, Cause.OUT_OF_RANGE, clause)
    if machine.waiting_cost is not None and not 0 <= machine.waiting_cost <= limits.MAX_COST:
        yield FieldFault("waiting_cost", Cause.OUT_OF_RANGE, f"the {WAITING_COST_RANGE}")


def too_many(things: str, count: int, limit: int) -> Diagnostic:
    sentence = f"There are {count:,} {things}. The limit is {limit:,} {things}."
    return Diagnostic.fault(Cause.PAST_LIMIT, sentence)


def _size_faults(
    tasks: Sequence[Task], machines: int, workers: int, horizon: Period
) -> Iterator[Diagnostic]:
    counts = [("tasks", len(tasks), limits.MAX_TASKS), ("machines", machines, limits.MAX_MACHINES)]
    if len(tasks) <= limits.MAX_TASKS:
        seats = sum(min(task.largest_team, limits.MAX_CREW) for task in tasks)
        counts.append(("places on teams", seats, limits.MAX_SEATS))
    if workers > limits.MAX_WORKERS and workers != machines:
        # The default roster may be as long as the longest list of machines.
        default = workers == default_roster_size(tasks)
        counts.append(("workers", workers, limits.MAX_MACHINES if default else limits.MAX_WORKERS))
    for things, count, limit in counts:
        if count > limit:
            yield too_many(things, count, limit)
    if horizon.length > limits.MAX_HORIZON:
        yield _fault(Cause.PAST_LIMIT, f"The horizon {TOO_LONG}", key="horizon")


def task_faults(task: Task, origin: Origin) -> Iterator[FieldFault]:
    if not task.id.strip():
        yield FieldFault("id", Cause.MISSING_VALUE, "the id is empty.")
    if not task.machine.strip():
        yield FieldFault("machine", Cause.MISSING_VALUE, "the machine is empty.")
    if task.skill is not None and not task.skill.strip():
        yield FieldFault(
            "skill",
            Cause.MISSING_VALUE,
            "the skill is empty. Leave it out if anyone may do the task.",
        )
    yield from _window_faults(task, origin)
    if not 1 <= task.crew <= limits.MAX_CREW:
        yield FieldFault(
            "crew", Cause.OUT_OF_RANGE, f"crew {task.crew} must be between 1 and {limits.MAX_CREW}."
        )
    if task.with_helper is not None and not 0 < task.with_helper <= limits.MAX_HORIZON:
        yield FieldFault(
            "with_helper",
            Cause.OUT_OF_RANGE,
            f"the time with a helper must be from a second to {LONGEST}.",
        )
    if not 0 <= task.run <= limits.MAX_HORIZON:
        yield FieldFault("run", Cause.OUT_OF_RANGE, f"the run time must be from 0 to {LONGEST}.")
    elif task.run and not task.occupies:
        yield FieldFault(
            "run",
            Cause.CONFLICTING_VALUES,
            "a task that does not occupy its machine cannot have a run time.",
        )
    if task.pinned is not None and not task.pinned.strip():
        yield FieldFault(
            "pinned",
            Cause.MISSING_VALUE,
            "the pinned worker is empty. Leave it out if anyone may do the task.",
        )


def worker_faults(worker: Worker, horizon: Period, origin: Origin) -> Iterator[FieldFault]:
    if not worker.id.strip():
        yield FieldFault("id", Cause.MISSING_VALUE, "the id is empty.")
    if worker.hourly_wage is not None and not 0 <= worker.hourly_wage <= limits.MAX_COST:
        yield FieldFault(
            "hourly_wage",
            Cause.OUT_OF_RANGE,
            f"the hourly wage must be between 0 and {limits.MAX_COST:,}.",
        )
    elif not 0 <= worker.cost <= limits.MAX_COST:
        yield FieldFault(
            "cost",
            Cause.OUT_OF_RANGE,
            f"cost {worker.cost} must be between 0 and {limits.MAX_COST:,}.",
        )
    if not limits.MIN_SPEED <= worker.speed <= limits.MAX_SPEED:
        allowed = f"between {limits.MIN_SPEED} and {limits.MAX_SPEED}"
        yield FieldFault("speed", Cause.OUT_OF_RANGE, f"speed {worker.speed} must be {allowed}.")
    if worker.max_work is not None and not 0 <= worker.max_work <= limits.MAX_TIME:
        yield FieldFault("max_work", Cause.OUT_OF_RANGE, "max_work is negative or out of range.")
    if faults := list(_shift_faults(worker, origin)):
        yield from faults
    elif _are_times(origin, horizon.start, horizon.end):
        shifts = worker.joined_shifts or (horizon,)
        yield from _rest_faults(worker, shifts, origin)


def _shift_faults(worker: Worker, origin: Origin) -> Iterator[FieldFault]:
    if worker.shift and worker.shifts is not None:
        yield FieldFault(
            "shifts",
            Cause.CONFLICTING_VALUES,
            "shift and shifts are both given. Put all of them under shifts.",
        )
    elif worker.shift:
        yield from _period_faults("shift", "shift", worker.shift, origin)
    elif worker.shifts is not None and not 1 <= len(worker.shifts) <= limits.MAX_SHIFTS:
        allowed = f"from 1 to {limits.MAX_SHIFTS:,}, or leave the list out for the whole horizon"
        yield FieldFault(
            "shifts",
            Cause.OUT_OF_RANGE,
            f"there are {len(worker.shifts):,} shifts. Give {allowed}.",
        )
    else:
        for shift in worker.shifts or ():
            yield from _period_faults("shifts", "shift", shift, origin)


def travel_faults(travel: Travel, machines: Sequence[str]) -> Iterator[Diagnostic]:
    allowed = f"must be between 0 and {limits.MAX_HORIZON_DAYS} days."
    if isinstance(travel, int):
        if not 0 <= travel <= limits.MAX_HORIZON:
            yield _fault(Cause.OUT_OF_RANGE, f"The walking time {allowed}", key="travel")
        return
    if isinstance(travel, FloorWalks):
        if lost := [machine for machine in machines if machine not in travel]:
            more = f" and {len(lost) - 5:,} more" if len(lost) > 5 else ""
            sentence = (
                f"The place of {', '.join(lost[:5])}{more} is missing. Give x and y for every "
                "machine, or a walking time."
            )
            yield _fault(Cause.MISSING_WALK, sentence, key="machines", machine=lost[0])
        return
    for origin, row in travel.items():
        for target, walk in row.items():
            if not isinstance(walk, int):
                sentence = f"The walking time from {origin} to {target} must be whole seconds."
                yield _fault(Cause.WRONG_TYPE, sentence, key="travel", machine=origin)
            elif not 0 <= walk <= limits.MAX_HORIZON:
                sentence = f"The walking time from {origin} to {target} {allowed}"
                yield _fault(Cause.OUT_OF_RANGE, sentence, key="travel", machine=origin)
    missing = (
        (a, b)
        for a, b in combinations(machines, 2)
        if b not in travel.get(a, ()) and a not in travel.get(b, ())
    )
    for a, b in islice(missing, MOST_MISSING_WALKS):
        sentence = f"The walking time between {a} and {b} is missing."
        yield _fault(Cause.MISSING_WALK, sentence, key="travel", machine=a)


def _are_times(origin: Origin, *times: int) -> bool:
    """Whether the values can be computed with and shown."""
    for time in times:
        if abs(time) > limits.MAX_TIME:
            return False
        # Only far-off times can leave the calendar, and most calls are spared the conversion.
        if origin and (abs(time) > limits.MAX_HORIZON or getattr(origin, "year", 2) in (1, 9999)):
            try:
                to_datetime(time, origin)
            except OverflowError:
                return False
    return True


def _window_faults(item: Task | Rest, origin: Origin) -> Iterator[FieldFault]:
    if not _are_times(origin, item.earliest, item.latest):
        key = "latest" if _are_times(origin, item.earliest) else "earliest"
        yield FieldFault(key, Cause.OUT_OF_RANGE, f"the {key} start is out of range.")
    elif item.latest < item.earliest:
        latest, earliest = _moment(item.latest, origin), _moment(item.earliest, origin)
        yield FieldFault(
            "latest",
            Cause.ENDS_BEFORE_START,
            f"latest start {latest} is before earliest start {earliest}.",
        )
    if item.duration > limits.MAX_HORIZON:
        yield FieldFault("duration", Cause.PAST_LIMIT, f"the duration {TOO_LONG}")
    elif not _are_times(None, item.duration):
        yield FieldFault("duration", Cause.OUT_OF_RANGE, "the duration is out of range.")
    elif item.duration <= 0:
        yield FieldFault(
            "duration",
            Cause.OUT_OF_RANGE,
            f"duration {format_minutes(item.duration)} must be a second or more.",
        )


def _period_faults(key: str, name: str, period: Period, origin: Origin) -> Iterator[FieldFault]:
    if not _are_times(origin, period.start, period.end):
        yield FieldFault(key, Cause.OUT_OF_RANGE, f"the {name} is out of range.")
    elif period.end <= period.start:
        end, start = _moment(period.end, origin), _moment(period.start, origin)
        clause = f"the {name} ends at {end}, which is not after its start at {start}."
        yield FieldFault(key, Cause.ENDS_BEFORE_START, clause)


def _rest_faults(worker: Worker, shifts: Sequence[Period], origin: Origin) -> Iterator[FieldFault]:
    free = shifts[0].start
    for rest in worker.rests_in_order:
        if faults := list(_window_faults(rest, origin)):
            yield from (FieldFault("rests", f.code, f"in a rest, {f.clause}") for f in faults)
            continue
        name = f"the rest that may start at {_moment(rest.earliest, origin)}"
        shift = shifts[min(len(shifts) - 1, bisect_right(shifts, rest.earliest, key=_end))]
        if rest.earliest < shift.start or rest.latest + rest.duration > shift.end:
            span = f"{_moment(shift.start, origin)} to {_moment(shift.end, origin)}"
            clause = f"{name} does not lie inside the shift, {span}, for each start in its window."
            yield FieldFault("rests", Cause.REST_OUTSIDE_SHIFT, clause)
        elif free > rest.latest:
            clause = f"{name} overlaps the rest before it."
            yield FieldFault("rests", Cause.OVERLAPPING_RESTS, clause)
        free = max(free, rest.earliest) + rest.duration


def _end(period: Period) -> int:
    return period.end


def _sequence_faults(tasks: Sequence[Task]) -> Iterator[Diagnostic]:
    ordered = [task for task in tasks if task.occupies]
    numbered = {task.machine for task in ordered if task.sequence is not None}
    for task in ordered:
        if task.sequence is None and task.machine in numbered:
            yield Diagnostic.fault(
                Cause.MISSING_VALUE,
                f"Task {task.id}: the sequence is missing, but other tasks on {task.machine} "
                "have one. Give it for all of them or for none.",
                Place(task=task.id, key="sequence"),
            )


def _pin_faults(tasks: Sequence[Task], workers: Sequence[Worker]) -> Iterator[Diagnostic]:
    """One fault for each unknown name, however many tasks are pinned to it."""
    known, strangers = {worker.id for worker in workers}, defaultdict(list)
    for task in tasks:
        if task.pinned is not None and task.pinned.strip() and task.pinned not in known:
            strangers[task.pinned].append(task.id)
    for name, (first, *others) in strangers.items():
        more = f" So {'is' if len(others) == 1 else 'are'} {len(others):,} more." if others else ""
        yield Diagnostic.fault(
            Cause.UNKNOWN_WORKER,
            f"{first} is pinned to {name}, who is not on the roster.{more}",
            Place(task=first, worker=name, key="pinned"),
        )


def _duplicates(
    kind: Literal["task", "worker", "machine"], ids: Iterable[str]
) -> Iterator[Diagnostic]:
    for name, count in Counter(ids).items():
        if count > 1:
            part: dict[str, Any] = {kind: name}
            sentence = f"Duplicate {kind} id {name}: it is used {count} times."
            yield Diagnostic.fault(Cause.DUPLICATE_ID, sentence, Place(**part))


def _moment(seconds: int, origin: Origin) -> str:
    return format_time(seconds, origin) if origin else format_minutes(seconds)
