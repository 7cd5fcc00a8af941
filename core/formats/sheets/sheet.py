"""A sheet of cells, whatever kind of file it came from."""

from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

from core.model import limits
from core.model.cause import Cause
from core.model.errors import InputError, refusal

MOST_CELLS = 10_000_000
"""In the rectangles that the sheets' filled cells span. The parser keeps them all."""
MOST_ROWS = limits.MAX_TASKS + 1_000
"""In a text file: the limit on tasks, and room for titles and totals."""


@dataclass(frozen=True, slots=True)
class FormattedNumber:
    """A number whose format adds to it, as in 0010 or 1.5 h."""

    value: float
    text: str

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, slots=True)
class ErrorValue:
    """An error value such as #N/A, or, without text, a formula that was never calculated."""

    text: str

    def __str__(self) -> str:
        return self.text or "=?"


Cell = str | float | int | bool | date | datetime | time | timedelta | FormattedNumber | ErrorValue
NumberedRow = tuple[int, list[Cell]]
"""The row's number as the user sees it, and its cells."""
Position = tuple[int, int]
"""A row and a column, both counted from 0."""


@dataclass
class Marks:
    """What a user sees in a workbook's sheet, beyond its values. Rows count from 0."""

    cells: dict[Position, Cell] = field(default_factory=dict)
    """These replace the parser's values."""
    merged: list[tuple[Position, Position]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)
    summing_rows: set[int] = field(default_factory=set)
    """Rows with a formula that sums up other rows."""
    almost_a_day: set[Position] = field(default_factory=set)
    """A sum of times may give 0.9999999999999997 for midnight, which the parser makes 00:00."""
    columns_with_seconds: set[int] = field(default_factory=set)
    """Columns whose time cells show seconds."""


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[NumberedRow]
    """The rows that are not empty."""
    separator: str | None = None
    """What parts the cells of a text file. It is None in a workbook."""
    hidden: bool = False
    marks: Marks = field(default_factory=Marks)
    left: int = 0
    """The number of empty columns that were cut off on the left."""


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def as_text(cell: Cell) -> str:
    """A spreadsheet keeps the name 7 as the number 7.0."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell)


def trimmed(cell: Cell) -> str:
    return as_text(cell).strip().strip("\u200b\ufeff").strip()


def row_text(cells: list[Cell]) -> str:
    """A title or a remark, however many cells it takes."""
    return " ".join(dict.fromkeys(trimmed(c)[:300] for c in cells[:50] if not is_blank(c)))


def column_letters(index: int) -> str:
    """As a spreadsheet names the column: A for 0, AA for 26."""
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def too_many_cells() -> InputError:
    return refusal(
        Cause.PAST_LIMIT,
        f"The workbook is past the limit of {MOST_CELLS:,} cells, or of the text in them. "
        "Delete stray cells far outside the table.",
    )


def too_many_rows() -> InputError:
    return refusal(
        Cause.PAST_LIMIT, f"There are too many rows. The limit is {limits.MAX_TASKS:,} tasks."
    )
