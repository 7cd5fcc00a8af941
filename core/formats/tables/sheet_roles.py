"""What each sheet of a workbook holds: by its name, or by a likely name and fitting headers."""

from dataclasses import dataclass, field

from core.formats.cells.wording import wording
from core.formats.cells.words import concepts_in, plain
from core.formats.json_values import quote
from core.formats.sheets.sheet import Sheet
from core.formats.tables import vocabulary
from core.formats.tables.choices import Question
from core.formats.tables.diagnostics import Diagnostics
from core.formats.tables.header_row import find_header
from core.formats.tables.routine_columns import holds_machines, holds_routines
from core.model.errors import InputError
from core.model.phrases import listed

NAMES = {
    "tasks": "tasks, Aufgaben",
    "workers": "workers, Mitarbeiter",
    "rests": "rests, Pausen",
    "travel": "travel, travel times, walks, walking times, Wegzeiten",
    "settings": "settings, Einstellungen",
}
"""A sheet of such a name has the role, whatever it holds."""
LIKELY = {
    "rests": {"rest"},
    "travel": {"walk", "distance"},
    "shifts": {"shift"},
    "workers": {"roster", "staff", "crew", "people", "worker", "shift", "skill"},
}
"""A sheet with one of these concepts in its name has the role if its headers fit too."""
DESCRIBING = {
    "routines": "routines, Routinen",
    "machines": "machines, layout, floor plan, Maschinen, Hallenplan",
}
NEEDED_HEADERS = 4
MOST_SHEETS = 400


@dataclass
class Roles:
    tasks: list[Sheet]
    """Several, if they are to be joined."""
    others: dict[str, Sheet] = field(default_factory=dict)


def assign_roles(sheets: list[Sheet], diagnostics: Diagnostics) -> Roles:
    sheets = [sheet for sheet in sheets if sheet.rows]
    if len(sheets) > MOST_SHEETS:
        raise InputError(f"There are {len(sheets):,} sheets. The limit is {MOST_SHEETS} sheets.")
    if (hidden := [quote(s.name) for s in sheets if s.hidden]) and diagnostics.option(
        "hidden"
    ) == "skip":
        sheets = [sheet for sheet in sheets if not sheet.hidden]
        diagnostics.notice(f"Left out the hidden sheets: {listed(hidden)}.")
    if not sheets:
        raise InputError("The file is empty.")
    described = _described(sheets, diagnostics)
    sheets = [sheet for sheet in sheets if not _among(sheet, [*described.values()])]
    if (
        not described
        and len(sheets) == 1
        and diagnostics.choices.get("sheet", "all").casefold()
        in (
            "all",
            sheets[0].name.casefold(),
        )
    ):
        return Roles(sheets)
    others = _named(sheets, diagnostics)
    free = (sheet for sheet in sheets if not _among(sheet, [*others.values()]))
    lists = [sheet for sheet in free if _holds_tasks(sheet) and _has_rows(sheet)]
    routines_alone = "routines" in described and (
        not lists or diagnostics.choices.get("sheet", "all") != "all"
    )
    roles = Roles([] if routines_alone else _task_sheets(sheets, others, diagnostics))
    roles.others = {role: sheet for role, sheet in others.items() if not _among(sheet, roles.tasks)}
    roles.others |= described
    ignored = [s for s in sheets if not _among(s, [*roles.tasks, *roles.others.values()])]
    if routines_alone:  # a sheet for single tasks may be left empty
        ignored = [s for s in ignored if not _holds_tasks(s) or _has_rows(s)]
    for sheet in (s for s in ignored if not _is_stale(s)):
        role = next(
            (
                r
                for r in ("workers", "rests", "travel")
                if r not in roles.others and _fits(sheet, r, surely=True)
            ),
            None,
        )
        if role:
            problem = (
                f"The sheet {quote(sheet.name)} looks like a list of "
                f"{role.replace('travel', 'walks')}."
            )
            diagnostics.ask(f"{role}_sheet", problem, (sheet.name, "none"))
        elif _fits(sheet, "workers", surely=True) and "workers_sheet" not in diagnostics.choices:
            diagnostics.doubt(
                f"the sheet {quote(sheet.name)} looks like a second roster, but is not read."
            )
        elif holds_routines(sheet) and not _role_by_name(sheet):
            diagnostics.doubt(
                f"the sheet {quote(sheet.name)} looks like a list of routines, but is not read. "
                "One sheet that is named routines is read beside the tasks."
            )
    if ignored:
        names = listed([quote(sheet.name) + " (hidden)" * sheet.hidden for sheet in ignored])
        main = roles.tasks or [described["routines"]]
        diagnostics.notice(
            f"The tasks are on the sheet {listed([quote(s.name) for s in main])}. "
            f"Ignored: {names}. "
            "Other sheets are read if they are named workers, rests, shifts, travel, routines, "
            "machines or settings."
        )
    if (
        read := [quote(s.name) for s in (*roles.tasks, *roles.others.values()) if s.hidden]
    ) and "hidden" not in diagnostics.choices:
        diagnostics.doubt(
            f"the hidden sheet {listed(read)} is read. To leave it out, use the reading "
            "option hidden=skip."
        )
    return roles


