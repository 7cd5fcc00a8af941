"""The names of shifts, such as Early or F, and the hours that they stand for."""

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress

from core.formats.cells import spans, words
from core.formats.cells.numbers import CellFault
from core.formats.json_values import quote
from core.formats.tables.choices import Question
from core.formats.tables.sheet_table import SheetTable
from core.formats.tables.shift_specs import ShiftSpec, specs_in
from core.formats.tables.values import Values
from core.model.cause import Cause
from core.model.phrases import listed


class ShiftNames:
    """What "Early" or "F" stands for: by a reading option, a sheet of shifts, or a remark."""

    def __init__(self, values: Values) -> None:
        self._values = values
        self._known: dict[str, list[ShiftSpec]] = {}
        self.unknown: dict[str, str] = {}

    @property
    def defined(self) -> set[str]:
        return set(self._known)

    def define(self, name: str, specs: list[ShiftSpec]) -> None:
        if specs and short(name):
            self._known.setdefault(short(name), specs)

    def define_from(self, texts: Iterable[str]) -> None:
        """Define the names in texts such as "F = 06:00-14:00; S = 14:00-22:00"."""
        for text in texts:
            name, found = "", defaultdict[str, list[ShiftSpec]](list)
            for span in spans.spans_in(text)[0]:
                label = re.split(r"[;,\n]|:\s(?=.*\w)", span.before)[-1]
                name = label if short(label) else name
                with suppress(CellFault):  # such as the years 2025-2026 in a title
                    found[name] += specs_in(f"{span.start}-{span.end}", self._values)
            for name, specs in found.items():
                self.define(name, specs)

    def get(self, name: str) -> list[ShiftSpec] | None:
        key = short(name)
        full = key
        if len(key) == 1 and key.isalpha() and key not in self._known:
            # A letter stands for the only name that begins with it.
            alike = [own for own in self._known if own.startswith(key)]
            full = alike[0] if len(alike) == 1 else key
        if found := self._known.get(full):
            return found
        self.unknown.setdefault(key, name)
        return None

    def define_by_option(self) -> None:
        if (given := self._values.diagnostics.choices.get("shifts", "none")) != "none":
            self.define_from([given])

    def ask_for_unknown(self, table: SheetTable, in_use: int) -> None:
        """Ask for the hours of the names that have none. `in_use` counts all names in the table.

        If everybody has the same shift, its hours tell nobody apart, so that is only a doubt.
        """
        diagnostics = table.diagnostics
        if (
            given := diagnostics.option("shifts") if in_use else None
        ) == "none" or not self.unknown:
            return
        if in_use == 1 and not given:
            (name,) = self.unknown.values()
            table.doubt(
                Cause.MISSING_SHIFT_HOURS,
                f"the hours of the shift {quote(name)} are not given, so it limits nobody. "
                "Write them, as in 06:00-14:00.",
                option="shifts",
            )
        else:
            names = list(self.unknown.values())
            problem = (
                f"On the sheet {quote(table.sheet.name)}, the hours of the shifts "
                f"{listed([quote(n) for n in names])} are not given."
            )
            example = "; ".join(f"{name}=FROM-TO" for name in names[:6])
            hint = (
                f'"shifts={example}", with times such as 06:00-14:00, or shifts=none to ignore them'
            )
            diagnostics.leave_open(
                Question(Cause.MISSING_SHIFT_HOURS, "shifts", problem, names, hint, table.place())
            )


def short(name: str) -> str:
    """The form in which names are compared, so that "Frühschicht" and "früh:" are the same."""
    return re.sub(
        r"^(?:shift|schicht)(?=.)|(?<=.)(?:shift|schicht|dienst)$", "", words.plain(name[:80])
    )


def is_a_shift_name(name: str) -> bool:
    usual = ("night", "nacht", "day", "tag", "morning", "afternoon", "evening", "normal")
    return bool(words.concepts_in(name) & {"shift", "early", "late"}) or short(name) in usual
