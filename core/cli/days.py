"""`crewfit days`."""

from typing import Annotated

import typer

import core
from core.cli import common, progress
from core.model.table import record


def days(
    file: common.File,
    count: Annotated[
        int | None, typer.Option(help="Days to draw from routines (20), or of a list (all).")
    ] = None,
    as_json: common.AsJson = False,
    time_limit: common.TimeLimit = 10,
    seed: common.Seed = 0,
    read: common.ReadingOptions = None,
) -> None:
    """List the head count of each day, beside today's."""
    from core.analysis.days.counts import count_days
    from core.analysis.days.summary import DaysSummary
    from core.analysis.plant.working_days import day_makers
    from core.wording.days import certainty_of_days, coverage, notes_on_days
    from core.wording.savings import headline_of_days
    from core.wording.warnings import plan_warnings

    instance = common.read_instance(file, read)
    with progress.shown("Days"):
        summary = DaysSummary(
            instance, core.days(instance, count, time_limit=time_limit, seed=seed)
        )
    rows = [record(day) for day in summary.days]
    cut = ""
    if summary.hour:
        with progress.shown("Nights"):
            nights = list(count_days(instance, day_makers(instance, count), time_limit, seed))
        summary = DaysSummary(instance, nights)
        cut = "The rows are dates, which cut the work of each night in two. Counted by nights: "
        if as_json:
            common.print_notes([f"{cut}{coverage(summary) or headline_of_days(summary)}"])
    if as_json:
        common.print_json(rows)
    else:
        common.print_table(list(rows[0]), (list(row.values()) for row in rows))
        print(
            f"\n{cut}{coverage(summary) or headline_of_days(summary)} {certainty_of_days(summary)}"
        )
    common.print_notes(notes_on_days(summary))
    day = summary.deciding_day
    if day.instance and day.result and day.result.plan:
        common.print_notes(plan_warnings(day.instance, day.result.plan))
    common.note_defaults(instance, today=True)
    if not coverage(summary):
        raise typer.Exit(common.NO_PLAN)
