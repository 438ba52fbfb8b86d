import math
from random import Random

import pytest

from declarative_dep import DeclarativeDepError, Grammar, LimitError
from declarative_dep.formats.prolog import structure
from declarative_dep.language.carrying import Carrying, growing_rule
from declarative_dep.language.derivations import Derivations
from declarative_dep.language.printer import print_rules
from declarative_dep.language.productions import productions_of
from declarative_dep.language.readers.grammar import read_rules
from declarative_dep.structures.results import result_text
from declarative_dep.structures.terms import Functor, Term, number
from tests.helpers import term_brute_force as brute
from tests.helpers.processes import run_swipl

SIDES = ["prolog", "python"]
CHARTS = ["prolog", "prolog:earley", "prolog:cky", "python:earley", "python:cky"]
ENGINES = [*CHARTS, "prolog:shift_reduce"]
MINUS = 'e[arg1=minus(?a, ?b)] --> e[arg1=?a], "-", e[arg1=?b]. e[arg1=?x] --> [?x].'


def results(text, sentence, engine):
    return sorted(tree.result for tree in Grammar.from_text(text).parse(sentence, engine=engine))


def carried(text):
    return Carrying(productions_of(read_rules(text))).carried


@pytest.mark.parametrize("seed", range(20))
def test_every_engine_equals_brute_force(seed):
    random = Random(seed)
    rules = brute.random_rules(random, empty=seed % 3 == 0)
    grammar = Grammar.from_text(print_rules(read_rules(brute.as_dg(rules))))
    engines = ENGINES if all(children for _, children, _ in rules) else CHARTS
    for length in (1, 2, 3, 4):
        words = random.choices(brute.WORDS, k=length)
        try:
            wanted = brute.results(rules, words, most=60)
        except OverflowError:
            continue
        for engine in engines:
            trees = list(grammar.parse(words, engine=engine))
            assert sorted((tree.result, tree.score) for tree in trees) == wanted, engine
            assert len(set(trees)) == grammar.count(words, engine=engine) == len(wanted), engine


@pytest.mark.parametrize("engine", CHARTS)
def test_a_result_does_not_split_the_chart(engine):
    assert Grammar.from_text(MINUS).count(" - ".join("x" * 30), engine=engine) == math.comb(58, 29) // 30


def test_sampled_results_are_checked_by_the_other_side():
    comparison = Grammar.from_text(MINUS).compare(" - ".join("abcdefghijk"), engines=["prolog:cky", "python"])
    assert comparison.agree and comparison.sampled


