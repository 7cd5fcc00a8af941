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
from core.model.cause import Cause
from core.model.diagnostic import Place
from core.model.errors import InputError, refusal
from core.model.phrases import listed
from core.model.validation import too_many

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
    """Decide what each sheet holds, and report those that are left without a role."""
    sheets = _sheets_to_read(sheets, diagnostics)
    described = _described(sheets, diagnostics)
    sheets = [sheet for sheet in sheets if not _among(sheet, [*described.values()])]
    choice = diagnostics.choices.get("sheet", "all")
    is_single = len(sheets) == 1 and not described
    if is_single and choice.casefold() in ("all", sheets[0].name.casefold()):
        return Roles(sheets)
    others = _named(sheets, diagnostics)
    free = (sheet for sheet in sheets if not _among(sheet, [*others.values()]))
    lists = [sheet for sheet in free if _holds_tasks(sheet) and _has_rows(sheet)]
    routines_alone = "routines" in described and (not lists or choice != "all")
    roles = Roles([] if routines_alone else _task_sheets(sheets, others, diagnostics))
    roles.others = {role: sheet for role, sheet in others.items() if not _among(sheet, roles.tasks)}
    roles.others |= described
    read = [*roles.tasks, *roles.others.values()]
    ignored = [sheet for sheet in sheets if not _among(sheet, read)]
    if routines_alone:  # a sheet for single tasks may be left empty
        ignored = [s for s in ignored if not _holds_tasks(s) or _has_rows(s)]
    _report_ignored(ignored, roles, diagnostics)
    if (hidden := [s for s in read if s.hidden]) and "hidden" not in diagnostics.choices:
        clause = (
            f"the hidden sheet {_names(hidden)} is read. To leave it out, use the reading "
            "option hidden=skip."
        )
        diagnostics.doubt(Cause.HIDDEN_SHEET, clause, _place(hidden[0]), option="hidden")
    return roles


def _sheets_to_read(sheets: list[Sheet], diagnostics: Diagnostics) -> list[Sheet]:
    """Those that are not empty, and with the option `hidden=skip` not hidden."""
    sheets = [sheet for sheet in sheets if sheet.rows]
    if len(sheets) > MOST_SHEETS:
        raise InputError(too_many("sheets", len(sheets), MOST_SHEETS))
    if (hidden := [s for s in sheets if s.hidden]) and diagnostics.option("hidden") == "skip":
        sheets = [sheet for sheet in sheets if not sheet.hidden]
        sentence = f"Left out the hidden sheets: {_names(hidden)}."
        diagnostics.notice(Cause.HIDDEN_SHEET, sentence, _place(hidden[0]), option="hidden")
    if not sheets:
        raise refusal(Cause.EMPTY_FILE, "The file is empty.")
    return sheets


def _report_ignored(ignored: list[Sheet], roles: Roles, diagnostics: Diagnostics) -> None:
    if not ignored:
        return
    for sheet in ignored:
        if not _is_stale(sheet):
            _question_ignored(sheet, roles, diagnostics)
    names = [f"{quote(s.name)} (hidden)" if s.hidden else quote(s.name) for s in ignored]
    sentence = (
        f"The tasks are on the sheet {_names(roles.tasks or [roles.others['routines']])}. "
        f"Ignored: {listed(names)}. "
        "Other sheets are read if they are named workers, rests, shifts, travel, routines, "
        "machines or settings."
    )
    diagnostics.notice(Cause.UNUSED_SHEET, sentence, _place(ignored[0]))


def _question_ignored(sheet: Sheet, roles: Roles, diagnostics: Diagnostics) -> None:
    """Ask about a sheet whose headers fit a role that is free, and doubt one that fits another."""
    name, place = quote(sheet.name), _place(sheet)
    free = (role for role in ("workers", "rests", "travel") if role not in roles.others)
    if role := next((role for role in free if _fits(sheet, role, surely=True)), None):
        problem = f"The sheet {name} looks like a list of {role.replace('travel', 'walks')}."
        answers = (sheet.name, "none")
        diagnostics.ask(Cause.AMBIGUOUS_SHEET, f"{role}_sheet", problem, answers, place=place)
    elif _fits(sheet, "workers", surely=True) and "workers_sheet" not in diagnostics.choices:
        clause = f"the sheet {name} looks like a second roster, but is not read."
        diagnostics.doubt(Cause.UNUSED_SHEET, clause, place, option="workers_sheet")
    elif holds_routines(sheet) and not _role_by_name(sheet):
        clause = (
            f"the sheet {name} looks like a list of routines, but is not read. "
            "One sheet that is named routines is read beside the tasks."
        )
        diagnostics.doubt(Cause.UNUSED_SHEET, clause, place)


