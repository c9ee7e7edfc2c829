# Every target sets up what it needs in .venv. ARGS goes to the program that it runs: make bench ARGS="--only small".

PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
# Two for each core, since many tests wait for a server. A file stays in one process, with its servers.
TEST_PROCESSES = $(shell $(PYTHON) -c 'import os; print(min(8, 2 * os.cpu_count()))')
# What `make bench` runs after the workloads, unless it is given ARGS. ARGS_workloads, ARGS_nodes and so on go to one each.
PARTS := sessions nodes certificates apml assurance roles repository console
LINKS := $(VENV)/links
INSTALL := $(BIN)/python -m pip install -qq --disable-pip-version-check --editable

.PHONY: help demo serve test lint bench bench-sessions soak conformance
.SILENT:
.NOTPARALLEL:

help:
	echo "make demo         start the server on samples, and show decisions, a limit and a revocation"
	echo "make serve        start the web console on samples, and print a login link"
	echo "make test         lint, then run the tests"
	echo "make lint         check style, types and the direction of imports"
	echo "make bench        time the engine beside its peers, then sessions (bench-sessions), nodes, certificates, APML, assurance, roles and the console"
	echo "make soak         run two nodes under load and faults, and check what their clients were told"
	echo "make conformance  run the OASIS conformance suites"

demo: $(VENV)/has-engine
	$(BIN)/xacml demo $(ARGS)

serve: $(VENV)/has-engine
	$(BIN)/xacml demo console $(ARGS)

test: lint
	$(BIN)/pytest --quiet --numprocesses $(TEST_PROCESSES) --dist loadfile --no-loadscope-reorder $(ARGS)

lint: $(VENV)/has-tools $(LINKS)/made
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	cd $(LINKS) && ../bin/mypy --config-file ../../pyproject.toml -p xacml -p benchmarks -p soak
	cd $(LINKS) && ../bin/lint-imports --no-logo --no-cache ../../pyproject.toml

bench: $(VENV)/has-tools
	$(BIN)/python -m benchmarks $(ARGS) $(ARGS_workloads)
	$(if $(ARGS),,$(foreach part,$(PARTS),$(BIN)/python -m benchmarks.$(part) $(ARGS_$(part)) &&) true)

bench-sessions: $(VENV)/has-tools
	$(BIN)/python -m benchmarks.sessions $(ARGS)

soak: $(VENV)/has-tools
	$(BIN)/python -m soak $(ARGS)

conformance: $(VENV)/has-engine
	$(BIN)/python benchmarks/conformance.py $(ARGS)

# The target is pip because a venv that failed halfway has a python and no pip.
$(BIN)/pip:
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || { \
	  echo "Python 3.11 or later is needed, but $(PYTHON) is older or missing;" \
	       "name another, as in: make $(MAKECMDGOALS) PYTHON=python3.12" >&2; exit 1; }
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-engine: pyproject.toml | $(BIN)/pip
	echo "Installing the engine in $(VENV) ..." >&2
	$(INSTALL) .
	touch $@

$(VENV)/has-tools: pyproject.toml | $(BIN)/pip
	echo "Installing the engine and the development tools in $(VENV) ..." >&2
	$(INSTALL) '.[dev,bench,postgres]'
	touch $(VENV)/has-engine $@

# mypy and import-linter need folders that are named as the packages are: xacml/schemas -> xacml-schemas.
$(LINKS)/made: pyproject.toml Makefile | $(BIN)/pip
	rm -rf $(LINKS)
	mkdir -p $(LINKS)/xacml
	ln -s ../../benchmarks ../../soak $(LINKS)
	sed -n 's/^"xacml\.\(.*\)" = "\(.*\)"$$/\1 \2/p' pyproject.toml | \
	  while read -r name folder; do ln -s "../../../$$folder" "$(LINKS)/xacml/$$name"; done
	touch $@
