"""The time now: as people type it, and on days when the clocks change."""

from datetime import datetime, time
from zoneinfo import ZoneInfo

import pytest

import core
from core import InputError, Instance, Worker
from core.methods.replan.now import moment
from core.model.clock import HOUR, format_time
from tests.support import period, task

BERLIN = ZoneInfo("Europe/Berlin")
SPRING = datetime(2026, 3, 28, 22, tzinfo=BERLIN)
AUTUMN = datetime(2026, 10, 24, 22, tzinfo=BERLIN)


def night(origin):
    return Instance.build([task("A", "Saw", 0, 600, 10)], origin=origin)


@pytest.mark.parametrize(
    ("origin", "given", "hours"),
    [
        (SPRING, "01:00", 3),
        (SPRING, "05:00", 6),
        (SPRING, "2026-03-29 05:00", 6),
        (SPRING, "2026-03-29 03:00+00:00", 6),
        (AUTUMN, "02:00", 4),
        (AUTUMN, "2026-10-25 02:00+01:00", 5),
        (AUTUMN, "05:00", 8),
    ],
)
def test_now_is_what_the_clocks_show(origin, given, hours):
    assert moment(night(origin), given, 0) == hours * HOUR


@pytest.mark.parametrize("origin", [SPRING, AUTUMN])
def test_the_time_of_the_last_replan_reads_back_as_it_is_shown(origin):
    for seconds in range(0, 10 * HOUR, HOUR // 2):
        shown = format_time(seconds, origin)
        assert {moment(night(origin), text, seconds) for text in (shown, shown[-5:])} == {seconds}


def shift(origin=time(6), start=0, end=480):
    tasks = [task("A", "Saw", start + 300, start + 310, 10)]
    return Instance.build(tasks, horizon=period(start, end), origin=origin)


@pytest.mark.parametrize("by_the_clock", [False, True])
@pytest.mark.parametrize(
    "typed",
    [
        *("10:15", "10.15", "10,15", "1015", "10 15", "10h15", " 10:15:00 ", "10.15 Uhr"),
        *("10:15 AM", "10.15a.m.", "255 min", "minute 255"),
    ],
)
def test_a_quarter_past_ten_in_any_spelling(typed, by_the_clock):
    assert moment(shift(), typed, 0, by_the_clock) == 255 * 60


@pytest.mark.parametrize(
    ("typed", "command", "page"),
    [("0730", 90, 90), ("730", 90, 90), ("11", 11, 300), ("1 pm", 420, 420), ("12 pm", 360, 360)],
)
def test_bare_digits_are_minutes_for_programs_and_the_clock_on_the_page(typed, command, page):
    assert [moment(shift(), typed, 0, own) / 60 for own in (False, True)] == [command, page]


def test_a_length_may_name_its_unit():
    [event] = core.replan(shift(), delay={"Saw": "5 min"}).events
    assert event.minutes == 5


def test_numbers_stay_minutes():
    assert [moment(shift(), given, 0) for given in (1015, 10.15, "255", "90.5")] == [
        60900,
        609,
        15300,
        5430,
    ]
    assert moment(shift(origin=None), "10.15", 0) == 609
    dated = shift(datetime(2026, 3, 2, 6))
    assert moment(dated, "2026-03-02 10.15", 0) == 255 * 60


@pytest.mark.parametrize("typed", ["10:75", "25:00", "quarter past", "", "10.1.5"])
def test_what_is_no_time_is_refused(typed):
    with pytest.raises(InputError, match="such as 10:15"):
        moment(shift(), typed, 0, by_the_clock=True)


@pytest.mark.parametrize("typed", ["22:15", "2:15", "22.15"])
def test_a_time_far_from_the_shift_is_not_taken_for_the_night_before(typed):
    with pytest.raises(InputError, match="lies outside the working period, 06:00 to 14:00"):
        core.replan(shift(), now=typed)


def test_the_other_half_of_the_day_is_suggested():
    with pytest.raises(InputError, match="Did you mean 13:15"):
        moment(shift(), "1:15", 0)


@pytest.mark.parametrize(
    ("instance", "typed", "notice"),
    [
        (shift(), "10:15", ""),
        (shift(), "05:45", "05:45 is before the working period, 06:00 to 14:00, so no task"),
        (shift(), "16:00", "16:00 is after the working period, 06:00 to 14:00."),
        (shift(), "2000", "15:20 is after the working period"),
        (shift(time(0), 360, 1320), "1015", '"1015" is read as minutes, which is 16:55.'),
    ],
)
def test_a_doubtful_time_is_questioned(instance, typed, notice, caplog):
    core.replan(instance, now=typed)
    assert [message[: len(notice)] for message in caplog.messages] == ([notice] if notice else [])


def test_the_shift_counts_where_no_working_period_was_given(caplog):
    crew = [Worker("Early", shift=period(360, 840))]
    instance = Instance.build([task("A", "Saw", 720, 730, 10)], workers=crew, origin=time(0))
    assert core.replan(instance, now="06:30").now == 390
    assert caplog.messages == []
