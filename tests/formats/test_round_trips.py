import io
import json
import zipfile
from dataclasses import replace
from datetime import datetime, time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

import core
from core import InputError, Instance, Period, Task, Worker
from core.formats import instance_json, read_result, result_json
from core.formats.reading import load
from core.formats.writing import INSTANCE_FORMS
from core.model.cause import Cause
from core.reports.export import RESULT_FORMS
from tests.formats.spelt import diagnostics_of
from tests.strategies import RULES, instances
from tests.support import DATA, refused

AWKWARD = [
    "007",
    "NA",
    "=1+1",
    "'=x",
    "-3",
    " a",
    "A",
    "a",
    'x,"y";',
    "<r>b</r>",
    "_x000D_",
    "(none)",
    "Total",
    "1e3",
]
names = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=6).filter(str.strip)
origins = st.sampled_from([None, time(0), time(6), time(23, 30, 15), datetime(2026, 3, 2, 23, 45)])


@st.composite
def named_instances(draw):
    instance = draw(instances() | instances(rules=RULES))
    old = (
        [*"ABCD", "crane", "weld"],
        [t.id for t in instance.tasks],
        [w.id for w in instance.workers],
    )
    new = {}
    for group in old:
        new |= zip(
            group,
            draw(st.lists(names, min_size=len(group), max_size=len(group), unique=True)),
            strict=True,
        )

    def renamed(group):
        return None if group is None else frozenset(new[name] for name in group)

    travel = instance.travel
    if not isinstance(travel, int):
        travel = {new[a]: {new[b]: walk for b, walk in row.items()} for a, row in travel.items()}
    tasks = [
        replace(
            t,
            id=new[t.id],
            machine=new[t.machine],
            skill=new.get(t.skill),
            label=draw(st.none() | names),
        )
        for t in instance.tasks
    ]
    workers = [
        replace(
            w,
            id=new[w.id],
            skills=renamed(w.skills),
            machines=renamed(w.machines),
            cost=draw(st.floats(0, 1e9)),
        )
        for w in instance.workers
    ]
    return Instance(
        tuple(tasks),
        tuple(workers),
        instance.horizon,
        travel,
        draw(st.just("") | names),
        draw(origins),
    )


@pytest.mark.parametrize("ending", [".json", ".xlsx"])
@settings(max_examples=100)
@given(instance=named_instances())
def test_json_and_the_workbook_read_back_unchanged(ending, instance):
    assert load(INSTANCE_FORMS[ending](instance), f"file{ending}").instance == instance


@st.composite
def floor_instances(draw):
    """With teams, run times, pins, several shifts, and who works today."""
    instance = draw(instances(rules=("skills", "shift")))
    people = st.none() | st.sampled_from([worker.id for worker in instance.workers])
    tasks = []
    for task in instance.tasks:
        occupies = draw(st.booleans())
        rules = {
            "crew": draw(st.integers(1, 3)),
            "with_helper": draw(st.none() | st.integers(1, 600)),
            "run": draw(st.integers(0, 900)) * occupies,
            "pinned": draw(people),
            "done_by": draw(st.none() | names),
        }
        tasks.append(replace(task, occupies=occupies, **rules))
    periods = st.builds(lambda a, b: Period(a, a + b), st.integers(0, 10**5), st.integers(1, 10**5))
    workers = [
        w if w.shift else replace(w, shifts=draw(st.none() | st.lists(periods, min_size=1)))
        for w in instance.workers
    ]
    today = draw(st.none() | st.integers(1, 9))
    return replace(instance, tasks=tasks, workers=workers, origin=draw(origins), today=today)


@pytest.mark.parametrize("ending", [".json", ".xlsx"])
@settings(max_examples=40)
@given(instance=floor_instances())
def test_the_rules_of_a_floor_read_back_unchanged(ending, instance):
    assert load(INSTANCE_FORMS[ending](instance), f"file{ending}").instance == instance


def test_todays_head_count_is_given_or_counted():
    tasks = [Task(f"T{n}", "M", 0, 0, 1, done_by=name) for n, name in enumerate("ABA")]
    team = Task("T9", "M", 0, 0, 1, crew=2, done_by="B + C")
    assert Instance.build([*tasks, team]).head_count_today == 3
    assert Instance.build(tasks, today=7).head_count_today == 7
    assert Instance.build([Task("T", "M", 0, 0, 1)]).head_count_today is None


@given(instances(), origins, st.sampled_from([".csv", ".tsv"]))
def test_a_table_keeps_the_tasks(instance, origin, ending):
    def shape(tasks):
        zero = tasks[0].earliest
        return [replace(t, earliest=t.earliest - zero, latest=t.latest - zero) for t in tasks]

    tasks = tuple(replace(task, id=f"={task.id}") for task in instance.tasks)
    saved = INSTANCE_FORMS[ending](replace(instance, tasks=tasks, origin=origin))
    assert shape(load(saved).instance.tasks) == shape(tasks)


@settings(max_examples=40)
@given(instances(rules=RULES))
def test_a_result_reads_back_unchanged(instance):
    result = core.solve(instance, "anneal")
    assert result_json.from_dict(json.loads(RESULT_FORMS[".json"](instance, result))) == result


