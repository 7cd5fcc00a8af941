"""Which rows of a roster are workers. A row may hold just a name, and so may a heading."""

from collections.abc import Sequence
from itertools import pairwise

from core.formats.cells import dates, spans, types, words
from core.formats.json_values import quote
from core.formats.sheets.sheet import is_blank, trimmed
from core.formats.tables import rows
from core.formats.tables.sheet_table import Line, SheetTable
from core.model.cause import Cause

_GROUPS = {"shift", "crew", "group", "line", "people", "roster", "week"}
_STATISTICS = {"minimum", "maximum", "median", "mean", "avg", "mittel", "min.", "max."}
_OR_FIRST_NAMES = {"min", "max"}
LONGEST_NAME = 4
"""A text of more words than this is a remark, and no name."""


class RosterRowClassifier:
    def __init__(self, table: SheetTable) -> None:
        self._table, self._diagnostics, columns = table, table.diagnostics, table.columns
        self._name = columns["id"].index
        self._cost = columns["cost"].index if "cost" in columns else None
        summed = {
            columns[key].index for key in ("id", "cost", "count", "max_work") if key in columns
        }
        self._read = {column.index for column in columns.values()}
        self._rules = self._read - summed
        """The columns that a total leaves empty."""
        filled = list(map(self._filled, table.lines))
        self._others_have_rules = sum(bool(own & self._rules) for own in filled) > len(filled) / 2
        bare = [len(own) == 1 for own in filled]
        self._all_bare = all(bare)
        self._detailed = not self._all_bare and bool(
            columns.keys() & {"cost", "shift", "shift_start"}
        )
        # Headings open the list, and each has workers below it.
        alternate = not any(a and b for a, b in pairwise([*bare, True]))
        self._grouped = self._detailed and sum(bare) > 1 and bare[0] and alternate
        full = (
            line
            for line, own in zip(table.lines[:50], filled, strict=False)
            if self._name in own and len(own) > 1
        )
        names = (trimmed(line.cells[self._name]) for line in full)
        self._in_names = {
            c for name in names if not rows.is_total(name) for c in words.concepts_in(name)
        }
        """If workers are called "Team B", then "Team A" is no heading."""
        self._statistics = self._rows_of_statistics()
        self._merged = {a[0] + 1 for a, b in table.sheet.marks.merged if b[1] > a[1]}

    def __call__(self, line: Line, above: Sequence[Line]) -> str:
        filled = self._filled(line)
        if self._diagnostics.exact or any(
            self._table.is_error(line.cells[i]) for i in filled & self._read
        ):
            return rows.DATA
        name = trimmed(line.cells[self._name]) if self._name in filled else ""
        if self._is_total(line, filled, name, above):
            return rows.TOTAL
        if self._diagnostics.exported:
            return rows.DATA
        is_heading = not filled & self._read or (
            len(filled) == 1 and name and self._is_heading(line, name, len(above))
        )
        return rows.HEADING if is_heading else rows.DATA

    def _rows_of_statistics(self) -> set[int]:
        """Min and Max are also first names, so they count only in the block that ends the list."""
        block = {}
        for line in reversed(self._table.lines):
            name = trimmed(line.cells[self._name]).lower() if self._name < len(line.cells) else ""
            if name not in _STATISTICS | _OR_FIRST_NAMES and not rows.is_total(name):
                break
            block[line.number] = name
        opening = list(block.values())[-2:]
        if opening and opening[-1] in _OR_FIRST_NAMES and set(opening) != _OR_FIRST_NAMES:
            block.popitem()
        return set(block)

    def _filled(self, line: Line) -> set[int]:
        return {
            i for i, cell in enumerate(line.cells[: len(self._table.all)]) if not is_blank(cell)
        }

    def _is_total(self, line: Line, filled: set[int], name: str, above: Sequence[Line]) -> bool:
        cells, cost = line.cells, self._cost
        by_formula = line.number - 1 in line.sheet.marks.summing_rows
        labelled = any(rows.is_total(cells[i]) for i in filled if i <= self._name or not name)
        if self._diagnostics.exported:
            return by_formula and (labelled or not name)
        labelled = labelled or line.number in self._statistics
        adds_up = cost is not None and cost in filled and rows.is_sum(cells[cost], cost, above)
        rules = [cells[i] for i in filled & self._rules]
        if labelled:
            return (
                by_formula
                or adds_up
                or all(types.type_of(c) in (types.NUMBER, types.EMPTY) for c in rules)
            )
        odd = not name or words.concepts_in(name) & {"all", "cost", "crew"}
        return not rules and (by_formula or (adds_up and bool(odd)))

    def _is_heading(self, line: Line, name: str, workers_above: int) -> bool:
        """Whether a row that holds nothing but this name is a heading, and not a worker."""
        if "bare_names" in self._diagnostics.choices:
            return self._diagnostics.option("bare_names") == "headings"
        if line.number in self._merged or _reads_like_a_remark(name):
            return True
        concepts = words.concepts_in(name)
        is_tally = name.startswith(f"{workers_above} ") and concepts & {"staff", "people"}
        is_signature = "aside" in concepts and concepts & {"by", "from"}
        if is_tally or is_signature:
            return True
        if (
            concepts & _GROUPS - self._in_names
            and "role" not in concepts
            and not (self._all_bare and name[-1].isdigit())
        ):
            return not self._all_bare or bool(concepts & {"shift", "group"})
        if self._grouped:
            sheet = quote(self._table.sheet.name)
            problem = (
                f"On the sheet {sheet}, rows with just a name, such as {quote(name)}, may be "
                "headings."
            )
            return (
                self._diagnostics.ask(
                    Cause.POSSIBLE_HEADING, "bare_names", problem, place=self._table.place(line)
                )
                == "headings"
            )
        if self._detailed and self._others_have_rules:
            self._diagnostics.doubt(
                Cause.POSSIBLE_HEADING,
                f"{quote(name)} is read as a worker who is always there and may do anything, "
                "as the row holds "
                "nothing else. If it is a heading, use the reading option bare_names=headings.",
                self._table.place(line),
                option="bare_names",
            )
        return False


def _reads_like_a_remark(text: str) -> bool:
    signs = ":" in text or "=" in text or text[0] in "*#"
    dated = dates.NUMERIC.search(text) or (types.type_of(text) == types.DAY and len(text) > 3)
    hours = spans.spans_in(text)[0] and words.concepts_in(text) & {"shift", "early", "late"}
    return bool(signs or dated or hours or len(text.split()) > LONGEST_NAME)
