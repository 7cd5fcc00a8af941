"""What many days say together."""

from collections.abc import Sequence

from core.analysis.days.counts import DayCount
from core.analysis.days.summary import COVERED, OUT_OF, DaysSummary
from core.model.phrases import counted, listed
from core.wording.grammar import is_or_are, sentences


def coverage(summary: DaysSummary) -> str:
    """As in "4 workers are enough on 7 days in 10, and 5 on all of them."."""
    counts = [day.workers for day in summary.days if day.workers is not None]
    if not counts:
        return ""
    crews = (summary.usual_crew, summary.crew, max(counts))
    first, *others = sorted({crew for crew in crews if crew is not None})
    enough = f"{counted(first, 'worker')} {is_or_are(first)} enough"
    parts = [f"{enough} on {_share(summary, first, is_first=True)}"]
    parts += [f"{crew:,} on {_share(summary, crew, is_first=False)}" for crew in others]
    return ", ".join([*parts[:-1], f"and {parts[-1]}"] if others else parts) + "."


def certainty_of_days(summary: DaysSummary) -> str:
    """It speaks only of the days that were solved."""
    total, kind = len(summary.days), "drawn day" if summary.drawn else "day"
    these = f"this {kind}" if total == 1 else f"these {counted(total, kind)}"
    if summary.hour:
        these += f", from {summary.hour:02}:00 to {summary.hour:02}:00"
    others = "Other days may differ."
    if not (unsettled := len(summary.unsettled)):
        return f"Proven for {these}. {others}"
    if summary.proven:
        lower = f"On {unsettled:,} of them the count may be lower, but that would not change it."
        return f"This crew is proven for {these}. {lower} {others}"
    return f"Not proven: on {unsettled:,} of {these}, fewer may do. {others}"


def notes_on_days(summary: DaysSummary) -> list[str]:
    """The days without a plan, by their cause, and why a saving cannot be given."""
    notes = []
    if short := [day for day in summary.without_plan if day.needed]:
        most = max(day.needed or 0 for day in short)
        notes.append(
            f"The roster of {len(summary.whole.workers):,} is too small on {_named(short)}. "
            f"With more workers like its own, a crew of {most:,} could do it."
        )
    for status, verb in (("infeasible", "exists"), ("unknown", "was found in time")):
        if own := [day for day in summary.without_plan if day.status == status and not day.needed]:
            why = own[0].result.message if own[0].result and status == "infeasible" else ""
            first = "On the first:" if len(own) > 1 and why else ""
            notes.append(sentences(f"No plan {verb} for {_named(own)}.", first, why))
    if more := summary.undercounted:
        most = max(day.overnight or 0 for day in more)
        take, up_to = ("takes", "namely") if len(more) == 1 else ("take", "up to")
        notes.append(
            "Each day is counted alone, but work goes on from one into the next. With it, "
            f"{_named(more)} {take} more workers than counted, {up_to} {most:,}."
        )
    if summary.round_the_clock:
        notes.append(
            "No shifts are given, and the work goes on for more than 12 hours a day. So these "
            "head counts are people at one time, while today's counts everyone named on a "
            "day. They give no saving until the roster has shifts."
        )
    return notes


def _share(summary: DaysSummary, crew: int, is_first: bool) -> str:
    """On how many days the crew is enough. After the first, "days" goes without saying."""
    total = len(summary.days)
    covered = sum(day.workers is not None and day.workers <= crew for day in summary.days)
    if covered == total:
        if total <= 2:
            return "this day" if total == 1 else "both days" if is_first else "both"
        return f"all {total:,} days" if is_first else "all of them"
    if total > OUT_OF and covered * 10 >= total:
        # Rounded down, so that it never promises more than was found.
        on_paper = summary.crew and crew >= summary.crew
        total, covered = (OUT_OF, COVERED) if on_paper else (10, covered * 10 // total)
    return f"{counted(covered, 'day')} in {total:,}"


def _named(days: Sequence[DayCount]) -> str:
    names = listed([str(day.day) for day in days], 6)
    if isinstance(days[0].day, str):
        return names
    return f"days {names}" if len(days) > 1 else f"day {names}"