@pytest.mark.parametrize("operands", ["abc", "abcdefghijk"])
def test_compare_sees_a_result_that_python_builds_wrongly(operands, monkeypatch):
    resolved = Derivations._resolved
    monkeypatch.setattr(Derivations, "_resolved", lambda *arguments: ((), resolved(*arguments)[1]))
    assert not Grammar.from_text(MINUS).compare(" - ".join(operands)).agree


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("rules", "sentence", "wanted"),
    [
        ("s[a=f(?x)] --> n[a=?x], n. s[a=g(?x)] --> n[a=?x], n.", "p q", ["s(f(p))", "s(g(p))"]),
        ("s[a=f(?x)] --> n[a=?x], n. s[a=f(?y)] --> n[a=?y], n.", "p q", ["s(f(p))"]),
        ("s[a=f(?x)] --> n[a=?x], n. s[a=f(?x)] --> n, n[a=?x].", "p q", ["s(f(p))", "s(f(q))"]),
        ("s[a=f(?x)] --> n[a=?x], n. s[a=f(?x)] --> n, n[a=?x].", "p p", ["s(f(p))"]),
        (
            's[a=?t] --> m[k=u, a=?t]. s[a=?t] --> m[k=v, a=?t]. m[k=?k, a=t(?k)] --> "p".',
            "p",
            ["s(t(u))", "s(t(v))"],
        ),
        ('s --> [?w], n | "p", n.', "p q", ["s"]),
        ('s --> n. n[a=p] --> "p".', "p", ["s"]),
        ('s[a=?w] --> n[a=?w], m[a=?w]. m[a=(1)] --> "number". m[a=1] --> "text".', "1 number", ["s(1)"]),
        ('s[a=?w] --> n[a=?w], m[a=?w]. m[a=(1)] --> "number". m[a=1] --> "text".', "1 text", []),
        ("s[a=?w, b=?v] --> [?w, (2.5), ?v].", "-3 2.50 007", ["s(-3,'007')"]),
        ('tokens chars. s[a=([?x, ?y])] --> [?x], " ", [?y].', "1 b", ["s(['1',b])"]),
        ('tokens codes. s[a=([?x, ?y])] --> [?x], " ", [?y].', "1 b", ["s([49,98])"]),
        ("start s_2[arg1=f(?x), arg2=?x] as s. s_2[arg2=?w] --> n, n[a=?w].", "p q", ["s(f(q),q)"]),
        ("start s[a=?x, b=f(?x)]. s[a=?y, b=?y] --> n, n.", "p q", []),
        (
            's[a=f(?g), b=[c=d]] --> m[g=?g]. m[g=[num=pl, per=3]] --> "p".',
            "p",
            ["s(f([=(num,pl),=(per,'3')]),[=(c,d)])"],
        ),
    ],
)
def test_results(rules, sentence, wanted, engine):
    assert results(f"{rules} n[a=?w] --> [?w].", sentence, engine) == wanted


def test_which_features_are_carried():
    lexicon = 'n[num=sg, t=n(a)] --> "a". n[num=pl, t=n(b)] --> "b".'
    by_number = [f"s[t=s(?a, ?b)] --> n[num={num}, t=?a], n[num={num}, t=?b]." for num in ("sg", "pl")]
    assert carried(" ".join([*by_number, lexicon])) == {"s": {"t"}, "n": {"t"}}
    assert carried(f"s[t=s(?a)] --> n[t=?a], n[t=?a]. {lexicon}") == {"s": {"t"}}


@pytest.mark.parametrize("engine", SIDES)
@pytest.mark.parametrize(("start", "length"), [("start l.", 400), ("start l[a=([?first | ?rest])].", 120)])
def test_a_result_may_be_as_deep_as_the_sentence_is_long(engine, start, length):
    rules = f'{start} l[a=([?x | ?t])] --> l[a=?t], [?x]. l[a=([])] --> "go".'
    assert results(rules, ["go", *"x" * length], engine) == [f"l([{','.join('x' * length)}])"]


@pytest.mark.parametrize("engine", CHARTS)
def test_a_counter_with_empty_rules(engine):
    rules = "s[n=?n] --> x[n=?n, w=a], x[n=?n, w=b]. x[n=(0)] --> []. x[n=s(?n), w=?w] --> [?w], x[n=?n, w=?w]."
    assert results(rules, "a a b b", engine) == ["s(s(s(0)))"]
    assert results(rules, "a a b", engine) == []
    assert growing_rule(productions_of(read_rules(rules))) is None


@pytest.mark.parametrize("engine", SIDES)
@pytest.mark.parametrize("growth", ["s(?n)", "s(?n, ?n)"])
def test_terms_that_grow_over_the_same_words_stop_at_a_limit(engine, growth, monkeypatch):
    monkeypatch.setenv("DDEP_LIMITS", "readings=50,nesting=20")
    rules = f's --> n[a=s(0)], "a".\nn[a=(0)] --> [].\nn[a={growth}] --> n[a=?n].'
    assert growing_rule(productions_of(read_rules(rules))).place.line == 3
    with pytest.raises(LimitError, match="without end"):
        results(rules, "a", engine)


def test_the_result_of_other_grammars():
    assert results('s --> "a", "b".', "a b", "python") == ["s"]
    assert next(Grammar.from_text("root -> _.").parse("a")).result is None


