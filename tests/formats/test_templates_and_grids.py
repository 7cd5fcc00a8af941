from dataclasses import replace

import pytest

import core
from core import InputError
from core.formats.grids import from_grids, to_grids
from core.formats.instance_tables import to_sheets
from core.formats.reading import load
from core.formats.samples import csv_template, demo, workbook_template
from core.formats.spreadsheets import to_workbook
from tests import support


@pytest.mark.parametrize("template", [csv_template, workbook_template])
def test_the_templates_can_be_solved_as_they_are(template):
    reading = load(template())
    assert (reading.notices, core.solve(reading.instance).status) == ((), "optimal")


@pytest.mark.parametrize("name", ["rules-all", "plant-0291-layout", "plant-0291-seconds"])
def test_grids_that_are_not_edited_give_the_same_instance(name):
    assert from_grids(to_grids(support.load(name))) == support.load(name)


def test_an_exported_workbook_is_read_leniently_once_it_has_been_edited():
    sheets = to_sheets(demo())
    sheets["tasks"] = [*sheets["tasks"], ("New", " cut1", "9:00", "9:06", 5)]
    assert load(to_workbook(sheets)).instance.machines == demo().machines


def test_edits_in_the_grids():
    grids = to_grids(demo())
    grids["tasks"].loc[0, "duration (min)"] = "7,5"
    grids["workers"].loc[1, "skills"] = "crane, weld"
    grids["travel"].loc[0, "CUT1"] = "9"
    edited, first = from_grids(grids), demo().machines[0]
    assert edited.tasks[0] == replace(demo().tasks[0], duration=450)
    assert edited.workers[1].skills == {"crane", "weld"}
    assert (edited.walk("CUT1", first), edited.walk("CUT1", "WELD8")) == (540, 120)
    grids["tasks"].loc[2, "latest"] = None
    with pytest.raises(InputError, match='row 3, column "latest": the value is missing'):
        from_grids(grids)
