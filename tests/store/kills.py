"""Kills writers at random moments, and checks after each kill that no finished run is lost.

`python -m tests.store.kills FOLDER KILLS` prints what it counted, as JSON. The writers are forked
from this process, which has everything loaded, so that a kill costs a fraction of a second.
"""

import itertools
import json
import os
import random
import shutil
import signal
import sys
import time
import traceback
from collections import Counter
from dataclasses import replace
from pathlib import Path

import core
from core.store.database import Database
from tests.store.support import RELEASED_RUNS, put_released_store

PLANT = core.generate(tasks=60)
RESULT = core.solve(PLANT, "per-machine")
STARTS = {"creation": lambda path: None, "conversion": put_released_store}


def write_until_killed(path, seeds, pipe):
    """Reports each run that is finished: with its id, or with 0 if it waits beside the store."""
    for seed in seeds:
        try:
            number = core.Store(path, wait=0.02).save_run(PLANT, replace(RESULT, seed=seed))
        except core.StoreError as error:
            if "is locked" not in str(error) or "Results wait in" not in str(error):
                raise
            number = 0
        os.write(pipe, f"{seed} {number}\n".encode())


def kill_writers(path, count, seconds, rng):
    """The ids of the finished runs, by seed."""
    reader, pipe = os.pipe()
    writers = []
    for _ in range(count):
        seeds = itertools.count(rng.randrange(10**6, 10**9))
        if not (pid := os.fork()):
            try:
                write_until_killed(path, seeds, pipe)
            finally:
                traceback.print_exc()
                os._exit(1)
        writers.append(pid)
    os.close(pipe)
    for pid in writers:
        time.sleep(rng.uniform(0, seconds))
        os.kill(pid, signal.SIGKILL)
    assert all(os.WIFSIGNALED(os.waitpid(pid, 0)[1]) for pid in writers), "a writer failed"
    with open(reader) as lines:  # noqa: PTH123
        return dict(map(int, line.split()) for line in lines)


def verify(path, finished, released):
    rows = Database(path).rows(
        "SELECT id, seed, (SELECT count(*) FROM assignments WHERE run_id = id) FROM runs"
    )
    new = [row for row in rows if row[0] not in released]
    stored = {seed: number for number, seed, _ in new}
    assert len(rows) - len(new) == len(released), "a run of the released store is lost"
    assert len(stored) == len(new), "a run is stored twice"
    assert all(tasks == len(PLANT.tasks) for *_, tasks in new), "a run is not whole"
    assert all(seed in stored and number in (0, stored[seed]) for seed, number in finished.items())
    assert not list(path.parent.glob("*.new*")), "a draft is left"


def main(folder, kills):
    rng, counts, path = random.Random(0), Counter(), folder / "crewfit.duckdb"
    seconds, kinds = dict.fromkeys(STARTS, 0.2), itertools.cycle(STARTS)
    core.Store(folder / "first.duckdb").save_run(PLANT, RESULT)  # loads what DuckDB imports late
    while counts["kills"] < kills:
        shutil.rmtree(folder)
        folder.mkdir()
        STARTS[kind := next(kinds)](path)
        finished = {}
        for ordinary in (False, True):  # the first round meets the creation or the conversion
            writers = rng.choice([1, 1, 2, 3])
            finished |= kill_writers(path, writers, seconds[kind] * (1 + ordinary), rng)
            if not ordinary:  # on any machine, about half are killed before a run is stored
                seconds[kind] *= 0.9 if any(finished.values()) else 1.1
            counts["kills"] += writers
            counts[f"during {kind}"] += any(folder.glob("*.new*"))
            counts["with a log left"] += Path(f"{path}.wal").exists()
            verify(path, finished, RELEASED_RUNS if kind == "conversion" else [])
        counts["finished runs"] += len(finished)
        counts["of which waited"] += list(finished.values()).count(0)
    return counts


if __name__ == "__main__":
    print(json.dumps(main(Path(sys.argv[1], "store"), int(sys.argv[2]))))
