from dataclasses import replace

import pytest

from core import Instance
from core.analysis.plant.parameters import rounds_a_year
from core.wording.assumptions import assumptions
from core.wording.money import money_text
from tests.support import task

SHIFT = Instance.build([task("T", "M", 0, 0, 480)])


@pytest.mark.parametrize(
    ("currency", "amount", "text"),
    [
        ("", 8679, "8,679"),
        ("€", 8679.4, "€8,679"),
        ("US$", -12.5, "-US$12.50"),
        ("SEK", 1_900_000, "1,900,000 SEK"),
        ("€", -0.001, "€0"),
    ],
)
def test_amounts_read_as_they_are_said(currency, amount, text):
    assert money_text(replace(SHIFT, currency=currency or None), amount) == text


def test_a_change_has_a_sign():
    assert [money_text(SHIFT, x, signed=True) for x in (5, 0, -5)] == ["+5", "0", "-5"]


def year(instance):
    return next(row.text for row in assumptions(instance) if row.topic == "A year")


def test_the_annual_figure_states_its_assumption():
    given = replace(SHIFT, shifts_per_year=440)
    assert (rounds_a_year(SHIFT), rounds_a_year(given)) == (220, 440)
    assert "440 shifts" in year(given)


def test_a_list_of_five_days_is_worked_a_fifth_as_often():
    week = Instance.build([task(f"T{n}", "M", n * 1440, n * 1440, 480) for n in range(5)])
    assert rounds_a_year(week) == 44
    assert "44 rounds of this whole task list of 5 days" in year(week)
