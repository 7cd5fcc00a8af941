"""Dates and the names of days, as the ordinal numbers of `datetime.date`.

A day without a year, such as Tuesday, "day 2" or 3 March, gets an ordinal below `FIRST_DATE`.
Such days can be told apart and counted, but not shown as dates. Monday is 1, as in `date`.
"""

import re
from datetime import date
from functools import lru_cache

from core.formats.cells.words import plain

FIRST_DATE = 5_000
YEARLESS = 3
"""The year that stands in for dates that name none."""
MONTHS = (
    *("january januar jänner", "february februar", "march märz mrz", "april", "may mai"),
    *("june juni", "july juli", "august", "september", "october oktober", "november"),
    "december dezember",
)
WEEKDAYS = (
    *("monday montag montags", "tuesday dienstag dienstags", "wednesday mittwoch mittwochs"),
    *("thursday donnerstag donnerstags", "friday freitag freitags"),
    *("saturday samstag samstags sonnabend", "sunday sonntag sonntags"),
)
NUMERIC = re.compile(r"(\d{1,4})([./-]) ?(\d{1,2})\2 ?(\d{2,4}|\d(?<!\d\d))\b", re.ASCII)


def _abbreviations(names: tuple[str, ...], lengths: tuple[int, ...]) -> dict[str, int]:
    return {
        plain(name[:length]): number
        for number, spellings in enumerate(names, 1)
        for name in spellings.split()
        for length in (*lengths, len(name))
    }


_MONTH, _WEEKDAY = _abbreviations(MONTHS, (3, 4)), _abbreviations(WEEKDAYS, (2, 3))
_WEEKDAY |= {"tus": 2, "weds": 3, "thur": 4, "thurs": 4}
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)", re.ASCII)
_DAY_AND_MONTH = re.compile(r"(\d\d?)\.(\d\d?)\.", re.ASCII)
_NUMBERED = re.compile(r"(?:day|tag) ?(\d{1,3})|(\d{1,3})\. ?tag", re.IGNORECASE | re.ASCII)
_LETTERS = re.compile(r"[^\W\d_]+")


class EitherOrder(Exception):
    """The day or the month may be first."""


def weekday(day: int) -> int:
    """The day of the week of an ordinal, from 1 for Monday to 7."""
    return (day - 1) % 7 + 1


def full_year(year: int) -> int:
    """26 is 2026."""
    return year + 2000 if year < 100 else year


def weekday_named(word: str) -> int | None:
    return _WEEKDAY.get(plain(word))


def is_part_of_a_date(word: str) -> bool:
    return (
        plain(word) in _MONTH
        or plain(word) in _WEEKDAY
        or word.lower() in ("st", "nd", "rd", "den")
    )


@lru_cache(maxsize=2048)
def day_of(text: str, order: str | None) -> int | None:
    """None if the text names no day. A day that the calendar lacks raises a ValueError."""
    numeric, numbers = NUMERIC.search(text), re.findall(r"[0-9]+", text)
    names = [plain(word) for word in _LETTERS.findall(text)]
    months = [_MONTH[name] for name in names if name in _MONTH]
    if numeric and len(numbers) == 3:
        first, second, third = map(int, numbers)
        if len(numeric[1]) == 4:
            return _ordinal(first, second, third)
        if order is None and numeric[2] != "." and first != second:
            raise EitherOrder
        return _ordinal(third, *((first, second) if order == "month-first" else (second, first)))
    if months and len(numbers) == 2:
        day, year = map(int, reversed(numbers) if len(numbers[0]) == 4 else numbers)
        return _ordinal(year, months[0], day)
    if compact := _COMPACT.fullmatch(text):
        return _ordinal(*map(int, compact.groups()))
    if months and len(numbers) == 1 and len(numbers[0]) < 3:
        return _yearless(months[0], int(numbers[0]))
    if len(numbers) == 2 and (short := _DAY_AND_MONTH.search(text)):
        return _yearless(int(short[2]), int(short[1]))
    if numbered := _NUMBERED.fullmatch(text):
        return int(numbered[1] or numbered[2])
    return _WEEKDAY.get(names[0]) if len(names) == 1 and not numbers else None


def _ordinal(year: int, month: int, day: int) -> int:
    if max(year, month, day) > 9999:
        raise ValueError
    return date(full_year(year), month, day).toordinal()


def _yearless(month: int, day: int) -> int:
    return date(YEARLESS, month, day).toordinal()
