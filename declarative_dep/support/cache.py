"""The user's cache folder. Whatever is kept there can be made again, so losing it costs only time."""

import os
import sys
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from declarative_dep.support.errors import DeclarativeDepError
from declarative_dep.support.files import drafted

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


def derived_from(source: str, folder: str, variant: str, version: int, make: Callable[[], bytes]) -> bytes:
    """What `make` gives for a file. It is kept in this folder of the cache until the file's contents change.

    A file has one copy there for each variant. Its first line says what it was made from, and has a checksum.
    """
    from hashlib import file_digest, sha256

    def contents() -> str:
        with suppress(OSError), open(source, "rb") as file:
            return file_digest(file, "sha256").hexdigest()
        return ""

    def stamp(data: bytes) -> bytes:
        return f"{version} {digest} {zlib.crc32(data)}\n".encode()

    name, digest = sha256(os.fsencode(f"{os.path.realpath(source)} {variant}")).hexdigest()[:32], contents()
    if (kept := cache_path(folder, name)) and os.path.isfile(kept):
        with suppress(OSError), open(kept, "rb", buffering=0) as file:
            if file.readline(200) == stamp(data := file.read()):
                return data
    data = make()
    if (writable := cache_folder(folder)) and contents() == digest:
        with suppress(DeclarativeDepError), drafted(writable / name) as draft:
            draft.write_bytes(stamp(data) + data)
    return data


def _system_cache() -> Path:
    if named := os.environ.get("XDG_CACHE_HOME"):
        return Path(named)
    if sys.platform == "win32" and (named := os.environ.get("LOCALAPPDATA")):
        return Path(named)
    return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")
