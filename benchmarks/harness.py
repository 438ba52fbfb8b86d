"""What the benchmarks share: timing, running `ddep`, and rows of results."""

import gzip
import json
import re
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

BIN = Path(sys.executable).parent

# A child inherits its parent's peak memory, so the parent has to be small.
LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
code = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
sys.exit(code)
"""


class Row(NamedTuple):
    what: str
    figure: str
    target: str = ""
    is_met: bool = True

    def for_manual(self) -> str:
        return f"| {self.what} | {self.figure} |"

    def with_target(self) -> str:
        return f"{self.for_manual()} {self.target}{'' if self.is_met else ' (missed)'} |"


def timed(work):
    """The seconds that it takes, and its result."""
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def race(*contenders, rounds=3):
    """The median seconds and the last result of each. They take turns, so that a slow spell hits them all."""
    runs = [[timed(work) for work in contenders] for _ in range(rounds)]
    return [(median(seconds for seconds, _ in own), own[-1][1]) for own in zip(*runs)]


def run(program, *arguments, codes=(0,), folder=None):
    result = subprocess.run([BIN / program, *map(str, arguments)], capture_output=True, text=True, cwd=folder)
    if result.returncode not in codes:
        sys.exit(f"{program} ended with {result.returncode}:\n{result.stderr}")
    return result


def first_release(scratch: Path):
    """Unpacks commit f2303a6 from the repository's history, and returns a function that runs its `ddep`."""
    folder = scratch / "first_release"
    folder.mkdir(exist_ok=True)
    archive = subprocess.check_output(["git", "archive", "f2303a6"], cwd=Path(__file__).parents[1])
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
    return lambda *arguments, codes=(0,): run("python", "-m", "declarative_dep", *arguments, codes=codes, folder=folder)


def unzipped(path: Path, folder: Path) -> Path:
    plain = folder / path.stem
    plain.write_bytes(gzip.decompress(path.read_bytes()))
    return plain


def attachment_scores(gold: Path, system: Path, names=("UAS", "LAS")):
    """UAS and LAS, or the scores that are named, by the UD scorer."""
    table = run("udeval", "--verbose", gold, system).stdout
    return [float(re.search(rf"^{name} .*?([\d.]+)", table, re.MULTILINE)[1]) for name in names]


def measured(program, *arguments, cpu_time=False):
    """The seconds and the peak megabytes of a command."""
    codes = (0, 1) if program == "ddep" else (0,)
    report = run("python", "-S", "-c", LAUNCHER, BIN / program, *arguments, codes=codes).stdout
    elapsed, on_cpu, peak = map(float, report.split())
    return on_cpu if cpu_time else elapsed, peak / (2**20 if sys.platform == "darwin" else 2**10)


def trained(scratch: Path, treebank: Path, *options):
    """A model's path, and the CPU seconds and megabytes of training. One that is in the folder is used again."""
    path = scratch / re.sub(r"\W+", "_", " ".join([treebank.name, *(Path(str(one)).name for one in options)]))
    if not (record := path.with_suffix(".json")).exists():
        record.write_text(json.dumps(measured("ddep", "train", treebank, "-o", path, *options, cpu_time=True)))
    return path, *json.loads(record.read_text())
