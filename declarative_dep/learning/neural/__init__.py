"""Neural scorers on PyTorch."""

from importlib.util import find_spec

from declarative_dep.support.errors import missing_extra

if find_spec("torch") is None:
    raise missing_extra("a neural model", "PyTorch", "neural")
