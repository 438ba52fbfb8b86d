import math
from random import Random

import nltk
import pytest

from declarative_dep import DeclarativeDepError, Grammar
from declarative_dep.support.limits import Deadline
from declarative_dep.tools.ambiguity import ambiguities
from tests.helpers import phrase_brute_force as brute

CHARTS = ["prolog", "prolog:earley", "prolog:cky", "python:earley", "python:cky"]
SIDES = ["prolog", "python"]
BOTH_WAYS = 's --> ^s, x | x, ^s | "a". x --> ^s.'


def arcs_of(brackets, marks):
    """Each word's head, label and category, by position. It shares no code with the package."""
    words = {}

    def head_of(tree):
        names = tuple(child if isinstance(child, str) else child.label() for child in tree)
        heads = []
        for child in tree:
            if isinstance(child, str):
                words[len(words) + 1] = {"cat": tree.label() if len(tree) == 1 else None}
            heads.append(len(words) if isinstance(child, str) else head_of(child))
        if not any(heads):
            return 0
        head = heads[marks[tree.label(), names]] or next(filter(None, heads))
        for word, name in zip(heads, names):
            if word not in (0, head):
                words[word].update(head=head, label="dep" if name in brute.WORDS else name)
        return head

    top = head_of(nltk.Tree.fromstring(brackets))
    words[top].update(head=0, label="root")
    return {0: {"cat": "root"}, **words}


def random_query(random, length, depth=2):
    """A query, and the same as a function of `arcs_of`."""
    if depth and random.random() < 0.7:
        (a, first), (b, second) = (random_query(random, length, depth - 1) for _ in range(2))
        return random.choice(
            [
                (f"({a} and {b})", lambda w: first(w) and second(w)),
                (f"({a} or {b})", lambda w: first(w) or second(w)),
                (f"not ({a})", lambda w: not first(w)),
            ]
        )
    i, j, category = random.randint(1, length), random.randint(1, length), random.choice(brute.CATEGORIES)
    label = random.choice([*brute.CATEGORIES, "dep", "root"])
    return random.choice(
        [
            (f"head({i}) = {j - 1}", lambda w: w[i]["head"] == j - 1),
            (f"head({i}) < head({j})", lambda w: w[i]["head"] < w[j]["head"]),
            (f"label({i}) = {label}", lambda w: w[i]["label"] == label),
            (f"label({i}) = label({j})", lambda w: w[i]["label"] == w[j]["label"]),
            (f"cat({i}) = {category}", lambda w: w[i]["cat"] == category),
            (f"cat(head({i})) = {category}", lambda w: w[w[i]["head"]]["cat"] == category),
        ]
    )


def headed_grammar(rules, marks):
    def spelt(parent, children):
        names = (f'"{child}"' if child in brute.WORDS else child for child in children)
        marked = ("^" * (len(children) > 1 and at == marks[parent, children]) + name for at, name in enumerate(names))
        return ", ".join(marked) or "[]"

    return Grammar.from_text("\n".join(f"{p} --> {spelt(p, own)} weight {weight}." for p, own, weight in rules))


@pytest.mark.parametrize("seed", range(24))
def test_every_engine_equals_brute_force(seed):
    random = Random(seed)
    rules = brute.random_rules(random, empty=seed % 2)
    marks = {(parent, children): random.randrange(len(children) or 1) for parent, children, _ in rules}
    grammar = headed_grammar(rules, marks)
    for length in (2, 3, 4):
        words = random.choices(brute.WORDS, k=length)
        where, holds = random_query(random, length)
        try:
            trees = brute.trees(rules, words, most=60)
        except OverflowError:
            continue
        wanted = {tree: score for tree, score in trees.items() if holds(arcs_of(tree, marks))}
        is_endless = grammar.count(words) == math.inf
        for engine in CHARTS + ["prolog:shift_reduce"] * (seed % 2 == 0) if trees else []:
            options = {"engine": engine, "where": where}
            found = sorted((tree.brackets, tree.score) for tree in grammar.parse(words, **options))
            assert found == sorted(wanted.items()), options
            assert [tree.score for tree in grammar.best(words, 3, **options)] == sorted(wanted.values())[::-1][:3]
            if is_endless:
                with pytest.raises(DeclarativeDepError, match="cannot be counted under a query"):
                    grammar.count(words, **options)
            else:
                assert grammar.count(words, **options) == len(wanted), options
                assert math.exp(grammar.inside(words, **options)) == pytest.approx(sum(map(math.exp, wanted.values())))


