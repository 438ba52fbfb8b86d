"""Run the benchmarks, print each figure beside its target, and write the figures to docs/measurements.md.

Exits with 1 if a target is missed.
"""

import sys
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

PAGE = Path(__file__).parents[1] / "docs" / "measurements.md"
SUITES = [
    "enumeration",
    "estimates",
    "ud_english",
    "fitting",
    "english",
    "lexicons",
    "explanations",
    "editor",
    "counting",
    "decoders",
    "oracles",
    "phrases",
    "alvey",
    "parsers",
    "methods",
    "neural",
    "conversion",
    "scale",
]


def record(row):
    """In the place of the row of that name; a new one goes at the end."""
    lines = PAGE.read_text("utf-8").splitlines()
    place = next((index for index, line in enumerate(lines) if line.startswith(f"| {row.what} |")), len(lines))
    lines[place : place + 1] = [row.for_manual()]
    PAGE.write_text("\n".join(lines) + "\n", "utf-8")


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of treebanks")
    parser.add_argument("--only", choices=SUITES, action="append", help="run just this suite")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep trained models here, and use those found")
    arguments = parser.parse_args()
    print("| what | measured | target |\n|---|---|---|")
    missed = False
    with TemporaryDirectory() as scratch:
        for suite in arguments.only or SUITES:
            for row in import_module(suite).rows(arguments.data.resolve(), (arguments.keep or Path(scratch)).resolve()):
                print(row.with_target(), flush=True)
                record(row)
                missed |= not row.is_met
    sys.exit(missed)
