PYTHON ?= python3
CORES ?= 8
BIN := .venv/bin

.PHONY: figures test lint bench generated release

figures: .venv/installed
	$(BIN)/snakemake --cores $(CORES) all

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses 2 --dist worksteal

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow/rules

bench: .venv/installed
	$(BIN)/python -m benchmarks.run

# The default config, its schema, its reference page and environment.yml.
generated: .venv/installed
	$(BIN)/python -m workflow.scripts.release.generate

# Takes this run as the released one: the summary that `verify` reads, and the findings.
release: .venv/installed
	$(BIN)/snakemake --cores $(CORES) all results/audit/summary.json
	$(BIN)/python -m workflow.scripts.release.results

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "wusn needs Python 3.11 or later: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --requirement requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	touch $@

.venv/installed-dev: requirements-dev.txt .venv/installed
	$(BIN)/python -m pip install --quiet --requirement requirements-dev.txt
	touch $@
