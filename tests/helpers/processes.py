"""Runs Python or SWI-Prolog in a process of its own."""

import subprocess
import sys


def run_python(code, **options):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120, **options)


def run_swipl(*arguments, **options):
    command = ["swipl", "-q", "--on-error=status", "--on-warning=status", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, stdin=subprocess.DEVNULL, **options)
