"""The DuckDB store of instances and runs."""

from core.store.store import Store

__all__ = ["Store"]
