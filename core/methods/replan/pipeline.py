"""`core.replan`: from a plan and what happened to a checked new plan."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from time import perf_counter

from core.methods import registry
from core.methods.replan import request
from core.methods.replan.events import after_events, faults, require_fit, require_plan, starts_of
from core.methods.replan.now import Moment
from core.methods.replan.planning import plan_the_rest
from core.methods.replan.remainder import Remainder
from core.methods.replan.search import ReplanSearch, prepare
from core.methods.replan.settling import settle
from core.methods.replan.situation import Situation
from core.methods.solvers.sat_processes import start_loading
from core.model.clock import to_minutes
from core.model.crew_size import crew_size
from core.model.day import teams
from core.model.errors import InputError
from core.model.field_types import require
from core.model.instance import Instance
from core.model.parameter import SEED
from core.model.phrases import unsupported
from core.model.plan import Plan
from core.model.replan import Event, Late, Replan
from core.model.result import Result
from core.model.rules import FLOOR_RULES
from core.model.table import Table

SUPPORTS = FLOOR_RULES
SMALL_PLANT = 50
FIXED_EFFORT_PER_TASK = 4_000
SECONDS_PER_TASK_TO_FINISH = 6e-5
"""Kept back from the time limit, for writing out the plan and checking it."""


def default_time_limit(tasks: int, has_plan: bool) -> float:
    """Someone is waiting on the floor. Without a plan there is more to find.

    A small plant is done long before the limit, unless the exact model has yet to be loaded.
    """
    if tasks <= SMALL_PLANT:
        return 1.8
    return min(20.0, max(0.8 if has_plan else 1.2, tasks / 750))


def replan(
    instance: Instance,
    plan: Result | Replan | Plan | None = None,
    *,
    now: Moment | None = None,
    workers: int | None = None,
    absent: request.Names = (),
    call: request.Names = (),
    extra: request.Names = (),
    delay: request.Amounts = (),
    overrun: request.Amounts = (),
    add: request.Amounts = (),
    seed: int = 0,
    time_limit: float | None = None,
) -> Replan:
    """Plan the rest of a day for the crew that is there. Tasks start late where they must.

    The new plan leaves out the fewest tasks, then is the least late, and then moves the fewest
    tasks to other workers. What has begun before `now` stays as it is.

    Args:
        instance: The plant as it was planned, without the events.
        plan: The plan that the floor has, which may be an earlier replan. Without one, the whole
            day is planned.
        now: Minutes, or a clock time such as "10:15". By default, the time of the earlier replan
            or else the start of the horizon.
        workers: Without a plan, the best so many of the roster work. By default, all of it.
        absent: The ids of workers who take no more tasks.
        call: The ids of workers of the roster who come in, also one who was absent.
        extra: For each of these ids, someone like that worker comes from outside.
        delay: Minutes by machine. The windows of its tasks that have not begun move by so much.
        overrun: Minutes by task. It takes so much longer.
        add: Minutes by machine. It gets an urgent task of that length, which is due now.
        seed: The seed of the search.
        time_limit: In seconds. By default about one, and up to 20 for the largest plants.

    Returns:
        The new plan, with the tasks that are late, left out or moved.

    Raises:
        InputError: The plan does not fit the instance, a name is unknown, or a time or amount
            cannot be used.
    """
    require("The instance", instance, Instance)
    if rules := unsupported(instance, SUPPORTS):
        raise InputError(f"Replanning cannot honour {rules}.")
    seed = int(SEED.parse(seed))
    if time_limit is None:
        time_limit = default_time_limit(len(instance.tasks), plan is not None)
    seconds = float(registry.TIME_LIMIT.parse(time_limit))
    if workers or absent:  # lateness is likely, and so there will be something to prove
        start_loading()
    prepare()
    began = perf_counter()
    last = plan if isinstance(plan, Replan) else None
    earlier, previous = list(last.events) if last else [], _plan_of(instance, plan)
    if isinstance(plan, Result) and previous is None:
        workers = workers or request.head_count_within(instance, plan)
    if workers is not None:
        workers = crew_size(workers, len(instance.workers))
    moment = request.time_of(instance, now, last)
    new = request.new_events(instance, earlier, moment, absent, call, extra, delay, overrun, add)
    events = [*earlier, *new]
    changed = after_events(instance, events, previous)
    available, head_count = _crew(changed, last, previous, new, workers)
    situation = Situation(changed, previous, moment, available)
    _require_possible_past(situation, events, new)
    if last and not new:  # a longer search might find a better plan, but people have their lists
        return _described(situation, last.plan, events, set(available), last.reasons, last.proven)

    reasons = situation.impossible_tasks(head_count)
    search, proven, crew = None, True, [person.worker.id for person in situation.crew]
    called = [name for name in crew if name in _arrivals(new)]
    if len(reasons) < len(situation.earliest):
        remainder = Remainder(situation, reasons)
        seconds -= min(seconds / 2, SECONDS_PER_TASK_TO_FINISH * len(changed.tasks))
        required = {remainder.number_of[name] for name in called}
        search, proven = plan_the_rest(remainder, head_count, required, seed, began + seconds)
        crew = [crew[number] for number in search.crew]
    else:
        crew = list(dict.fromkeys([*called, *crew]))[:head_count]
    found = settle(situation, search)
    if broken := faults(changed, found, events):
        raise RuntimeError(f"Replanning returned an invalid plan: {' '.join(broken[:5])}")
    answer = _described(situation, found, events, set(crew), reasons, proven)
    return replace(answer, runtime=round(perf_counter() - began, 6))


def with_fixed_effort(
    instance: Instance, crew: Sequence[str], seed: int, deadline: float, share_of_effort: float
) -> Plan:
    """A whole day for this crew, without a proof. Unless the deadline cuts in, a seed fixes it."""
    prepare()
    situation = Situation(instance, None, instance.horizon.start, list(crew))
    reasons, search = situation.impossible_tasks(len(crew)), None
    if len(reasons) < len(situation.earliest):
        search = ReplanSearch(Remainder(situation, reasons), seed)
        search.sweep(share_of_effort * FIXED_EFFORT_PER_TASK, deadline)
    return settle(situation, search)


def _plan_of(instance: Instance, given: Result | Replan | Plan | None) -> Plan | None:
    if isinstance(given, Replan):
        require_fit(instance, given)
        return given.plan
    plan = given.plan if isinstance(given, Result) else given
    if plan is not None:
        require("The plan", plan, Plan)
        require_plan(instance, plan, (), ())
    return plan


def _crew(
    instance: Instance,
    last: Replan | None,
    previous: Plan | None,
    new: Sequence[Event],
    workers: int | None,
) -> tuple[list[str], int]:
    """Who is available, and how many of them may work."""
    if previous is None:
        names = set(instance.worker_by_id)
    elif workers is None:
        names = set(last.crew) if last else {row.worker for row in previous.assignments}
    else:
        raise InputError(
            "A head count cannot be given with a plan, whose crew is known. "
            "Say who is absent or called in."
        )
    called = _arrivals(new)
    gone = {event.worker for event in new if event.kind == "absent"}
    available = [name for name in instance.worker_by_id if name in (names | called) - gone]
    if workers is None:
        return available, len(available)
    return available, min(len(available), workers + len(called))


def _arrivals(events: Sequence[Event]) -> set[str | None]:
    return {event.worker for event in events if event.kind in ("call", "extra")}


def _require_possible_past(
    situation: Situation, events: Sequence[Event], new: Sequence[Event]
) -> None:
    """A task cannot have lasted into what has begun after it."""
    overruns = [e.task for e in new if e.kind == "overrun" and e.task in situation.ends]
    if overruns and (broken := faults(situation.instance, settle(situation, None), events)):
        raise InputError(
            f"{' or '.join(map(str, overruns))} cannot have taken so much longer, as later work "
            f"has begun by the plan: {broken[0]} Set the time to when the task should have ended."
        )


def _described(
    situation: Situation,
    plan: Plan,
    events: Sequence[Event],
    crew: set[str],
    reasons: Mapping[str, str],
    proven: bool,
) -> Replan:
    instance, starts, old = situation.instance, starts_of(plan), situation.old_teams
    late = {name: start - instance.task_by_id[name].latest for name, start in starts.items()}
    late = {name: seconds for name, seconds in late.items() if seconds > 0}
    left_out = [task.id for task in instance.tasks if task.id not in starts]
    if len(crew) < len(situation.available):
        chosen = replace(situation, available=sorted(crew))
        reasons = {**chosen.impossible_tasks(len(crew)), **reasons} if left_out else reasons
    crowded = "No time was found for it beside the other tasks, within the shifts and caps."
    return Replan(
        now=to_minutes(situation.now),
        crew=tuple(name for name in instance.worker_by_id if name in crew),
        lateness=to_minutes(sum(late.values())),
        left_out=tuple(left_out),
        moved=tuple(
            name
            for name, team in teams(instance, plan).items()
            if name in old and {w.id for w in team} != {w.id for w in old[name]}
        ),
        proven=proven,
        runtime=0.0,
        late=Table((Late(name, to_minutes(seconds)) for name, seconds in late.items()), Late),
        events=Table(events, Event),
        reasons={name: reasons.get(name, crowded) for name in left_out},
        plan=plan,
        previous=situation.previous,
    )
