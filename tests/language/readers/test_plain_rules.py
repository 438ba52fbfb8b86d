"""The short cut for plain phrase rules must read every text exactly as Lark does, errors included."""

import re
from collections import deque
from pathlib import Path
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from declarative_dep.language.readers import grammar as reader
from declarative_dep.language.readers import parser
from declarative_dep.language.readers.plain_rules import take_plain_rules
from declarative_dep.language.readers.source import Source
from declarative_dep.support.errors import DeclarativeDepError

SYNTAX = Path(parser.__file__).with_name("syntax.lark").read_text("utf-8")
KEYWORDS = sorted({*re.findall(r'"([a-z]+)"', SYNTAX), "root", "_", "missing"})
ODD_NAMES = [
    "NP-SBJ",
    "a:b",
    "PRP$",
    "$",
    "_x",
    "a-1",
    "e5",
    "1a",
    "é",
    "root-x",
    "`,`",
    "`root`",
    "`_`",
    "`a#b`",
    '`"`',
]
WORDS = ['"a"', '"The"', '"a b"', '" "', '""', '"#"', '"."', '", "', '"`"', '"é"', r'"\n"', "'a'", '"x weight 1"']
NUMBERS = ["0", "-0", "1", "-1", "0.5", "007", "1e-9", "1e+99", "99e99", "1e100", "1E2", ".5", "+1", "1.", "2e"]
OTHER_LINES = [
    *["", "  ", "# A note.", "a --> b. # note", "a --> b # note.", "a --> b,", "a -->", "| c.", "a --> b | c.", "end."],
    *["start a.", "case sensitive.", "a[f=x] --> ^b, c.", "a --> [].", "a --> b. c -->", 'a --> "b.', "a -> b."],
    *["system s(x)", "initial words.", "  initial words.", "t: [a | X] => X.", "final [].", "table", "| a | b |"],
]

names = st.sampled_from("abc") | st.sampled_from(ODD_NAMES) | st.sampled_from(KEYWORDS)
weights = st.just("") | st.builds(" {} {}".format, st.sampled_from(["weight", "prob"]), st.sampled_from(NUMBERS))
children = st.lists(names | st.sampled_from(WORDS), min_size=1, max_size=3).map(", ".join)
rules = st.builds("{}{}{}{}.".format, names, st.sampled_from([" --> ", "  -->  "]), children, weights)


@st.composite
def mistyped(draw):
    rule = draw(rules)
    at = draw(st.integers(0, len(rule)))
    return rule[:at] + draw(st.sampled_from(["", *' \t\n.,-:>#"`\\|[^1e_'])) + rule[at + draw(st.integers(0, 1)) :]


def outcome(text):
    try:
        found = reader.read_rules(text)
    except DeclarativeDepError as error:
        return str(error)
    return repr((found.settings, found.entries, found.phrase_rules, found.drules, found.systems))


def assert_same_as_lark(text):
    with patch.object(reader, "take_plain_rules", lambda source: (deque(), source)):
        expected = outcome(text)
    assert outcome(text) == expected, text


@settings(max_examples=250)
@given(rules | mistyped())
def test_one_rule_is_read_as_lark_reads_it(rule):
    assert_same_as_lark(f"s --> a.\n{rule}\n")


@settings(max_examples=150)
@given(st.lists(rules | st.just("a --> b, c.") | st.sampled_from(OTHER_LINES), min_size=1, max_size=5))
def test_rules_among_other_lines_are_read_as_lark_reads_them(lines):
    assert_same_as_lark("\n".join(lines))


@pytest.mark.parametrize("shape", ["{} --> a.", "a --> {}.", "a --> {}, b.", "a --> b, {} prob 0.5."])
def test_every_keyword_is_read_as_lark_reads_it(shape):
    for name in KEYWORDS + ODD_NAMES + WORDS:
        assert_same_as_lark("s --> a.\n" + shape.format(name))


def test_a_rule_after_any_other_line_is_read_as_lark_reads_it():
    for line in OTHER_LINES:
        assert_same_as_lark(f"{line}\na --> b, c.")
        assert_same_as_lark(f"s --> a.\n{line}\na --> b, c.\nend.")


def test_the_rules_of_a_treebank_grammar_take_the_short_cut():
    taken, rest = take_plain_rules(Source('S --> NP-SBJ, VP, `.` prob 0.25.\nPRP$ --> "its" weight -1e-3.', "g"))
    assert len(taken) == 2 and not rest.text.strip()
