"""Each reader is given damaged copies of a good file. The only outcomes are a result or a message.

DDEP_FUZZ sets the number of copies, for a longer search.
"""

import gzip
import os
import re
from random import Random

import pytest

from declarative_dep import Model
from declarative_dep.support.bundle import GRAMMARS
from tests.helpers.format_samples import DCG, DEPENDENCIES, DRULES, FEATURES, PENN, PROBABILITIES
from tests.helpers.samples import OWN_SYSTEM, TREEBANK
from tests.helpers.toy_treebank import toy_treebank

COPIES = int(os.environ.get("DDEP_FUZZ", "40"))
PIECES = [
    *"()[]|,.^?_*-\"'`\\#%/=:\t\n 0",
    "-1",
    "99",
    "1e999",
    "-->",
    "->",
    "root",
    "é",
    "\u202e",
    "[]",
    "missing",
    "ß",
]


def grammar(name):
    return (GRAMMARS / name).read_text("utf-8")


def on_sentence(sentence):
    timed = ["--timeout", "2"]
    commands = [
        ["parse", "{}", sentence, "--partial", "--engine", "python"],
        ["compare", "{}", sentence],
        ["explain", "{}", sentence],
    ]
    commands += [
        ["ambiguity", "{}", sentence],
        ["trace", "{}", sentence],
        ["test", "{}"],
        ["generate", "{}", "--up-to", "2"],
    ]
    return [*(command + timed for command in commands), ["check", "{}"], ["import", "{}"], ["compile", "{}", "--facts"]]


ON_TREES = [
    *(["convert", "{}", "--format", name] for name in ("conllu", "brackets", "text", "prolog", "svg")),
    ["convert", "{}", "--lift"],
    ["eval", "{}", "{}", "--labels"],
    ["induce", "{}"],
    ["paths", "{}", "--propagate"],
    ["oracle", "swap", "-i", "{}"],
    ["coverage", "waiter", "{}"],
    ["coverage", "phrases", "{}"],
    ["explain", "agreement", "-i", "{}", "--timeout", "2"],
    ["train", "{}", "--method", "collins", "-o", "{}.model"],
    ["train", "{}", "--method", "phrases", "-o", "{}.model"],
    ["draw", "{}"],
]
SAMPLES = {
    "a.dg": (grammar("agreement.dg"), on_sentence("the waiters bring these meals")),
    "b.dg": (grammar("phrases.dg"), on_sentence("the waiters bring soup")),
    "c.dg": (grammar("textbook/constraints.dg") + OWN_SYSTEM, on_sentence("bring the meal")),
    "g.fcfg": (FEATURES, on_sentence("who do cats like")),
    "g.pcfg": (PROBABILITIES, on_sentence("I saw the man")),
    "g.cfg": (DEPENDENCIES, on_sentence("the price fell")),
    "a.pl": (DCG, on_sentence("dogs run")),
    "b.pl": (DRULES, on_sentence("the waiter ran")),
    "t.conllu": (TREEBANK, ON_TREES),
    "t.ptb": (PENN, ON_TREES),
    "t.txt": ("bring the meal.\n* the/det meal/noun\n", [["parse", "waiter", "-i", "{}"], ["test", "waiter", "{}"]]),
    "t.heads": (grammar("penn.heads"), [["convert", "{penn}", "--heads", "{}"]]),
    "t.features": (
        "T0.xpos Q0.left.label\nlabel: can(la) distance(T0,Q1) stack[1].Case\n",
        [["train", "{toy}", "--method", "transition", "--features", "{}", "--export", "{}.tsv"]],
    ),
}


def damaged(text, random):
    parts = re.findall(r"\w+|\W", re.sub(r"(?m)^# .*\n", "", text))
    for _ in range(random.randint(1, 3)):
        at = random.randrange(len(parts))
        parts[at : at + random.choice([0, 1, 1, 3])] = random.choice(
            [[], [random.choice(PIECES)], [random.choice(parts)]]
        )
    return "".join(parts[: random.randrange(len(parts))] if random.random() < 0.1 else parts)


@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_text(ddep, write, name):
    text, commands = SAMPLES[name]
    others = {"penn": write("good.ptb", PENN), "toy": write("good.conllu", toy_treebank(3, 1))}
    for seed in range(COPIES):
        random = Random(seed)
        path = write(name, damaged(text, random))
        for command in random.sample(commands, min(len(commands), 4)):
            result = ddep(*(part.format(path, **others) for part in command))
            assert result.code in (0, 1, 2, 3) and "SWI-Prolog failed" not in result.err, path.read_text()
            assert "DISAGREE" not in result.out, path.read_text()
            if result.code == 2:
                assert "error: " in result.err and "usage: " not in result.err  # the file is at fault, not the command
                break


def test_damaged_bytes(ddep, write, tmp_path):
    treebank = write("t.conllu", toy_treebank(3, 1))
    Model.train(treebank, method="collins").save(tmp_path / "good")
    for seed in range(COPIES):
        random = Random(seed)
        for content, command in [
            ((tmp_path / "good").read_bytes(), ["predict", "{}", "-i", treebank]),
            (gzip.compress(TREEBANK.encode()), ["convert", "{}"]),
            (TREEBANK.encode("utf-16"), ["convert", "{}"]),
        ]:
            changed = bytearray(content)
            changed[random.choice([random.randrange(100), -random.randrange(100), random.randrange(len(content))])] ^= (
                255
            )
            path = write("damaged", bytes(changed))
            result = ddep(*(path if part == "{}" else part for part in command))
            # A changed size in the archive's directory makes the model look too large.
            assert result.code in (0, 2) or (result.code == 3 and "model_mb" in result.err)
