import pytest

from core import InputError, Instance
from core.analysis.money import Money
from tests.support import task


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
    assert Money(currency).format(amount) == text


def test_a_change_has_a_sign():
    assert [Money().format(x, signed=True) for x in (5, 0, -5)] == ["+5", "0", "-5"]


def test_the_annual_figure_states_its_assumption():
    money = Money("€", 440)
    assert money.annual(2000) == 880_000
    assert "440 shifts" in money.assumption


@pytest.mark.parametrize("given", [{"shifts_per_year": 0}, {"currency": "x" * 13}])
def test_values_out_of_range_are_refused(given):
    with pytest.raises(InputError, match=next(iter(given))):
        Money(**given)


def test_a_list_of_five_days_is_worked_a_fifth_as_often():
    week = Instance.build([task(f"T{n}", "M", n * 1440, n * 1440, 480) for n in range(5)])
    assert Money.for_plant(week).annual(100) == 4400
    assert "44 rounds of this whole task list of 5 days" in Money.for_plant(week).assumption
