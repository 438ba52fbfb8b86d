import math
import re
from random import Random

import nltk
import pytest

from declarative_dep import DeclarativeDepError, Grammar, LimitError
from declarative_dep.engines.python.phrases import engine as python_side
from tests.helpers import phrase_brute_force as brute
from tests.helpers.processes import run_swipl

CHARTS = ["prolog", "prolog:earley", "prolog:cky", "python:earley", "python:cky"]
ENGINES = [*CHARTS, "prolog:shift_reduce"]
CATALAN = 's --> s, s | "a".'


def scored(trees):
    return sorted((tree.brackets, round(tree.score, 6) + 0.0) for tree in trees)


def engines_for(rules):
    return ENGINES if all(children for _, children, _ in rules) else CHARTS


@pytest.mark.parametrize("seed", range(120))
def test_every_engine_equals_brute_force(seed):
    random = Random(seed)
    rules = brute.random_rules(random, empty=seed % 2)
    grammar = Grammar.from_text(brute.as_dg(rules))
    for length in (1, 2, 3, 4):
        words = random.choices(brute.WORDS, k=length)
        try:
            wanted = brute.trees(rules, words, most=300)
        except OverflowError:
            continue
        counts = set()
        for engine in engines_for(rules):
            assert scored(grammar.parse(words, engine=engine)) == sorted(wanted.items()), engine
            best = grammar.best(words, 3, engine=engine)
            assert [tree.score for tree in best] == sorted(wanted.values(), reverse=True)[:3], engine
            counts.add(grammar.count(words, engine=engine))
        assert counts in ({len(wanted)}, {math.inf})
        if math.inf not in counts and wanted:
            assert grammar.inside(words) == pytest.approx(math.log(sum(map(math.exp, wanted.values()))))
        assert grammar.compare(words).agree


def test_random_grammars_agree_with_nltk(write):
    compared = 0
    for seed in range(150):
        random = Random(seed)
        text = brute.as_nltk(brute.random_rules(random, weighted=False))
        ours, theirs = Grammar.load(write("g.cfg", text)), nltk.EarleyChartParser(nltk.CFG.fromstring(text))
        words = random.choices(brute.WORDS, k=random.randint(2, 5))
        if 0 < ours.count(words) < 500:
            wanted = sorted(tree.pformat(margin=10**6).replace(" )", ")") for tree in theirs.parse(words))
            assert sorted(tree.brackets for tree in ours.parse(words)) == wanted
            compared += 1
    assert compared > 30


@pytest.mark.parametrize("seed", range(60))
def test_the_sides_agree_on_random_features(seed, monkeypatch):
    monkeypatch.setattr("declarative_dep.engines.comparison.MOST_LISTED", 200)
    random = Random(seed)

    def symbol(category):
        values = ["u", "v", "u|v", "?p", "?p", "?q", "[h=?q]", "[h=u]", "[k=v]", "missing"]
        own = [f"{name}={random.choice(values)}" for name in "fg" if random.random() < 0.45]
        return f'"{category}"' if category in brute.WORDS else f"{category}[{', '.join(own)}]"

    rules = [rule for rule in brute.random_rules(random, empty=seed % 2) for _ in range(random.randint(1, 2))]
    text = "".join(f"{symbol(p)} --> {', '.join(map(symbol, cs)) or '[]'} weight {w}.\n" for p, cs, w in rules)
    grammar = Grammar.from_text(text)
    for length in (2, 3):
        try:
            comparison = grammar.compare(random.choices(brute.WORDS, k=length), engines=engines_for(rules))
        except LimitError as error:
            assert "features" in str(error)
        else:
            assert comparison.agree, text


@pytest.mark.parametrize("seed", range(30))
def test_the_kernel_finds_a_best_tree(seed, monkeypatch):
    monkeypatch.setattr(python_side, "_SMALL", 0)
    random = Random(seed)
    grammar = Grammar.from_text(brute.as_dg(brute.random_rules(random, empty=False)))
    words = random.choices(brute.WORDS, k=6)
    fast, plain = (grammar.best(words, engine=engine) for engine in ("python", "python:earley"))
    assert [tree.score for tree in fast] == [tree.score for tree in plain]
    assert all(tree in grammar.best(words, 5000) for tree in fast)


@pytest.mark.parametrize("engine", ENGINES)
def test_28_words_have_catalan_27_trees(engine):
    grammar, words = Grammar.from_text(CATALAN), ["a"] * 28
    assert grammar.count(words, engine=engine) == math.comb(54, 27) // 28
    assert next(grammar.parse(words, engine=engine)).brackets.count("(s") == 55


def test_sets_too_large_to_list_are_sampled():
    comparison = Grammar.from_text(CATALAN).compare(["a"] * 14, engines=ENGINES)
    assert comparison.agree and comparison.sampled


@pytest.mark.parametrize("engine", ["prolog", "python"])
@pytest.mark.parametrize("rules", ['s --> s, "a" | "a".', 's --> x, t | x. t --> u. u --> s. x --> "a".'])
def test_long_sentences_need_no_deep_recursion(engine, rules):
    (tree,) = Grammar.from_text(rules).parse(["a"] * 400, engine=engine)
    assert tree.brackets.count(" a") == len(str(tree).split(" a")) - 1 == 400


