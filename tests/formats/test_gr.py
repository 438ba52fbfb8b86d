from math import exp, inf

import pytest

from declarative_dep import DeclarativeDepError, Grammar
from declarative_dep.support.errors import Notice

COURSE = """# weights are relative counts
1\tS\tNP sleeps
3\tROOT\tS .   # the usual kind
1  ROOT  is it true that S ?#a question

2\tNP\tAda
.5\tNP\tthe chief of staff
1.5e0\tNP\tAda
"""


@pytest.mark.parametrize("name", ["course.gr", "grammar2"])
def test_weights_are_relative_counts_and_repeated_rules_add_up(write, name):
    grammar = Grammar.load(write(name, COURSE))
    assert exp(grammar.inside("Ada sleeps .")) == pytest.approx(3 / 4 * 3.5 / 4)
    assert exp(grammar.inside("is it true that the chief of staff sleeps ?")) == pytest.approx(1 / 4 * 0.5 / 4)
    assert grammar.count("Ada sleeps") == grammar.count("ada sleeps .") == 0


@pytest.mark.parametrize("start", ["ROOT", "START", "TOP"])
def test_the_start_symbol_has_a_customary_name_or_comes_first(write, start):
    assert Grammar.load(write("g.gr", f"1 A a\n1 {start} A A")).best("a a")[0].brackets == f"({start} (A a) (A a))"
    assert Grammar.load(write("g.gr", "1 S1 A b\n1 A a\n1 A")).best("b")[0].brackets == "(S1 (A) b)"


def test_symbols_may_hold_any_character(write):
    grammar = Grammar.load(write("g.gr", "1 NP[sg,3] # PRP$ #comment\n1 # #\n1 PRP$ 's\n"))
    assert grammar.best(["#", "'s"])[0].brackets == "(NP[sg,3] (# #) (PRP$ 's))"


def test_probabilities_are_kept_as_they_were_rounded(write):
    grammar = Grammar.load(write("g.gr", "0.333 S a\n0.333 S b\n0.333 S c"))
    assert exp(grammar.inside("a")) == pytest.approx(0.333)


def test_a_phrase_may_rewrite_as_itself(write):
    grammar = Grammar.load(write("g.gr", "1 NP NP\n1 NP N\n1 N a"))
    assert (grammar.count("a"), grammar.count("NP")) == (inf, 0)


def test_a_weight_of_zero_leaves_a_rule_out(write):
    with pytest.warns(Notice, match="g.gr:2:1"):
        assert list(Grammar.load(write("g.gr", "1 S a\n0 S b")).generate()) == [["a"]]


@pytest.mark.parametrize(
    ("text", "message"),
    [("1 S a\nS b", "2:1: error: S is not a weight"), ("-1 S a", "-1 is not"), ("1", "no rule"), ("# a", "no rules")],
)
def test_faults_are_named(write, text, message):
    with pytest.raises(DeclarativeDepError, match=message):
        Grammar.load(write("g.gr", text))
