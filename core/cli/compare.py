"""`crewfit compare`."""

from shlex import quote
from typing import Annotated

import typer

from core.cli import common
from core.model.table import record


def compare(
    method: Annotated[list[str] | None, typer.Option(help="Repeatable. [default: all]")] = None,
    scenario: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Repeatable. [default: all]")
    ] = None,
    batch: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="As `crewfit batch` names it.")
    ] = None,
    variation: Annotated[
        float | None, typer.Option(help="Add the tasks on time at this variation, such as 0.2.")
    ] = None,
    as_json: common.AsJson = False,
) -> None:
    """Compare methods over the stored runs, with 95% intervals."""
    from core.api.compare import chosen, rows
    from core.reports.comparison_tables import BOTH, MeasureForm, summary_table
    from core.wording import comparison as wording

    population = chosen(method, scenario, batch, variation, None)
    if as_json:
        common.print_json([record(row) for row in rows(population)])
    elif not population.methods:
        print("No stored run is among those chosen. Try `crewfit batch --study small`.")
    else:
        conclusion = wording.conclusion(population)
        if len(population.instances):
            table = summary_table(population, MeasureForm(), BOTH)
            common.print_table(list(table.shown.columns), table.texts())
            print()
        said = [conclusion.headline, conclusion.reason] if len(population.methods) > 1 else []
        print(" ".join(filter(None, [*said, wording.basis(population)])))
        for lead in conclusion.leads:
            print(f"- {lead}")
    notes = [wording.left_out(population), wording.mixed_limits(population)]
    if wider := population.widest_choice():
        options = " ".join(f"--method {quote(name)}" for name in wider[0])
        notes.append(f"To cover {wider[1]:,} of the instances, choose {options}")
    common.print_notes(filter(None, notes))
