"""The user's cache folder. Whatever is kept there can be made again, so losing it costs only time."""

import os
import sys
from pathlib import Path

VARIABLE = "DDEP_CACHE"


def cache_path(*parts: str) -> Path | None:
    """Where this program's folder in the cache is, or a path below it. It need not exist, and may be read-only."""
    if named := os.environ.get(VARIABLE):
        return Path(named, *parts)
    try:
        return Path(_system_cache(), "declarative-dep", *parts)
    except RuntimeError:  # the user has no home
        return None


def cache_folder(*parts: str) -> Path | None:
    """This program's folder in the cache, or a folder below it. It is made, and is None if it cannot be written."""
    top = cache_path()
    if top is None:
        return None
    folder = top.joinpath(*parts)
    try:
        top.mkdir(mode=0o700, parents=True, exist_ok=True)
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None


def _system_cache() -> Path:
    if named := os.environ.get("XDG_CACHE_HOME"):
        return Path(named)
    if sys.platform == "win32" and (named := os.environ.get("LOCALAPPDATA")):
        return Path(named)
    return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")
