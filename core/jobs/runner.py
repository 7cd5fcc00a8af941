"""The process of a background job: `python -m core.jobs.runner FOLDER`."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

from core.jobs.background import CANCEL, REQUEST, STATE, State, read, write
from core.jobs.batch import Order, Progress, combinations, run_batch
from core.jobs.pools import LocalPool
from core.jobs.study import STUDIES
from core.model.errors import CrewfitError
from core.store.database import Database

TRIES_FOR_THE_LAST_STATE = 15


def main(folder: Path) -> None:
    request, latest, told = read(folder / REQUEST), Progress(0), dict[str, Any]()

    def tell(state: State) -> bool:
        """The state is only for show, so a file that cannot be written never ends the job."""
        nonlocal told
        if (news := {**asdict(latest), "state": state}) != told:
            try:
                write(folder / STATE, news)
            except CrewfitError as error:
                print(error, file=sys.stderr)
                return False
            told = news
        return True

    def go_on(progress: Progress) -> bool:
        nonlocal latest
        latest = progress
        tell("running")
        return not (folder / CANCEL).exists()

    ending: State
    try:
        database = Database(request["database"])
        latest = run_batch(_orders(request, database), LocalPool(), database, go_on, folder.name)
        ending = "finished" if latest.finished == latest.total else "cancelled"
    except CrewfitError as error:
        ending, latest.notes = "failed", [str(error)]
    for _ in range(TRIES_FOR_THE_LAST_STATE):
        if tell(ending):
            break


def _orders(request: dict[str, Any], database: Database) -> list[Order]:
    if "study" in request:
        return list(STUDIES[request["study"]].orders())
    instances = [(database.load_instance(n), scenario, n) for n, scenario in request["instances"]]
    return combinations(instances, request["methods"], request["seeds"], request["parameters"])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
