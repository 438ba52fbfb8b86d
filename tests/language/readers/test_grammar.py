import math
import warnings

import pytest

from declarative_dep import DeclarativeDepError, Grammar, LimitError
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.readers.grammar import load_rules, read_rules
from declarative_dep.language.rules import Slot
from declarative_dep.support.errors import Notice
from tests.helpers.engines import SIDES


@pytest.mark.parametrize(
    ("text", "place", "cause", "remedy"),
    [
        ("verb -> noun as subject left\nroot -> verb.", "1:29", "no full stop", "full stop"),
        ("root -> verb", "1:13", "no full stop", "full stop"),
        ("unique a, b\nroot -> verb.", "1:12", "no full stop", "full stop"),
        ("root -> verb verb -> noun.", "1:14", "verb cannot stand here", "a full stop"),
        ("verb => noun.", "1:6", "=> is not an arrow", "HEAD -> DEPENDENT"),
        ("verb → noun.", "1:6", "→ is not an arrow", "HEAD -> DEPENDENT"),
        ("verb ---> noun.", "1:6", "---> is not an arrow", "HEAD -> DEPENDENT"),
        ("noun <-- verb.", "1:6", "<-- is not an arrow", "HEAD -> DEPENDENT"),
        ("verb noun.", "1:6", "an arrow is missing", "HEAD -> DEPENDENT"),
        ("verb --> noun as subject.", "1:6", "takes no `as`", "one dash"),
        ("root --> verb.", "1:1", "one category", "one dash"),
        ("s -> np, vp.", "1:8", ", cannot stand here", "write -->"),
        ("root -> verb.\nverb --> noun.", "2:10", "this is a phrase rule", "quoted words"),
        ("verb -> root.", "1:9", "root cannot be a dependent", "root -> verb"),
        ("table | dependent | head | lable |\nend.", "1:28", "no column called lable", "Did you mean label?"),
        ("table | dependent | side |\nend.", "1:7", "no head column", "| head |"),
        ("table\n| dependent | head |\n| a | b | c |\nend.", "3:1", "3 cells", "Fill each cell"),
        ("table\n| dependent | head | side |\n| a | b | up |\nend.", "3:11", "up is not a side", "left, right"),
        ("table\n| dependent | head |\n| a | b |\nroot -> a.", "1:1", "not closed", "end."),
        ("constraint c(x): x < y.", "1:22", "y is text", "x, root"),
        ("constraint c(x): head(x) = y.", "1:28", "y is not declared", "x, root"),
        ("constraint c(x): label(z) = a.", "1:24", "z is not declared", "x, root"),
        ("constraint c(x): head(head(x)) = root.", "1:23", "not the head of one", "y = head(x)"),
        ("constraint c(x): lable(x) = a.", "1:18", "no function called lable", "Did you mean label?"),
        ("constraint c(x) penalty 0: x = x.", "1:25", "above 0", "taken off"),
        ("constraint c(x, x): x = x.", "1:14", "two different", "(x, y)"),
        ("a -> b if label(dep) = c.", "1:11", "cannot stand in a D-rule", "constraint"),
        ("a -> b if dep[n] = ?n.", "1:20", "cannot stand in a condition", "dep[num]"),
        ("a -> b if dep[n] == 1.", "1:19", "= cannot stand here", "single ="),
        ("a -> b left right.", "1:13", "side twice", "both"),
        ("a -> b prob 0.", "1:13", "above 0", "leave its rule out"),
        ("a -> b weight 1e999.", "1:15", "too large", "within"),
        ("a[f=[g=h]] -> b.", "1:3", "nested features", "own name"),
        ("valency a: b 2..1.", "1:14", "no count lies", "1..2"),
        ("valency a:b 1.", "1:13", "1 cannot stand here", "space after the colon"),
        ("valency a: b 0-1.", "1:14", "0-1 cannot stand here", "adverb 0..2"),
        ("valency a: b 1+.", "1:15", "+ cannot stand here", "conj 1.."),
        ("order a: b, ^.", "1:11", ", cannot stand here", "det < amod < ^"),
        ('expect "a" fails.', "1:12", "fails cannot stand here", "parses 0"),
        ('a[f=b/c] --> "x".', "1:6", "/ cannot stand here", "case=nom|acc"),
        ('a(f=b) --> "x".', "1:2", "an arrow is missing", "case=nom|acc"),
        ("a -> b[f!=c].", "1:9", "!= cannot stand here", "list the others"),
        ("a -> b weight 0,5.", "1:16", ", cannot stand here", "decimal point"),
        ('a --> like "*s".', "1:12", "cannot stand here", "_ like"),
        ("constraint c(x): if x is a then x < 2.", "1:21", "x cannot stand here", "A implies B"),
        ("constraint c(x): x is a -> x < 2.", "1:25", "-> cannot stand here", "A implies B"),
        ("constraint c(x): x is not a.", "1:27", "a cannot stand here", "not x is noun"),
        ("constraint c(x): x[f] = a|b.", "1:26", "| cannot stand here", "in (nom, acc)"),
        ("constraint c(x): has(a).", "1:23", ") cannot stand here", "has(x, object)"),
        ("constraint c(x): case(x) = a.", "1:18", "no function called case", "x[case]"),
        ("a -> b if dep = head - 1.", "1:22", "- cannot stand here", "no arithmetic"),
        ('det --> "the.', "1:9", "never closed", "same line"),
        ("% comment", "1:1", "does not start a comment", "#"),
        ("uniqe a.", "1:1", "no statement starts with uniqe", "Did you mean unique?"),
        ("trees projectve.", "1:7", "cannot be projectve", "Did you mean projective?"),
        ("roots one.\nroots many.", "2:7", "conflicts with", "Keep one"),
        ('include "waitre.dg".', "1:9", "no file waitre.dg", "Did you mean waiter?"),
    ],
)
def test_a_slip_gets_its_place_cause_and_remedy(text, place, cause, remedy):
    with pytest.raises(DeclarativeDepError) as caught:
        read_rules(text)
    heading, line, caret, *rest = str(caught.value).split("\n")
    row, column = map(int, place.split(":"))
    assert heading.startswith(f"<grammar>:{place}: error: ")
    assert cause in heading
    assert (line, caret) == ("  " + text.split("\n")[row - 1], " " * (column + 1) + "^")
    assert remedy in "\n".join(rest)


