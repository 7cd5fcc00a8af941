"""docs/api.md, which `make docs` writes from the docstrings."""

import re

import pytest

import core
from docs import make_api


@pytest.fixture(scope="module")
def page():
    return make_api.page()


def test_the_page_is_up_to_date(page):
    assert make_api.PAGE.read_text("utf-8") == page, "Run `make docs`."


def test_every_public_name_has_one_section(page):
    sections = re.findall(r"^### `core\.(\w+)`", page, re.MULTILINE)
    assert sorted([*sections, "__version__"]) == sorted(core.__all__)


def test_nothing_internal_is_named(page):
    assert set(re.findall(r"\bcore[./](\w+)", page)) <= set(core.__all__)


def test_every_parameter_field_and_result_is_described(page):
    lacking, heading = [], ""
    for line in page.splitlines():
        if line.startswith("#"):
            heading = line.lstrip("# ")
        elif make_api.UNDESCRIBED in line:
            lacking.append(f"{heading}: {line}")
    assert not lacking, "\n".join(lacking)
