"""A sheet with its header found: columns by key, and faults that name row, column and value."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import NamedTuple, TypeVar

from core.formats.cells import types
from core.formats.cells.numbers import CellFault
from core.formats.cells.wording import Wording, wording
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, ErrorValue, Sheet, column_letters, is_blank, row_text
from core.formats.tables.diagnostics import Diagnostics, in_words
from core.formats.tables.header_row import find_header
from core.formats.tables.headers import BY_PATTERN, Match, matches
from core.formats.tables.vocabulary import TASK_COLUMNS, Vocabulary
from core.model.cause import Cause
from core.model.diagnostic import Place
from core.model.errors import refusal
from core.model.phrases import listed

Value = TypeVar("Value")

SAMPLED_ROWS = 400
"""A column's type is inferred from so many rows at its top."""
_MAY_BE_EMPTY = (str, ErrorValue)
_UNFIT_UNITS = {
    "machine": ("hours", "minutes"),
    **dict.fromkeys(("crew", "done_by", "count"), ("hours",)),  # here "min" is a minimum
}


@dataclass(eq=False)
class Column:
    index: int
    header: str
    type: str
    match: Match | None = None
    """None if the user chose its meaning, or it has none."""

    @property
    def words(self) -> Wording:
        return wording(self.header)

    @property
    def name(self) -> str:
        return self.header or f"#{self.index + 1}"

    @property
    def concepts(self) -> frozenset[str]:
        return self.words.concepts | self.words.remarks

    @property
    def understood(self) -> bool:
        """Whether its header says nothing that might be an unknown unit."""
        return not self.words.unclear and (self.match is None or self.match.understood)


class Line(NamedTuple):
    """A row of data."""

    sheet: Sheet
    number: int
    cells: list[Cell]
    heading: str = ""
    """The last heading above it."""
    day: int | None = None
    """The ordinal of its day, if a heading, a title or the sheet's name gives one."""


