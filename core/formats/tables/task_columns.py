"""Which columns of the task table give what, where the headers alone leave it open."""

from dataclasses import dataclass, field

from core.formats.cells import types
from core.formats.cells.words import UNKNOWN, plain
from core.formats.json_values import quote
from core.formats.sheets.sheet import is_blank, trimmed
from core.formats.tables.choices import Question
from core.formats.tables.date_columns import join_am_and_pm, pair_dates
from core.formats.tables.headers import BY_PATTERN, matches
from core.formats.tables.sheet_table import Column, SheetTable
from core.formats.tables.vocabulary import TASK_COLUMNS, TIME_KEYS
from core.model.cause import Cause
from core.model.phrases import listed

LARGEST_CREW = 20
"""A larger number under "Workers" is somebody's staff number."""


@dataclass
class TableStructure:
    dates: dict[str, Column] = field(default_factory=dict)
    """By the key of a column of times, the column that holds their dates."""
    is_log: bool = False
    """Whether the table says what happened, rather than what may happen."""
    complete: bool = True
    """False if a needed column is missing, and nothing can stand in for it."""


def settle_columns(table: SheetTable) -> TableStructure:
    """Leave in `table.columns` just those that are to be read, and ask for what is missing."""
    join_am_and_pm(table)
    structure, columns = TableStructure(pair_dates(table)), table.columns
    _settle_times(table, structure)
    _settle_people(table, structure.is_log)
    run = columns.get("run")
    if run and run.match and plain(run.header) == "run":
        del columns["run"]  # a bare "Run" may be the number of a batch
    _ask_for_missing(table, structure)
    for key in list(columns):
        tied = table.tied(key)
        by_name = tied and tied[0].match and tied[0].match.rank < BY_PATTERN
        if len(tied) > 1 and (by_name or key in (*TIME_KEYS, "duration", "window", "date", "crew")):
            names = listed([f"#{column.index + 1} {quote(column.name)}" for column in tied])
            table.ask(
                Cause.AMBIGUOUS_COLUMN,
                key,
                f'Columns {names} could each be "{key}".',
                [table.answer_for(c) for c in tied],
                column=tied[0],
            )
    latest = columns.get("latest")
    if latest and latest.match and _may_be_a_finish(latest):
        name = table.answer_for(latest)
        problem = (
            f"The remark in {quote(latest.name)} is not understood. It may be the latest start or "
            "finish."
        )
        table.ask(
            Cause.AMBIGUOUS_COLUMN,
            "latest",
            problem,
            [name],
            f"latest={name} or latest_finish={name}",
            column=latest,
        )
    return structure


def _may_be_a_finish(latest: Column) -> bool:
    """Whether a remark may turn the latest start into a finish, as "(incl. duration)" does."""
    remarks = latest.words.remarks
    covers_the_work = remarks & {"duration", "work"} and "start" not in latest.concepts
    return bool(covers_the_work or UNKNOWN in remarks) and latest.type != types.NUMBER


def settle_names(table: SheetTable, is_log: bool) -> None:
    """A column "Job" or "Nr" is the id only if it tells the rows apart. Else it is their label."""
    columns, column = table.columns, table.columns.get("id")
    may_label = "label" not in columns and "label" not in table.diagnostics.choices
    meant_as_id = (
        column and plain(column.words.name).endswith("id") and "job" not in column.concepts
    )
    if column and column.match and (is_log or not meant_as_id):
        cells = table.cells(column)
        names = set(zip((line.sheet.name for line in table.lines), cells, strict=True))
        if len(names) < len(cells) or any(map(is_blank, cells)):
            del columns["id"]
            if may_label and "id" not in column.concepts:
                columns["label"] = column
                table.notice(
                    Cause.INFERRED_COLUMN,
                    f"{quote(column.name)} does not tell the rows apart, so it is read as "
                    "their label.",
                    column,
                )
    for column in table.unused() if is_log and may_label else ():
        describes = column.concepts & {"activity", "task"} and "id" not in column.concepts
        if describes and column.type == types.TEXT:
            columns.setdefault("label", column)


