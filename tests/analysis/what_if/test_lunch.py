import pytest

from core import InputError, Instance, Worker
from core.analysis.what_if.lunch import Lunch, with_lunch
from tests.support import period, rest, task

LUNCH = Lunch(660 * 60, 780 * 60, 30 * 60)


def rests_of(worker, horizon=(360, 1320)):
    crew = [worker, Worker("Other")]
    plant = Instance.build([task("T", "M", 400, 400, 5)], workers=crew, horizon=period(*horizon))
    return with_lunch(plant, LUNCH).workers[0].rests


def test_lunch_begins_and_ends_within_the_period():
    assert rests_of(Worker("W")) == (rest(660, 750, 30),)


def test_a_shift_narrows_the_period_or_leaves_no_room():
    assert rests_of(Worker("W", shift=period(720, 1200))) == (rest(720, 750, 30),)
    assert rests_of(Worker("W", shift=period(760, 1200))) == ()


def test_lunch_replaces_a_rest_at_that_time_and_keeps_the_others():
    coffee, old_lunch = rest(540, 560, 10), rest(700, 720, 45)
    assert rests_of(Worker("W", rests=(old_lunch, coffee))) == (coffee, rest(660, 750, 30))


def test_lunch_recurs_daily():
    found = rests_of(Worker("W"), horizon=(-1000, 2400))
    assert [r.earliest // 60 for r in found] == [660 - 1440, 660, 660 + 1440]


def test_a_lunch_that_cannot_be_taken_is_refused():
    with pytest.raises(InputError, match="30 minutes does not fit into 20 minutes"):
        Lunch(0, 1200, 1800)
    with pytest.raises(InputError, match="Nobody is on shift"):
        rests_of(Worker("W"), horizon=(360, 600))
