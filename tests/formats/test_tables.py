import io
import zipfile
from datetime import datetime, time, timedelta

import pytest
import xlsxwriter

import core
from core import InputError, Worker
from core.formats.reading import load
from core.formats.spreadsheets import to_workbook
from core.formats.tables.choices import Question
from core.model.cause import Cause
from core.model.clock import format_time
from tests.support import DATA, period, refused, rest

FILES = DATA / "files"
CLEAN = (FILES / "clean.csv").read_text("utf-8")
HEAD = "id;machine;earliest;latest;duration\n"


def shape(instance):
    zero = instance.tasks[0].earliest
    return [
        (t.id, t.machine, t.earliest - zero, t.latest - zero, t.duration) for t in instance.tasks
    ]


def text(content, **choices):
    return load(content.encode(), "plant.csv", choices)


def starts(*times, machines="A", **choices):
    """The earliest starts in minutes, for rows that give only these times."""
    rows = [f"{machines[n % len(machines)]};{t};0;1" for n, t in enumerate(times)]
    instance = text("\n".join(["machine;earliest;window;duration", *rows]), **choices).instance
    return [t.earliest / 60 for t in instance.tasks]


def faults(content):
    with pytest.raises(InputError) as caught:
        load(content if isinstance(content, bytes) else content.encode())
    return caught.value.faults


@pytest.mark.parametrize("path", sorted(FILES.glob("ok-*")), ids=lambda path: path.name)
def test_files_as_people_save_them(path):
    assert shape(core.read(path)) == shape(text(CLEAN).instance)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("bad-column-misspelt", ['"latest" is missing', '"lattest"']),
        ("bad-duration-missing", ['Row 5, column "duration"', "missing"]),
        ("bad-window-reversed", ["Row 8", "latest start 43 is before earliest start 48"]),
    ],
)
def test_bad_files_are_refused_with_cause_and_place(name, words):
    (fault,) = faults((FILES / f"{name}.csv").read_bytes())
    assert all(word in fault for word in words)


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"],
)
@pytest.mark.parametrize("separator", [",", ";", "\t", "|", " ; "])
def test_encodings_and_separators(encoding, separator):
    saved = CLEAN.replace(",", separator).replace("\n", "\r\n").encode(encoding)
    assert load(saved).instance.tasks == text(CLEAN).instance.tasks


def test_a_cyrillic_code_page_is_detected_and_reported():
    reading = load(CLEAN.replace("Säge", "Станок резки").encode("cp1251"))
    assert reading.instance.tasks[0].machine == "Станок резки 4"
    assert "cp1251" in reading.notices[0]


def test_a_stray_byte_does_not_garble_a_utf8_file():
    with refused(Cause.WRONG_ENCODING, row=6):
        load(CLEAN.encode().replace(b"T5", b"T\xe45"))


def test_a_row_of_units_and_a_row_of_sums():
    reading = text(HEAD + "-;-;[h];[h];[s]\nA;M;1;\uff11\uff0e\uff15;90\nTotal;;1;1.5;90")
    assert shape(reading.instance) == [("A", "M", 0, 1800, 90)]


def test_titles_remarks_totals_and_extra_columns_are_passed_over():
    reading = text(
        "sep=;\nWeek 12;;\n\nNr.;Anlage;SPAETESTER_START;Frühester Start;Dauer in Sek.;Farbe\n"
        "007;Saw;7;1;90;red\n;;;;;\nNA;  s aw ;19;13;30;\n"
        "Summe;;;;120;\nPrinted by the planning office\n"
    )
    assert shape(reading.instance) == [("007", "Saw", 0, 360, 90), ("NA", "Saw", 720, 1080, 30)]
    said = " ".join(reading.notices)
    assert all(word in said for word in ('"Farbe"', 'the machine "Saw"', "8 and 9"))


def test_all_faults_are_listed_together():
    found = faults(HEAD + "A;M;1;2;x\nA;M;NaN;2;3\nB;;5;2;0\nC;M;6:05;9;1\n")
    expected = [
        'Row 2, column "duration": "x" is not a number.',
        'Row 3, column "earliest": "NaN" is not a number.',
        'Row 3, column "id": duplicate id "A", as in row 2.',
        'Row 4, column "machine": the value is missing.',
        'Row 4, column "latest": latest start 2 is before earliest start 5.',
        'Row 4, column "duration": duration 0 must be a second or more.',
        'Row 5, column "earliest": "6:05" is a clock time, '
        "but most starts are a number of minutes.",
    ]
    assert list(found) == expected


def test_an_unquoted_decimal_comma_is_no_silent_misread():
    with refused(Cause.ROW_TOO_LONG, row=2):
        text(CLEAN.replace("13.5", "13,5", 1))


def test_an_open_quotation_mark_does_not_swallow_rows():
    with refused(Cause.UNCLOSED_QUOTE, row=2):
        text(HEAD.strip() + ';label\nA;M;1;2;3;"x\nB;M;9;9;1;y\n')