class SheetTable:
    """A sheet as a table: its rows of data, and its columns matched to the keys of a vocabulary.

    `all` holds every column, and `columns` those that are read, by their keys. Reading options can
    name the columns of the table of tasks, and with `chosen_columns` those of another table.
    """

    def __init__(
        self,
        sheet: Sheet,
        vocabulary: Vocabulary,
        diagnostics: Diagnostics,
        chosen_columns: bool = False,
    ) -> None:
        self._is_main = chosen_columns or vocabulary is TASK_COLUMNS
        self.sheet, self.diagnostics, self.vocabulary = sheet, diagnostics, vocabulary
        header = find_header(sheet, vocabulary)
        self.titles = [row_text(cells) for _, cells in sheet.rows[: header.first]]
        """The text above the header. `rows.keep_data_rows` adds the headings and remarks."""
        self.header_rows = [cells for _, cells in sheet.rows[header.first : header.stop]]
        self.header_number = sheet.rows[header.first][0]
        self._lines = [Line(sheet, number, cells) for number, cells in sheet.rows[header.stop :]]
        self._cells: dict[int, list[Cell]] = {}
        self.all = [
            Column(index, text, self._infer_type(index)) for index, text in enumerate(header.texts)
        ]
        self.columns: dict[str, Column] = {}
        self.candidates: dict[str, list[Column]] = {}
        """For each key, all the columns that may mean it, the best first."""
        self.also_used: set[Column] = set()
        """Columns that are read under no key, such as a column of units."""
        self._match()

    @property
    def lines(self) -> list[Line]:
        return self._lines

    @lines.setter
    def lines(self, lines: list[Line]) -> None:
        self._lines, self._cells = lines, {}
        for column in self.all:
            if column.type != types.SPAN:
                column.type = self._infer_type(column.index)

    def cells(self, column: Column | str | None) -> list[Cell]:
        """The column's cell in each row, or an empty list if there is no such column."""
        if not (found := self.columns.get(column) if isinstance(column, str) else column):
            return []
        if (i := found.index) not in self._cells:
            try:
                self._cells[i] = [line.cells[i] for line in self._lines]
            except IndexError:  # a text file may have short rows
                self._cells[i] = [(line.cells[i : i + 1] or [""])[0] for line in self._lines]
        return self._cells[i]

    def distinct(self, column: Column | str | None) -> list[Cell]:
        """The different values, without blanks, errors and placeholders."""
        cells = dict.fromkeys(self.cells(column))
        return [
            c
            for c in cells
            if not isinstance(c, _MAY_BE_EMPTY)
            or not (types.is_placeholder(c) or types.is_error(c))
        ]

    def read(
        self, column: Column | str, parse: Callable[[Cell], Value], optional: bool = False
    ) -> list[Value | None]:
        """Each row's value; None where it is at fault, or is optional and left out."""
        if not (cells := self.cells(column)):
            return [None] * len(self._lines)
        values: dict[Cell, Value | None] = dict.fromkeys(cells)
        faults: dict[Cell, tuple[Cause, str]] = {}
        for cell in values:
            try:
                if not isinstance(cell, _MAY_BE_EMPTY):
                    values[cell] = parse(cell)
                elif self.is_error(cell):
                    faults[cell] = Cause.ERROR_VALUE, ""  # its clause names each cell's address
                elif not is_blank(cell):
                    values[cell] = parse(cell)
                elif not optional:
                    raise CellFault(Cause.MISSING_VALUE, "the value is missing.")
            except CellFault as fault:
                if not (optional and types.is_placeholder(cell)):
                    faults[cell] = fault.code, fault.clause
        if faults:
            for position, cell in enumerate(cells):
                if cell in faults:
                    code, clause = faults[cell]
                    clause = clause or self._error_clause(position, column)
                    self.fault(position, column, code, clause)
        return list(map(values.__getitem__, cells))

    def is_error(self, cell: Cell) -> bool:
        return isinstance(cell, ErrorValue) if self.diagnostics.exported else types.is_error(cell)

    def place(self, line: Line | None = None, column: Column | None = None) -> Place:
        """The place of a cell, a row, a column, or with neither of the whole sheet."""
        return Place(
            sheet=(line.sheet if line else self.sheet).name or None,
            row=line.number if line else None,
            column=column.name if column else None,
            key=next((key for key, own in self.columns.items() if own is column), None),
        )

    def header_place(self, key: str | None = None) -> Place:
        """The place of the header row, where a column `key` may be missing."""
        return Place(sheet=self.sheet.name or None, row=self.header_number, key=key)

    def fault(self, position: int, column: Column | str, code: Cause, clause: str) -> None:
        """A fault in the row at this position of `lines`. The place is put before the `clause`."""
        if self.diagnostics.has_most_faults:
            return
        found = self.columns.get(column) if isinstance(column, str) else column
        place = self.place(self._lines[position], found)
        self.diagnostics.fault(code, f"{in_words(place)}: {clause}", place)

    def ask(
        self,
        code: Cause,
        key: str,
        problem: str,
        answers: Sequence[str] = (),
        hint: str = "",
        column: Column | None = None,
    ) -> str:
        return self.diagnostics.ask(code, key, problem, answers, hint, self.place(column=column))

    def doubt(
        self, code: Cause, clause: str, column: Column | None = None, option: str | None = None
    ) -> None:
        self.diagnostics.doubt(code, clause, self.place(column=column), option)

    def notice(
        self,
        code: Cause,
        sentence: str,
        column: Column | None = None,
        option: str | None = None,
        line: Line | None = None,
    ) -> None:
        """The sheet's name is put before the sentence, unless this is the table of tasks."""
        if not self._is_main:
            sentence = f"Sheet {quote(self.sheet.name)}: {sentence}"
        self.diagnostics.notice(code, sentence, self.place(line, column), option)

    def refuse_without(self, *keys: str) -> None:
        if missing := [key for key in keys if key not in self.columns]:
            problem = f'the column "{missing[0].removeprefix("shift_")}" is missing'
            raise refusal(
                Cause.MISSING_COLUMN,
                f"Sheet {quote(self.sheet.name)}: {problem}.",
                self.header_place(missing[0]),
            )

    def refuse_duplicates(self, key: str, names: Iterable[str | None]) -> None:
        first: dict[str, int] = {}
        for position, name in enumerate(names):
            if name is not None and (other := first.setdefault(name, position)) != position:
                row = self._lines[other].number
                self.fault(
                    position,
                    key,
                    Cause.DUPLICATE_ID,
                    f"duplicate id {quote(name)}, as in row {row}.",
                )

    def missing(self, key: str) -> str:
        """The sentence that says that this column is missing, and suggests a header for it."""
        free = {column.name.lower()[:100]: column.name for column in self.unused()}
        near = get_close_matches(key, free, n=1)
        headers = listed([quote(column.header) for column in self.all if column.header])
        hint = f"The headers are {headers}." if headers else "The table has no header."
        return f'{in_words(self.header_place())}: the column "{key}" is missing. ' + (
            f"Is it {quote(free[near[0]])}?" if near else hint
        )

    def unused(self) -> list[Column]:
        used = {*self.columns.values(), *self.also_used}
        return [c for c in self.all if c not in used and (c.header or c.type != types.EMPTY)]

    def note_unused_columns(self) -> None:
        if not (unused := self.unused()):
            return
        notice = f"Ignored columns: {listed([quote(column.name) for column in unused])}."
        if self.vocabulary is not TASK_COLUMNS:
            names = (meaning.names.split(",")[0] for meaning in self.vocabulary.values())
            notice += f" It may have these: {', '.join(filter(None, names))}."
        self.notice(Cause.UNUSED_COLUMN, notice, unused[0])

    def column_named(self, name: str) -> Column | None:
        """The column with this header, or with this number as in "#3"."""
        wanted = " ".join(name.casefold().split())
        by_header = (column for column in self.all if column.header.casefold() == wanted)
        by_number = (column for column in self.all if f"#{column.index + 1}" == wanted)
        return next(by_header, None) or next(by_number, None)

    def answer_for(self, column: Column) -> str:
        """How a reading option names the column."""
        unique = column.header and self.column_named(column.header) is column
        twins = sum(other.header == column.header for other in self.all) > 1
        return column.header if unique and not twins else f"#{column.index + 1}"

    def tied(self, key: str) -> Sequence[Column]:
        """The columns whose headers mean the key equally well."""
        best = self.columns[key].match if key in self.columns else None
        used = {*self.columns.values(), *self.also_used} - {self.columns.get(key)}
        return [
            column
            for column in self.candidates.get(key, ())
            if best and column.match and column.match[:2] == best[:2] and column not in used
        ]

    def _infer_type(self, index: int) -> str:
        top = self._lines[:SAMPLED_ROWS]
        return types.type_of_column(line.cells[index] for line in top if index < len(line.cells))

    def _match(self) -> None:
        choices = self.diagnostics.choices if self._is_main else {}
        for key in filter(choices.__contains__, self.vocabulary):
            if column := self.column_named(name := self.diagnostics.option(key) or ""):
                self.columns[key] = column
            elif name != "none":
                raise refusal(
                    Cause.INVALID_OPTION,
                    f'There is no column {quote(name)} to read as "{key}".',
                    option=key,
                )
        found = defaultdict(list)
        for column in self.all:
            if column not in self.columns.values():
                fitting = (
                    m for m in matches(column.header, self.vocabulary) if self._fits(m, column)
                )
                column.match = next(fitting, None)
                if column.match:
                    found[column.match.key].append(column)
        for key, candidates in found.items():
            self.candidates[key] = sorted(candidates, key=lambda c: c.match.rank if c.match else 0)
            if key not in choices:
                self.columns[key] = self.candidates[key][0]

    def _fits(self, match: Match, column: Column) -> bool:
        wanted = self.vocabulary[match.key].types
        if column.type == types.NUMBER and column.words.unit in _UNFIT_UNITS.get(match.key, ()):
            return False  # "Machine hours" name no machine, and "Staff hours" count nobody
        if match.rank < BY_PATTERN or not wanted:
            return True
        if column.concepts == {"done", "by"}:  # a name, a staff number, or a time
            timed = column.type in (types.CLOCK, types.MOMENT) and not self.diagnostics.exported
            return timed == (match.key == "latest_finish")
        if column.concepts - {"date", "variant"} == {"time"} and self.vocabulary is TASK_COLUMNS:
            # A bare "Time" is the start if it holds clock times, and else the duration.
            moments = column.type in (types.CLOCK, types.MOMENT, types.SPAN)
            return moments == (match.key == "start") and column.type in wanted
        if column.type == types.EMPTY:  # its values may all lie below the sample, or be errors
            return any(not is_blank(cell) for cell in self.cells(column))
        return column.type in wanted

    def _error_clause(self, position: int, column: Column | str) -> str:
        found = self.columns[column] if isinstance(column, str) else column
        line = self._lines[position]
        return error_clause(line.cells[found.index], line.sheet, line.number, found.index)


def error_clause(cell: Cell, sheet: Sheet, row: int, column: int) -> str:
    address = f"{column_letters(sheet.left + column)}{row}"
    if isinstance(cell, ErrorValue) and not cell.text:
        return (
            f"the formula in cell {address} has no value, which is an error. "
            "Open the file in Excel or LibreOffice, let it recalculate, and save it."
        )
    return f"cell {address} holds the error {str(cell).strip()}. Correct it or empty it."
