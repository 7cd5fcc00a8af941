import re

import pytest

import core
from core import InputError, Instance, Worker
from core.analysis.what_if.lunch import Lunch
from core.reports.report import report
from tests.support import period, task

ONE_IN_THE_PLURAL = re.compile(
    r"(?<![\d.,:])1(?:\.0)? (?:paid )?(?:hour|minute|day|task|machine|worker|instance|run)s\b"
)


@pytest.mark.usefixtures("brief_simulations")
def test_one_of_everything_is_in_the_singular():
    instance = Instance.build(
        [task("A", "Saw", 0, 1, 1)],
        workers=[Worker("Ann")],
        horizon=period(0, 60),
        travel=60,
        today=2,
        shifts_per_year=1,
    )
    with pytest.raises(InputError) as refused:
        Lunch(0, 60, 120)
    said = [report(instance, core.solve(instance)), core.generate(tasks=1).name, str(refused.value)]
    assert ONE_IN_THE_PLURAL.findall(" ".join(said)) == []
    assert "<b>1 hour</b>" in said[0]
