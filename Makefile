# The first of these that is Python 3.11 or later. Override with `make PYTHON=/path/to/python`.
PYTHON ?= $(shell for p in python3 python3.13 python3.12 python3.11 python; do \
	$$p -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$p && break; done)
BIN := .venv/bin

.PHONY: run setup test soak lint docs

run: setup
	$(BIN)/crewfit app

setup: .venv/installed
	@$(BIN)/python -m compileall -q core pages/*/
	@$(BIN)/python -m core.cli.warm_up

test: setup .venv/installed-dev
	$(BIN)/pytest -n 2 --dist worksteal

soak: setup .venv/installed-dev
	$(BIN)/pytest -n 2 -m soak

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy

docs: .venv/installed-dev
	$(BIN)/python docs/make_api.py

$(BIN)/python:
	@test -n "$(PYTHON)" || { echo "Crewfit needs Python 3.11 or later." >&2; exit 1; }
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet -r requirements.txt
	@touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/python -m pip install --quiet -e '.[dev]'
	@touch $@
