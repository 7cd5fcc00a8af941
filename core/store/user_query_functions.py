"""Which functions a user's own SQL may not call, as they write a file or change a setting.

Such things hide in a SELECT as table functions, like `enable_logging`. Each version of DuckDB adds
some, so only those that are known to read are let through.
"""

import re
from functools import cache
from itertools import pairwise

import duckdb

from core.model.errors import InputError
from core.store.opening import Connection

_READING = re.compile(
    r"(read|duckdb|pragma|parquet)_\w+|generate_series|glob|icu_calendar_names|json_each"
    r"|json_tree|pg_timezone_names|query_table|range|repeat|repeat_row|sniff_csv|summary|unnest"
)
"""`query` and its like are missing on purpose: the SQL that they run cannot be seen beforehand."""
_CHANGING_SCALARS = frozenset({"nextval", "setseed", "setval", "write_log"})
_WIDE_SPACES = re.compile("[\u00a0\u2000-\u200f\u202f\u205f\u2060\u3000\ufeff]")
"""DuckDB's parser takes these for spaces, and its tokenizer for letters."""
_FUNCTIONS = """SELECT function_name, bool_or(function_type = 'table') FROM duckdb_functions()
GROUP BY function_name"""
_OWN_VIEWS = "SELECT lower(view_name), sql FROM duckdb_views() WHERE NOT internal"
_OWN_MACROS = """SELECT lower(function_name), macro_definition FROM duckdb_functions()
WHERE NOT internal AND macro_definition IS NOT NULL"""


def require_only_reading(connection: Connection, sql: str) -> None:
    """Raises `InputError`. Views and macros that users have added to the store are looked into."""
    texts, definitions = [sql], connection.execute(_OWN_VIEWS).fetchall()
    macros_listed = False  # they are slow to list, and few queries call one
    while texts:
        words = _words(texts.pop())
        called = [word for word, following in pairwise(words) if following == "("]
        for name in called:
            if _built_in().get(name) is False:
                raise InputError(
                    f"A query cannot call {name}, which could write a file or change a setting."
                )
        if not macros_listed and any(name not in _built_in() for name in called):
            definitions += connection.execute(_OWN_MACROS).fetchall()
            macros_listed = True
        texts += [text for name, text in definitions if name in words]
        definitions = [(name, text) for name, text in definitions if name not in words]


@cache
def _built_in() -> dict[str, bool]:
    """Whether each of DuckDB's functions only reads."""
    with duckdb.connect() as empty:
        return {
            name: bool(_READING.fullmatch(name)) if is_table else name not in _CHANGING_SCALARS
            for name, is_table in empty.execute(_FUNCTIONS).fetchall()
        }


def _words(sql: str) -> list[str]:
    """The tokens in lower case, without their quotes and without comments."""
    sql = _WIDE_SPACES.sub(" ", sql)
    text, tokens = sql.encode(), duckdb.tokenize(sql)
    ends = [*(at for at, _ in tokens[1:]), len(text)]
    return [
        text[at:end].decode(errors="replace").strip().strip("\"'").lower()
        for (at, kind), end in zip(tokens, ends, strict=False)
        if kind != duckdb.token_type.comment
    ]
