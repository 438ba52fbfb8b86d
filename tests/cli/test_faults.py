"""Limits refuse before memory runs out, and a failing disk or an interruption leaves nothing half written."""

import gzip
import os
import resource
import signal
import subprocess
import sys
import time
import zipfile

import pytest

from tests.helpers.toy_treebank import toy_treebank

COMMAND = [sys.executable, "-m", "declarative_dep"]
MEGABYTE = 2**20


def capped(kind, amount, *arguments):
    def cap():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(kind, (amount, amount))

    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "PYTHONDONTWRITEBYTECODE": "1"}
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], preexec_fn=cap, capture_output=True, text=True, env=environment
    )


def zipped(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("header.json", b" " * (3 * MEGABYTE))
    return path


@pytest.mark.parametrize(
    ("limit", "arguments"),
    [
        ("words", lambda write: ["count", "waiter", "-i", write("t.txt", "a " * 500_000)]),
        (
            "readings",
            lambda write: ["count", write("g.dg", f"s[{', '.join(f'f{n}=a|b' for n in range(60))}] --> 'a'."), "a"],
        ),
        ("nesting", lambda write: ["count", write("g.dg", f"root -> _ if {'not ' * 50_000} dep = 1."), "a"]),
        ("nesting", lambda write: ["count", write("g.fcfg", f"S{'[A=' * 50_000}"), "a"]),
        ("nesting", lambda write: ["count", write("g.pl", f"s({'f(' * 5000}a{')' * 5001} --> [a]."), "a"]),
        ("file_mb", lambda write: ["convert", write("t.conllu.gz", gzip.compress(b"x" * 10 * MEGABYTE) * 300)]),
        (
            "file_mb",
            lambda write: [
                "convert",
                write("t.ptb.gz", gzip.compress(b"(X " * 1000 + b"\n") * 50_000),
                "--limits",
                "file_mb=1",
            ],
        ),
        ("model_mb", lambda write: ["predict", zipped(write("m", "")), "a/X", "--limits", "model_mb=2"]),
        (
            "configurations",
            lambda write: [
                "count",
                write("g.dg", 's --> s, s | x. x --> s, s | "a".'),
                "a " * 40,
                "--engine",
                "prolog:shift_reduce",
                "--limits",
                "configurations=300",
            ],
        ),
    ],
)
def test_a_limit_refuses_under_a_memory_cap(write, limit, arguments):
    result = capped(resource.RLIMIT_DATA, 1000 * MEGABYTE, *arguments(write))
    assert result.returncode == 3 and f"the limit is {limit}=" in result.stderr, result.stderr[-500:]


@pytest.mark.parametrize("command", [["convert"], ["train", "--method", "collins"]])
def test_a_full_disk_keeps_the_old_file(ddep, write, tmp_path, command):
    treebank, output = write("t.conllu", toy_treebank(40, 1)), tmp_path / "out"
    ddep(command[0], treebank, *command[1:], "-o", output)  # so that kernels are compiled while there is room
    output.write_text("old")
    result = capped(resource.RLIMIT_FSIZE, 2000, command[0], treebank, *command[1:], "-o", output)
    assert result.returncode == 2 and "cannot write the file" in result.stderr and "Traceback" not in result.stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out", "t.conllu"] and output.read_text() == "old"


@pytest.mark.parametrize("options", [[], ["--jobs", "2"]])
def test_ctrl_c_leaves_no_file_and_no_process(write, tmp_path, options):
    arguments = [
        "count",
        "waiter",
        "-i",
        write("t.txt", f"bring meal{' of the day' * 20}\n" * 20_000),
        "-o",
        tmp_path / "out",
    ]
    with subprocess.Popen(
        [*COMMAND, *arguments, *options], stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as job:
        while not any(path.stat().st_size for path in tmp_path.glob(".out*")):
            assert job.poll() is None
            time.sleep(0.05)
        os.killpg(job.pid, signal.SIGINT)
        assert job.stderr.read() == "interrupted\n"  # which ends only when every worker has
    assert job.returncode == 130 and [path.name for path in tmp_path.iterdir()] == ["t.txt"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("train {} -o {}", "would replace this input"),
        ("compile {} -o {}", "would replace this input"),
        ("parse waiter {}", "is a file, not a sentence"),
        ("train {} --dev /dev/null -o {}.model", "the dev set has no trees"),
        ("induce {} --markov 0", "has no option --markov"),
    ],
)
def test_slips_on_the_command_line_lose_nothing(ddep, write, arguments, message):
    path = write("t.conllu", text := toy_treebank(3, 1))
    result = ddep(*(part.replace("{}", str(path)) for part in arguments.split()))
    assert result.code == 2 and message in result.err and path.read_text() == text


def test_the_outputs_name_implies_its_format(ddep, tmp_path):
    for name in ("a.svg", "a.conllu.gz", "b.conllu.gz"):
        ddep("parse", "waiter", "bring the meal", "-o", tmp_path / name)
    assert "<svg" in (tmp_path / "a.svg").read_text()
    assert b"\n3\tmeal\t" in gzip.decompress((tmp_path / "a.conllu.gz").read_bytes())
    assert (tmp_path / "a.conllu.gz").read_bytes() == (tmp_path / "b.conllu.gz").read_bytes()
