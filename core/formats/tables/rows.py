"""Which rows of a table are data, and which are totals, headings, remarks or hidden."""

import re
import string
from collections.abc import Callable, Sequence
from itertools import islice

from core.formats.cells import dates, types, words
from core.formats.cells.numbers import CellFault, elapsed
from core.formats.cells.stamps import Stamps
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, as_text, is_blank, row_text
from core.formats.tables.diagnostics import in_words
from core.formats.tables.sheet_table import Line, SheetTable
from core.model import limits
from core.model.cause import Cause
from core.model.diagnostic import Place
from core.model.phrases import counted, listed

MOST_SUMMED = 100
"""A total of more rows is known only by its label, its formula, or as the last row."""
DATA, TOTAL, HEADING = "data", "total", "heading"
"""A heading is any row of text only: above a group of rows, or as a remark below the table."""
RowClassifier = Callable[[Line, Sequence[Line]], str]
"""It takes a row and the rows of data above it, and gives `DATA`, `TOTAL` or `HEADING`."""

_AROUND_A_DAY = {
    "date",
    "shift",
    "early",
    "late",
    "production",
    "variant",
    "task",
    "week",
    "roster",
}
_DAY = re.compile(
    r"\d{1,4}[./-] ?\d\d?[./-] ?\d{1,4}|\d\d?\.\d\d?\.(?!\d)|\b(?:day|tag) ?\d{1,3}\b"
    r"|\d\d?(?:\.|st|nd|rd|th)? ?[^\W\d]{3,9}\.?(?: \d{4})?"
    r"|[^\W\d]{3,9}\.? \d\d?(?:st|nd|rd|th)?(?:,? \d{4})?",
    re.IGNORECASE,
)


def keep_data_rows(table: SheetTable, classify: RowClassifier, stamps: Stamps) -> None:
    """Keep the rows of data, each with the heading and the day that it stands under."""
    _leave_out_hidden(table)
    body: list[Line] = []
    skipped, heading, day = [], "", None
    for title in (table.sheet.name, *table.titles):
        day = day_named(title, stamps, loosely=True) or day
    for line in table.lines:
        kind = TOTAL if line.cells in table.header_rows else classify(line, body)
        if kind == DATA:
            body.append(line._replace(heading=heading, day=day) if heading or day else line)
            continue
        skipped.append(line)
        if kind == HEADING:
            table.titles.append(heading := row_text(line.cells))
            day = day_named(heading, stamps) or day
    if skipped:
        first = quote(row_text(skipped[0].cells))
        numbers = listed([str(line.number) for line in skipped])
        table.notice(
            Cause.IGNORED_ROWS,
            f"Ignored rows, which are totals, headings or remarks such as {first}: {numbers}.",
            line=skipped[0],
        )
    table.lines = body
    if table.sheet.separator:
        _refuse_long_rows(table)


def default_classifier(
    table: SheetTable, needed: Sequence[str], summed: Sequence[str]
) -> RowClassifier:
    """A classifier for a table whose rows of data have a cell under each of the `needed` keys.

    The columns of the `summed` keys are those in which a row of totals may hold a sum.
    """

    def indices(*keys: str) -> list[int]:
        return [table.columns[key].index for key in keys if key in table.columns]

    used, musts, sums = indices(*table.columns), indices(*needed), indices(*summed)
    names, lengths = indices("id", "machine", "worker", "from", "to"), indices("end", "duration")
    times = [index for index in musts if index not in names]
    usual, width = musts + lengths[:1], max(used, default=0) + 1

    machines, last = indices("machine"), table.lines[-1] if table.lines else None
    total_names = set(filter(is_total, table.distinct("machine")[: limits.MAX_MACHINES]))

    def classify(line: Line, above: Sequence[Line]) -> str:
        cells = line.cells if len(line.cells) >= width else [*line.cells, *[""] * width]
        sums_up = line.number - 1 in line.sheet.marks.summing_rows
        if line is last and all(is_blank(cells[i]) for i in times):
            sums_up = sums_up or any(is_sum(cells[i], i, above, len(above)) for i in sums)
        if total_names and cells[machines[0]] in total_names:  # saved as values, with no formula
            sums_up = sums_up or any(is_sum(cells[i], i, above) for i in sums)
        for index in usual:
            if isinstance(cell := cells[index], str) and not cell.strip():
                break
        else:
            if not sums_up:
                return DATA
        filled = {i: cells[i] for i in used if not is_blank(cells[i])}
        timeless = all(types.type_of(cells[i]) in (types.EMPTY, types.TEXT) for i in times)
        opening = next(cell for cell in cells if not is_blank(cell))
        if any(map(is_total, cells[:50])) and (
            timeless or sums_up or not filled.keys() & names[-1:]
        ):
            return TOTAL
        if any(map(table.is_error, filled.values())):
            return DATA
        if len(filled) < 2 and not sums_up:
            return (
                HEADING if all(_is_heading(i, c, above, names) for i, c in filled.items()) else DATA
            )
        if len(filled) == 2 and not filled.keys() & lengths:
            # A footer such as "Count 12", "Printed 5.3.2026" or "Planner: Smith".
            label = as_text(opening).strip()
            if is_total(opening) or label.endswith(":") or "aside" in words.concepts_in(label):
                return TOTAL
            if any(types.type_of(cell) == types.DAY for cell in filled.values()):
                return HEADING
        if timeless and filled.keys() <= {*sums, *names}:
            adds_up = any(is_sum(cells[i], i, above) for i in sums if i in filled)
            return TOTAL if sums_up or adds_up else DATA
        return DATA

    return classify


