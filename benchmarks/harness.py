"""What the benchmarks share: timing, running `ddep`, and rows of results."""

import gzip
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

BIN = Path(sys.executable).parent


class Row(NamedTuple):
    what: str
    figure: str
    target: str = ""
    is_met: bool = True

    def __str__(self) -> str:
        return f"| {self.what} | {self.figure} | {self.target}{'' if self.is_met else ' (missed)'} |"


def timed(work):
    """The seconds that it takes, and its result."""
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def race(*contenders, rounds=3):
    """The median seconds and the last result of each. They take turns, so that a slow spell hits them all."""
    runs = [[timed(work) for work in contenders] for _ in range(rounds)]
    return [(median(seconds for seconds, _ in own), own[-1][1]) for own in zip(*runs)]


def run(program, *arguments, codes=(0,)):
    result = subprocess.run([BIN / program, *map(str, arguments)], capture_output=True, text=True)
    if result.returncode not in codes:
        sys.exit(f"{program} ended with {result.returncode}:\n{result.stderr}")
    return result


def unzipped(path: Path, folder: Path) -> Path:
    plain = folder / path.stem
    plain.write_bytes(gzip.decompress(path.read_bytes()))
    return plain
