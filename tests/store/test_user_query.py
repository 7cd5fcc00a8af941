import duckdb
import pytest

import core
from core import InputError, Store
from tests.support import load

TINY = load("tiny-1")
RESULT = core.solve(TINY, "per-machine")

TO_A_FILE = "storage = 'file', storage_path = 'logs'"
WRITING = [
    "WITH g AS (DELETE FROM stored_runs RETURNING id) SELECT * FROM g",
    "WITH g AS (UPDATE stored_runs SET cost = 0 RETURNING id) PIVOT g ON id",
    "SELECT nextval('run_ids')",
    "DELETE FROM stored_runs",
    "CREATE TABLE t AS PIVOT runs ON method",
    "COMMIT",
    "COMMIT; DELETE FROM stored_runs",
    "SELECT 1; SELECT 2",
    "FROM runs); DELETE FROM stored_runs; FROM (FROM runs",
    "EXPLAIN ANALYZE DELETE FROM stored_runs",
    "COPY runs TO 'out.csv'",
    "COPY (PIVOT runs ON method) TO 'out.csv'",
    "WITH c AS (COPY runs TO 'crewfit.duckdb' (FORMAT csv)) FROM c",
    "WITH c AS MATERIALIZED /* é */ ( copy runs TO 'out.csv') PIVOT c ON count",
    "EXPORT DATABASE 'out'",
    "ATTACH 'other.duckdb'",
    "SET threads = 1",
    "",
    f"FROM enable_logging({TO_A_FILE})",
    f'SELECT (FROM system.main."Enable_Logging" /* é */ ({TO_A_FILE}))',
    f"FROM enable_logging\u00a0--\n({TO_A_FILE})",
    f"FROM enable_logging\u200b({TO_A_FILE})",
    f"PIVOT (FROM enable_logging({TO_A_FILE})) ON success",
    f"FROM query('FROM enable' || $$_logging({TO_A_FILE})$$)",
    f"FROM query_table($$enable_logging({TO_A_FILE})$$)",
    f"FROM json_execute_serialized_sql(json_serialize_sql($$FROM enable_logging({TO_A_FILE})$$))",
    "FROM enable_profiling(format = 'json', save_location = 'profile.json')",
    "FROM force_checkpoint()",
    "SELECT (0.5).setseed()",
]
READING = {
    "PIVOT (SELECT method, status FROM runs) ON method USING count(*)": ["status", "per-machine"],
    "SELECT column_name FROM (DESCRIBE runs)": ["column_name"],
    "DESCRIBE runs": ["column_name", "column_type"],
    "SUMMARIZE runs": ["column_name", "column_type"],
    "SHOW TABLES": ["name"],
    "SELECT 'é;' AS \"a;b\", (copy) AS c FROM (SELECT 1 AS copy); -- the end": ["a;b", "c"],
    "SELECT id, note FROM runs JOIN 'notes.csv' USING (id)": ["id", "note"],
    "SELECT id FROM crewfit.runs -- by the file's name": ["id"],
    "SELECT 'enable_logging()' AS query, range FROM range(2)": ["query", "range"],
    "FROM read_csv('notes.csv'), unnest([1]), query_table('runs')": ["id", "note"],
}


@pytest.fixture(autouse=True)
def one_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Store().save_run(TINY, RESULT)


def test_a_query_changes_and_writes_nothing(database):
    before = database.read_bytes()
    for sql in WRITING:
        with pytest.raises(InputError):
            Store().query(sql)
        assert (sql, list(database.parent.iterdir())) == (sql, [database])
    assert database.read_bytes() == before


def test_the_users_own_views_and_macros_are_looked_into(database):
    with duckdb.connect(database) as own:
        own.execute(f"CREATE MACRO logged() AS TABLE FROM enable_logging({TO_A_FILE})")
        own.execute("CREATE VIEW cheap AS FROM runs WHERE cost < 1e9")
    before = sorted(database.parent.iterdir())
    with pytest.raises(InputError, match="cannot call enable_logging"):
        Store().query("FROM logged()")
    assert (len(Store().query("FROM cheap")), sorted(database.parent.iterdir())) == (1, before)


def test_every_way_of_reading_works(tmp_path):
    (tmp_path / "notes.csv").write_text("id,note\n1,good\n")
    for sql, columns in READING.items():
        table = Store().query(sql)
        assert (list(table)[:2], table.empty) == (columns, False)
    assert len(Store().query("FROM runs WHERE id = $id", {"id": 1})) == 1


@pytest.mark.parametrize(
    ("sql", "words"),
    [("FROM 'missing.csv'", "missing.csv"), ("FROM sql", "sql does not exist"), ("SELEC", "SELEC")],
)
def test_a_mistake_is_not_blamed_on_the_store(sql, words):
    with pytest.raises(InputError, match=f"(?s)cannot be answered.*{words}"):
        Store().query(sql)
