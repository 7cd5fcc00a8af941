"""The readers of single cells that all sheets of a file share."""

import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from core.formats.cells.numbers import CellFault, Numbers
from core.formats.cells.stamps import Stamps
from core.formats.cells.types import NUMBER, type_of
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, FormattedNumber, as_text, trimmed
from core.formats.tables.diagnostics import Diagnostics
from core.model.cause import Cause

_MAY_BE_A_NUMBER = (str, float, int)


class Spellings:
    """Names that differ only in case or spaces are one name: the first that was met."""

    def __init__(self, kind: str, diagnostics: Diagnostics) -> None:
        self._kind, self._diagnostics = kind, diagnostics
        self._names: dict[str, str] = {}
        self._seen: dict[str, str] = {}
        self._padded: dict[str, str] = {}

    def __call__(self, cell: Cell) -> str:
        text = as_text(cell)
        if self._diagnostics.exact:
            return text
        if text not in self._seen:
            name = unicodedata.normalize("NFC", trimmed(text).replace("\xa0", " "))
            self._seen[text] = self._names.setdefault(_folded(name), name)
            if self._seen[text] != name:
                self._diagnostics.notice(
                    Cause.OTHER_SPELLING,
                    f"{quote(text)} is read as the {self._kind} {quote(self._seen[text])}.",
                )
            if (value := getattr(cell, "value", name)) != name or name.isdecimal():
                self._padded.setdefault(as_text(value).lstrip("0"), self._seen[text])
        return self._seen[text]

    def knows(self, text: str) -> bool:
        return _folded(text) in self._names

    def referred_to(self, cell: Cell) -> str:
        """On another sheet, 10 may stand for 0010, as a spreadsheet drops the zeros."""
        text = trimmed(cell)
        if text.isdecimal() and not self.knows(text) and not self._diagnostics.exported:
            return self._padded.get(text.lstrip("0")) or self(cell)
        return self(cell)

    @property
    def names(self) -> list[str]:
        return list(self._names.values())


def _folded(name: str) -> str:
    return "".join(unicodedata.normalize("NFC", name).casefold().split())


@dataclass
class Values:
    """The parsers of numbers, times and names, with what they have learnt about one file."""

    diagnostics: Diagnostics
    separator: str | None
    evidence: list[list[Cell]] = field(default_factory=list)
    """The cells that may show the decimal mark and the order of dates."""
    by_the_clock: bool = False
    """Whether the tasks have clock times, once they have been read."""

    def __post_init__(self) -> None:
        diagnostics, given = self.diagnostics, self.diagnostics.choices
        self.numbers = Numbers(self._cells, diagnostics.ask, "decimal" in given, self.separator)
        self.stamps = Stamps(self._cells, diagnostics.ask, "date_order" in given)
        self.machine, self.skill = (
            Spellings("machine", diagnostics),
            Spellings("skill", diagnostics),
        )

    def name(self, cell: Cell) -> str:
        return as_text(cell) if self.diagnostics.exact else trimmed(cell)

    def numbers_among(self, cells: list[Cell]) -> list[float]:
        """The values of those cells that are numbers without a unit."""
        found = []
        for cell in cells:
            if isinstance(cell, str) and (":" in cell or cell.rstrip()[-1:].isalpha()):
                continue
            if isinstance(cell, _MAY_BE_A_NUMBER) or (
                isinstance(cell, FormattedNumber) and type_of(cell) == NUMBER
            ):
                with suppress(CellFault):
                    found.append(self.numbers.number(cell))
        return found

    def _cells(self) -> Iterator[Cell]:
        return (cell for cells in self.evidence for cell in cells)

    def without_questions(self) -> "Values":
        """Parsers whose questions go nowhere, for trying cells that may not be read in the end."""
        return Values(Diagnostics(self.diagnostics.choices), self.separator, self.evidence)
