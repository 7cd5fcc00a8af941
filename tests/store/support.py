"""What the tests of the store share."""

import gzip
import subprocess
import sys

import duckdb

from tests.support import DATA

RELEASED = DATA / "released"
"""Files that Crewfit 1.0.0 wrote, with every rule and key that it had. Never write them anew."""
RELEASED_RUNS = [1, 2, 3, 4, 5]
"""Run 6 was deleted, so the next is run 7."""


def put_released_store(path):
    path.write_bytes(gzip.decompress((RELEASED / "store.duckdb.gz").read_bytes()))


def run_sql(path, sql):
    with duckdb.connect(path) as other:
        return other.execute(sql).fetchall()


def storage_format(path):
    sql = "SELECT tags['storage_version'] FROM duckdb_databases() WHERE path IS NOT NULL"
    return run_sql(path, sql)[0][0]


def is_locked(path):
    """Whether another process would be kept from writing. DuckDB's lock is a POSIX record lock."""
    program = (
        "import fcntl, sys; fcntl.lockf(open(sys.argv[1], 'r+'), fcntl.LOCK_EX | fcntl.LOCK_NB)"
    )
    done = subprocess.run([sys.executable, "-S", "-c", program, path], capture_output=True)
    return b"BlockingIOError" in done.stderr
