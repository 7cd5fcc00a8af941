"""Batches that go on without the page that started them. A job's state is a folder of files."""

import json
import shutil
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any, Literal
from uuid import uuid4

import psutil

from core.formats.writing import save
from core.model.errors import StoreError
from core.runtime.busy_files import patiently
from core.store.database import Database

REQUEST, STATE, PROCESS, CANCEL, LOG = (
    "request.json",
    "state.json",
    "process.json",
    "cancel",
    "log.txt",
)
JOBS_KEPT = 20

State = Literal["running", "finished", "cancelled", "failed"]

_starting = threading.Lock()
"""Each click of a double click may have a thread of its own."""


@dataclass(frozen=True)
class Job:
    folder: Path
    title: str
    began: float
    ended: float | None
    """Both are seconds since the epoch."""
    state: State = "running"
    total: int = 0
    finished: int = 0
    without_plan: int = 0
    notes: Sequence[str] = ()
    reasons: Sequence[str] = ()

    @property
    def name(self) -> str:
        """It is the `batch` of the job's runs."""
        return self.folder.name

    def cancel(self) -> None:
        (self.folder / CANCEL).touch()


def start(database: Database, title: str, request: dict[str, Any]) -> bool:
    """Start a job and return True, unless the same is still running.

    `request` is what `core.jobs.runner` reads.
    """
    request = json.loads(json.dumps(request | {"title": title, "database": str(database.path)}))
    with _starting:
        if any(_is_working_on(job, request) for job in jobs(database)):
            return False
        _launch(database, request)
        return True


def _is_working_on(job: Job, request: dict[str, Any]) -> bool:
    if job.state != "running" or (job.folder / CANCEL).exists():
        return False
    return read(job.folder / REQUEST) == request


def _launch(database: Database, request: dict[str, Any]) -> None:
    for old in [job for job in jobs(database) if job.state != "running"][JOBS_KEPT:]:
        shutil.rmtree(old.folder, ignore_errors=True)
    folder = _root(database) / f"{datetime.now():%Y%m%d-%H%M%S-%f}-{uuid4().hex[:6]}"
    try:
        folder.mkdir(parents=True)
    except OSError as error:
        raise StoreError(f"Cannot create {folder}: {error.strerror}.") from None
    write(folder / REQUEST, request)
    with (folder / LOG).open("wb") as log:
        process = subprocess.Popen(
            [sys.executable, "-m", "core.jobs.runner", str(folder)],
            cwd=Path(__file__).parents[2],
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
    write(
        folder / PROCESS, {"pid": process.pid, "began": psutil.Process(process.pid).create_time()}
    )
    threading.Thread(target=process.wait, daemon=True).start()


def jobs(database: Database) -> list[Job]:
    """Newest first."""
    found = []
    for file in sorted(_root(database).glob(f"*/{PROCESS}"), reverse=True):
        with suppress(OSError, ValueError):
            found.append(_job(file.parent))
    return found


def latest(database: Database) -> list[Job]:
    """The newest job, and all that were running when it began. Newest first."""
    found = jobs(database)
    return found[:1] + [job for job in found[1:] if job.ended is None or job.ended > found[0].began]


def write(path: Path, data: dict[str, Any]) -> None:
    save(path, json.dumps(data).encode())


def read(path: Path) -> dict[str, Any]:
    return dict(json.loads(patiently(path.read_bytes)))


def _root(database: Database) -> Path:
    return database.path.with_name(f"{database.path.name}.jobs")


def _job(folder: Path) -> Job:
    # Asked first, as a job writes its last state and then ends.
    alive = _is_alive(**read(folder / PROCESS))
    state = read(folder / STATE) if (folder / STATE).exists() else {}
    if state.get("state", "running") == "running" and not alive:
        state |= {
            "state": "failed",
            "notes": ["The job was ended from outside. Finished runs are stored."],
        }
    # All times are those of files, so that they come from one clock.
    began = ended = (folder / REQUEST).stat().st_mtime
    with suppress(FileNotFoundError):
        ended = (folder / STATE).stat().st_mtime
    running = state.get("state", "running") == "running"
    return Job(folder, read(folder / REQUEST)["title"], began, None if running else ended, **state)


def _is_alive(pid: int, began: float) -> bool:
    try:
        process = psutil.Process(pid)
        return bool(
            abs(process.create_time() - began) < 2 and process.status() != psutil.STATUS_ZOMBIE
        )
    except psutil.Error:
        return False