def _names(sheets: list[Sheet]) -> str:
    return listed([quote(sheet.name) for sheet in sheets])


def _place(sheet: Sheet) -> Place:
    return Place(sheet=sheet.name)


def _described(sheets: list[Sheet], diagnostics: Diagnostics) -> dict[str, Sheet]:
    """The sheets of routines and of machines. Beside tasks, they count only under such a name."""

    def is_named(sheet: Sheet, role: str) -> bool:
        return plain(wording(sheet.name).name) in map(plain, DESCRIBING[role].split(","))

    free = [sheet for sheet in sheets if _role_by_name(sheet) in (None, "tasks")]
    choice = diagnostics.choices.get("sheet", "all").casefold()
    chosen = "every" in diagnostics.choices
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
        problem = f"The sheets {_names(lists)} each hold routines."
        answers = [sheet.name for sheet in lists]
        diagnostics.ask(Cause.AMBIGUOUS_SHEET, "sheet", problem, answers, place=_place(lists[0]))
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
    """Whether its headers fit the role. With `surely`, they must be enough without its name."""
    if role == "travel":
        return _fits_walks(sheet, surely)
    if role == "rests":
        header = find_header(sheet, vocabulary.REST_COLUMNS)
        first_cells = (str(cells[0]) for _, cells in sheet.rows[:5])
        about = concepts_in(" ".join([*header.texts, *first_cells]))
        fits = bool(header.keys & {"earliest", "span"}) and "machine" not in about
        return fits and (not surely or "rest" in about)
    if _holds_tasks(sheet):
        return False
    header = find_header(sheet, vocabulary.WORKER_COLUMNS)
    has_shifts = bool(header.keys & {"shift", "shift_start"})
    if role == "shifts":
        only_in_a_roster = {"cost", "skills", "machines", "speed", "count", "rest", "rest_start"}
        return has_shifts and not header.keys & only_in_a_roster
    if surely:
        return "id" in header.keys and (has_shifts or bool(header.keys & {"cost", "skills"}))
    return "id" in header.keys and (len(header.keys) > 1 or len(header.texts) != 2)


def _fits_walks(sheet: Sheet, surely: bool) -> bool:
    """It is a matrix with the same names across and down, or has the columns of a list of walks."""
    across = {str(cell) for _, cells in sheet.rows[:5] for cell in cells[1:] if cell != ""}
    down = {str(cells[0]) for _, cells in sheet.rows if isinstance(cells[0], str) or not surely}
    if len(across & down) > 1:
        return True
    is_list = find_header(sheet, vocabulary.WALK_COLUMNS).keys == vocabulary.WALK_COLUMNS.keys()
    return is_list and not (surely and _fits(sheet, "rests"))


def _is_stale(sheet: Sheet) -> bool:
    """Whether it is hidden, or is named like an archive, a copy or an example."""
    return sheet.hidden or "old" in concepts_in(sheet.name)


def _sheet_named(sheets: list[Sheet], option: str, name: str) -> Sheet:
    for sheet in sheets:
        if sheet.name.casefold() == name.casefold():
            return sheet
    answers = [sheet.name for sheet in sheets]
    raise Question(Cause.INVALID_OPTION, option, f"There is no sheet {quote(name)}.", answers)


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
        if unlike := [s for s in rivals if headers(s) != own]:
            clause = (
                f"the sheet {_names(unlike)} has other headers than {quote(best.name)}, and "
                "is not joined to it."
            )
            diagnostics.doubt(Cause.UNUSED_SHEET, clause, _place(unlike[0]))
        return [s for s in candidates if headers(s) == own]
    current = [s for s in rivals if not _is_stale(s) and _has_rows(s)]
    if current and _role_by_name(best) != "tasks":
        problem = f"The sheets {_names([best, *current])} each hold tasks."
        answers = ["all", best.name, *(sheet.name for sheet in current)]
        diagnostics.ask(Cause.AMBIGUOUS_SHEET, "sheet", problem, answers, place=_place(best))
    elif current:
        clause = (
            f"the sheet {_names(current)} holds tasks too, but is not read. The reading option "
            "sheet=all joins sheets."
        )
        diagnostics.doubt(Cause.UNUSED_SHEET, clause, _place(current[0]), option="sheet")
    return [best]
