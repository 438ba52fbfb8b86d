"""What several test files share: brute-force oracles, random grammars and sample inputs."""

import pytest

# So that an assertion that fails in one of these shows its values, as it does in a test.
pytest.register_assert_rewrite("tests.helpers.engines")
