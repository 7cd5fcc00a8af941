"""One name has one meaning."""

import ast
from collections import defaultdict

from tests.support import ROOT, python_files


def test_no_two_classes_share_a_name():
    homes = defaultdict(list)
    for file in python_files(("core", "pages")):
        for node in ast.parse(file.read_text("utf-8")).body:
            if isinstance(node, ast.ClassDef):
                homes[node.name.lstrip("_")].append(file.relative_to(ROOT).as_posix())
    assert {name: files for name, files in homes.items() if len(files) > 1} == {}
