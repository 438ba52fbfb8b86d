PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint benchmark setup dev-setup test-setup

demo: setup
	$(BIN)/ddep parse waiter "bring the meal of the day to the table"
	$(BIN)/ddep compare waiter "bring the meal of the day to the table"

test: test-setup
	OMP_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist worksteal

lint: dev-setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict declarative_dep
	$(BIN)/lint-imports

# make benchmark DATA=folder [ONLY="--only decoders"]. SuPar's decoders need nothing of its dependencies but torch.
benchmark: dev-setup
	$(BIN)/pip install --quiet --no-deps supar ufal.chu_liu_edmonds ufal.udpipe
	$(BIN)/python benchmarks/run.py "$(DATA)" $(ONLY)

setup:
	@PYTHON="$(PYTHON)" sh scripts/setup.sh "$(VENV)"

dev-setup:
	@PYTHON="$(PYTHON)" sh scripts/setup.sh "$(VENV)" dev

test-setup:
	@PYTHON="$(PYTHON)" sh scripts/setup.sh "$(VENV)" tests
