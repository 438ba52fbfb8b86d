"""Small Prolog programs, each with the answers that SWI-Prolog's phrase/2 gives."""

import json
from pathlib import Path

import pytest

from declarative_dep import DeclarativeDepError, Grammar

PROGRAMS = [json.loads(line) for line in Path(__file__).with_name("dcg.jsonl").read_text().splitlines()]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("program", PROGRAMS, ids=lambda program: program["kind"])
def test_a_program_gives_the_answers_of_prolog(write, program):
    tokens = "codes" if "text" in program["cases"][0] else "words"
    grammar = Grammar.load(write("x.pl", program["program"]), start=program["start"], tokens=tokens)
    for case in program["cases"]:
        sentence = case.get("text") or [str(token) for token in case["tokens"]]
        for engine in ("prolog", "python") if program["pure"] else ("prolog",):
            results = [analysis.result for analysis in grammar.parse(sentence, engine=engine)]
            assert sorted(results) == sorted(case["answers"])
        assert grammar.count(sentence) == len(case["answers"])
    if not program["pure"]:
        with pytest.raises(DeclarativeDepError, match=r"x\.pl:\d+:1: error: the engine python needs a pure grammar"):
            grammar.count(sentence, engine="python")
