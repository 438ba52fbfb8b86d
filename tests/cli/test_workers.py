import os
import signal
import subprocess
import sys

import pytest
from distributed import Client, LocalCluster

from declarative_dep import Model
from tests.helpers.toy_treebank import toy_treebank

TEXT = "".join(f"bring the meal{' of the day' * (n % 7)}{' to' * (n % 11 == 0)}\n" for n in range(150))


@pytest.mark.parametrize("command", [["parse", "--format", "jsonl"], ["count", "--limits", "words=18"], ["compare"]])
def test_processes_change_nothing(ddep, write, command):
    arguments = (command[0], "waiter", "-i", write("in.txt", "\n".join(TEXT.splitlines()[:30])), *command[1:])
    alone = ddep(*arguments)
    assert ddep(*arguments, "--jobs", 2) == alone and len(alone.out.splitlines()) >= 30


def test_a_model_goes_to_the_workers(ddep, write, tmp_path):
    Model.train(path := write("t.conllu", toy_treebank(30, 1)), method="collins").save(tmp_path / "m")
    alone = ddep("predict", tmp_path / "m", "-i", path)
    assert ddep("predict", tmp_path / "m", "-i", path, "--jobs", 2) == alone and alone.out.count("\troot\t") == 30


@pytest.mark.parametrize("damage", ["1\tbroken\n", "1\t\0\n"], ids=["found by a worker", "found by the parent"])
def test_what_came_before_bad_input_is_written(ddep, write, damage):
    arguments = ("count", "waiter", "-i", write("t.conllu", toy_treebank(10, 1) + damage + toy_treebank(9, 2)))
    alone = ddep(*arguments)
    assert ddep(*arguments, "--jobs", 2) == alone and (alone.code, len(alone.out.splitlines())) == (2, 10)


def test_notices_keep_their_order_and_their_lines(ddep, write):
    path = write("in.txt", ("bring the meal.\n\n" * 8 + "bring the café!\nbring the meal?\n").encode("cp1252"))
    arguments = ("parse", "waiter", "-i", path, "--format", "conllu", "--engine", "python")
    alone = ddep(*arguments)
    assert ddep(*arguments, "--jobs", 2) == alone
    assert alone.err.index(":15: warning") < alone.err.index("Windows-1252") < alone.err.index(":18: warning")


def test_declared_columns_reach_the_workers_and_a_warning_comes_back_once(ddep, write, tmp_path):
    Model.train(write("t.conllu", toy_treebank(5, 1)), method="collins", tagger=False).save(tmp_path / "m")
    arguments = ("predict", tmp_path / "m", "-i", write("in", "# global.columns = ID FORM\n" + "1\tdog\n\n" * 9))
    alone = ddep(*arguments)
    assert ddep(*arguments, "--jobs", 2) == alone and "# sent_id = 9" in alone.out and alone.err.count("no tagger") == 1


def test_a_cluster_outlives_a_killed_worker(ddep, write):
    arguments = ["count", "waiter", "-i", str(write("in.txt", TEXT * 12))]
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**options, silence_logs=50) as cluster, Client(cluster) as client:
        client.wait_for_workers(2)
        victim = next(iter(cluster.workers.values())).process.process
        command = [sys.executable, "-m", "declarative_dep", *arguments, "--cluster", cluster.scheduler_address]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as job:
            start = "".join(job.stdout.readline() for _ in range(100))
            assert job.poll() is None
            os.kill(victim.pid, signal.SIGKILL)
            output = start + job.stdout.read()
    assert (job.returncode, output) == ddep(*arguments)[:2]
