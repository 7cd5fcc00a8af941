"""The best plan known for a plant, whichever page or stored run found it."""

from contextlib import suppress
from dataclasses import replace

from core import CrewfitError, Result
from core.analysis.known import Known
from core.store import queries
from core.store.database import Database
from pages.widgets.handouts import handed_out
from pages.widgets.planning import cheapest_plan, made_steady
from pages.widgets.plants import Plant, remembered
from pages.widgets.variation import current_variation

RUNS_TRIED = 3
PROOF = ("status", "cost_bound", "bottleneck", "message")


def known_for(plant: Plant) -> Known:
    return remembered(("known", plant.key), Known)


def best_plan(plant: Plant) -> Result:
    """The cheapest plan that is known, made steady. It is the same on every page.

    A plan that was handed out stays, unless a cheaper one turns up or the variation is changed.
    """
    cheapest, given = cheapest_known(plant), handed_out(plant)
    if given and _is_as_good(given, cheapest):
        proof = {key: getattr(cheapest, key) for key in PROOF}
        return replace(given, **proof)
    return made_steady(plant.instance, plant.key, cheapest)


def _is_as_good(given: Result, cheapest: Result) -> bool:
    variation, own, best = current_variation(), given.metrics, cheapest.metrics
    if own is None or best is None or given.parameters.get("variation", variation) != variation:
        return False
    return (own.cost, own.workers) == (best.cost, best.workers)


def cheapest_known(plant: Plant) -> Result:
    """`cheapest_plan`, unless that is not proven and a cheaper plan is known."""
    known = known_for(plant)
    best = known.best(plant.key) or known.add(
        plant.key, plant.instance, cheapest_plan(plant.instance, plant.key)
    )
    if best.status in ("optimal", "infeasible"):
        return best
    if given := handed_out(plant):
        best = known.add(plant.key, plant.instance, given)
    if plant.id is None:
        return best
    with suppress(CrewfitError):  # the choice of plant says what is wrong with the store
        database = Database(wait=2)
        runs = queries.runs_with_plans(database, plant.id)
        for number, _, _ in sorted(runs, key=lambda run: run[2])[:RUNS_TRIED]:
            best = known.add(plant.key, plant.instance, _run(database, number))
    return best


def _run(database: Database, number: int) -> Result:
    return remembered(("result", str(database.path), number), lambda: database.load_run(number)[1])
