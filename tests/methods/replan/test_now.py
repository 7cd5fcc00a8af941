"""The time now, on days when the clocks change."""

from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from core import Instance
from core.methods.replan.request import moment
from core.model.clock import HOUR, format_time
from tests.support import task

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
