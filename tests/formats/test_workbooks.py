"""Workbooks of several sheets: one calendar for tasks, shifts and rests, and no row unaccounted."""

from datetime import date, time

import pytest

from core import InputError
from core.formats.tables.choices import Question
from core.formats.writing import INSTANCE_FORMS
from core.model.cause import Cause
from tests.formats.spelt import Formatted, doubted, read, roster_of, tasks_of, workbook
from tests.support import DATA, period, refused

HEAD = "Machine|Earliest|Window|Duration|Skill"
DAY = f"{HEAD}\nSaw|08:00|10|20|weld\nPress|17:00|10|20|crane"
TWO_DAYS = f"{HEAD}\nSaw|2.3.2026 08:00|10|20\nPress|3.3.2026 17:00|10|20"
SHIFTS = "Ann 06:00-14:00; Bo 14:00-22:00"


def with_roster(roster, tasks=DAY, **sheets):
    return workbook(Plan=tasks, Mitarbeiter=roster, **sheets)


@pytest.mark.parametrize(
    "roster",
    [
        "Name|Schicht\nAnn|6-14 Uhr\nBo|14.00 – 22.00",
        "Name|Start|Hours\nAnn|6:00|8\nBo|14:00|8",
        "Name|Kosten|Schicht\nAnn|2|6,00-14,00\nBo|2|14-22\nAlle|4\nStand 02.03.2026",
        "Name|Shift\nAnn|6-2\nBo|2-10pm",
        "Name|Shift\nAnn|0600-1400\nBo|Late (14:00 to 22:00)",
        "Name|Dienstbeginn|Dienstende\nAnn|6|14\nBo|14|22",
        "Name|From|To\nAnn|600|1400\nBo|1400|2200",
        "Name|Von (Uhr)|Bis (Uhr)\nAnn|6 Uhr|14 Uhr\nBo|14|22",
        "Name|Available from|Available until\nAnn|6 am|2 pm\nBo|2 pm|10 pm",
        "Name|From|To\nAnn|0.25|0.583333333\nBo|0.583333333|0.916666667",
        "Name|Schicht\nAnn|F\nBo|S\n\nF = 06:00-14:00, S = 14:00-22:00",
        "Name|Kosten\nFrühschicht 06:00-14:00\nAnn|200\nSpätschicht 14:00-22:00\nBo|200",
        "Name|Kosten|Schicht\nHalle 1\nAnn|200|6-14\nSumme Halle 1|200\nBo|300|14-22\n|500",
        "Name|Shift\nAnn|6-14\nCy|Urlaub\nBo|14-22\nHeadcount: 3",
        [
            "Name|Cost|Shift",
            "Ann|1|6-14",
            "Bo|2|14-22",
            ["Wage bill", Formatted("=SUM(B2:B3)", result=3)],
        ],
    ],
)
def test_shifts_however_they_are_typed(roster):
    assert roster_of(read(with_roster(roster)).instance) == SHIFTS


@pytest.mark.parametrize(
    ("below", "workers"),
    [
        ("Min|200\nMax|300\nMedian|250", "Ann Bo"),
        ("Total|500\nMax|300", "Ann Bo"),
        ("Maximum|300", "Ann Bo"),
        ("Max|300", "Ann Bo Max"),
        ("Max|300\nTotal|800\nMin|200\nMax.|300", "Ann Bo Max"),
    ],
)
def test_figures_below_a_roster_are_no_workers_but_max_is(below, workers):
    instance = read(with_roster(f"Name|Cost\nAnn|200\nBo|300\n{below}")).instance
    assert [worker.id for worker in instance.workers] == workers.split()


@pytest.mark.parametrize(
    "roster",
    [
        "Name|Shift\nAnn|7-11 / 16-20",
        "Name|Shift 1|Shift 2\nAnn|07:00-11:00|16:00-20:00",
        "Name|Von|Bis|Von|Bis\nAnn|7:00|11:00|16:00|20:00",
        "Name|Cost|From|To\nAnn|100|7:00|11:00\nAnn||16:00|20:00",
        "id|shifts\nAnn|07:00-11:00; 16:00-20:00",
    ],
)
def test_split_shifts(roster):
    assert roster_of(read(with_roster(roster)).instance) == "Ann 07:00-11:00 16:00-20:00"


def test_the_names_of_shifts_are_looked_up_or_asked():
    roster = "Name|Schicht\nAnn|Früh\nBo|Spät"
    legend = "Schicht|Beginn|Ende\nFrühschicht|6:00|14:00\nSpätschicht|14:00|22:00"
    assert roster_of(read(with_roster(roster, Schichten=legend)).instance) == SHIFTS
    with pytest.raises(Question, match='shifts "Früh" and "Spät" are not given'):
        read(with_roster(roster))
    assert roster_of(read(with_roster(roster), shifts="Früh=6-14; Spät=14-22").instance) == SHIFTS
    assert roster_of(read(with_roster(roster), shifts="none").instance) == "Ann; Bo"


