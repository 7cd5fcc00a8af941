"""How the answers of analyses become data frames and JSON.

An analysis that lists rows returns a `Table` of frozen dataclasses. Any other returns one frozen
`Row`, whose own lists are tables. Both have `to_frame`. A field declared with `repr=False`, such as
a plan, is an attribute but no column.
"""

from collections.abc import Iterable
from dataclasses import fields
from typing import TYPE_CHECKING, Any, Self, SupportsIndex, TypeVar, get_type_hints, overload

if TYPE_CHECKING:
    import pandas as pd

_DTYPES: dict[object, str] = {
    bool: "bool",
    int: "int64",
    int | None: "Int64",
    float: "float64",
    float | None: "float64",
}
"""A column's type follows its field's, so it is the same when values or all rows are missing."""


class Row:
    """The base of frozen dataclasses that hold figures."""

    __slots__ = ()

    def to_frame(self) -> "pd.DataFrame":
        """This method gives the figures as a pandas data frame.

        Returns:
            A frame of one row, with a column for each figure.
        """
        return Table([self], type(self)).to_frame()


R = TypeVar("R", bound=Row)


class Table(tuple[R, ...]):
    """A table is a tuple of frozen rows of one kind, as the analyses return it.

    It can be indexed, sliced and iterated like any tuple. A slice is a table again.

    Args:
        rows: The rows, which are frozen dataclasses of one class.
        kind: That class. It is only needed to give an empty table its columns.
    """

    _kind: type[Row] | None

    def __new__(cls, rows: Iterable[R] = (), kind: type[Row] | None = None) -> Self:
        table = super().__new__(cls, rows)
        vars(table)["_kind"] = kind or (type(table[0]) if table else None)
        return table

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"A table is frozen, so {name} cannot be set.")

    @overload
    def __getitem__(self, index: SupportsIndex) -> R: ...
    @overload
    def __getitem__(self, index: slice) -> "Table[R]": ...
    def __getitem__(self, index: SupportsIndex | slice) -> "R | Table[R]":
        if isinstance(index, slice):
            return Table(super().__getitem__(index), self._kind)
        return super().__getitem__(index)

    def to_frame(self) -> "pd.DataFrame":
        """This method gives the table as a pandas data frame.

        Returns:
            A frame with a column for each figure, in the figure's own unit. Attributes that are not
            figures, such as plans and nested tables, have no column.
        """
        import pandas as pd

        if self._kind is None:
            return pd.DataFrame()
        names, hints = _columns(self._kind), get_type_hints(self._kind)
        frame = pd.DataFrame([record(row) for row in self], columns=names)
        return frame.astype(
            {name: _DTYPES[hints[name]] for name in names if hints[name] in _DTYPES}
        )


def record(row: Row) -> dict[str, Any]:
    """The row's columns by name, as `--json` prints them."""
    return {name: getattr(row, name) for name in _columns(type(row))}


def _columns(kind: Any) -> list[str]:
    return [field.name for field in fields(kind) if field.repr]
