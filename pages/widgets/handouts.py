"""Plans that go to the floor. Each is stored, and the latest is where Replan starts."""

import logging
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC

from core import CrewfitError, Instance, Replan, Result, StoreError
from core.store import plant_handouts, records
from core.store.database import Database
from core.store.plant_handouts import Handout
from pages.widgets.plants import Plant, remembered


def of_plant(plant: Plant) -> list[Handout]:
    """The latest first. Of one day, they are those of its whole plant."""
    whole, database = plant.whole or plant, Database(wait=2)
    with suppress(StoreError):  # the choice of plant says what is wrong with the store
        plans = plant_handouts.all_plans(database)
        return plant_handouts.of_plant(database, plans, whole.mark, lambda: _record(whole))
    return []


def handed_out(plant: Plant) -> Result | None:
    """The latest plan that was handed out for just these tasks, workers and prices."""
    for plan in of_plant(plant):
        if plan.kind == "plan" and plan.digest == _record(plant)["digest"]:
            with suppress(CrewfitError):
                return loaded(plan)[1]
    return None


def loaded(plan: Handout) -> tuple[Instance, Result]:
    database = Database(wait=2)
    key = str(database.path), plan.key, plan.created
    return remembered(key, lambda: database.load_handout(plan.id))


def handing_out(
    make: Callable[[], bytes | str],
    instance: Instance,
    plan: Result | Replan,
    plant: Plant | None,
    kept_as: int | None = None,
) -> Callable[[], bytes | str]:
    """Makes the file and stores its plan. A store that fails does not withhold the file."""
    database = Database(wait=2)

    def make_and_store() -> bytes | str:
        data = make()
        try:
            database.hand_out(instance, plan, plant.mark if plant else None, kept_as)
        except StoreError as error:
            logging.getLogger("crewfit").warning("%s", error)
        return data

    return make_and_store


def when(plan: Handout) -> str:
    """By this computer's clock, as in "24 Dec, 06:05"."""
    local = plan.created.replace(tzinfo=UTC).astimezone()
    return f"{local.day} {local:%b, %H:%M}"


def _record(plant: Plant) -> records.Record:
    return remembered(("record", plant.key), lambda: records.instance_record(plant.instance, ""))
