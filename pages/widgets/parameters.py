"""An input for any `Parameter`, so that new methods need no page of their own."""

from collections.abc import Iterable
from typing import Any

import streamlit as st

from core.model.parameter import Parameter
from pages.widgets.persistent_state import persistent


def parameter_input(parameter: Parameter, prefix: str) -> Any:
    shared: dict[str, Any] = {"help": parameter.help, **persistent(f"{prefix}_{parameter.name}")}
    label, default = parameter.label, parameter.default
    if isinstance(default, bool):
        return st.toggle(label, default, **shared)
    if isinstance(default, str):
        return st.selectbox(label, parameter.choices, parameter.choices.index(default), **shared)
    if isinstance(default, int):
        return st.number_input(label, int(parameter.low), int(parameter.high), default, **shared)
    step = 0.05 if parameter.high <= 2 else 1.0
    return st.number_input(
        label, float(parameter.low), float(parameter.high), default, step, "%g", **shared
    )


def parameter_inputs(
    parameters: Iterable[Parameter], prefix: str, across: int = 4
) -> dict[str, Any]:
    values = {}
    for number, parameter in enumerate(parameters):
        if number % across == 0:
            columns = st.columns(across, vertical_alignment="bottom")
        with columns[number % across]:
            values[parameter.name] = parameter_input(parameter, prefix)
    return values
