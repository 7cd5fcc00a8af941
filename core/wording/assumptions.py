"""Everything that an answer rests on, in one list for the pages, the report and the workbook."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from core.analysis.plant.roster import has_open_roster, has_shifts, on_shift, paid_alike
from core.analysis.plant.working_days import day_count
from core.analysis.savings.baseline import is_only_counted
from core.formats.stated import has_usual_shift
from core.model.clock import HOUR, format_minutes, format_time
from core.model.floor import DEFAULT_WALKING_SPEED
from core.model.instance import Instance
from core.model.parameter import VARIATION
from core.model.parts import DEFAULT_COST
from core.model.phrases import counted, listed
from core.model.routine import AMOUNTS, Amount, Routine, ends
from core.plants.described import is_described, lost_at_the_end
from core.wording.money import money_text, year_text
from core.wording.warnings import pay_cut_short

NOT_GIVEN = "not given"
MOST_ROUTINES_LISTED, MOST_STARTS_LISTED = 12, 3
THESIS_COSTS = range(2000, 2600)


class Assumption(NamedTuple):
    topic: str
    text: str
    given: bool = True
    """False if Crewfit had to choose it."""


def assumptions(instance: Instance, variation: float | None = None) -> list[Assumption]:
    """`variation` is that of task times, where late starts are shown."""
    found = [_today(instance), *_pay(instance), _walks(instance), _period(instance)]
    found += [_roster(instance), _rests(instance), *_routines(instance), _year(instance)]
    if variation is not None:
        text = f"For late starts and the crew to plan with, they vary by {variation:.0%}."
        found.append(Assumption("Task times", text, variation != VARIATION.default))
    return found


def note_on_generated_costs(instance: Instance) -> str:
    """Nothing, unless the generator drew the costs, as it did for the demos."""
    generated = instance.name.startswith("Generated, ") or "(generated)" in instance.name
    if not generated or not all(
        w.hourly_wage is None and w.cost in THESIS_COSTS for w in instance.workers
    ):
        return ""
    whose = "and are not yours" if instance.currency else "without a currency"
    return f"The costs are drawn like the thesis's, {whose}."


def lacking(instance: Instance) -> list[str]:
    """The figures that bear most on a saving and were not given, each with what stands in."""
    stand_ins = {
        "today's crew (taken as one per machine)": instance.head_count_today is None,
        "a wage (so no money is shown)": not instance.has_costs,
        f"walks (taken as {_walk(instance)})": not instance.has_walks,
        "the working period (taken as 8 hours)": has_usual_shift(instance),
    }
    return [text for text, lacks in stand_ins.items() if lacks]


def _today(instance: Instance) -> Assumption:
    if instance.today:
        text = f"{counted(instance.today, 'worker')}."
        if not paid_alike(on_shift(instance)) and is_only_counted(instance):
            text += " They are taken as the planned crew, and others at the mean pay of the rest."
        return Assumption("Today", text)
    if named := instance.head_count_today:
        return Assumption("Today", f"Those whom the log names, {named:,} in all.")
    return Assumption("Today", "One worker per machine.", given=False)


def _pay(instance: Instance) -> Iterator[Assumption]:
    if not instance.has_costs:
        yield Assumption("Pay", "All workers cost the same, and no money is shown.", given=False)
        return
    if generated := note_on_generated_costs(instance):
        yield Assumption("Pay", generated, given=False)
        return

    def spread(amounts: list[float]) -> str:
        return " to ".join(
            money_text(instance, end) for end in sorted({min(amounts), max(amounts)})
        )

    flat = [worker for worker in instance.workers if worker.hourly_wage is None]
    if wages := [w.hourly_wage for w in instance.workers if w.hourly_wage is not None]:
        yield Assumption("Pay", f"{spread(wages)} an hour, also for rests and breaks.")
    if cut := pay_cut_short(instance):
        yield Assumption("Pay", cut)
    usual = [worker.id for worker in flat if worker.cost == DEFAULT_COST]
    if usual and (wages or "cost" not in instance.stated):
        text = f"The default cost of {DEFAULT_COST:,} stands for {listed(usual, 5)}."
        yield Assumption("Pay", text, given=False)
        flat = [worker for worker in flat if worker.cost != DEFAULT_COST]
    if flat:
        text = f"{spread([worker.cost for worker in flat])} a worker, for the whole period."
        yield Assumption("Pay", text)
    if not instance.currency:
        yield Assumption("Currency", "Amounts are shown without one.", given=False)
    if costs := list(instance.waiting_costs.values()):
        text = f"{spread(costs)} an hour for a machine. It bears on the crew, not the saving."
        yield Assumption("Waiting", text)


def _walk(instance: Instance) -> str:
    travel = instance.travel
    return f"{format_minutes(travel)} min" if isinstance(travel, int) else "in the table"


def _walks(instance: Instance) -> Assumption:
    if instance.walks_follow_layout:
        speed = instance.walking_speed or DEFAULT_WALKING_SPEED
        text = f"Along the aisles between the machines' places, at {speed:g} m a second."
        return Assumption("Walking speed", text, instance.walking_speed is not None)
    if isinstance(instance.travel, int):
        text = f"{_walk(instance)} between any two machines."
        return Assumption("Walks", text, instance.has_walks)
    return Assumption("Walks", "From the table of walking times.")


def _period(instance: Instance) -> Assumption:
    horizon = instance.horizon
    start, end = (format_time(time, instance.origin) for time in (horizon.start, horizon.end))
    hours = round(horizon.length / HOUR, 1)
    text = f"From {start} to {end}, {counted(hours, 'hour')}."
    if not instance.has_horizon and not instance.routines:
        text += " It just fits the tasks."
    return Assumption("Working period", text, instance.has_horizon)


def _roster(instance: Instance) -> Assumption:
    if has_open_roster(instance):
        text = "As many as it takes. Anyone may do any task, at any time of the period."
        return Assumption("Workers", text, given=False)
    when = "in their shifts" if has_shifts(instance) else "each for the whole period"
    return Assumption("Workers", f"Up to {len(instance.workers):,} may work, {when}.")


def _rests(instance: Instance) -> Assumption:
    lengths = sorted({rest.duration for worker in instance.workers for rest in worker.rests})
    if not lengths:
        return Assumption("Rests", "Nobody takes lunch or any other rest.", given=False)
    resting = sum(bool(worker.rests) for worker in instance.workers)
    who = "everyone" if resting == len(instance.workers) else counted(resting, "worker")
    starts = sorted({(r.earliest, r.latest) for worker in instance.workers for r in worker.rests})
    clock = partial(format_time, origin=instance.origin)
    when = [
        f"at {clock(first)}" if first == last else f"from {clock(first)} to {clock(last)}"
        for first, last in starts[:MOST_STARTS_LISTED]
    ]
    begins = f" They may begin {listed(when)}." if len(when) == len(starts) else ""
    text = f"{listed([*map(format_minutes, lengths)], 4)} min, for {who}.{begins}"
    return Assumption("Rests", text)


def _year(instance: Instance) -> Assumption:
    span = f" of {days:,} days" if (days := day_count(instance)) > 1 else ""
    text = (
        f"A year is taken as {year_text(instance)} of this whole task list{span}, and a worker who "
        "is not needed as costing nothing."
    )
    return Assumption("A year", text, instance.shifts_per_year is not None)


def _routines(instance: Instance) -> Iterator[Assumption]:
    if not is_described(instance):
        return
    routines = instance.routines
    for routine in routines[:MOST_ROUTINES_LISTED]:
        yield Assumption("Routine", _in_words(routine))
    if more := len(routines[MOST_ROUTINES_LISTED:]):
        yield Assumption("Routine", f"And {more:,} more.")
    if any(isinstance(getattr(routine, key), tuple) for routine in routines for key in AMOUNTS):
        text = "Each machine draws its own value from a range, and keeps it on every day."
        yield Assumption("Ranges", text, given=False)
    if any(routine.every and routine.first is None for routine in routines):
        text = "When a routine first falls due is drawn anew for each day."
        yield Assumption("Chance", text, given=False)
    if any(routine.run and routine.first is None for routine in routines):
        text = "Machines with a run time start when it suits the plan, within their first cycle."
        yield Assumption("First cycles", text, given=False)
    rule = "Tasks that could end after the working period are left out."
    yield Assumption("End of the day", " ".join([rule, *lost_at_the_end(instance)]), given=False)


def _in_words(routine: Routine) -> str:
    def minutes(amount: Amount) -> str:
        return " to ".join(dict.fromkeys(map(format_minutes, ends(amount)))) + " min"

    where = f" ({counted(routine.count, 'machine')})" if routine.count else ""
    due = f"every {minutes(routine.every)}" if routine.every else ""
    due = due or f"after a run of {minutes(routine.run or 0)}"
    who = f" for {routine.crew} people" if routine.crew > 1 else ""
    stops = " It stops the machine." if routine.stops else ""
    return (
        f"{routine.title[0].upper()}{routine.title[1:]}{where}: {due}, takes "
        f"{minutes(routine.duration)}{who}, and may wait {minutes(routine.window)}.{stops}"
    )
