"""`crewfit replan`."""

from pathlib import Path
from typing import Annotated, Any

import typer

import core
from core.cli import common
from core.model.clock import format_time, to_seconds
from core.model.errors import InputError


def _repeatable(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=f"{text} Repeatable.")


def replan(
    file: common.File,
    plan: Annotated[
        Path | None,
        typer.Option(metavar="RESULT.json", help="The last plan, from solve or replan."),
    ] = None,
    now: Annotated[
        str | None, typer.Option(metavar="T", help="Minutes or a clock time, such as 10:15.")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(help="Without a plan: take the best so many of the roster.")
    ] = None,
    absent: Annotated[list[str] | None, _repeatable("ID", "A worker who has left.")] = None,
    call: Annotated[
        list[str] | None, _repeatable("ID", "A worker who has come, or is back.")
    ] = None,
    extra: Annotated[
        list[str] | None, _repeatable("ID", "Someone from outside, who works like this worker.")
    ] = None,
    delay: Annotated[
        list[str] | None, _repeatable("MACHINE=MINUTES", "A machine stood for so long.")
    ] = None,
    overrun: Annotated[
        list[str] | None, _repeatable("TASK=MINUTES", "A task takes so much longer.")
    ] = None,
    add: Annotated[
        list[str] | None, _repeatable("MACHINE=DURATION", "A new task that is due now.")
    ] = None,
    time_limit: Annotated[
        float | None, typer.Option(help="Seconds. By default about 1, and 4 for 3,000 tasks.")
    ] = None,
    seed: common.Seed = 0,
    as_json: common.AsJson = False,
    no_store: Annotated[bool, typer.Option("--no-store", help="Do not keep the replan.")] = False,
    out: Annotated[
        list[Path] | None,
        _repeatable("PATH", "Write the replan as .json, or the changes as .html or .csv."),
    ] = None,
    read: common.ReadingOptions = None,
) -> None:
    """Plan for the crew that is there. Tasks start late where they must."""
    from core.formats import read_plan, replan_json
    from core.reports.export import replan_ending

    for path in out or ():
        replan_ending(path)
        common.refuse_to_overwrite(file, path)
    instance = common.read_instance(file, read)
    answer = core.replan(
        instance,
        read_plan(plan) if plan else None,
        now=now,
        workers=workers,
        absent=absent or (),
        call=call or (),
        extra=extra or (),
        delay=_amounts(delay, "MACHINE=MINUTES"),
        overrun=_amounts(overrun, "TASK=MINUTES"),
        add=_amounts(add, "MACHINE=DURATION"),
        seed=seed,
        time_limit=time_limit,
    )
    save = None if no_store else lambda store: store.save_replan(instance, answer)
    with (
        common.stored_first(save, "Kept as replan", as_json),
        common.written_after(instance, out or (), answer),
    ):
        if as_json:
            common.print_json(replan_json.to_dict(answer))
        else:
            _describe(instance, answer)


def _amounts(items: list[str] | None, form: str) -> list[tuple[str, str]]:
    """Names are kept as they are, and may themselves hold an equals sign."""
    if wrong := [item for item in items or () if "=" not in item]:
        raise InputError(f'"{wrong[0]}" must have the form {form}.')
    return [item.rpartition("=")[::2] for item in items or ()]


def _describe(instance: core.Instance, answer: core.Replan) -> None:
    from core.wording.changes import changes
    from core.wording.replan import offer_text, replan_certainty, replan_headline

    if answer.previous:
        print(replan_headline(answer), replan_certainty(instance, answer))
    else:
        print(offer_text(instance, answer))
    print(f"From: {format_time(to_seconds(answer.now), instance.origin)}")
    print(f"Crew: {', '.join(answer.crew) or 'nobody'}")
    tables: dict[tuple[str, ...], list[tuple[object, ...]]] = {
        ("left out", "reason"): list(answer.reasons.items()),
        ("late", "minutes"): [(row.task, row.minutes) for row in answer.late],
    }
    if answer.previous:
        rows = changes(instance, answer)
        tables["worker", "time", "task", "change"] = [
            (row.worker, row.time, row.task, row.change) for row in rows
        ]
    for header, lines in tables.items():
        if lines:
            print()
            common.print_table(header, lines)
