"""A user's own SQL. The store is opened read-only for it, so DuckDB refuses every change there.

That leaves statements which write other files or change settings, such as COPY, ATTACH and SET.
DuckDB takes none of them as a subquery, so a statement is first bound as one. Before that, its
functions are checked, as some of them act as soon as they are bound.
"""

from typing import TYPE_CHECKING, Any

import duckdb

from core.model.errors import InputError
from core.store.opening import Connection
from core.store.user_query_functions import require_only_reading

if TYPE_CHECKING:
    import pandas as pd

ONLY_READING = (
    "A query must be one SELECT, PIVOT, DESCRIBE, SUMMARIZE or SHOW. It cannot change the store."
)


def answer(connection: Connection, sql: str, values: Any) -> "pd.DataFrame":
    """A mistake in the query, or in a file that it names, is not the database's."""
    try:
        require_only_reading(connection, sql)
        connection.execute(f"DESCRIBE {_as_subquery(connection, sql)}", values)
        return connection.execute(sql, values).df()
    except duckdb.Error as error:
        if "must be at the top level" in str(error):
            raise InputError(ONLY_READING) from None
        cause = str(error).partition("\n\nLINE ")[0]
        raise InputError(f"The query cannot be answered. {cause}") from None


def _as_subquery(connection: Connection, sql: str) -> str:
    if len(connection.extract_statements(sql)) != 1:
        raise InputError(ONLY_READING)
    text = bytearray(sql.encode())
    tokens = [(at, kind) for at, kind in duckdb.tokenize(sql) if kind != duckdb.token_type.comment]
    ends = [*(at for at, _ in tokens[1:]), len(text)]
    for number, ((at, kind), end) in enumerate(zip(tokens, ends, strict=True)):
        if text[at] == ord(";"):
            text[at] = ord(" ")
        # To find a PIVOT's columns, DuckDB runs its WITH clause before it binds the subquery.
        if kind == duckdb.token_type.keyword and text[at:end].upper().startswith(b"COPY"):
            before = text[tokens[number - 2][0] : at].upper()
            if before.startswith((b"AS", b"MATERIALIZED")) and b"(" in before:
                raise InputError(ONLY_READING)
    subquery = f"FROM (\n{text.decode()}\n)"
    try:
        connection.extract_statements(subquery)
    except duckdb.ParserException:
        raise InputError(ONLY_READING) from None
    return subquery
