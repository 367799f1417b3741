PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: serve lint check test bench links

serve: $(VENV)/.course
	$(BIN)/epiwidgets serve $(ARGS)

lint: $(VENV)/.tools $(VENV)/.biome
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(VENV)/node_modules/.bin/biome ci --error-on-warnings
	$(BIN)/mypy
	$(BIN)/lint-imports

# For use while working: no browser, no server, and no walk through every lab.
check: lint
	$(BIN)/pytest --quiet -n auto --ignore tests/browser --ignore tests/server -m "not slow" $(ARGS)

test: lint
	$(BIN)/python tests/browsers.py
	$(BIN)/pytest $(ARGS)

bench: $(VENV)/.tools
	$(BIN)/python tests/browsers.py
	cd tests && $(abspath $(BIN))/python -m benchmarks $(ARGS)

# Writes the links between the lessons, from the list in epiwidgets/contents.py.
links: $(VENV)/.course
	$(BIN)/python -m epiwidgets.contents

$(VENV)/pyvenv.cfg:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.course: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.tools: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ $(VENV)/.course

$(VENV)/.biome: Makefile | $(VENV)/pyvenv.cfg
	npm install --silent --no-save --prefix $(VENV) @biomejs/biome@2.6.11
	touch $@