@pytest.mark.parametrize("seed", range(16))
def test_features_are_those_that_the_tree_shows(seed):
    random = Random(seed)

    def symbol(category):
        values = ["u", "v", "u|v", "?p", "?p", "[h=u]", "missing"]
        own = [f"{name}={random.choice(values)}" for name in "fg" if random.random() < 0.4]
        return f"{category}[{', '.join(own)}]"

    rules = [f"{symbol('s')} --> ^{symbol(random.choice('sx'))}, {symbol('x')}." for _ in range(3)]
    rules += [f'{symbol(category)} --> "{word}".' for category, word in ("xa", "xa", "xb", "sa")]
    grammar = Grammar.from_text("\n".join(rules))
    trees = list(grammar.parse("a b a", engine="python"))
    for where, holds in [
        ("1[f] = u", lambda tree: tree.readings[0].features.get("f") == "u"),
        ("2[g] != v", lambda tree: tree.readings[1].features.get("g") != "v"),
        ("head(3)[g] = u", lambda tree: tree.readings[tree.heads[2] - 1].features.get("g") == "u"),
    ]:
        wanted = sorted(tree.brackets for tree in trees if holds(tree))
        for engine in SIDES:
            assert sorted(tree.brackets for tree in grammar.parse("a b a", engine=engine, where=where)) == wanted


@pytest.mark.parametrize("engine", CHARTS)
def test_a_query_is_answered_without_listing_the_trees(engine):
    grammar, length = Grammar.from_text('s --> ^s, s | "a".'), 22
    words, options = ["a"] * length, {"engine": engine, "timeout": 60}
    catalan = [math.comb(2 * n, n) // (n + 1) for n in range(length)]
    where = f"head({length}) = 1 and (label(2) = s or cat(3) = x)"
    assert grammar.count(words, where=where, **options) == catalan[length - 2]
    assert grammar.inside(words, where=where, **options) == pytest.approx(math.log(catalan[length - 2]))
    chain = " and ".join(f"head({word + 1}) = {word}" for word in range(1, length))
    assert [tree.heads for tree in grammar.parse(words, where=chain, **options)] == [tuple(range(length))]
    assert grammar.best(words, where="head(1) = 2", **options) == []


def test_samples_are_checked_under_the_query():
    grammar, words = Grammar.from_text(BOTH_WAYS), ["a"] * 9
    comparison = grammar.compare(words, where="head(2) = 5")
    assert comparison.agree and comparison.sampled
    trees = [next(grammar.parse(words, where=f"head(2) = {head}")) for head in (5, 1)]
    for engine in SIDES:
        question = grammar.solver.question(words, "head(2) = 5")
        assert grammar.solver.engine(engine).check(question, trees, Deadline()) == [0.0, None]


@pytest.mark.parametrize("engine", [*SIDES, "prolog:shift_reduce"])
def test_only_a_query_about_arcs_needs_heads(engine):
    grammar = Grammar.from_text('s --> s, "b", s weight -1 | ^s, x. s --> "a". x --> "b", ^s.')
    assert grammar.count("a b a", engine=engine, where="cat(1) = s") == 2
    assert grammar.best("a b a", engine=engine, where="head(3) = 1")[0].heads == (0, 3, 1)
    with pytest.raises(DeclarativeDepError, match="s --> s, dep, s has no head"):
        grammar.count("a b a", engine=engine, where="head(3) = 1")


@pytest.mark.parametrize("where", ["head(4) = 1", "1[f] = u and head(4) = 1"])
def test_ambiguity_counts_the_trees_that_the_query_keeps(where):
    solver = Grammar.from_text('s --> ^s[f=u], s | "a".').solver
    *_, (total, found, _) = ambiguities(solver.engine("python"), solver.question("a a a a", where), Deadline())
    assert total == 2
    assert {split.subject: [option.analyses for option in split.options] for split in found} == {
        '"a a" (1-2)': [1, 1],
        '"a a" (2-3)': [1, 1],
    }