def _described(sheets: list[Sheet], diagnostics: Diagnostics) -> dict[str, Sheet]:
    """The sheets of routines and of machines. Beside tasks, they count only under such a name."""

    def is_named(sheet: Sheet, role: str) -> bool:
        return plain(wording(sheet.name).name) in map(plain, DESCRIBING[role].split(","))

    free = [sheet for sheet in sheets if _role_by_name(sheet) in (None, "tasks")]
    choice, chosen = (
        diagnostics.choices.get("sheet", "all").casefold(),
        "every" in diagnostics.choices,
    )
    lists = [s for s in free if _has_rows(s) and (holds_routines(s) or (chosen and len(free) == 1))]
    tasks = (s for s in free if _holds_tasks(s) and _has_rows(s) and not _fits(s, "rests"))
    alone = all(_among(sheet, lists) for sheet in tasks)
    if choice != "all":
        lists = [sheet for sheet in lists if sheet.name.casefold() == choice]
    elif named := [sheet for sheet in free if is_named(sheet, "routines") and _among(sheet, lists)]:
        lists = named
    elif not alone:
        lists = []
    elif len(lists := [sheet for sheet in lists if not _is_stale(sheet)] or lists) > 1:
        names = [sheet.name for sheet in lists]
        diagnostics.ask(
            "sheet", f"The sheets {listed([*map(quote, names)])} each hold routines.", names
        )
    found = {"routines": lists[0]} if lists else {}
    if lists and choice != "all":
        diagnostics.option("sheet")
    for sheet in free if len(sheets) > 1 else ():
        own = not _among(sheet, lists) and not _holds_tasks(sheet)
        if own and (lists or is_named(sheet, "machines")) and holds_machines(sheet):
            found.setdefault("machines", sheet)
    return found


def _has_rows(sheet: Sheet) -> bool:
    return len(sheet.rows) > find_header(sheet, vocabulary.TASK_COLUMNS).stop


def _among(sheet: Sheet, sheets: list[Sheet]) -> bool:
    return any(sheet is other for other in sheets)


def _role_by_name(sheet: Sheet) -> str | None:
    name = plain(wording(sheet.name).name)
    return next(
        (role for role, names in NAMES.items() if name in map(plain, names.split(","))), None
    )


def _named(sheets: list[Sheet], diagnostics: Diagnostics) -> dict[str, Sheet]:
    found: dict[str, Sheet] = {}
    for role in ("workers", "rests", "travel"):
        if (name := diagnostics.option(f"{role}_sheet")) not in (None, "none"):
            found[role] = _sheet_named(sheets, f"{role}_sheet", name or "")
    declined = {role for role in LIKELY if diagnostics.choices.get(f"{role}_sheet") == "none"}
    for sheet in sheets:
        if (role := _role_by_name(sheet) or "tasks") not in ("tasks", *declined) and not _among(
            sheet, [*found.values()]
        ):
            found.setdefault(role, sheet)
    for sheet in sheets:
        concepts = concepts_in(sheet.name)
        if _role_by_name(sheet) or _among(sheet, [*found.values()]) or "old" in concepts:
            continue
        for role, likely in LIKELY.items():
            if role not in (*found, *declined) and concepts & likely and _fits(sheet, role):
                found[role] = sheet
                break
    return found


def _task_keys(sheet: Sheet) -> set[str]:
    return find_header(sheet, vocabulary.TASK_COLUMNS).keys


