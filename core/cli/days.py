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
    from core.analysis.cautions import cautions
    from core.analysis.days import count_days, day_makers
    from core.analysis.outlook import Outlook

    instance = common.read_instance(file, read)
    with progress.shown("Days"):
        outlook = Outlook(instance, core.days(instance, count, time_limit=time_limit, seed=seed))
    rows = [record(day) for day in outlook.days]
    cut = ""
    if outlook.hour:
        with progress.shown("Nights"):
            nights = list(count_days(instance, day_makers(instance, count), time_limit, seed))
        outlook = Outlook(instance, nights)
        cut = "The rows are dates, which cut the work of each night in two. Counted by nights: "
        if as_json:
            common.print_notes([f"{cut}{outlook.sentence or outlook.headline}"])
    if as_json:
        common.print_json(rows)
    else:
        common.print_table(list(rows[0]), (list(row.values()) for row in rows))
        print(f"\n{cut}{outlook.sentence or outlook.headline} {outlook.certainty}")
    common.print_notes(outlook.notes)
    day = outlook.deciding_day
    if day.instance and day.result and day.result.plan:
        common.print_notes(cautions(day.instance, day.result.plan))
    common.note_defaults(instance, today=True)
    if not outlook.sentence:
        raise typer.Exit(common.NO_PLAN)