def _settle_times(table: SheetTable, structure: TableStructure) -> None:
    """One column opens the window, one closes it, and one or two give the length."""
    columns, choices = table.columns, table.diagnostics.choices
    if "window" in columns and columns["window"].type in (types.SPAN, types.MOMENT):
        columns["window"].type = types.SPAN
        days = next((columns[key] for key in ("earliest", "start") if key in columns), None)
        if days and days.type == types.DAY:
            structure.dates["earliest"] = days
            columns.pop("start", None)
        if "earliest" not in columns or columns["earliest"].type == types.DAY:
            columns["earliest"] = columns.pop("window")
    if "earliest" not in columns and "start" in columns:
        columns["earliest"] = columns["start"]
        structure.dates |= (
            {"earliest": structure.dates["start"]} if "start" in structure.dates else {}
        )
    first, end = columns.get("earliest"), columns.get("end")
    if first and end and "start" not in columns:
        named_so = any(match.key == "start" for match in matches(first.header, TASK_COLUMNS)[:1])
        paired = "early" in end.concepts or "earliest" in choices
        if named_so or "end" in choices or (paired and "duration" not in columns):
            columns["start"] = first
    start = columns.get("start")

    bounds = ("latest", "window", "latest_finish")
    chosen_first = sorted(bounds, key=lambda key: key not in choices)
    bound = next(
        (k for k in chosen_first if k in columns and "window_minutes" not in choices), None
    )
    for key in set(bounds) - {bound}:
        columns.pop(key, None)

    stated = "duration" in columns and ("duration" in choices or start is not first)
    if start is None or (stated and "end" not in choices):
        columns.pop("end", None)
    if start is not first and "end" not in columns:
        columns.pop("start", None)
    structure.is_log = first is not None and first is start and bound in (None, "window")
    table.also_used -= set(structure.dates.values())
    structure.dates = {key: column for key, column in structure.dates.items() if key in columns}
    table.also_used |= set(structure.dates.values())


def _settle_people(table: SheetTable, is_log: bool) -> None:
    """Small whole numbers under "People" count them. Anything else there names them."""
    column = table.columns.get("crew")
    if column is None or column.match is None or table.diagnostics.exported:
        return
    texts = [trimmed(cell).replace(",", ".").split(" ")[0] for cell in table.distinct(column)]
    sizes = [
        float(t)
        for t in texts
        if t.replace(".", "", 1).isdecimal() and not (t[0] == "0" and t[1:2].isdigit())
    ]
    counts = "count" in column.concepts or "width" in column.concepts
    if not texts or counts or (len(sizes) > len(texts) / 2 and max(sizes) <= LARGEST_CREW):
        if is_log and column.concepts == {"staff"} and max(sizes, default=1) > 1:
            name = table.answer_for(column)
            problem = f"The numbers under {quote(column.name)} may count people or name them."
            table.ask(
                Cause.AMBIGUOUS_COLUMN,
                "crew",
                problem,
                [name, "none"],
                f"crew={name} or done_by={name}",
                column=column,
            )
        return
    del table.columns["crew"]
    if "crew" not in column.concepts and "done_by" not in table.diagnostics.choices:
        table.columns.setdefault("done_by", column)


def _ask_for_missing(table: SheetTable, structure: TableStructure) -> None:
    """Until the answer comes, a likely column stands in, so that other questions are found too."""
    columns, diagnostics = table.columns, table.diagnostics
    first, start = columns.get("earliest"), columns.get("start")
    spans = first is not None and first.type == types.SPAN
    has_length = "duration" in columns or "end" in columns or (spans and first is start)
    has_bound = columns.keys() & {"latest", "window", "latest_finish"} or (
        spans and first is not start
    )
    needs = {
        "machine": "machine" in columns or diagnostics.choices.get("sheet") == "all",
        "earliest": first is not None,
        "latest": has_bound or structure.is_log or "window_minutes" in diagnostics.choices,
        "duration": has_length,
    }
    free = table.unused()
    timed = [column for column in free if column.type == types.MOMENT]
    if not has_length and len(timed) > (first is None) and "end" not in diagnostics.choices:
        # Dates with times cannot be durations, so what is missing is more likely an end.
        answers = [table.answer_for(column) for column in reversed(timed)]
        problem = "No column is known to give the duration or the end."
        table.ask(Cause.MISSING_COLUMN, "end", problem, answers, "end=HEADER or duration=HEADER")
        needs["duration"] = True
    for key in (key for key, present in needs.items() if not present):
        hint = (
            "latest=HEADER, or, if tasks have just one start time, window_minutes=N"
            if key == "latest"
            else ""
        )
        answers, place = [table.answer_for(column) for column in free], table.header_place(key)
        diagnostics.leave_open(
            Question(Cause.MISSING_COLUMN, key, table.missing(key), answers, hint, place)
        )
    if not needs["earliest"]:
        likely = [column for column in free if column.type in (types.CLOCK, types.MOMENT)]
        structure.complete = bool(likely)
        if likely:
            columns["earliest"] = likely[0]
