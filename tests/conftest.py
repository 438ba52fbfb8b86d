import gc
import os
import signal
import tempfile
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from declarative_dep import cli
from declarative_dep.cli import status
from tests.helpers.toy_treebank import toy_treebank

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


class Result(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def ddep(capsys, monkeypatch):
    """Runs a command line in this process."""
    monkeypatch.setenv("DDEP_LIMITS", "")
    monkeypatch.setattr(status, "_IN_A_LOG", (3600, 3600))  # or a busy machine would add lines of progress

    def run(*arguments):
        try:
            code = cli.run([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
        return Result(code, *capsys.readouterr())

    return run


@pytest.fixture
def write(tmp_path):
    def write_file(name, content):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write_file


@pytest.fixture(scope="session")
def toy(tmp_path_factory):
    """The paths of a training and a test treebank."""
    folder = tmp_path_factory.mktemp("toy")
    for name, size, seed in (("train", 150, 1), ("test", 40, 2)):
        (folder / f"{name}.conllu").write_text(toy_treebank(size, seed))
    return folder / "train.conllu", folder / "test.conllu"


@pytest.fixture
def outside_data():
    """Finds a file by name in the folder of treebanks and grammars that DDEP_TEST_DATA names."""

    def find(name):
        folder = os.environ.get("DDEP_TEST_DATA")
        return (folder and next(Path(folder).rglob(name), None)) or pytest.skip(f"needs {name} under $DDEP_TEST_DATA")

    return find


def pytest_configure(config):
    # The tests, and the commands that they start, stay out of the user's own cache.
    cache = tempfile.TemporaryDirectory(prefix="ddep-cache-")
    os.environ["DDEP_CACHE"] = cache.name
    config.add_cleanup(cache.cleanup)
    # A shell starts background jobs with Ctrl-C ignored, which the commands under test would inherit.
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_finish():
    # By now NLTK, Dask and Numba are loaded, and each full garbage collection would go through all of their objects.
    gc.freeze()
    gc.set_threshold(50_000, 20, 100)  # as `ddep` does