@pytest.mark.parametrize(
    ("header", "cell", "seconds"),
    [
        ("duration", "13,5", 810),
        ("duration", "1.234,5", 74_070),
        ("duration", "1 234", 74_040),
        ("duration", "0:13:30", 810),
        ("duration", "0:13", 780),
        ("duration", "1 h 30 min", 5400),
        ("duration", "1 ½ h", 5400),
        ("Dauer (Std)", "¾", 2700),
        ("Duration [s]", "90", 90),
        ("duration_h", "1.5", 5400),
        ("Dauer (mm:ss)", "13:30", 810),
        ("duration", "13:29.6", 810),
        ("duration", "0 days 00:13:30", 810),
    ],
)
def test_durations(header, cell, seconds):
    (task,) = text(f"machine;earliest;latest;{header}\nM;0;1;{cell}").instance.tasks
    assert task.duration == seconds


@pytest.mark.parametrize(
    "cell",
    [
        "2026-03-14T18:05", "2026-03-14 18:05:00+01:00", "14.03.2026 18:05", "14.3.26, 18.05 Uhr",
        "3/14/2026 6:05 PM", "14/03/2026 18:05", "14-Mar-26 18:05", "Sat, March 14, 2026 6:05 p.m.",
        "14. März 2026 18:05",
    ],
)  # fmt: skip
def test_dates(cell):
    instance = text(f"{HEAD}A;M;{cell};{cell};1").instance
    assert format_time(instance.tasks[0].earliest, instance.origin) == "2026-03-14 18:05"


def test_a_date_column_counts():
    content = (
        "Datum;machine;earliest;latest;duration\n2.3.2026;M;23:58;0:04;5\n4.3.2026;M;6:00;6:06;5"
    )
    assert [row[2:4] for row in shape(text(content).instance)] == [(0, 360), (108_120, 108_480)]


@pytest.mark.parametrize(
    ("times", "hours"),
    [
        (["12:00 AM", "6:00 AM", "12:00 PM", "6 PM"], [0, 6, 12, 18]),
        (["23:00", "0:30", "5:00"], [23, 24.5, 29]),
        (["0:30", "5:00", "22:00", "23:00"], [24.5, 29, 22, 23]),  # sorted as text
        (["6:00", "7:00", "20:00", "22:00"], [6, 7, 20, 22]),  # a long pause by day
        (["21:00", "14:00", "6:00", "10:00"], [21, 14, 6, 10]),
        (["6:00", "14:00", "22:00", "5:00"], [6, 14, 22, 29]),
        (["6:00", "20:00", "7:00", "21:00", "1:00"], [6, 20, 31, 45, 49]),
        (["23:00", "25:00"], [23, 25]),
    ],
)
def test_midnight(times, hours):
    assert starts(*times) == [60 * hour for hour in hours]


def test_the_user_may_say_when_the_day_starts():
    assert starts("6:00", "20:00", day_starts="18:00") == [30 * 60, 20 * 60]


@pytest.mark.parametrize(
    ("rows", "key", "answer", "second_start"),
    [
        (
            "A;M;01/02/2026 6:00;01/02/2026 6:06;5\nB;M;02/02/2026 6:00;6:06;5",
            "date_order",
            "day-first",
            1440,
        ),
        ("A;M;0;0;5\nB;M;1.200;1.206;5", "decimal", "comma", 1200),
        ("A;M;0;0;13:30\nB;M;20;20;5:00", "duration_unit", "m:ss", 20),
        ("A;M;6.05;6.11;5\nB;M;7.05;7.11;5", "time_unit", "h.mm", 60),
        ("A;M;0.25;0.2542;5\nB;M;0.375;0.3792;5", "time_unit", "days", 180),
    ],
)
def test_what_is_ambiguous_is_asked(rows, key, answer, second_start):
    with pytest.raises(Question) as caught:
        text(HEAD + rows)
    assert (caught.value.key, answer in caught.value.answers) == (key, True)
    assert shape(text(HEAD + rows, **{key: answer}).instance)[1][2] == second_start * 60


def test_an_unknown_header_can_be_picked():
    picked = core.read(FILES / "bad-column-misspelt.csv", latest="lattest")
    assert picked.tasks == text(CLEAN).instance.tasks


def test_a_workbook_written_by_hand():
    book = to_workbook(
        {
            "Notes": [["Nothing here"]],
            "Plan": [
                ["Task", "Machine", "Earliest", "Latest", "Duration", "Skill"],
                [
                    7,
                    "Saw",
                    timedelta(hours=23),
                    timedelta(hours=23.1),
                    timedelta(minutes=9),
                    "Crane",
                ],
                [8, "Drill", timedelta(hours=1), timedelta(hours=1.1), 12.5, None],
            ],
            "Workers": [
                ["Name", "Cost (€)", "Skills", "Machines", "Shift start", "Shift end"],
                ["W1", "2.100,50 €", "crane; weld", "saw, drill", "22:00", "6:00"],
            ],
            "Rests": [["Worker", "Earliest", "Latest", "Duration"], [None, "2:00", "2:30", 30]],
            "Travel": [["From", "To", "Walk (s)"], ["SAW", "Drill", 90]],
        }
    )
    instance = load(book).instance
    assert shape(instance) == [("7", "Saw", 0, 360, 540), ("8", "Drill", 7200, 7560, 750)]
    rules = frozenset({"Crane", "weld"}), frozenset({"Saw", "Drill"}), 1, period(1320, 1800), None
    assert instance.workers == (Worker("W1", 2100.5, *rules, (rest(1560, 1590, 30),)),)
    assert (instance.walk("Drill", "Saw"), instance.origin) == (90, time())