def test_the_caret_allows_for_wide_characters():
    with pytest.raises(DeclarativeDepError) as caught:
        read_rules("猫 => b.")
    assert str(caught.value).split("\n")[2] == "     ^"


def test_an_entry_with_the_wrong_arrow_earns_a_warning():
    with pytest.warns(Notice, match="1:1: warning: .*lexicon entry"):
        read_rules('det -> "the".')
    with warnings.catch_warnings(action="error"):
        read_rules('noun -> "of" as mod. root -> "be". adv --> "not". verb -> "not".')


def test_tokens():
    (rule,) = read_rules(r"""PRP$ | `root` | `,` | संज्ञा -> 'n\'t' | “é” | NP-SBJ | 3 as nmod:poss prob 1e-2.""").drules
    assert [pattern.category for pattern in rule.heads] == ["PRP$", "root", ",", "संज्ञा"]
    assert rule.dependents == (Pattern(word="n't"), Pattern(word="é"), Pattern("NP-SBJ"), Pattern("3"))
    assert (rule.labels, rule.weight) == (("nmod:poss",), math.log(0.01))


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize(
    "word", ["left", "root", "dep", "head", "if", "weight", "as", "table", "end", "not", "mod", "is"]
)
def test_keywords_are_fine_as_labels_and_values(word, side):
    grammar = Grammar.from_text(f"""
        case[{word}={word}] --> _. root -> case.
        case -> case[{word}={word}] as {word} left if dep[{word}] = {word}.
        table | head | dependent | label | side |
              | case | case      | {word} | right | end.
        unique {word}. constraint c(x): head(x) = root or label(x) = {word}.
    """)
    assert sorted(tree.labels for tree in grammar.parse("a b", engine=side)) == sorted([(word, "root"), ("root", word)])


