PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint bench simulate

demo: .venv/.with-core
	$(BIN)/gridcover demo
	@echo; echo 'To have `gridcover` on your path: source .venv/bin/activate'

test: .venv/.with-test
	$(BIN)/pytest -n auto

lint: .venv/.with-test .venv/.with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright
	$(BIN)/lint-imports

simulate: .venv/.with-test
	GRIDCOVER_SEEDS=$(or $(SEEDS),2000) $(BIN)/pytest -n auto tests/engine/test_simulation.py

bench: .venv/.with-bench
	$(BIN)/python -m benchmarks $(ONLY)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.with-core: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e . PyYAML
	touch $@

.venv/.with-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e '.[$*]'
	touch $@
