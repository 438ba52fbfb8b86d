"""Reading and writing text files. All input is decoded here, whatever its encoding, line ends or compression."""

import codecs
import gzip
import io
import os
import re
import sys
import zlib
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from pathlib import Path
from types import MappingProxyType
from typing import TextIO

from declarative_dep.support.errors import DeclarativeDepError, Place, notify
from declarative_dep.support.limits import enforce, limit

FilePath = str | os.PathLike[str]

MEGABYTE = 2**20
_UNDECODED = re.compile("[\udc80-\udcff]")
_ENCODING_REMEDY = "Save the file as UTF-8, or name its encoding with --encoding."

# The texts that an editor holds, by their real paths. While this is set, they are read in place of the files.
unsaved: ContextVar[Mapping[str, str]] = ContextVar("unsaved", default=MappingProxyType({}))


def unsaved_text(path: FilePath) -> str | None:
    return unsaved.get().get(os.path.realpath(path)) if unsaved.get() else None


def display_name(path: FilePath) -> str:
    return "<stdin>" if path == "-" else os.fspath(path)


def read_lines(path: FilePath, encoding: str | None = None) -> Iterator[str]:
    """Stream the lines of a file, without their ends. `-` is standard input; gzip is undone."""
    name = display_name(path)
    try:
        with ExitStack() as stack:
            raw = stack.enter_context(open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-"))
            data = gzip.GzipFile(fileobj=raw) if raw.peek(2).startswith(b"\x1f\x8b") else raw
            codec = encoding or _marked_encoding(data.peek(64)[:64])
            text = stack.enter_context(io.TextIOWrapper(data, codec or "utf-8", "surrogateescape"))
            yield from _decoded(text, name, may_guess=codec is None)
    except LookupError:
        raise DeclarativeDepError(f"there is no text encoding called {encoding}") from None
    except UnicodeError as error:
        raise DeclarativeDepError(f"cannot decode the file: {error}", Place(name), _ENCODING_REMEDY) from None
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise DeclarativeDepError("the compressed file is damaged or cut short", Place(name)) from None
    except (OSError, ValueError) as error:
        raise DeclarativeDepError(f"cannot read the file: {_reason(error)}", Place(name)) from None


def read_text(path: FilePath, encoding: str | None = None) -> str:
    if (text := unsaved_text(path)) is not None:
        return text
    lines, size = [], 0
    for line in read_lines(path, encoding):
        lines.append(line)
        size += len(line) + 1
        enforce("file_mb", size / MEGABYTE, "the file is too large", Place(display_name(path)))
    return "\n".join(lines)


def read_exactly(path: FilePath) -> tuple[list[str], str]:
    """The lines with their ends and any byte-order mark, and the codec that turns them back into the same bytes."""
    data = Path(path).read_bytes()
    data = gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data
    codec = _marked_encoding(data[:64]) or "utf-8"
    if codec in ("utf-16", "utf-32"):
        codec += "-le" if data.startswith(codecs.BOM_UTF16_LE) else "-be"
    try:
        text = data.decode(codec)
    except UnicodeDecodeError:
        text = data.decode(codec := "cp1252")
    return io.StringIO(text, newline="").readlines(), codec


@contextmanager
def write_whole(path: FilePath) -> Iterator[TextIO]:
    """Write a UTF-8 file that appears only once it is complete. A name ending in `.gz` is compressed."""
    with drafted(path) as draft, open(draft, "wb") as file:
        data = gzip.GzipFile("", "wb", fileobj=file, mtime=0) if os.fspath(path).endswith(".gz") else file
        with io.TextIOWrapper(data, "utf-8", newline="\n") as stream:
            yield stream


@contextmanager
def drafted(path: FilePath) -> Iterator[Path]:
    """Give a temporary path to write to. It replaces `path` if the block ends without an error, and is else removed."""
    is_device = os.path.exists(path) and not os.path.isfile(path)
    target = Path(path) if is_device else Path(path).resolve()
    draft = target if is_device else target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        yield draft
        if not is_device:
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise DeclarativeDepError(f"cannot write the file: {_reason(error)}", Place(os.fspath(path))) from None
    finally:
        if not is_device and os.path.exists(draft):
            draft.unlink()


def _marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even_zeros, odd_zeros = start[0::2].count(0), start[1::2].count(0)
    if abs(odd_zeros - even_zeros) > len(start) / 8:
        return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"
    return None


def _decoded(text: TextIO, name: str, may_guess: bool) -> Iterator[str]:
    """Check and give the lines. If the first non-ASCII line has no valid UTF-8, the file is read as Windows-1252."""
    is_windows = False
    longest = limit("file_mb") * MEGABYTE
    for number, line in enumerate(iter(lambda: text.readline(longest + 1), ""), 1):
        if len(line) > longest:
            enforce("file_mb", len(line) / MEGABYTE, "the line is too long", Place(name, number))
        if "\0" in line:
            is_office = name.lower().endswith((".xlsx", ".xls", ".ods", ".numbers", ".docx", ".doc", ".odt"))
            remedy = "Save a spreadsheet as CSV, and a document as plain text." * is_office
            raise DeclarativeDepError("this is not a text file: it holds a zero byte", Place(name, number), remedy)
        if not line.isascii():
            if may_guess and _UNDECODED.sub("", line).isascii():
                is_windows = True
                notify("this is not UTF-8, so it is read as Windows-1252", Place(name, number), _ENCODING_REMEDY)
            may_guess = False
            if is_windows:
                line = line.encode("utf-8", "surrogateescape").decode("cp1252", "surrogateescape")
            if bad := _UNDECODED.search(line):
                cause = f"this byte is not valid {'Windows-1252' if is_windows else text.encoding}"
                raise DeclarativeDepError(cause, Place(name, number, bad.start() + 1, line), _ENCODING_REMEDY)
        # Files joined with `cat` have a byte-order mark on a later line too.
        yield line.removeprefix("\ufeff").removesuffix("\n")


def _reason(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()
