import gzip

import pytest

from declarative_dep import DeclarativeDepError
from declarative_dep.support.errors import Notice
from declarative_dep.support.files import read_lines, write_whole

TEXT = "plain\ncafé “x”\n"


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode(),
        TEXT.rstrip().encode(),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        gzip.compress(TEXT.encode("utf-16"), mtime=0),
        *(TEXT.encode(codec) for codec in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
    ],
)
def test_files_as_people_save_them(write, data):
    assert list(read_lines(write("file", data))) == TEXT.splitlines()


def test_windows_1252_is_read_with_a_notice(write):
    with pytest.warns(Notice, match="file:2: .*Windows-1252"):
        assert list(read_lines(write("file", TEXT.encode("cp1252")))) == TEXT.splitlines()


def test_a_named_encoding_wins(write):
    assert list(read_lines(write("file", "žába".encode("latin2")), "latin2")) == ["žába"]


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (TEXT.encode() + b"caf\xe9", None, "file:3:4: .*not valid utf-8"),
        ("é".encode() + b"\xff", None, "file:1:2: .*not valid utf-8"),
        (gzip.compress(TEXT.encode(), mtime=0)[:-9], None, "cut short"),
        (b"PK\x03\x04\0\0", None, "not a text file"),
        (b"a", "klingon", "no text encoding called klingon"),
    ],
)
def test_what_cannot_be_read_names_the_cause(write, data, encoding, message):
    with pytest.raises(DeclarativeDepError, match=message):
        list(read_lines(write("file", data), encoding))


def test_output_is_written_whole_or_not_at_all(write, tmp_path):
    path = write("out", "old")
    with pytest.raises(KeyboardInterrupt), write_whole(path) as stream:
        stream.write("half")
        raise KeyboardInterrupt
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])
    with write_whole(tmp_path / "out.gz") as stream:
        stream.write("é")
    assert gzip.decompress((tmp_path / "out.gz").read_bytes()) == "é".encode()
