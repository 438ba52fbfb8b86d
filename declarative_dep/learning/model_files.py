"""A model file is a zip archive of a JSON header and NumPy arrays. Nothing is pickled, so loading runs no code."""

import json
import os
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from tokenize import TokenError
from typing import Any

import numpy as np

from declarative_dep.learning.parsers import Arrays, ModelSettings
from declarative_dep.support.errors import DeclarativeDepError, Place
from declarative_dep.support.files import MEGABYTE, FilePath, drafted
from declarative_dep.support.limits import enforce

_FORMAT, _VERSION = "declarative-dep model", 2
_HEADER = "header.json"


def write_model(path: FilePath, header: ModelSettings, arrays: Arrays) -> None:
    """The same model always gives the same bytes."""
    with drafted(path) as draft, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with archive.open(_HEADER, "w") as member:
            member.write(json.dumps({"format": _FORMAT, "version": _VERSION, **header}).encode())
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w") as member:
                np.lib.format.write_array(member, array, allow_pickle=False)


@contextmanager
def reading_model(path: FilePath) -> Iterator[tuple[dict[str, Any], Arrays]]:
    """Give the header and arrays. An error that the block raises while using them is reported as a damaged file."""
    place = Place(os.fspath(path))
    try:
        with open(path, "rb") as file:
            if file.read(2) != b"PK":
                raise DeclarativeDepError("this is not a model file", place, "Make one with ddep train.")
        with zipfile.ZipFile(path) as archive:
            enforce(
                "model_mb", sum(one.file_size for one in archive.infolist()) / MEGABYTE, "the model is too large", place
            )
            header = json.loads(archive.read(_HEADER)) if _HEADER in archive.namelist() else {}
            if header.get("format") != _FORMAT:
                raise DeclarativeDepError(
                    "this is not one of this program's models", place, "Make one with ddep train."
                )
            if header["version"] not in range(1, _VERSION + 1):
                cause = f"this model has format version {header['version']}, and this release reads up to {_VERSION}"
                raise DeclarativeDepError(cause, place, "Upgrade declarative-dep.")
            arrays = {name[:-4]: _array(archive, name) for name in archive.namelist() if name.endswith(".npy")}
        yield header, arrays
    except OSError as error:
        raise DeclarativeDepError(f"cannot read the file: {(error.strerror or str(error)).lower()}", place) from None
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, SyntaxError, TokenError):
        raise DeclarativeDepError("the model file is damaged or cut short", place) from None
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, MemoryError) as error:
        raise DeclarativeDepError(f"the model file is damaged: {error}", place) from None


def _array(archive: zipfile.ZipFile, name: str) -> np.ndarray:
    with archive.open(name) as member:
        array: np.ndarray = np.lib.format.read_array(member, allow_pickle=False)
    if array.dtype.kind not in "fiub" or (array.dtype.kind == "f" and not np.isfinite(array).all()):
        raise ValueError(f"{name} does not hold finite numbers")
    return array
