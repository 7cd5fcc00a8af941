"""A page to print for each worker, with what a replan changes for them."""

from itertools import groupby
from pathlib import Path

from jinja2 import Environment, StrictUndefined

from core.model.clock import format_time, to_seconds
from core.model.instance import Instance
from core.model.replan import Replan
from core.model.text import printable
from core.wording.changes import changes
from core.wording.replan import left_out_by_reason, what_happened


def change_lists(instance: Instance, answer: Replan) -> str:
    grouped = groupby(changes(instance, answer), key=lambda row: row.worker)
    source = Path(__file__).with_name("change_lists.html").read_text("utf-8")
    rows, now = answer.previous.assignments if answer.previous else (), to_seconds(answer.now)
    return printable(
        Environment(autoescape=True, undefined=StrictUndefined)
        .from_string(source)
        .render(
            name=instance.name,
            now=format_time(now, instance.origin),
            events=what_happened(instance, answer),
            left_out=left_out_by_reason(instance, answer),
            with_a_list={row.worker for row in rows if row.start >= now},
            whole_day=answer.previous is None,
            lists={worker: list(own) for worker, own in grouped},
        )
    )