def _holds_tasks(sheet: Sheet) -> bool:
    keys = _task_keys(sheet)
    timed = keys & {"earliest", "start", "window"} and keys & {"duration", "end"}
    return bool(timed and ("machine" in keys or "latest" in keys)) and not find_header(
        sheet, vocabulary.WORKER_COLUMNS
    ).keys & {"cost", "speed"}


def _fits(sheet: Sheet, role: str, surely: bool = False) -> bool:
    """`surely`: by its headers alone."""
    if role == "travel":
        header = find_header(sheet, vocabulary.WALK_COLUMNS)
        across = {str(cell) for _, cells in sheet.rows[:5] for cell in cells[1:] if cell != ""}
        square = (
            len(
                across
                & {
                    str(cells[0])
                    for _, cells in sheet.rows
                    if isinstance(cells[0], str) or not surely
                }
            )
            > 1
        )
        return square or (
            header.keys == vocabulary.WALK_COLUMNS.keys() and not (surely and _fits(sheet, "rests"))
        )
    if role == "rests":
        header = find_header(sheet, vocabulary.REST_COLUMNS)
        about = concepts_in(
            " ".join([*header.texts, *(str(cells[0]) for _, cells in sheet.rows[:5])])
        )
        fits = bool(header.keys & {"earliest", "span"}) and "machine" not in about
        return fits and (not surely or "rest" in about)
    header = find_header(sheet, vocabulary.WORKER_COLUMNS)
    timed = bool(header.keys & {"shift", "shift_start"})
    if _holds_tasks(sheet):
        return False
    if role == "shifts":
        return timed and not header.keys & {
            "cost",
            "skills",
            "machines",
            "speed",
            "count",
            "rest",
            "rest_start",
        }
    if surely:
        return "id" in header.keys and bool(
            header.keys & {"cost", "skills", "shift", "shift_start"}
        )
    return "id" in header.keys and (len(header.keys) > 1 or len(header.texts) != 2)


def _is_stale(sheet: Sheet) -> bool:
    return sheet.hidden or "old" in concepts_in(sheet.name)


def _sheet_named(sheets: list[Sheet], option: str, name: str) -> Sheet:
    for sheet in sheets:
        if sheet.name.casefold() == name.casefold():
            return sheet
    raise Question(f"There is no sheet {quote(name)}.", option, [sheet.name for sheet in sheets])


def _task_sheets(
    sheets: list[Sheet], others: dict[str, Sheet], diagnostics: Diagnostics
) -> list[Sheet]:
    def merit(sheet: Sheet) -> tuple[int, bool, bool, int]:
        score = (
            NEEDED_HEADERS + 1
            if _holds_tasks(sheet)
            else min(NEEDED_HEADERS, len(_task_keys(sheet)))
        )
        return (
            score,
            _role_by_name(sheet) == "tasks",
            not _is_stale(sheet),
            0 if score else len(sheet.rows),
        )

    def headers(sheet: Sheet) -> list[str]:
        return sorted(filter(None, map(plain, find_header(sheet, vocabulary.TASK_COLUMNS).texts)))

    name = diagnostics.option("sheet")
    if name is not None and (name != "all" or any(sheet.name == "all" for sheet in sheets)):
        return [_sheet_named(sheets, "sheet", name)]
    candidates = [sheet for sheet in sheets if not _among(sheet, [*others.values()])] or sheets
    best = max(candidates, key=merit)
    own = headers(best)
    rivals = [s for s in candidates if s is not best and (_holds_tasks(s) or headers(s) == own)]
    if name == "all":
        if unlike := [quote(s.name) for s in rivals if headers(s) != own]:
            diagnostics.doubt(
                f"the sheet {listed(unlike)} has other headers than {quote(best.name)}, and "
                "is not joined to it."
            )
        return [s for s in candidates if headers(s) == own]
    current = [s for s in rivals if not _is_stale(s) and _has_rows(s)]
    if current and _role_by_name(best) != "tasks":
        names = [best.name, *(sheet.name for sheet in current)]
        diagnostics.ask(
            "sheet",
            f"The sheets {listed([quote(n) for n in names])} each hold tasks.",
            ["all", *names],
        )
    elif current:
        diagnostics.doubt(
            f"the sheet {listed([quote(s.name) for s in current])} holds tasks too, but is "
            "not read. The reading option sheet=all joins sheets."
        )
    return [best]
