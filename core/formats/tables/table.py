"""A sheet with its header found: columns by key, and faults that name row, column and value."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import TypeVar

from core.formats.cells.numbers import CellFault
from core.formats.json_values import quote
from core.formats.tables.choices import Choices, Question
from core.formats.tables.headers import TASK_COLUMNS, Vocabulary, recognise, split_unit, unit_of
from core.formats.tables.sheet import Cell, Log, Row, Sheet, as_text, is_blank
from core.model.errors import InputError
from core.model.phrases import listed

Value = TypeVar("Value")

HEADER_ROWS, HEADER_COLUMNS = 50, 500
"""How far the header is looked for."""
TOTALS = {"total", "totals", "sum", "summe", "gesamt", "gesamtergebnis", "grand total", "ergebnis"}


@dataclass(frozen=True, slots=True)
class Column:
    index: int
    header: str
    unit: str | None


def header_score(sheet: Sheet, vocabulary: Vocabulary) -> tuple[int, int]:
    """The most known headers in one row, and that row's position. With none, the widest row."""

    def score(position: int) -> tuple[int, int]:
        texts = [c for c in sheet.rows[position][1][:HEADER_COLUMNS] if not is_blank(c)]
        known = {h.key for c in texts if isinstance(c, str) and (h := recognise(c, vocabulary))}
        return len(known) if len(known) > 1 or len(texts) == widest else 0, len(texts) > widest / 2

    top = sheet.rows[:HEADER_ROWS]
    widest = max(
        (sum(not is_blank(c) for c in cells[:HEADER_COLUMNS]) for _, cells in top), default=0
    )
    best = max(range(len(top)), key=score, default=0)
    return score(best)[0] if top else 0, best


