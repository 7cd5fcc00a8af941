"""A method that had more time on an instance is another method, and gets another name."""

import json

import pandas as pd

TIME_LIMIT = "time_limit"


def parted_by_time_limit(runs: pd.DataFrame) -> pd.DataFrame:
    """`variant` names the limit, as in "auto (10 s)", if it met some instance with several.

    A method whose limit differs only from one instance to the next stays one, as its parts would
    have no instance in common. `stored_variant` keeps the name that the store has.
    """
    texts = runs["parameters"].unique()
    limits = runs["parameters"].map({text: _limit(text) for text in texts})
    per_instance = limits.groupby([runs["variant"], runs["digest"]]).transform("nunique")
    parted = set(runs["variant"][per_instance > 1])
    names = [
        _with_limit(variant, limit) if variant in parted else variant
        for variant, limit in zip(runs["variant"], limits, strict=True)
    ]
    return runs.assign(variant=pd.Series(names, runs.index, str), stored_variant=runs["variant"])


def _limit(parameters: str) -> str:
    seconds = json.loads(parameters).get(TIME_LIMIT)
    return "unknown limit" if seconds is None else f"{seconds:.12g} s"


def _with_limit(variant: str, limit: str) -> str:
    return f"{variant[:-1]}, {limit})" if variant.endswith(")") else f"{variant} ({limit})"
