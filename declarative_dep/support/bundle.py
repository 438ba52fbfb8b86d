"""Where the bundled grammars and Prolog files are: in the package once installed, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_HOME = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

GRAMMARS = _HOME / "grammars"
PROLOG = _HOME / "prolog"


def bundled_grammars() -> dict[str, Path]:
    """Each grammar by its name, which is its path below grammars/ without `.dg`."""
    paths = sorted(GRAMMARS.rglob("*.dg"))
    return {path.relative_to(GRAMMARS).with_suffix("").as_posix(): path for path in paths}


def bundled_systems() -> dict[str, Path]:
    return {path.stem: path for path in sorted(GRAMMARS.glob("systems/*.dg"))}
