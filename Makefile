PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: all test lint repro bench planted dictionary lock clean

all: $(READY)
	$(BIN)/beltcat build --sources raw_sources --out curated --strict
	$(BIN)/beltcat gate --db curated/catalogue.duckdb
	$(BIN)/beltcat audit --db curated/catalogue.duckdb --html curated/audit.html

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "beltcat needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --requirement requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	$(BIN)/python -m compileall -q pipeline
	touch $@

test: $(READY)
	$(BIN)/python -m pytest -q

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

repro: $(READY)
	PATH="$(CURDIR)/$(BIN):$$PATH" DVC_NO_ANALYTICS=1 dvc repro

# MANUAL names a long PDF for the PDF figures.
MANUAL ?= $(wildcard ../shared/outside/gates_powergrip_17195_2014.pdf)
bench: $(READY)
	$(BIN)/python -m compileall -q pipeline
	$(BIN)/python benchmarks/speed.py $(MANUAL)

planted: $(READY)
	$(BIN)/python benchmarks/planted.py

dictionary: $(READY)
	$(BIN)/python docs/generate.py

# Needs uv.
lock:
	uv pip compile --quiet --universal --python-version 3.11 --all-extras --no-header --no-annotate pyproject.toml -o requirements.lock

clean:
	rm -rf .venv build dist dvc.lock curated/catalogue.duckdb curated/audit.html curated/data_docs
