"""Where things are, in a checkout and in an installed copy."""

import os
from pathlib import Path

from platformdirs import user_data_path

_PACKAGE = Path(__file__).resolve().parents[1]
_INSTALLED_APP = _PACKAGE / "dashboard"
IN_CHECKOUT = not _INSTALLED_APP.is_dir()

APP_ROOT = _PACKAGE.parent if IN_CHECKOUT else _INSTALLED_APP
"""Holds `app.py`, `pages`, `.streamlit` and `data/samples`."""


def database() -> Path:
    if named := os.environ.get("CREWFIT_DB"):
        return Path(named).expanduser().absolute()
    return (APP_ROOT / "data" if IN_CHECKOUT else user_data_path("crewfit")) / "crewfit.duckdb"
