"""The best plan known for a plant, whichever page or stored run found it.

`core.analysis.search.policy` decides how to search. Here its answers are remembered.
"""

from collections.abc import Hashable, Iterator
from contextlib import suppress

import streamlit as st

from core import CrewfitError, Instance, Result
from core.analysis.search import policy
from core.analysis.search.solution_pool import SolutionPool
from core.store import queries
from core.store.database import Database
from pages.widgets.handouts import handed_out
from pages.widgets.plants import Plant, remembered
from pages.widgets.variation import current_variation

FIRST_START = "Planning. The very first start also compiles the solver, which takes a minute."


def pool_for(plant: Plant) -> SolutionPool:
    return remembered(("solution pool", plant.key), SolutionPool)


def best_plan(plant: Plant) -> Result:
    """The cheapest plan that is known, made steady. It is the same on every page.

    A plan that was handed out stays, unless a cheaper one turns up or the variation is changed.
    """
    cheapest, given = cheapest_known(plant), handed_out(plant)
    if given and (in_force := policy.still_in_force(given, cheapest, current_variation())):
        return in_force
    return made_steady(plant.instance, plant.key, cheapest)


def cheapest_known(plant: Plant) -> Result:
    """`cheapest_plan`, unless that is not proven and a cheaper plan is known."""
    instance, key = plant.instance, plant.key
    return policy.cheapest_known(
        pool_for(plant), key, instance, lambda: cheapest_plan(instance, key), _stored(plant)
    )


def cheapest_plan(instance: Instance, key: Hashable) -> Result:
    with st.spinner(FIRST_START):
        return remembered(("cheapest", key), lambda: policy.cheapest_plan(instance))


def made_steady(instance: Instance, key: Hashable, start: Result, live: bool = False) -> Result:
    if start.plan is None:
        return start
    variation = current_variation()
    with st.spinner("Making the plan punctual"):
        return remembered(
            ("steady", key, hash(start.plan), start.cost_bound, live, variation),
            lambda: policy.made_steady(instance, start, variation, live),
        )


def _stored(plant: Plant) -> Iterator[Result]:
    """The plan that was handed out for the plant, and its most promising runs."""
    if given := handed_out(plant):
        yield given
    if plant.id is None:
        return
    with suppress(CrewfitError):  # the choice of plant says what is wrong with the store
        database = Database(wait=2)
        runs = queries.runs_with_plans(database, plant.id)
        for number in policy.runs_worth_trying({number: heads for number, _, heads in runs}):
            yield _run(database, number)


def _run(database: Database, number: int) -> Result:
    return remembered(("result", str(database.path), number), lambda: database.load_run(number)[1])
