from pathlib import Path

import pytest

from tests.helpers.processes import run_swipl


@pytest.mark.parametrize("file", sorted(Path(__file__).parent.glob("*.plt")), ids=lambda file: file.name)
def test_plunit(file):
    result = run_swipl("-g", f"consult('{file.name}'), run_tests", "-t", "halt", cwd=file.parent)
    assert result.returncode == 0, result.stderr
