PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-slow grammar clean

demo: .venv/.installed
	$(BIN)/tariff run nyiso/tcc fixtures/nyiso/tcc --out run --overwrite
	$(BIN)/tariff explain run hourly_payment tcc=T002 hour="2024-11-03 01:00 EST"

test: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/pytest -n 2 --dist loadfile -m "not slow"

test-slow: .venv/.installed-dev
	$(BIN)/pytest -n 2 --dist loadfile -m slow

grammar: .venv/.installed
	$(BIN)/python -m tariff_engine.syntax.parse_tables

clean:
	rm -rf .venv build dist *.egg-info .hypothesis .mypy_cache .pytest_cache .ruff_cache

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e .
	touch $@

.venv/.installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e ".[dev]"
	touch .venv/.installed $@