def test_results_are_written_as_write_canonical_writes_them():
    atoms = ["a", "A", "", "[]", "{}", "!", ";", ",", "|", ".", "..", "/*", "-", "a b", "it's", "\\", "a\n", "é", "_"]
    constants = [number(one) for one in (3, -3, 0.5, 1e14, 1e22, 10**30)] + [Functor('a"b', kind="string")]
    features = (("a", Term((Functor("-", len(atoms) + len(constants) + 3), *atoms, *constants, 0, 1, 0))),)
    goal = f"set_stream(user_output, encoding(utf8)), {structure(features)} = [a=T], write_canonical(s(T))"
    assert run_swipl("-g", goal.replace("é", "\\xe9\\"), "-t", "halt").stdout == result_text("s", ["a"], features)


@pytest.mark.parametrize("engine", SIDES)
def test_a_query_sees_what_a_word_binds_and_the_chosen_lemma(engine):
    bound = Grammar.from_text('s --> [?w], ^n[a=?w]. n --> "b".')
    assert [bound.count("p b", engine=engine, where=f"2[a] = {value}") for value in "pq"] == [1, 0]
    grammar = Grammar.from_text('s --> n | v. n[lemma=saw] --> "saw". v[lemma=see] --> "saw".')
    for where in ("lemma(1) = see", "lemma(1) = see and not has(1, x)"):
        assert [tree.categories for tree in grammar.parse("saw", engine=engine, where=where)] == [("v",)]


@pytest.mark.parametrize("engine", ["prolog:earley", "prolog:cky"])
def test_both_sides_trace_the_same_terms(ddep, write, engine):
    path = write("g.dg", "s --> n[a=?x], n[a=?x], [?w]. n[a=f(?w, [1.5], ?v)] --> [?w].")
    traces = [ddep("trace", path, "a a b", "--engine", engine.replace("prolog", side)).out for side in SIDES]
    assert all("f(a,[1.5],?0)" in trace for trace in traces)


@pytest.mark.parametrize("engine", ["prolog", "prolog:cky"])
def test_a_compiled_file_builds_results(ddep, write, tmp_path, engine):
    path = write("g.dg", f"{MINUS} e[arg1=([?x | ?y])] --> [pair, ?x], any[t=?y]. any[t=([])] --> _.")
    ddep("compile", path, "--engine", engine, "-o", tmp_path / "g.pl")
    goal = "forall(parse([1, -, pair, b, c], _, R), (write_canonical(R), nl))"
    result = run_swipl("-g", goal, "-t", "halt", tmp_path / "g.pl")
    assert (result.stdout, result.stderr) == ("e(minus(1,[b]))\n", "")


def test_the_tools_know_terms_and_variable_terminals(ddep, write):
    path = write("g.dg", 's --> np[n=?n], vp[n=?n], [?w]. np[n=num(sg)] --> [the, ?x]. vp[n=num(pl)] --> "nap".')
    clash = f'{path}:1: n is num(pl) on vp "nap", where num(sg) is due'
    assert clash in ddep("explain", path, "the cat nap now").out
    assert "warning" not in ddep("check", write("minus.dg", MINUS)).out


def test_released_spellings_keep_their_meaning():
    grammar = Grammar.from_text('tokens --> [_, 3], n[per=3, agr=[]]. n[per="3", agr=[a=b]] --> "x".')
    assert [grammar.count(words) for words in (["_", "3", "x"], ["y", "3", "x"])] == [1, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("root -> v[a=f(b)].", "only phrase grammars have terms"),
        ('root -> v. v[a=f(b)] --> "x".', "only phrase grammars have terms"),
        ('s[a=f(b)|c] --> "x".', "only plain values"),
        ('s[a=f(b "c")] --> "x".', "not a term"),
    ],
)
def test_misplaced_terms_are_refused(text, message):
    with pytest.raises(DeclarativeDepError, match=message):
        Grammar.from_text(text)
