"""Instances and plans as files."""

from os import PathLike
from pathlib import Path

from core.formats import instance_json, json_values, result_json
from core.instance import Instance
from core.result import Result

__all__ = ["instance_json", "read", "read_result", "result_json", "write"]


def read(path: str | PathLike[str]) -> Instance:
    return instance_json.from_dict(json_values.parse(Path(path).read_text("utf-8-sig")))


def read_result(path: str | PathLike[str]) -> Result:
    return result_json.from_dict(json_values.parse(Path(path).read_text("utf-8-sig")))


def write(instance: Instance, path: str | PathLike[str]) -> None:
    Path(path).write_text(json_values.dump(instance_json.to_dict(instance)), "utf-8")
