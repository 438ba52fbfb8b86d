import re

import pytest

from declarative_dep import DeclarativeDepError, Grammar
from declarative_dep.language.printer import print_rules
from declarative_dep.language.readers.grammar import read_rules
from declarative_dep.support.errors import Notice


@pytest.mark.parametrize(
    ("text", "place", "cause", "remedy"),
    [
        ("class a = a | b.", "1:1", "uses itself", "a uses a"),
        ("class a = b.\nclass b = c | a[f=v].", "1:1", "uses itself", "a uses b uses a"),
        ("class a = b.\nclass a = c.", "2:7", "already a class called a", "Rename or remove"),
        ("class root = b.", "1:7", "a pattern already", "another name"),
        ('class a = b.\na --> "x".', "1:1", "also a category of the lexicon", "Rename"),
        ("class a = b.\ns --> a, a.", "2:7", "a phrase rule cannot use", "each member"),
        ("class a = b[f=[g=h]].", "1:13", "nested features", "own name"),
        ("class a = root | b.\nb -> a.", "2:6", "root cannot be a dependent", "root -> verb"),
        ("order a: b > c.", "1:12", "> cannot stand in an order", "left to right"),
        ("order a: b < c < b.", "1:18", "b has two places", "Keep one"),
        ("order a: ^ < c < ^.", "1:18", "^ has two places", "Keep one"),
        ("order a: b.", "1:11", "cannot stand here", "comparison"),
        ("order a penalty 0: b < c.", "1:17", "above 0", "taken off"),
        ("order a[f=?v]: b < c.", "1:7", "?v cannot stand here", "x[num] = y[num]"),
        ("ordr a: b < c.", "1:1", "no statement starts with ordr", "Did you mean order?"),
        ("a -> b if dep is b[f=?v].", "1:18", "?v cannot stand here", "x[num] = y[num]"),
        ("a -> b if between(head, dep, b[f=?v]) = 0.", "1:30", "?v cannot stand here", "x[num] = y[num]"),
        ("a -> b if has(dep, c).", "1:11", "has(...) needs the whole tree", "constraint on one word"),
        ("constraint c(x, y): nonprojective(x).", "1:21", "needs the whole tree", "constraint on one word"),
        ("constraint c(x): count(d under x: has(d, a)) = 1.", "1:35", "needs the whole tree", "not inside a count"),
        ("constraint c(x): has(head(x), a).", "1:22", "cannot ask about head(x)", "Let the variable be"),
        ('expect "a" parses 1 where has(0, a).', "1:31", "cannot ask about 0", "from 1"),
        ("constraint c(x): count(x under x: x < 2) = 1.", "1:24", "cannot be the variable", "a new variable"),
        ("constraint c(x): count(d below x: d < x) = 1.", "1:35", "only d, label(d)", "outside the count"),
        ("constraint c(x): count(d under x: label(x) = a) = 1.", "1:35", "label(d) and x", "outside the count"),
        ("constraint c(x): 1 = nonprojective(x).", "1:22", "a condition, not a value", "Write it alone"),
        ("constraint c(x): hass(x, a).", "1:18", "no function called hass", "Did you mean has?"),
    ],
)
def test_a_mistake_is_named_with_its_place_and_remedy(text, place, cause, remedy):
    with pytest.raises(DeclarativeDepError) as caught:
        read_rules(text)
    error = caught.value
    assert str(error.place).endswith(f":{place}") and cause in error.cause and remedy in error.remedy


def test_a_printed_grammar_has_the_same_analyses_and_scores():
    text = """
    class nominal = (n | p)[case=nom|missing].  class core = subject | object.
    root -> v.
    v -> nominal | n[case=acc] as core.
    (n | p) -> a as mod if between(head, dep, nominal | "x") = 0.
    unique core.  order v penalty 0.5: core < ^.  order nominal: mod < ^ < other.
    constraint c(x) penalty 2: x is v implies has(x, subject)  # a comment
        and count(d below x: d is a) = 0 and not nonprojective(x).
    """
    printed = print_rules(read_rules(text))
    assert print_rules(read_rules(printed)) == printed
    before, after = (Grammar.from_text(one).best("go/v big/a dog/n", 9) for one in (text, printed))
    assert [(tree.labels, tree.score) for tree in before] == [(tree.labels, tree.score) for tree in after]
    assert [tree.score for tree in after] == [-2.5, -2.5]


@pytest.mark.parametrize(("wrong", "right"), [("label(2) = k", "label(2) in (k)"), ("cat(2) = k", "2 is k")])
def test_a_class_that_a_query_takes_as_text_is_noticed(wrong, right):
    grammar = Grammar.from_text("class k = a | b. root -> v. v -> a as b.")
    with pytest.warns(Notice, match=re.escape(right)):
        assert grammar.count("x/v y/a", where=wrong) == 0
    assert grammar.count("x/v y/a", where=right) == 1
