"""Ordinary files that are easy to misread. Each is made so that a misreading changes the answer."""

import json

import pytest

import core
from core import InputError
from core.formats.reading import load
from tests.support import DATA

TRAPS = DATA / "traps"
ANSWERS = json.loads((TRAPS / "answers.json").read_text("utf-8"))
ASKED = {
    "unit-hhmmss-unmarked.csv": {"time_unit": "hhmmss"},
    "unit-day-fractions.csv": {"duration_unit": "days"},
}
"""The files that leave something open, and the right answer to it."""


def holds_one_of(text, words):
    return any(word.lower() in text.lower() for word in words)


@pytest.mark.parametrize("name", ANSWERS)
def test_each_trap_gives_its_answer(name):
    answer, data = ANSWERS[name], (TRAPS / name).read_bytes()
    options = dict(option.split("=") for option in answer.get("read", ()))
    if name in ASKED or answer.keys() == {"or_ask"}:
        with pytest.raises(InputError) as caught:
            load(data, name, options)
        assert holds_one_of(str(caught.value), answer["or_ask"])
    if "notice" in answer:
        assert holds_one_of(" ".join(load(data, name).doubts), answer["notice"])
    if "workers" in answer:
        result = core.solve(load(data, name, options | ASKED.get(name, {})).instance)
        if answer["workers"] == "infeasible":
            assert result.status == "infeasible"
        else:
            assert (result.status, result.metrics.workers) == ("optimal", answer["workers"])
    if "cost" in answer:
        assert result.metrics.cost == answer["cost"]
