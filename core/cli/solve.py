"""`crewfit solve` and `crewfit methods`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

import core
from core.cli import common
from core.methods import registry
from core.model.elapsed import elapsed
from core.model.phrases import counted

OWN_OPTIONS = ("instance", "method", "seed", "time_limit", "workers")


def solve(
    file: common.File,
    method: Annotated[
        str, typer.Option(help="A start and any steps, as in random+insertion.")
    ] = "auto",
    time_limit: common.TimeLimit = float(registry.TIME_LIMIT.default),
    seed: common.Seed = 0,
    workers: Annotated[int | None, typer.Option(help="Fix the head count.")] = None,
    as_json: common.AsJson = False,
    no_store: Annotated[bool, typer.Option("--no-store", help="Do not keep the run.")] = False,
    out: Annotated[
        list[Path] | None,
        typer.Option(
            help="Write the plan as .csv, .xlsx or .json, or a report as .html. Repeatable."
        ),
    ] = None,
    scenario: common.Scenario = "",
    settings: common.Settings = None,
    read: common.ReadingOptions = None,
) -> None:
    """Solve one instance and store the run."""
    from core.formats import result_json
    from core.reports.export import ending
    from core.store.database import Database

    for path in out or ():
        ending(path, for_result=True)
        common.refuse_to_overwrite(file, path)
    instance, parameters = common.read_instance(file, read), common.pairs(settings, OWN_OPTIONS)
    result = core.solve(
        instance, method, seed=seed, time_limit=time_limit, workers=workers, **parameters
    )

    def save(store: core.Store) -> int:
        number = store.save_run(instance, result, scenario)
        if out and result.plan:  # the dashboard's Replan then starts from it
            Database(store.path).hand_out(instance, result)
        return number

    with (
        common.stored_first(None if no_store else save, "Stored as run", as_json),
        common.written_after(instance, out or (), result),
    ):
        if as_json:
            common.print_json(result_json.to_dict(result))
            common.note_defaults(instance)
        else:
            _describe(instance, result)
    if result.plan is None:
        raise typer.Exit(common.NO_PLAN)


def methods() -> None:
    """List the starts, the steps, their parameters and those of the generator."""
    from core.plants.generator import PARAMETERS

    for title, stages in (("start", registry.STARTS), ("step", registry.STEPS)):
        common.print_table((title, "what it does"), ((s.name, s.help) for s in stages.values()))
        print()
    print(f"Join a start and any steps with +. auto is {registry.AUTO}.\n")
    rows = (
        (p.name, " or ".join(p.choices) or p.default, _users(p.name), p.help)
        for p in registry.parameters_of().values()
    )
    common.print_table(("parameter", "default", "for", "meaning"), rows)
    print()
    common.print_table(
        ("generator parameter", "default", "meaning (times are minutes)"),
        ((p.name, p.default, p.help) for p in PARAMETERS.values()),
    )


def _users(parameter: str) -> str:
    stages = (*registry.STARTS.values(), *registry.STEPS.values())
    return ", ".join(s.name for s in stages if any(p.name == parameter for p in s.parameters))


def _describe(instance: core.Instance, result: core.Result) -> None:
    from core.analysis.plant.working_days import has_many_days
    from core.analysis.savings.baseline import baseline
    from core.analysis.savings.saving import Saving
    from core.wording.money import money_text
    from core.wording.proof import certainty
    from core.wording.savings import baseline_label, headline
    from core.wording.warnings import plan_warnings

    size = f"{counted(len(instance.tasks), 'task')}, {counted(len(instance.machines), 'machine')}"
    print(f"{instance.name} ({size})")
    print(f"{result.method}: {result.status} in {elapsed(result.runtime)}")
    if result.plan and (metrics := result.metrics):
        today = baseline(instance)
        print(headline(instance, today, result), certainty(result))
        saving = Saving.of_plan(instance, today, result.plan)
        if instance.has_costs:
            amount = f"{money_text(instance, saving.money)} ({saving.share:.0%})"
        else:
            amount = counted(round(saving.hours, 1), "paid hour")
        print(f"Saving against {baseline_label(instance, today)}: {amount}\n")
        common.print_table(list(asdict(metrics)), [list(asdict(metrics).values())])
    if result.message:
        print(f"\n{result.message}")
    if result.plan:
        common.print_notes(plan_warnings(instance, result.plan))
    else:
        from core.analysis.replanning.outcome import least_late_plan
        from core.wording.replan import offer_text

        offer = offer_text(instance, least_late_plan(instance, result))
        print(f"\n{offer} `crewfit replan` gives that plan.")
    common.note_defaults(instance, today=True)
    if has_many_days(instance):
        what = f"drawn day {instance.day} alone" if instance.routines else "one plan for all days"
        common.print_notes([f"This is {what}. `crewfit days` gives the head count of each day."])
