"""Routines, wages and places in tables and workbooks."""

from dataclasses import replace
from datetime import time

import pytest

import core
from core import Period, Rest, Routine
from core.formats.examples import EXAMPLES
from core.formats.grids import from_grids, to_grids
from core.formats.instance_json import from_dict
from core.formats.reading import load
from core.formats.samples import routine_template
from core.formats.spreadsheets import to_workbook
from core.formats.writing import INSTANCE_FORMS
from core.model.cause import Cause
from core.plants.described import on_day
from tests.formats.spelt import doubted, noticed
from tests.support import refused

UNLOAD = Routine("IM", (120, 240), 300, every=(840, 1500), count=3, label="Unload")
ROWS = [("machine", "every", "duration", "window"), ("A", 20, 3, 5), ("B", 30, 3, 5)]
ROUTINE = {"machine": "IM", "count": 2, "every": [14.01, 25], "duration": 3, "window": 5}


@pytest.mark.parametrize(
    "text",
    [
        "Machine,Count,Task,Every (min),Duration (min),May wait (min)\nIM,3,Unload,14-25,2-4,5",
        "Maschine;Anzahl;Tätigkeit;Alle (min);Dauer (s);Darf warten\nIM;3;Unload;14–25;120-240;5",
        "Routines of hall 2\n\nAnlage\tAnzahl Maschinen\tAufgabe\tIntervall [min]\tDauer\t"
        "Wartezeit\nIM\t3\tUnload\t14 bis 25\t2 - 4 min\t5\nSumme\t3\t\t\t\t",
    ],
)
def test_a_typed_table_has_eight_hours_from_six(text):
    reading = load(text.encode())
    plant = reading.instance
    assert (plant.routines, plant.origin, plant.horizon) == ((UNLOAD,), time(6), Period(0, 28800))
    assert Cause.DEFAULT_HORIZON in noticed(reading)
    assert not reading.doubts


def test_a_run_without_a_start_time_marks_routines():
    assert load(b"machine,run,duration,window\nLathe,12,2,1").instance.routines[0].run == 720
    assert not load(b"machine,run,earliest,latest,duration\nLathe,12,0,1,2").instance.routines


def test_a_start_is_the_first_one_only_under_a_plain_every():
    text = "machine,start,{},duration,window\nLathe,07:00,30,2,1"
    assert load(text.format("every").encode()).instance.routines[0].first == 3600
    assert not load(text.format("Takt").encode()).instance.routines


def test_what_is_missing_is_asked_for_and_what_is_unread_is_doubted():
    text = b"machine,every,duration,patience\nA,20,3,5"
    with refused(Cause.MISSING_WINDOW):
        load(text)
    assert load(text, "", {"window": "patience"}).instance.routines[0].window == 300
    assert doubted(load(text, "", {"window_minutes": "2"})) == [Cause.UNUSED_COLUMN]
    twins = b"machine,count,every,duration,window\nIM,2,20,3,5\nIM,,60,3,5"
    assert doubted(load(twins)) == [Cause.MACHINE_BESIDE_GROUP]


@pytest.mark.parametrize("ending", [".json", ".xlsx"])
def test_the_option_day_picks_the_day(ending):
    plant = from_dict({"routines": [ROUTINE], "name": "Hall"})
    data = INSTANCE_FORMS[ending](plant)
    assert load(data, "", {"day": "3"}).instance == on_day(plant, 3)
    with refused(Cause.INVALID_OPTION):
        load(data, "", {"day": "-1"})


def test_a_workbook_of_a_night_shift():
    book = {
        "Halle 2": [(*ROWS[0], "first due"), (*ROWS[1], "01:00"), ROWS[2]],
        "Mitarbeiter": [("Name", "Lohn (€/h)"), ("Ann", 31), ("Bo", "28,50")],
        "Pausen": [("von", "bis", "Dauer"), ("01:00", "03:00", 30)],
        "Maschinen": [("Maschine", "x (cm)", "y", "Wartekosten"), ("a", 0, 0, 9), ("B", 600, 3)],
        "Einstellungen": [
            ("Beginn", "22:00"),
            ("Ende", "06:00"),
            ("Gehgeschwindigkeit (km/h)", 5.4),
        ],
    }
    plant = load(to_workbook(book)).instance
    assert (plant.origin, plant.horizon, plant.currency) == (time(22), Period(0, 28800), "€")
    assert [(w.cost, w.rests) for w in plant.workers] == [
        (cost, (Rest(3 * 3600, 16200, 1800),)) for cost in (248, 228)
    ]
    assert (plant.routines[0].first, plant.walk("A", "B")) == (3 * 3600, 6)
    assert plant.waiting_costs == {"A": 9}


