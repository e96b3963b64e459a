PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
LOWEST := $(subst .venv,.venv/lowest,$(BIN))
# A worker for each core. One that has run out of tests takes over some of another's, as a few are far longer than the rest.
PYTEST := -m pytest --numprocesses logical --maxprocesses 4 --dist worksteal

.PHONY: run quick test lint lowest

run: .venv/installed
	$(BIN)/crossdock dashboard

quick: .venv/installed-test
	$(BIN)/python $(PYTEST) -m "not slow"

test: .venv/installed-test
	$(BIN)/python $(PYTEST)

lint: .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Every test but the browser's, on the oldest versions that pyproject.toml allows. Needs uv.
# Its kernels are kept apart, as two versions of Numba would overwrite each other's.
lowest: export NUMBA_CACHE_DIR := $(CURDIR)/.venv/lowest/kernels
lowest:
	uv venv --quiet --allow-existing --python 3.11 .venv/lowest
	uv pip install --quiet --python .venv/lowest --resolution lowest-direct --editable ".[test]"
	$(LOWEST)/python -c "import crossdock; crossdock.prepare()"
	$(LOWEST)/python $(PYTEST) --ignore tests/browser

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	$(BIN)/python -c "import crossdock; crossdock.prepare()"
	touch $@

.venv/installed-%: .venv/installed
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