def test_a_table_row_is_every_combination_of_its_cells():
    rules = read_rules("""
        table
          | head           | weight | dependent | label | side        |
          |:---------------|--------|-----------|-------|-------------|
          | v[f=a|b, g=c], root | -1 | n, "of"  | _, x  | left, right |  # a comment
        end.""").drules
    assert [(rule.side, rule.weight, rule.place.line) for rule in rules] == [("left", -1, 5), ("right", -1, 5)]
    assert [rules[0].labels_under(head) for head in rules[0].heads] == [("dep", "x"), ("root", "x")]
    assert rules[0].heads[0].features[0].values == ("a", "b")


def test_valency_ranges():
    (valency,) = read_rules("valency v: a 1, b | c 0..2, d 1.. .").valencies
    assert valency.slots == (Slot(("a",), 1, 1), Slot(("b", "c"), 0, 2), Slot(("d",), 1, float("inf")))


def test_a_weight_belongs_to_one_alternative():
    assert [entry.weight for entry in read_rules('n --> "a" | "b" weight 0.5 | [c].').entries] == [0, 0.5, 0]


@pytest.mark.parametrize(
    ("where", "count"),
    [
        ("1 = 1 or 1 = 2 and 1 = 2", 1),
        ("not 1 = 1 or 1 = 1", 1),
        ("1 = 2 implies 1 = 2 implies 1 = 2", 1),
        ("1 = 2", 0),
    ],
)
def test_precedence(where, count):
    assert Grammar.load("waiter").count("bring the meal", where=where) == count


def test_phrase_rules_systems_and_expectations_are_read():
    rules = read_rules("""
        start s.
        s --> np[agr=[per=3, num=?n]], ^vp prob 0.8 | [all, the] | [].
        system mine(stack, buffer)
          initial [root], words.
          la: [s | S], [b | B] => S, [b | B ++ []] arc b -> s if not attached(s).
          sh: S, [b | B] => [b | S], B.
          final _, [].
        end.
        expect "a" parses some where head(1) = root. expect "a" parses 2. expect "a" best where label(1) = x.
    """)
    assert [(len(rule.children), rule.head_child) for rule in rules.phrase_rules] == [(2, 1), (2, None), (0, None)]
    assert [(step.name, step.arc) for step in rules.systems[0].transitions] == [("la", ("b", "s")), ("sh", None)]
    assert [(e.kind, e.parses) for e in rules.expectations] == [("parses", None), ("parses", 2), ("best", None)]


def test_includes_are_relative_and_read_once_and_the_includer_settles_settings(write):
    write("parts/a.dg", 'include "b.dg". include "../main.dg". roots many. case sensitive. a -> a.')
    write("parts/b.dg", "roots one. trees nonprojective. b -> b.")
    rules = load_rules(write("main.dg", 'case ignored. include "parts/b.dg". include "parts/a.dg".'))
    assert [rule.text for rule in rules.drules] == ["b -> b.", "a -> a."]
    assert (rules.settings.single_root, rules.settings.projective, rules.settings.case_sensitive) == (False,) * 3


def test_included_files_that_disagree_are_an_error(write):
    write("a.dg", "roots many.")
    write("b.dg", "roots one.")
    with pytest.raises(DeclarativeDepError, match="includes both"):
        load_rules(write("main.dg", 'include "a.dg". include "b.dg".'))


def test_deep_nesting_is_refused_and_a_long_condition_is_not():
    with pytest.raises(LimitError, match="nested too deeply"):
        read_rules(f"a -> b if {'not ' * 5000}dep = 1.")
    grammar = Grammar.from_text(f"root -> _ if form(dep) in ({', '.join(f'w{n}' for n in range(3000))}).")
    assert [grammar.count("w2999", engine=side) for side in SIDES] == [1, 1]
