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


def main(folder: Path) -> None:
    request, told = read(folder / REQUEST), asdict(Progress(0))

    def tell(progress: Progress, state: State = "running") -> bool:
        nonlocal told
        if (news := {**asdict(progress), "state": state}) != told:
            write(folder / STATE, told := news)
        return not (folder / CANCEL).exists()

    try:
        database = Database(request["database"])
        progress = run_batch(_orders(request, database), LocalPool(), database, tell, folder.name)
        tell(progress, "finished" if progress.finished == progress.total else "cancelled")
    except CrewfitError as error:
        write(folder / STATE, {**told, "state": "failed", "notes": [str(error)]})


def _orders(request: dict[str, Any], database: Database) -> list[Order]:
    if "study" in request:
        return list(STUDIES[request["study"]].orders())
    instances = [(database.load_instance(n), scenario, n) for n, scenario in request["instances"]]
    return combinations(instances, request["methods"], request["seeds"], request["parameters"])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