@pytest.mark.parametrize(
    "roster",
    [
        "Name|Mo|Di|Mi\nAnn|6-14|14-22|frei\nBo|||6-14",
        [["Name", date(2026, 3, 2), date(2026, 3, 3)], "Ann|6-14|14-22"],
        "Name|Datum|Von|Bis\nAnn|2.3.2026|6:00|14:00\nAnn|3.3.2026|14:00|22:00",
        "Name|Days|Shift\nAnn|Mon|6-14\nAnn|Tue-Fri|14-22",
        "Name|Shift\nAnn|Mo 6-14, Di-Fr 14-22",
    ],
)
def test_shifts_of_certain_days(roster):
    expected = "Ann 03-02 06:00-03-02 14:00 03-03 14:00-03-03 22:00"
    assert roster_of(read(with_roster(roster, TWO_DAYS)).instance) == expected


@pytest.mark.parametrize(
    ("rests", "expected"),
    [
        ("Pause|Von|Bis\nMittag|12:00|12:30", "Ann 06:00-14:00 ~12:00+0/30; Bo 14:00-22:00"),
        ("Name|Zeit\nFrühstückspause|9:00-9:15", "Ann 06:00-14:00 ~09:00+0/15; Bo 14:00-22:00"),
        (
            "Who|Start|Minutes\nall|18:00|30\nTotal||30",
            "Ann 06:00-14:00; Bo 14:00-22:00 ~18:00+0/30",
        ),
        (
            "From|To|Duration (h)\n13|15|0.5",
            "Ann 06:00-14:00 ~13:00+30/30; Bo 14:00-22:00 ~14:00+30/30",
        ),
    ],
)
def test_rests(rests, expected):
    book = with_roster("Name|Shift\nAnn|6-14\nBo|14-22", Pausen=rests)
    assert roster_of(read(book).instance) == expected


def test_a_rest_in_the_roster_and_one_that_reaches_past_the_tasks():
    book = with_roster("Name|Shift|Break\nAnn|6-22|12:00-12:30")
    assert roster_of(read(book).instance) == "Ann 06:00-22:00 ~12:00+0/30"
    late = read(workbook(Plan=DAY, rests="From|To\n17:15|17:45\n20:00|20:30")).instance
    assert roster_of(late) == "W1 ~17:15+0/30; W2 ~17:15+0/30"


@pytest.mark.parametrize(
    ("roster", "field", "expected"),
    [
        ("Name|Leistungsgrad\nAnn|110\nBo|90", "speed", [1.1, 0.9]),
        ("Name|Speed\nAnn|110 %\nBo|0.9", "speed", [1.1, 0.9]),
        (["Name|Speed (%)", ["Ann", Formatted(1.1, "0%")]], "speed", [1.1]),
        ("Name|Max. hours\nAnn|7.5", "max_work", [27_000]),
        ("Name|Skills\nAnn|alle\nBo|weld/crane", "skills", [None, {"weld", "crane"}]),
        ("Name|weld|crane\nAnn|x|\nBo|x|x", "skills", [{"weld"}, {"weld", "crane"}]),
        ("Name|Anzahl\nWerker|2", "id", ["Werker 1", "Werker 2"]),
        ("Name|Vorname|Schicht\nOtt|Ann|6-14\nOtt|Bo|14-22", "id", ["Ott Ann", "Ott Bo"]),
        ("id|skills\nShift lead|\nBo|weld", "id", ["Shift lead", "Bo"]),
        ("id|cost\nTeam A|\nTeam B|1", "id", ["Team A", "Team B"]),
        ("id|cost|shift\nA|1|6-22\nB|1|6-22\nC|2", "id", ["A", "B", "C"]),
        ("id|skills\nAnn|\nBo|weld", "id", ["Ann", "Bo"]),
    ],
)
def test_the_other_columns_of_a_roster(roster, field, expected):
    assert [getattr(w, field) for w in read(with_roster(roster)).instance.workers] == expected


