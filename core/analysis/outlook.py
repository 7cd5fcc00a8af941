"""What many days say together: the crew on paper, how sure that is, and what it saves."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

from core.analysis.cautions import LONGEST_PRESENCE
from core.analysis.dated_days import first_hour
from core.analysis.days import DayCount
from core.analysis.head_count import all_alike
from core.analysis.savings import Saving
from core.analysis.todays_crew import on_shift, todays_crew
from core.model.instance import Instance
from core.model.parts import Worker
from core.model.phrases import counted, listed
from core.plants.described import is_described

COVERED, OUT_OF = 19, 20
"""The crew on paper is the smallest that covers so many days."""
USUAL_SHARE = 0.6
"""The sentence begins with the smallest crew that covers at least this share of the days."""


@dataclass(frozen=True)
class Outlook:
    """The days of `whole` that have been solved so far. There is at least one."""

    whole: Instance
    days: Sequence[DayCount]

    @cached_property
    def drawn(self) -> bool:
        return is_described(self.whole)

    @cached_property
    def hour(self) -> int:
        """At which the days begin."""
        return 0 if self.drawn else first_hour(self.whole)

    @cached_property
    def crew(self) -> int | None:
        """None if more than 1 day in 20 has no plan."""
        return _covering((day.workers for day in self.days), COVERED / OUT_OF)

    @cached_property
    def today(self) -> int:
        """By the same measure as `crew`, where it differs from day to day."""
        return _covering((day.today for day in self.days if day.today), COVERED / OUT_OF) or 0

    @property
    def deciding_day(self) -> DayCount:
        """A day that takes the whole crew, or else one without a plan. A proven one goes first."""
        own = (day for day in self.days if day.workers == self.crew)
        return min(own, key=lambda day: day.status in ("feasible", "unknown"))

    @property
    def proven(self) -> bool:
        """Whether no smaller crew covers as many of these days."""
        if self.crew is None:
            return all(day.status != "unknown" for day in self.days)
        bounds = (
            day.workers if day.status in ("optimal", "infeasible") else 0 for day in self.days
        )
        return _covering(bounds, COVERED / OUT_OF) == self.crew

    @property
    def headline(self) -> str:
        if self.crew is not None:
            crew = counted(self.crew, "worker")
            if self._round_the_clock:
                return f"{crew} at a time can do this work."
            if self.crew < self.today:
                return f"{crew} can do the work of {self.today:,}."
            verb = "The work needs" if all_alike(self.whole) else "The cheapest crew has"
            verb = verb if self.proven else "The best plans found have"
            before = "as many as" if self.crew == self.today else f"against {self.today:,}"
            return f"{verb} {crew}, {before} today."
        lost = [day for day in self.days if day.workers is None]
        when = f"on {len(lost):,} of {counted(len(self.days), 'day')}"
        if all(day.needed for day in lost):
            return f"The roster of {len(self.whole.workers):,} is too small {when}."
        return f"No plan {'exists' if self.proven else 'was found'} {when}."

    @property
    def sentence(self) -> str:
        """As in "4 workers are enough on 7 days in 10, and 5 on all of them."."""
        counts = sorted(day.workers for day in self.days if day.workers is not None)
        if not counts:
            return ""
        usual = _covering((day.workers for day in self.days), USUAL_SHARE)
        first, *others = sorted({counts[-1], *(n for n in (usual, self.crew) if n is not None)})
        verb = "is" if first == 1 else "are"
        parts = [f"{counted(first, 'worker')} {verb} enough on {self._share(first, True)}"]
        parts += [f"{crew:,} on {self._share(crew, False)}" for crew in others]
        return ", ".join([*parts[:-1], f"and {parts[-1]}"] if others else parts) + "."

    @property
    def certainty(self) -> str:
        """It speaks only of the days that were solved."""
        total, kind = len(self.days), "drawn day" if self.drawn else "day"
        these = f"this {kind}" if total == 1 else f"these {counted(total, kind)}"
        if self.hour:
            these += f", from {self.hour:02}:00 to {self.hour:02}:00"
        others = "Other days may differ."
        if not (open_ := sum(day.status in ("feasible", "unknown") for day in self.days)):
            return f"Proven for {these}. {others}"
        if self.proven:
            lower = f"On {open_:,} of them the count may be lower, but that would not change it."
            return f"This crew is proven for {these}. {lower} {others}"
        return f"Not proven: on {open_:,} of {these}, fewer may do. {others}"

    @property
    def notes(self) -> list[str]:
        """The days without a plan, by their cause, and why a saving cannot be given."""
        lost = [day for day in self.days if day.workers is None]
        notes = []
        if short := [day for day in lost if day.needed]:
            most = max(day.needed or 0 for day in short)
            notes.append(
                f"The roster of {len(self.whole.workers):,} is too small on {self._named(short)}. "
                f"With more workers like its own, a crew of {most:,} could do it."
            )
        for status, verb in (("infeasible", "exists"), ("unknown", "was found in time")):
            if own := [day for day in lost if day.status == status and not day.needed]:
                why = own[0].result.message if own[0].result and status == "infeasible" else ""
                first = f" On the first: {why}" if len(own) > 1 and why else f" {why}"
                notes.append(f"No plan {verb} for {self._named(own)}.{first}".strip())
        usual = _covering((day.workers for day in self.days), USUAL_SHARE) or 0
        planned = (day for day in self.days if day.workers)
        if more := [day for day in planned if (day.overnight or 0) > max(usual, day.workers or 0)]:
            most = max(day.overnight or 0 for day in more)
            notes.append(
                "Each day is counted alone, but work goes on from one into the next. With it, "
                f"{self._named(more)} {'takes' if len(more) == 1 else 'take'} more workers than "
                f"counted, {'namely' if len(more) == 1 else 'up to'} {most:,}."
            )
        if self._round_the_clock:
            notes.append(
                "No shifts are given, and the work goes on for more than 12 hours a day. So these "
                "head counts are people at one time, while today's counts everyone named on a "
                "day. They give no saving until the roster has shifts."
            )
        return notes

    @cached_property
    def saving(self) -> Saving | None:
        """For one round of the whole horizon, over the days that have a plan.

        A fixed crew of today is compared with a fixed `crew`, and a changing one day by day.
        """
        rows = [day for day in self.days if day.workers is not None and day.today]
        if self.crew is None or self._round_the_clock or not rows:
            return None
        fixed = len({day.today for day in rows}) == 1
        sums = [self._paid(day, self.crew if fixed else day.workers or 0) for day in rows]
        before, after, hours = map(fmean, zip(*sums, strict=True))
        times = 1 if self.drawn else len(self.days)
        fewest = min(day.today or 0 for day in rows)
        totals = times * hours, times * before, times * after
        return Saving(self.crew, self.today, *totals, fewest if fewest < self.today else None)

    def _paid(self, day: DayCount, crew: int) -> tuple[float, float, float]:
        """The day's cost today, its cost with this crew, and the hours between the two."""
        instance, today = day.instance or self.whole, day.today or 0

        def cost(worker: Worker) -> float:
            # A list's flat costs are for all of its days together.
            flat = worker.hourly_wage is None and not self.drawn
            return worker.cost / len(self.days) if flat else worker.cost

        plan = day.result and day.result.plan
        busy = {row.worker for row in plan.assignments} if plan else ()
        planned = [instance.worker_by_id[name] for name in sorted(busy)] or on_shift(instance)
        now = todays_crew(instance, today, planned, crew)
        hours = now.total(instance.hours_of) - crew * fmean(map(instance.hours_of, planned))
        return now.total(cost), crew * fmean(map(cost, planned)), hours

    @cached_property
    def _round_the_clock(self) -> bool:
        whole = self.whole
        if whole.today or not whole.head_count_today or any(w.joined_shifts for w in whole.workers):
            return False
        return any(d.instance and d.instance.horizon.length > LONGEST_PRESENCE for d in self.days)

    def _share(self, crew: int, first: bool) -> str:
        total = len(self.days)
        covered = sum(day.workers is not None and day.workers <= crew for day in self.days)
        if covered == total:
            if total <= 2:
                return "this day" if total == 1 else "both days" if first else "both"
            return f"all {total:,} days" if first else "all of them"
        if total > OUT_OF and covered * 10 >= total:
            # Rounded down, so that it never promises more than was found.
            total, covered = (
                (OUT_OF, COVERED)
                if crew >= (self.crew or math.inf)
                else (10, covered * 10 // total)
            )
        return f"{counted(covered, 'day')} in {total:,}"

    @staticmethod
    def _named(days: Sequence[DayCount]) -> str:
        names = listed([str(day.day) for day in days], 6)
        return names if isinstance(days[0].day, str) else f"day{'s' * (len(days) > 1)} {names}"


def _covering(counts: Iterable[int | None], share: float) -> int | None:
    """The smallest count that is enough on this share of the days. None is never enough."""
    ranked = sorted(counts, key=lambda count: math.inf if count is None else count)
    return ranked[math.ceil(share * len(ranked) - 1e-9) - 1] if ranked else None