def is_total(cell: Cell) -> bool:
    """Whether it reads like "Total", "Saw Total", "Zwischensumme" or "*"."""
    if not isinstance(cell, str) or not (text := cell.strip()) or len(text) > 80:
        return False
    concepts = words.concepts_in(text)
    counts = "count" in concepts and concepts <= {"count", "task", "staff", "people", "worker"}
    return "total" in concepts or counts or not text.strip("*Σ∑Ø ")


def day_named(text: str, stamps: Stamps, loosely: bool = False) -> int | None:
    """The day in "Monday", "Tue 03.03.2026" or, `loosely`, "Plan of hall 2 for 3 March".

    The date on which a list was printed, or a period of several days, names no day.
    """
    text = text[:200].removesuffix(" 00:00:00")
    found, rest = [], text
    for part in _DAY.findall(text):
        try:
            if (day := stamps.day(part)) is not None:
                found.append(day)
                rest = rest.replace(part, " ")
        except CellFault:
            continue
    others = words.split(rest)
    weekdays = [day for word in others if (day := dates.weekday_named(word))]
    concepts = words.concepts_in(" ".join(w for w in others if not dates.weekday_named(w)))
    numbered = any(word.isdigit() for word in others) and "week" not in concepts
    if "aside" in concepts or (not loosely and (concepts - _AROUND_A_DAY or numbered)):
        return None
    days = found or ([] if concepts - _AROUND_A_DAY else weekdays)
    return days[0] if len(days) == 1 else None


def _is_heading(index: int, cell: Cell, above: Sequence[Line], names: list[int]) -> bool:
    """Whether a row with only this cell is no row of data that has lost its other cells."""
    text = as_text(cell).strip()
    if types.type_of(cell) in (types.NUMBER, types.CLOCK, types.LENGTH, types.MOMENT):
        return is_sum(cell, index, above)
    if any(text.count(mark) > 2 and re.search(rf"[{mark}]\d", text) for mark in ",;\t|"):
        return False  # a row with the wrong separator
    before = as_text(above[-1].cells[index]) if above and index < len(above[-1].cells) else ""
    next_id = text[-1].isdigit() and text.rstrip(string.digits) == before.rstrip(string.digits)
    return not (next_id and len(names) > 1 and index == names[0])


def is_sum(cell: Cell, index: int, above: Sequence[Line], most: int = MOST_SUMMED) -> bool:
    """Whether it is the sum of two or more of the rows just above it."""
    total, wanted = 0.0, _amount(cell)
    for count, line in enumerate(islice(reversed(above), most), 1):
        total += _amount(line.cells[index]) if index < len(line.cells) else 0
        if total >= wanted - 1e-6 or not total:
            return count > 1 and abs(total - wanted) < 0.011
    return False


def _amount(cell: Cell) -> float:
    try:
        return elapsed(cell) or float(getattr(cell, "value", as_text(cell).replace(",", ".")))
    except ValueError:
        return 0


def _leave_out_hidden(table: SheetTable) -> None:
    marks, diagnostics = table.sheet.marks, table.diagnostics
    for rows, state in (
        (marks.hidden_rows, "hidden or filtered out"),
        (marks.struck_rows, "struck through"),
    ):
        found = [line.number for line in table.lines if line.number - 1 in rows] if rows else []
        if not found:
            continue
        which = f"{counted(len(found), 'row')} {'is' if len(found) == 1 else 'are'} {state}"
        which = (
            f"on the sheet {quote(table.sheet.name)}, {which} ({listed(list(map(str, found)), 6)})"
        )
        place = Place(sheet=table.sheet.name, row=found[0])
        if (choice := diagnostics.option("hidden")) == "skip":
            table.lines = [line for line in table.lines if line.number - 1 not in rows]
            diagnostics.notice(Cause.HIDDEN_ROWS, f"Left out: {which}.", place, option="hidden")
        elif choice is None:
            diagnostics.doubt(
                Cause.HIDDEN_ROWS,
                f"{which}. Such rows are read. To leave them out, use the reading option "
                "hidden=skip.",
                place,
                option="hidden",
            )


def _refuse_long_rows(table: SheetTable) -> None:
    """An unquoted separator, such as the comma of 13,5, would shift values silently."""
    width = max(map(len, table.header_rows), default=len(table.all))
    separator = table.sheet.separator
    long = [line for line in table.lines if len(line.cells) > width]
    regular = len(long) < len(table.lines) / 2
    for line in long:
        if not all(map(is_blank, line.cells[width:])) or (regular and separator == ","):
            table.diagnostics.fault(
                Cause.ROW_TOO_LONG,
                f"{in_words(table.place(line))}: it has {len(line.cells)} values for "
                f"{counted(width, 'header')}. "
                f"Put a value that holds {separator!r} in quotation marks.",
                table.place(line),
            )