def test_a_missing_walk_is_listed_with_the_other_faults():
    tasks = [
        HEAD.strip().split(";"),
        *([m, m, 0, 0, d] for m, d in zip("ABC", (1, 1, -1), strict=True)),
    ]
    with refused(Cause.MISSING_WALK, sheet="travel", machine="B") as caught:
        load(to_workbook({"tasks": tasks, "travel": [["", "B", "C"], ["A", 1, 2]]}))
    assert [f.code for f in caught.value.diagnostics] == [Cause.OUT_OF_RANGE, Cause.MISSING_WALK]


def workbook(fill):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["machine", "earliest", "latest", "duration"])
        fill(book, sheet)
    return out.getvalue()


def test_merged_cells_and_time_cells_past_midnight():
    def fill(book, sheet):
        sheet.merge_range(1, 0, 2, 0, "Saw")
        for row, day in ((1, 23 / 24), (2, 25 / 24)):
            sheet.write_row(row, 1, [day, day, 1 / 96], book.add_format({"num_format": "hh:mm"}))

    assert shape(load(workbook(fill)).instance)[1] == ("T2", "Saw", 7200, 7200, 900)


def test_date_cells():
    moments = [datetime(2026, 3, 2, 23, 30), datetime(2026, 3, 3)]
    rows = [["machine", "earliest", "latest", "duration"], *(["M", m, m, 5] for m in moments)]
    assert shape(load(to_workbook({"a": rows})).instance)[1][2] == 1800


def ods(rows):
    out, space = io.BytesIO(), "urn:oasis:names:tc:opendocument:xmlns"
    spaces = " ".join(f'xmlns:{name}="{space}:{name}:1.0"' for name in ("office", "table", "text"))
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="a">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return out.getvalue()


def ods_row(cells, copies=1, cell_copies=1):
    opening = (
        '<table:table-cell office:value-type="string" '
        f'table:number-columns-repeated="{cell_copies}">'
    )
    inner = "".join(f"{opening}<text:p>{cell}</text:p></table:table-cell>" for cell in cells)
    return f'<table:table-row table:number-rows-repeated="{copies}">{inner}</table:table-row>'


def test_an_ods_file():
    rows = "".join(ods_row(line.split(",")) for line in CLEAN.splitlines()) + ods_row([], 10**6)
    assert load(ods(rows)).instance.tasks == text(CLEAN).instance.tasks


def test_a_merged_cell_of_html_counts_for_each_of_its_rows():
    page = (
        "<table><tr><th>Machine<th>Earliest<br>start<th>Window<th>Duration"
        '<tr><td rowspan="2">Saw<td>0<td>5<td>1<tr><td>10<td>5<td>2</table>'
    )
    assert shape(text(page).instance) == [("T1", "Saw", 0, 300, 60), ("T2", "Saw", 600, 900, 120)]


def test_the_preview_shows_the_columns_even_while_a_question_is_open():
    previews = []
    log = "Asset;Start;End;Type\nSaw;6:00;6:20;S\nSaw;7:00;7:20;S\nMill;8:00;9:00;D"
    with refused(Cause.MISSING_WINDOW):
        load(log.encode(), show=previews.append)
    (preview,) = previews
    assert preview.meanings == {"Asset": "machine", "Start": "start", "End": "end"}
    assert (preview.rows[2], preview.is_log) == (("Mill", "8:00", "9:00", "D"), True)
    assert preview.categories["Type"] == {"D": 1, "S": 2}


def bomb():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for part in range(21):
            archive.writestr(f"xl/{part}.xml", bytes(10 * 2**20))
    return out.getvalue()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"x" * (20 * 2**20 + 1), "limit of 20 MB"),
        (bomb, "limit of 200 MB"),
        (lambda: workbook(lambda _, sheet: sheet.write(1_048_575, 16_383, "x")), "cells"),
        (lambda: ods(ods_row("x", 10**6, 1000)), "cells"),
        (lambda: b'{"tasks":' + b"[" * 100_000, "nested too deeply"),
        (lambda: HEAD + "A;M;1;2;3\n" * 50_001, "limit is 50,000 tasks"),
        (
            lambda: HEAD + "".join(f"{n};{n};1;2;3\n" for n in range(5001)),
            "limit is 5,000 machines",
        ),
        (lambda: HEAD + "A;M;0;0;1\nB;M;600000;600000;1", "366 days"),
    ],
)
def test_limits_are_named(make, words):
    assert words in faults(make())[0]
