PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: setup demo test coverage-study faults scale fuzz fuzz-api benchmark

setup: .venv/installed

demo: setup
	$(BIN)/metrology demo

# Some tests start the command a dozen times, and it would be compiled anew for each.
test: export PYTHONDONTWRITEBYTECODE :=
test: setup
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4 --dist worksteal

coverage-study: setup
	$(BIN)/python -m studies.coverage

faults: setup
	$(BIN)/python -m studies.faults

scale: setup
	$(BIN)/python -m studies.scale

fuzz: setup
	$(BIN)/python -m studies.fuzzing

fuzz-api: setup
	$(BIN)/python -m pip install -q -r requirements.txt -r .ci/requirements.txt
	$(BIN)/python -m studies.api_fuzzing

# In an environment of its own: two of the peers are under the GPL, and are no part of the product.
benchmark: .venv-peers/installed
	$(subst .venv,.venv-peers,$(BIN))/python -m studies.benchmark

.venv/installed: requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -r requirements.txt
	$(BIN)/python -m pip install -q --no-deps -e .
	@echo > $@

.venv-peers/installed: requirements.txt studies/requirements.txt
	$(PYTHON) -m venv .venv-peers
	$(subst .venv,.venv-peers,$(BIN))/python -m pip install -q -r requirements.txt -r studies/requirements.txt
	@echo > $@
