# Each target sets up .venv first. It needs Python 3.11 or later: `make PYTHON=python3.12 test`.
PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: test appendix pdf results lint benchmark

test: $(READY)
	$(BIN)/python -m pytest -n auto

appendix: $(READY)
	$(BIN)/symbolic-pensions build

pdf: $(READY)
	$(BIN)/symbolic-pensions build --pdf

results: $(READY)
	$(BIN)/symbolic-pensions list --markdown > .venv/results.md
	mv .venv/results.md docs/results.md
	$(BIN)/python -m symbolic_pensions.actuarial.standard.catalogue > .venv/symbols.md
	mv .venv/symbols.md docs/symbols.md

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict symbolic_pensions derivations

benchmark: $(READY)
	$(BIN)/python -m benchmarks.claims_speed
	$(BIN)/python -m benchmarks.start_up
	$(BIN)/python -m benchmarks.lambdify_speed
	$(BIN)/python -m benchmarks.library_check

$(READY): pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