@pytest.mark.parametrize(
    ("header", "cost"),
    [
        ("Wage", 30),
        ("Lohn", 30),
        ("wage per hour", 240),
        ("Stundenlohn", 240),
        ("Cost/h", 240),
        ("Cost (€, 8 h)", 30),
    ],
)
def test_a_wage_is_hourly_only_if_its_header_says_so(header, cost):
    book = {"routines": ROWS, "workers": [("id", header), ("Ann", 30)]}
    assert load(to_workbook(book)).instance.workers[0].cost == cost


PLANTS = [
    *(replace(example, wage=31.5, currency="€", lunch=30).instance() for example in EXAMPLES),
    *(
        from_dict({"routines": [ROUTINE | {"first": [5, 9]}], **more})
        for more in (
            {},
            {"origin": "22:00", "day": 2, "currency": "", "waiting_cost": 7, "shifts_per_year": 9},
            {"origin": "2026-03-28T22:00", "time_zone": "Europe/Berlin", "travel": 2},
            {"origin": "06:00", "horizon": {"start": 60, "end": 3000}, "workers": [{"id": "Ann"}]},
            {"tasks": [{"machine": "Saw", "earliest": 0, "latest": 5, "duration": 3}]},
        )
    ),
]


@pytest.mark.parametrize("plant", PLANTS, ids=range(len(PLANTS)))
def test_workbooks_and_grids_keep_routines_and_what_was_given(plant):
    for back in (load(INSTANCE_FORMS[".xlsx"](plant)).instance, from_grids(to_grids(plant))):
        assert back == plant
        assert (back.has_costs, back.has_walks) == (plant.has_costs, plant.has_walks)


def test_csv_holds_the_drawn_tasks(tmp_path):
    plant = load(routine_template()).instance
    core.write(plant, tmp_path / "day.csv")
    back = core.read(tmp_path / "day.csv")
    assert (back.routines, [t.id for t in back.tasks]) == ((), [t.id for t in plant.tasks])


def under(header, cell, **options):
    return load(f"Machine;{header};Takes;May wait\nA;{cell};2;5".encode(), "", options)


@pytest.mark.parametrize(
    ("header", "cell", "every"),
    [
        ("Times per shift", "24", 1200),
        ("Frequency (per hour)", "0,5", 7200),
        ("Häufigkeit/Std", "2-4", (900, 1800)),
        ("Häufigkeit pro Schicht", "2 h", 7200),
        ("Frequency", "3x per hour", 1200),
        ("Frequency (min)", "30", 1800),
        ("Interval / h", "2", 7200),
    ],
)
def test_a_frequency_is_not_an_interval(header, cell, every):
    assert under(header, cell).instance.routines[0].every == every


def test_a_rate_stays_one_if_its_column_is_chosen_by_hand():
    assert under("Pallets/h", "3", every="Pallets/h").instance.routines[0].every == 1200


@pytest.mark.parametrize(
    ("header", "cell", "code"),
    [
        ("Frequency", "3", Cause.AMBIGUOUS_FREQUENCY),
        ("Häufigkeit (pro Tag)", "3", Cause.AMBIGUOUS_FREQUENCY),
        ("Häufigkeit/Tag", "3", Cause.AMBIGUOUS_FREQUENCY),
        ("Times per shift", "0", Cause.OUT_OF_RANGE),
        ("Every", "daily", Cause.AMBIGUOUS_FREQUENCY),
    ],
)
def test_a_frequency_without_a_known_period_is_refused(header, cell, code):
    with refused(code, row=2, column=header):
        under(header, cell)


def test_reading_options_may_be_numbers():
    assert under("Every", "20", day=3).instance.day == 3


@pytest.mark.parametrize(
    ("shift", "hours"), [("22:00-06:00", (16, 24)), ("07:00-15:30", (1, 9.5)), ("6-22", (0, 8))]
)
def test_routines_take_the_hours_of_a_roster_that_is_not_there_from_six(shift, hours):
    staff = [("name", "shift"), ("Ann", shift), ("Bo", shift)]
    plant = load(to_workbook({"routines": ROWS, "workers": staff})).instance
    assert plant.horizon == Period(*(round(3600 * hour) for hour in hours))
    assert core.solve(plant, "anneal").status == "optimal"
    assert load(INSTANCE_FORMS[".xlsx"](plant)).instance.tasks == plant.tasks


def test_a_long_wait_that_costs_most_cycles_is_doubted():
    reading = load(b"Machine,Run time,Takes,May wait\nLathe,10,3,20")
    assert f"about {len(reading.instance.tasks)} of 36 cycles" in reading.doubts[0]
