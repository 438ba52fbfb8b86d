"""Runs the commands that a page of the manual shows, and compares what they print with the page."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
ENVIRONMENT = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def commands(text):
    """Each `$ command`, with the lines shown under it."""
    return re.findall(r"^\$ (.*)\n((?:(?!\$ |```).*\n)*)", text, re.MULTILINE)


def output_of(command, ddep):
    """Results and notices together, as a terminal shows them. `ddep` runs in this process, which saves its start-up."""
    if command.startswith("ddep "):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(sys, "stderr", sys.stdout)
            return ddep(*shlex.split(command)[1:]).out
    options = {"env": ENVIRONMENT, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.run(command, shell=True, check=True, encoding="utf-8", **options).stdout


def check_page(page, ddep):
    """Follows the page in the working directory. In a command's output, a line `...` stands for any lines.

    A `dg` block is added to the file that its first line names in a comment, or else to cafe.dg.
    """
    for kind, text in blocks(page):
        if kind == "dg":
            named = re.match(r"# (\w+\.dg)\n", text)
            with open(named[1] if named else "cafe.dg", "a", encoding="utf-8") as grammar:
                grammar.write(text)
        elif kind == "python":
            subprocess.run([sys.executable, "-c", text], check=True, capture_output=True)
        for command, shown in commands(text):
            printed = output_of(command, ddep)
            pattern = "(.*\n)*".join(map(re.escape, re.split(r"(?m)^\.\.\.\n", shown)))
            assert re.fullmatch(pattern, printed) and "error" not in printed, f"$ {command}\n{printed}"