class Table:
    def __init__(self, sheet: Sheet, vocabulary: Vocabulary, log: Log, choices: Choices) -> None:
        self.sheet, self.log, self._vocabulary = sheet, log, vocabulary
        self._prefix = f"Sheet {quote(sheet.name)}, row" if sheet.name else "Row"
        position = header_score(sheet, vocabulary)[1]
        self._header_number, self._header = sheet.rows[position]
        self.headers = [" ".join(as_text(cell).split()) for cell in self._header]
        self.columns = self._match(vocabulary, choices)
        self.rows = sheet.rows[position + 1 :]
        # A worker's row may hold just a name, which could be taken for a remark.
        if vocabulary is TASK_COLUMNS:
            self.rows = self._body(self.rows)

    def require(self, key: str, *alternatives: str) -> None:
        if not any(name in self.columns for name in (key, *alternatives)):
            free = self._unused()
            near = get_close_matches(key, [name.lower()[:100] for name in free], n=1)
            hint = (
                f"Is it {quote(near[0])}?"
                if near
                else f"The headers are {self._listed(self.headers)}."
            )
            place = f"{self._prefix} {self._header_number}"
            raise Question(f'{place}: the column "{key}" is missing. {hint}', key, free)

    def note_unused_columns(self) -> None:
        if not (unused := self._unused()):
            return
        notice = f"Ignored columns: {self._listed(unused)}."
        if self._vocabulary is not TASK_COLUMNS:
            known = ", ".join(names.split(",")[0] for names in self._vocabulary.values())
            notice = f"Sheet {quote(self.sheet.name)}: {notice} It may have these: {known}."
        self.log.notices.append(notice)

    def cells(self, *keys: str) -> list[Cell]:
        """The cells of those of the columns that exist, one column after the other."""
        indices = [self.columns[key].index for key in keys if key in self.columns]
        return [cells[i] if i < len(cells) else "" for i in indices for _, cells in self.rows]

    def unit(self, key: str) -> str | None:
        return self.columns[key].unit if key in self.columns else None

    def read(
        self, key: str, parse: Callable[[Cell], Value], optional: bool = False
    ) -> list[Value | None]:
        """Each row's value; None where it is at fault, or is optional and left out."""
        values: list[Value | None] = [None] * len(self.rows)
        for position, cell in enumerate(self.cells(key)):
            try:
                if not is_blank(cell):
                    values[position] = parse(cell)
                elif not optional:
                    raise CellFault("the value is missing.")
            except CellFault as fault:
                self.fault(position, key, str(fault))
        return values

    def fault(self, position: int, key: str, clause: str) -> None:
        column = f", column {quote(self.columns[key].header)}" if key in self.columns else ""
        self.log.fault(f"{self._prefix} {self.rows[position][0]}{column}: {clause}")

    def refuse_duplicates(self, key: str, names: Iterable[str | None]) -> None:
        first: dict[str, int] = {}
        for position, name in enumerate(names):
            if name is not None and (other := first.setdefault(name, position)) != position:
                self.fault(
                    position, key, f"duplicate id {quote(name)}, as in row {self.rows[other][0]}."
                )

    def _match(self, vocabulary: Vocabulary, choices: Choices) -> dict[str, Column]:
        chosen = {key: self._index_of(key, choices[key]) for key in vocabulary if key in choices}
        found = defaultdict(list)
        for index, text in enumerate(self.headers[:HEADER_COLUMNS]):
            if index not in chosen.values() and (header := recognise(text, vocabulary)):
                found[header.key].append((header.rank, index))
        for key, candidates in found.items():
            (rank, index), *others = sorted(candidates)
            if others and key not in chosen and others[0][0] == rank:
                names = [f"#{i + 1}" for _, i in candidates]
                raise Question(f'Columns {listed(names)} could each be "{key}".', key, names)
            chosen.setdefault(key, index)
        return {
            key: Column(index, self.headers[index], split_unit(self.headers[index][:200])[1])
            for key, index in chosen.items()
            if index is not None
        }

    def _index_of(self, key: str, name: str) -> int | None:
        names = [header.casefold() for header in self.headers]
        numbers = [f"#{number}" for number in range(1, len(names) + 1)]
        for known in (names, numbers):
            if name.casefold() in known:
                return known.index(name.casefold())
        if name != "none":
            raise InputError(f'There is no column {quote(name)} to read as "{key}".')
        return None

    def _body(self, rows: list[Row]) -> list[Row]:
        """The rows of data, without a row of units, repeated headers, totals and closing notes."""
        indices = sorted(column.index for column in self.columns.values())
        if rows and all(not (t := as_text(c).strip(" -–[]()")) or unit_of(t) for c in rows[0][1]):
            units = dict(enumerate(unit_of(as_text(cell)) for cell in rows[0][1]))
            for key, column in self.columns.items():
                self.columns[key] = Column(
                    column.index, column.header, units.get(column.index) or column.unit
                )
            rows = rows[1:]
        body, skipped = [], []
        for number, cells in rows:
            filled = [cells[i] for i in indices if i < len(cells) and not is_blank(cells[i])]
            sparse = self._lacks_a_needed_cell(cells)
            if not filled or cells == self._header or (sparse and _is_remark(filled)):
                skipped.append(str(number))
            else:
                body.append((number, cells))
        if skipped:
            self.log.notices.append(f"Ignored rows, which hold no data: {listed(skipped)}.")
        if self.sheet.separator:
            self._refuse_long_rows(body)
        return body

    def _lacks_a_needed_cell(self, cells: list[Cell]) -> bool:
        needed = (self.columns[key].index for key in ("machine", "earliest") if key in self.columns)
        return any(index >= len(cells) or is_blank(cells[index]) for index in needed)

    def _refuse_long_rows(self, rows: list[Row]) -> None:
        """An unquoted separator, such as the comma of 13,5, would shift values silently."""
        width = len(self._header)
        regular = sum(len(cells) <= width for _, cells in rows) > len(rows) / 2
        for number, cells in rows:
            spare = cells[width:]
            if not all(map(is_blank, spare)) or (spare and regular and self.sheet.separator == ","):
                self.log.fault(
                    f"{self._prefix} {number}: it has {len(cells)} values for {width} headers. "
                    f"Put a value that holds {self.sheet.separator!r} in quotation marks."
                )

    def _unused(self) -> list[str]:
        used = {column.index for column in self.columns.values()}
        return [
            name or f"#{index + 1}"
            for index, name in enumerate(self.headers[:HEADER_COLUMNS])
            if index not in used
            and (
                name
                or any(not is_blank(c) for _, cells in self.rows for c in cells[index : index + 1])
            )
        ]

    @staticmethod
    def _listed(names: Iterable[str]) -> str:
        return listed([quote(name) for name in names if name])


def _is_remark(filled: list[Cell]) -> bool:
    text = as_text(filled[0]).strip()
    if text.rstrip(":").casefold() in TOTALS:
        return True
    return len(filled) == 1 and (
        text.startswith(("#", "```", "---")) or text.count(" ") >= 2 or ": " in text
    )