@pytest.mark.parametrize("engine", ENGINES)
def test_a_cycle_is_endless_and_its_best_is_exact(engine):
    grammar = Grammar.from_text('s --> x weight -1 | "a" weight -3. x --> s weight -1 | "a".')
    assert grammar.count("a", engine=engine) == math.inf
    assert scored(grammar.best("a", 5, engine=engine)) == [("(s (x a))", -1), ("(s a)", -3)]


def test_inside_sums_all_turns_of_a_cycle():
    assert Grammar.from_text('s --> s prob 0.5 | "a" prob 0.25.').inside("a") == pytest.approx(math.log(0.5))
    assert Grammar.from_text('s --> s | "a".').inside("a") == math.inf


@pytest.mark.parametrize("engine", ENGINES)
def test_a_positive_cycle_is_an_error_that_names_its_rule(engine):
    with pytest.raises(DeclarativeDepError, match=r"<grammar>:2:.*cycle of positive weight"):
        Grammar.from_text('s --> x weight -1 | "a".\nx --> s weight 2.').count("a", engine=engine)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("growth", ["[g=?x]", "[g=?x, h=?x]"])
def test_features_that_nest_without_end_stop_at_a_limit(engine, growth):
    with pytest.raises(LimitError, match="nesting"):
        Grammar.from_text(f's[f={growth}] --> s[f=?x]. s[f=z] --> "a".').count("a", engine=engine)


@pytest.mark.parametrize("engine", CHARTS)
def test_nested_features_are_resolved_in_the_tree(engine):
    grammar = Grammar.load("phrases")
    (tree,) = grammar.parse("the waiters slept", engine=engine)
    assert "(det[agr=[num=pl,per=3]] the)" in tree.brackets
    assert (tree.heads, tree.labels) == ((2, 3, 0), ("det", "np", "root"))
    assert grammar.count("the waiters brings soup", engine=engine) == 0


@pytest.mark.parametrize("engine", ["prolog", "python"])
def test_queries_speak_of_the_heads(engine):
    grammar, sentence = Grammar.load("textbook/pcfg"), "bring the meal of the day"
    assert grammar.count(sentence, engine=engine, where="head(4) = 1") == 1
    assert grammar.best(sentence, engine=engine, where="head(4) = 1")[0].heads[3] == 1
    assert grammar.count(sentence, engine=engine, where='cat(1) = verb and form(2) = "The"') == 2


@pytest.mark.parametrize("engine", ENGINES)
def test_unknown_words_give_no_analysis(engine):
    assert Grammar.load("textbook/pcfg").count("bring the soup", engine=engine) == 0


@pytest.mark.parametrize(
    ("rules", "engine", "message"),
    [
        ('s --> x, "a". x --> [].', "prolog:shift_reduce", "empty rule.*\n.*\n.*\n.*prolog:earley"),
        (CATALAN, "python:eisner", "phrase grammar"),
        ("root -> _.", "python:earley", "dependency grammar"),
        ("", "python", "no rules"),
    ],
)
def test_an_engine_that_cannot_refuses(rules, engine, message):
    with pytest.raises(DeclarativeDepError, match=message):
        Grammar.from_text(rules).count("a", engine=engine)


def test_a_tree_without_heads_says_how_to_mark_them():
    with pytest.raises(DeclarativeDepError, match="Mark the head"):
        _ = next(Grammar.from_text(CATALAN).parse("a a")).heads


@pytest.mark.parametrize("engine", ["prolog", "prolog:earley", "prolog:cky"])
def test_a_compiled_file_gives_the_terms_that_parse_writes(ddep, tmp_path, engine):
    sentence = "The waiters bring soup to the table"
    ddep("compile", "phrases", "--engine", engine, "-o", tmp_path / "g.pl")
    ddep("parse", "phrases", sentence, "--format", "prolog", "-o", tmp_path / "wanted.pl")
    goal = f"setof(A, parse({sentence.split()}, A), All), setof(analysis(T, S), analysis(T, S), All), length(All, 2)"
    result = run_swipl("-g", goal, "-t", "halt", tmp_path / "g.pl", tmp_path / "wanted.pl")
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize("engine", ["prolog", "python"])
@pytest.mark.filterwarnings("ignore:.*Windows-1252")
def test_the_published_atis_counts(outside_data, engine):
    grammar = Grammar.load(outside_data("atis.cfg"))
    lines = [line.split(":") for line in outside_data("atis_sentences.txt").read_text("latin-1").split("\n")]
    cases = [(int(line[0]), line[1].split()) for line in lines if line[0].strip().isdecimal()]
    assert len(cases) == 98
    assert [grammar.count(words, engine=engine) for _, words in cases] == [count for count, _ in cases]


@pytest.mark.parametrize(("engine", "stride"), [("python", 1), ("prolog", 8)])
def test_the_published_alvey_counts(outside_data, engine, stride):
    grammar = Grammar.load(outside_data("alvey.fcfg.gz"))
    cases = re.findall(r"^(\d+): (.*)$", outside_data("alvey_sentences.txt").read_text("utf-8"), re.MULTILINE)
    # For three sentences the grammar file does not give the published count. These are NLTK's.
    corrected = {"why is she having": 375, "kim was asked whether she": 360, "who did either the abbot or": 62}
    for count, text in cases[::stride]:
        wanted = next((own for start, own in corrected.items() if text.startswith(start)), int(count))
        assert grammar.count(text, engine=engine) == wanted, text
