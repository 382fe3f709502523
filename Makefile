PYTHON ?= python3
BIN := .venv/bin
SEED ?= 1

.PHONY: book test check lint pdf serve lab student case address bench lock clean

book: .venv/.book
	$(BIN)/python -m publishing.runner
	$(BIN)/jupyter-book build -W --keep-going .

# The browser tests read the built site, so the book comes first.
test: lint book
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

# Everything that needs neither the built book nor a rerun of its chapters.
check: lint
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal -m "not site and not slow"

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

pdf: .venv/.book
	$(BIN)/python -m publishing.pdf

serve: book
	$(BIN)/python -m publishing.serve

lab: .venv/.book
	$(BIN)/jupyter lab chapters

student: .venv/.book
	$(BIN)/python -m publishing.student

case: .venv/.book
	$(BIN)/python -m publishing.case $(SEED)

address: .venv/.book
	$(BIN)/python -m publishing.address

bench: .venv/.dev
	$(BIN)/python -m benchmarks

COMPILE := $(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate
lock: .venv/.book
	$(BIN)/python -m pip install --quiet uv
	sed -i.old '/^-e /d' requirements.txt && rm requirements.txt.old
	$(COMPILE) pyproject.toml --group book -o requirements.txt
	$(COMPILE) --group dev --constraint requirements.txt -o requirements-dev.txt
	echo "-e ." >> requirements.txt

clean:
	rm -rf _build

.venv/.book: requirements.txt pyproject.toml
	@$(PYTHON) -c "import sys; sys.version_info >= (3, 11) or sys.exit('Python 3.11 or later is needed: make PYTHON=python3.11')"
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	touch $@

.venv/.dev: .venv/.book requirements-dev.txt
	$(BIN)/python -m pip install --quiet -r requirements-dev.txt
	touch $@