SAMPLE = core.generate(tasks=6, machines=3, skills=2, lunch=20, shifts=2)
SAMPLES = [path.read_bytes() for path in sorted((DATA / "files").iterdir())]
SAMPLES += [write(SAMPLE) for write in INSTANCE_FORMS.values()]
SPLINTERS = [
    b'"',
    b"\n",
    b",",
    b";",
    b":",
    b"-",
    b"e999",
    b"9" * 30,
    b"\xff",
    b"\x00",
    b"[",
    b"null",
    b".",
    b"/",
]
edits = st.lists(
    st.tuples(
        st.floats(0, 1), st.integers(0, 9), st.sampled_from(SPLINTERS) | st.binary(max_size=3)
    ),
    min_size=1,
    max_size=4,
)


def damaged(data, changes):
    for where, length, splinter in changes:
        at = int(where * len(data))
        data = data[:at] + splinter + data[at + length :]
    return data


@settings(max_examples=400)
@given(st.sampled_from(SAMPLES), edits, st.integers(0, 99))
def test_damage_is_read_or_refused_with_a_cause(data, changes, part):
    if data.startswith(b"PK") and part:
        source, out = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
        parts = [name for name in source.namelist() if "sheet" in name or "Strings" in name]
        with zipfile.ZipFile(out, "w") as archive:
            for name in source.namelist():
                hit = name == parts[part % len(parts)]
                archive.writestr(name, damaged(source.read(name), changes if hit else []))
        data = out.getvalue()
    else:
        data = damaged(data, changes)
    assert Cause.UNSPECIFIED not in {found.code for found in diagnostics_of(data)}


values = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=4),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=3), inner, max_size=2)
    ),
)


@settings(max_examples=250)
@given(st.data(), values)
def test_a_wrong_json_value_is_read_or_refused_with_a_cause(data, value):
    parent = document = instance_json.to_dict(SAMPLE)
    while True:
        key = data.draw(
            st.sampled_from(list(parent) if isinstance(parent, dict) else range(len(parent)))
        )
        if not isinstance(parent[key], dict | list) or data.draw(st.integers(0, 3)) == 0:
            break
        parent = parent[key]
    parent[key] = value
    assert Cause.UNSPECIFIED not in {found.code for found in diagnostics_of(json.dumps(document))}


def test_an_unknown_key_is_named_with_the_nearest_known_one():
    with pytest.raises(InputError, match=r'unknown key "duraton"\. Did you mean "duration"'):
        load(b'{"tasks": [{"machine": "M", "earliest": 0, "latest": 0, "duraton": 1}]}')


def test_tasks_keep_their_typed_order_where_rounding_to_the_second_would_swap_them():
    rows = [("A", 0.001, 9), ("B", 0.002, 5)]
    tasks = [
        {"id": n, "machine": "M", "earliest": a, "latest": b, "duration": 1} for n, a, b in rows
    ]
    assert [t.id for t in instance_json.from_dict({"tasks": tasks}).sequences["M"]] == ["A", "B"]


@pytest.mark.parametrize(
    ("name", "content", "code"),
    [
        ("plan.csv", "{}", Cause.WRONG_KIND_OF_FILE),
        ("plan.json", '{"tasks": []}', Cause.MISSING_VALUE),
        ("plan.json", '{"status": "good"}', Cause.NOT_A_CHOICE),
        ("plan.json", '{"events": [], "now": 0}', Cause.MISSING_VALUE),
    ],
)
def test_what_is_no_plan_is_refused(tmp_path, name, content, code):
    (tmp_path / name).write_text(content)
    with refused(code):
        core.read_plan(tmp_path / name)


def test_plans_keep_text_as_text_and_show_clock_times(tmp_path):
    tasks = [Task("=1+1", "@M", 3000, 3000, 1200)]
    instance = Instance.build(tasks, workers=[Worker("=a/b")], origin=time(23))
    result = core.solve(instance)
    for ending in (".csv", ".xlsx", ".json"):
        core.write(instance, tmp_path / f"plan{ending}", result)
    line = (tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()[1]
    assert line.startswith("'=a/b,'=1+1,'@M,,23:50,00:10")
    book = zipfile.ZipFile(tmp_path / "plan.xlsx")
    assert not any(b"<f>" in book.read(name) for name in book.namelist())
    sheets = CalamineWorkbook.from_path(tmp_path / "plan.xlsx")
    assert sheets.sheet_names == ["Summary", "Plan", "=a_b"]
    assert sheets.get_sheet_by_index(2).to_python()[3][:2] == ["=1+1", "@M"]
    assert read_result(tmp_path / "plan.json") == result


def test_a_failed_write_names_the_cause(tmp_path):
    with pytest.raises(InputError, match="No such file or directory"):
        core.write(SAMPLE, tmp_path / "missing" / "plant.json")
    with pytest.raises(InputError, match=r"must end in one of \.json"):
        core.write(SAMPLE, tmp_path / "plant.doc")
