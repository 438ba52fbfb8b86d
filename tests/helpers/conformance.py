"""Reads the files of tests/conformance. Each line of one is a grammar with the results that it must give."""

import json
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.helpers.engines import summary

FOLDER = Path(__file__).parents[1] / "conformance"


def conformance_cases(name):
    """The cases of one file as test parameters. A test's id holds its file and line, as in `[long-17]`."""
    stem = Path(name).stem
    with (FOLDER / name).open(encoding="utf-8") as lines:
        cases = [pytest.param(json.loads(line), id=f"{stem}-{number}") for number, line in enumerate(lines, 1)]
    assert cases, f"{name} is empty"
    return cases


def expected_summary(case):
    """The dependency analyses that a case lists, in the form that `summary` gives to an engine's."""
    return summary(SimpleNamespace(**analysis) for analysis in case["analyses"])