@pytest.mark.parametrize(
    "sheets",
    [
        {"Wegzeiten": "Wegzeiten in Sekunden\n|Saw|Press\nSaw|0|45\nPress|45|0"},
        {"Wegzeiten": "|Saw|Press|Summe\nSaw|-|45|45\nPress|45|-|45\n\nAngaben in Sek."},
        {"Laufwege_(s)": "|Saw|Press\nSaw|0|45\nPress|45|0"},
        {"travel": "Unit:|seconds\n|Saw|Press\nSaw|0|45\nPress|45|0"},
        {"travel": "From|To|Time|Unit\nSaw|Press|45|s"},
        {"travel": "Seconds|Saw|Press\nSaw|0|45"},
        {"settings": "travel|45|seconds"},
    ],
)
def test_the_unit_of_walks(sheets):
    assert read(workbook(Plan=DAY, **sheets)).instance.walk("Saw", "Press") == 45


@pytest.mark.parametrize(
    ("sheets", "key", "answer"),
    [
        ({"Entfernungen": "|Saw|Press\nSaw|0|45\nPress|45|0"}, "travel_unit", "metres"),
        ({"workers": "Name|Max work\nAnn|8"}, "max_work_unit", "hours"),
        ({"workers": "Name|Cost\nWelders\nAnn|1\nDrivers\nBo|1"}, "bare_names", "headings"),
        ({"Tabelle2": "Name|Schicht\nAnn|6-22"}, "workers_sheet", "Tabelle2"),
        ({"Hall_2": DAY.replace("Saw", "Mill").replace("Press", "Drill")}, "sheet", "all"),
    ],
)
def test_what_could_change_the_answer_is_asked(sheets, key, answer):
    with pytest.raises(Question) as caught:
        read(workbook(Plan=DAY, **sheets))
    assert (caught.value.key, caught.value.answers[0]) == (key, answer)
    assert not read(workbook(Plan=DAY, **sheets), **{key: answer}).doubts


@pytest.mark.parametrize(
    ("sheets", "code", "words"),
    [
        ({"workers": "Name|Shift\nAnn|6-14"}, Cause.UNCOVERED_TASKS, "Press at 17:00"),
        ({"workers": "Name|Speed\nAnn|100\nBo|1"}, Cause.IMPLAUSIBLE_SPEED, '"Ann"'),
        ({"workers": "Name|Shift\nTotal|6-22"}, Cause.POSSIBLE_TOTAL, '"Total"'),
        ({"workers": "Name|Kann bedienen\nAnn|Saw"}, Cause.UNUSED_COLUMN, '"Kann bedienen"'),
        ({"workers": "Name|Bemerkung\nAnn|krank"}, Cause.UNUSED_COLUMN, '"Bemerkung"'),
        ({"rests": "From|To|Duration\n12:00|13:00|0.5"}, Cause.IMPLAUSIBLE_REST, "rest_unit=hours"),
        ({"workers": "Name|Pause (min)\nAnn|30"}, Cause.UNUSED_COLUMN, '"Pause (min)"'),
        ({"travel": "|Saw|Press\nSaw|0|45"}, Cause.IMPLAUSIBLE_WALK, "45 minutes"),
    ],
)
def test_what_looks_like_a_misreading_is_doubted_and_named(sheets, code, words):
    reading = read(workbook(Plan=DAY, **sheets))
    assert doubted(reading) == [code]
    assert words in reading.doubts[0]


@pytest.mark.parametrize(
    ("roster", "expected"),
    [
        ("Name|Shift\nAnn|from 12:00\nBo|until 12:00", "Ann 12:00-17:30; Bo 08:00-12:00"),
        ("Name|Break start|Break end\nAnn|12:00|12:30", "Ann ~12:00+0/30"),
        ("Name|Date|Shift\nAnn|2.3.2026|6-22", "Ann 06:00-22:00"),
    ],
)
def test_rarer_ways_to_write_shifts_and_rests(roster, expected):
    assert roster_of(read(with_roster(roster)).instance) == expected


def test_a_range_of_machines_means_those_that_have_tasks():
    tasks = "\n".join([HEAD, *(f"M{number}|08:00|10|20" for number in (1, 2, 4, 7))])
    (worker,) = read(with_roster("Name|Machines\nAnn|M1-M5", tasks)).instance.workers
    assert worker.machines == {"M1", "M2", "M4"}


def test_a_horizon_by_the_clock_lasts_to_its_end_on_the_last_day():
    instance = read(workbook(Plan=TWO_DAYS, settings="start|06:00\nend|22:00")).instance
    assert instance.horizon == period(6 * 60, (24 + 22) * 60)


def test_a_column_of_nothing_but_errors_is_refused():
    roster = ["Name|Shift", ["Ann", Formatted("=NA()", result="#N/A")]]
    with pytest.raises(InputError, match="cell B2 holds the error #N/A"):
        read(with_roster(roster))


