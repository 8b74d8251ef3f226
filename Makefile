PYTHON ?= python3
BIN := .venv/bin
PIP ?= $(BIN)/pip install --disable-pip-version-check
INSTALL = $(PIP) --quiet --only-binary :all: -c constraints.txt

.PHONY: demo test lint bench check-wheel docs

demo: .venv/.installed
	$(BIN)/pensions demo

# One worker more than cores, since tests wait for servers and schedules.
test: .venv/.installed-dev
	$(BIN)/pytest -n 3 --dist loadfile --no-loadscope-reorder --durations 25

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/sqlfluff lint dbt_project/models
	$(BIN)/sqlfluff lint sql --templater placeholder

bench: .venv/.installed-dev
	$(BIN)/python -m benchmarks $(BENCH)

check-wheel: .venv/.installed-dev
	$(BIN)/python scripts/check_wheel.py $(WHEEL)

# The two pages that are generated. A test fails when either is out of date.
docs: .venv/.installed
	$(BIN)/python -m warehouse.settings_text > docs/settings.md
	$(BIN)/python -m warehouse.dictionary

$(BIN)/pip:
	@$(PYTHON) -c "import flows"
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) -e .
	touch $@

.venv/.installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) -e ".[dev,dask,postgres]"
	touch $@ .venv/.installed
