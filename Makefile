PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint setup test-setup

demo: setup
	$(BIN)/ddep parse waiter "bring the meal of the day to the table"
	$(BIN)/ddep compare waiter "bring the meal of the day to the table"

test: test-setup
	$(BIN)/pytest

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict declarative_dep

setup:
	@PYTHON="$(PYTHON)" sh scripts/setup.sh "$(VENV)"

test-setup:
	@PYTHON="$(PYTHON)" sh scripts/setup.sh "$(VENV)" tests