def test_a_sheet_of_shifts_may_be_the_roster():
    book = workbook(Plan=DAY, Schichtplan="Name|Schicht\nAnn|6-14\nBo|14-22")
    assert roster_of(read(book).instance) == SHIFTS


def test_sheets_of_one_shape_are_joined():
    monday, tuesday = (
        "id|Machine|Earliest|Window|Duration\n1|Saw|8:00|0|5",
        "Machine|id|Earliest|Window|Duration\nSaw|1|8:00|0|6",
    )
    joined = read(workbook(Montag=monday, Dienstag=tuesday), sheet="all").instance
    assert tasks_of(joined) == "Saw 08:00 +0 5; Saw 32:00 +0 6"
    assert [task.id for task in joined.tasks] == ["Montag 1", "Dienstag 1"]
    with refused(Cause.AMBIGUOUS_DAY):
        read(workbook(A=monday, B=tuesday), sheet="all")
    by_machine = workbook(
        Saw="Earliest|Window|Duration\n8:00|0|5", Press="Earliest|Window|Duration\n9:00|0|6"
    )
    assert tasks_of(read(by_machine, sheet="all").instance) == "Saw 08:00 +0 5; Press 09:00 +0 6"


def test_hidden_rows_and_sheets_can_be_left_out():
    def hide(tasks, roster):
        tasks.set_row(2, options={"hidden": True})
        roster.hide()

    book = workbook(hide, Plan=DAY, workers="Name\nAnn")
    kept, left = read(book), read(book, hidden="skip")
    assert (len(kept.instance.tasks), roster_of(kept.instance)) == (2, "Ann")
    assert doubted(kept) == [Cause.HIDDEN_SHEET, Cause.HIDDEN_ROWS]
    assert (len(left.instance.tasks), roster_of(left.instance), left.doubts) == (1, "W1", ())


def test_a_row_that_is_struck_through_counts_as_hidden():
    row = [Formatted("Drill", font_strikeout=True), "9:00", 0, 5]
    assert len(read(workbook(Plan=[*DAY.split("\n"), row]), hidden="skip").instance.tasks) == 2


def test_names_read_as_shown_also_where_another_sheet_drops_the_zeros():
    rows = [[Formatted(10, code), time(8), 0, 5] for code in ("0000", '"M-"000')]
    instance = read(with_roster("Name|Machines\nAnn|10", [HEAD, *rows])).instance
    assert (instance.machines, instance.workers[0].machines) == (("0010", "M-010"), {"0010"})


@pytest.mark.parametrize("ending", [".json", ".xlsx", ".csv"])
def test_the_hour_that_comes_twice_reads_back_unchanged(ending):
    rows = "Saw,2026-10-25T02:30+02:00,0,5\nSaw,2026-10-25T02:30+01:00,0,5"
    instance = read(f"machine,earliest,window,duration\n{rows}").instance
    assert read(INSTANCE_FORMS[ending](instance)).instance == instance


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: with_roster("Name|Count\nAnn|1000000000"), "limit is 2,000 workers"),
        (
            lambda: with_roster(
                "Name|Shift\nAnn|1-2, 3-4, 5-6, 7-8", TWO_DAYS.replace("3.3.2026", "1.3.2027")
            ),
            "limit is 1,100 shifts",
        ),
        (lambda: "<table>" + "<tr><td>1" * 51_001, "limit is 50,000 tasks"),
        (lambda: '<table><tr><td colspan="50000">1<td>2</table>', "cells"),
        (lambda: "Machine  Earliest  Latest  Duration\n" + "a  1  2  3\n" * 51_001, "50,000 tasks"),
        (
            lambda: with_roster(
                "Name|Count\nA|2000",
                TWO_DAYS.replace("3.3.2026", "1.3.2027"),
                rests="From|To\n9:00|9:15\n12:00|12:30",
            ),
            "too many rests",
        ),
    ],
)
def test_limits_are_named(make, words):
    with pytest.raises(InputError, match=words):
        read(make())


@pytest.mark.parametrize("ending", ["ods", "xls"])
def test_what_libreoffice_saves(ending):
    def saved(name):
        return read((DATA / "saved" / f"{name}.{ending}").read_bytes())

    # As LibreOffice shows them: 0010 06:50 07:00 12:30, and 1.10 07:00 07:00 12:00, under mm:ss.
    assert tasks_of(saved("formats").instance) == "0010 06:50 +10 12.5; 1.10 07:00 +0 12"
    merged = saved("merged-and-hidden")
    assert roster_of(merged.instance) == "A 06:00-14:00; B 06:00-14:00"
    assert doubted(merged) == [Cause.HIDDEN_ROWS]
    with pytest.raises(InputError, match="cell C2 holds the error"):
        saved("error")
