"""A sheet of cells, whatever kind of file it came from, and what reading it has to say."""

import re
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

from core.formats.json_values import MOST_FAULTS
from core.model.errors import InputError

Cell = str | float | int | bool | date | datetime | time | timedelta
Row = tuple[int, list[Cell]]
"""The row's number as the user sees it, and its cells."""

_PLACE = re.compile(r'(Sheet ".*?")?(?:(?:, r|R)ow ([0-9]+))?')


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[Row]
    """Without the empty ones."""
    separator: str | None = None
    """None in a workbook."""


@dataclass
class Log:
    """Faults stop the reading at its end, so that they are listed together. Notices do not."""

    faults: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    _sheets: dict[str, int] = field(default_factory=dict)

    def fault(self, sentence: str) -> None:
        self.faults.append(sentence)
        if len(self.faults) >= MOST_FAULTS:
            self.stop_if_faulty()

    def stop_if_faulty(self) -> None:
        if self.faults:
            raise InputError(*sorted(self.faults, key=self._place))

    def _place(self, fault: str) -> tuple[int, int]:
        """Columns are read one by one, but people mend a file row by row."""
        found = _PLACE.match(fault)
        sheet = self._sheets.setdefault(found[1] or "", len(self._sheets)) if found else 0
        return sheet, int(found[2] or 0) if found else 0


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def as_text(cell: Cell) -> str:
    """A spreadsheet keeps the name 7 as the number 7.0."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell)
