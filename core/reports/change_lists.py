"""A page to print for each worker, with what a replan changes for them."""

from itertools import groupby
from pathlib import Path

from jinja2 import Environment, StrictUndefined

from core.analysis.changes import changes
from core.model.clock import format_time, to_seconds
from core.model.instance import Instance
from core.model.replan import Replan


def change_lists(instance: Instance, answer: Replan) -> str:
    grouped = groupby(changes(instance, answer), key=lambda row: row.worker)
    source = Path(__file__).with_name("change_lists.html").read_text("utf-8")
    return (
        Environment(autoescape=True, undefined=StrictUndefined)
        .from_string(source)
        .render(
            name=instance.name,
            now=format_time(to_seconds(answer.now), instance.origin),
            lists={worker: list(rows) for worker, rows in grouped},
        )
    )
