import pytest

from declarative_dep import DeclarativeDepError, Grammar
from declarative_dep.support.errors import Notice
from tests.helpers.format_samples import DCG, DRULES
from tests.helpers.processes import run_swipl

pytestmark = pytest.mark.filterwarnings("ignore:.*passed over")


def test_drules_are_read_and_the_rest_is_passed_over(write):
    with pytest.warns(Notice, match=r"directives \(line 3\), helper/1 \(line 8\)"):
        grammar = Grammar.load(write("x.pl", DRULES))
    assert sorted(tree.labels[1] for tree in grammar.parse("The waiter ran")) == ["object", "subject"]
    assert next(grammar.parse("the waiter")).heads == (2, 0)


def test_a_root_rule_is_respected(write):
    grammar = Grammar.load(write("x.pl", "drule('ROOT', v, root, right). drule(v, n, arg). drule(X, X, conj)."))
    assert [grammar.count(text) for text in ("a/n", "a/v b/n", "a/n b/v", "a/v b/v")] == [0, 1, 1, 2]


@pytest.mark.parametrize(
    "words", ["word(d, [the]). word(n, [cat]).", "word(the, d). word(cat, n).", "word(d, the). word(n, cat)."]
)
@pytest.mark.parametrize("rule", ["rule(np, [d, n]).", "rule([n, d | X], [np | X])."])
def test_rules_and_words_in_each_spelling(write, rule, words):
    assert next(Grammar.load(write("x.pl", f"{rule}\n{words}")).parse("the cat")).brackets == "(np (d the) (n cat))"


def test_dcg_arguments_become_features(ddep, write):
    for grammar in (Grammar.load(write("x.pl", DCG)), Grammar.from_text(ddep("import", write("x.pl", DCG)).out)):
        sentences = ("dogs run", "the dog runs", "the dog run", "dog runs", "the dog of dogs of dogs runs")
        assert [grammar.count(text) for text in sentences] == [1, 1, 0, 0, 2]


def test_variables_keep_their_identity_in_a_program_large_enough_to_collect_garbage(write):
    text = "s --> [].\n" + "".join(f"np{n}(A, B) --> det(A, B), noun(B, A).\n" for n in range(3000))
    rules = Grammar.load(write("x.pl", text)).solver.rules.phrase_rules
    assert [(rule.text.count("?v1"), rule.text.count("?v2")) for rule in rules[1:]] == [(3, 3)] * 3000


@pytest.mark.filterwarnings("error")
def test_facts_that_rules_look_up_are_not_said_to_be_passed_over(write):
    assert Grammar.load(write("x.pl", DCG)).count("dogs run") == 1


def test_nothing_in_the_file_is_run(write, tmp_path):
    made = f"open('{tmp_path / 'made'}', write, _)"
    text = f":- {made}.\ngo :- {made}.\ns --> [a].\nt --> [b], {{ {made} }}.\n"
    with pytest.warns(Notice, match=r"passed over: directives \(line 1\), t//0 \(line 4\)"):
        assert Grammar.load(write("x.pl", text)).count("a") == 1
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a(b).\nrule(s, [a b]).", "x.pl:2:.*cannot read"),
        ("a(b).", "no drule"),
        ("s --> n.\nn --> [a].\nn --> [b c].", "x.pl:3:.*cannot read"),
        ("s --> n.\nn --> [a].\ngo :- write(x)\nn --> [b].", "x.pl:[34]:.*cannot read"),
        ("s --> [a].\nterm_expansion(a, b).", "x.pl:2:.*not supported"),
    ],
)
def test_bad_programs_name_their_place(write, text, message):
    with pytest.raises(DeclarativeDepError, match=message):
        Grammar.load(write("x.pl", text))


@pytest.mark.parametrize(
    ("name", "sentence", "lost"),
    [
        ("textbook/drules", "the/DT waiter/NN brought/VBD the/DT meal/NN", None),
        ("textbook/pcfg", "bring the meal of the day", "weights"),
    ],
)
def test_plain_facts_load_and_read_back(ddep, tmp_path, name, sentence, lost):
    result = ddep("compile", name, "--facts", "-o", tmp_path / "facts.pl")
    assert lost in result.err if lost else result.err == ""
    assert run_swipl("-g", "halt", tmp_path / "facts.pl").stderr == ""
    assert Grammar.load(tmp_path / "facts.pl").count(sentence) == Grammar.load(name).count(sentence) > 0


def test_a_syntax_error_out_of_reach_is_only_a_notice(write):
    with pytest.warns(Notice, match="x.pl:2:.*cannot read"):
        assert Grammar.load(write("x.pl", "s --> [a].\ngo :- write(a b).\ns --> [b].")).count("b") == 1


def test_a_guessed_start_symbol_is_named_once(ddep, write):
    assert ddep("count", write("x.pl", "s(1) --> [a]."), "a").err.count("the start symbol is s//1") == 1
    path = write("y.pl", "word --> [a].\nphrase(x) --> word, word.")
    assert ddep("count", path, "a a").err.count("the start symbol is phrase//1") == 1
    assert ddep("count", path, "a", "--start", "word") == (0, "1\n", "")
    assert "Did you mean word//0?" in ddep("count", path, "a", "--start", "words").err


def test_start_and_tokens_serve_any_phrase_grammar():
    assert Grammar.from_text('s --> n, n. n --> "a", "b".', start="n", tokens="chars").count("ab") == 1


def test_a_dcg_may_take_its_words_from_facts_and_other_files(write):
    write("words.pl", "v --> [dive].")
    assert Grammar.load(write("x.pl", ":- [words].\ns --> n, v.\nword(otters, n).")).count("otters dive") == 1
    with pytest.raises(DeclarativeDepError, match=r"x.pl:3:.*also defined in another file"):
        Grammar.load(write("x.pl", ":- [words].\ns --> v.\nv --> [swim]."))


def test_nonterminals_of_one_name_stay_apart(write):
    grammar = Grammar.load(write("x.pl", "n --> [a].\nn(X) --> [X], n."), start="n(T)")
    assert [analysis.result for analysis in grammar.parse("b a")] == ["n(b)"] and grammar.count("a") == 0


@pytest.mark.parametrize("goal", ["", ", !"])
def test_a_grammar_file_may_hold_a_programs_expectations(ddep, write, goal):
    write("x.pl", f"s --> np, [dive].\nnp --> [otters]{goal}.")
    text = 'include "x.pl".\nstart np.\nexpect "otters" parses 1.\nexpect "otters dive" parses 1.'
    result = ddep("test", write("x.dg", text))
    assert result.code == 1 and "x.dg:4" in result.out and "1 passed, 1 failed" in result.err


def test_only_a_pure_program_joins_other_rules(write):
    path = write("x.dg", 'include "x.pl".\nnp --> "clams".')
    write("x.pl", "s --> np, [dive].\nnp --> [otters].")
    assert Grammar.load(path).count("clams dive") == 1
    write("x.pl", "s --> np, [dive].\nnp --> [otters], !.")
    with pytest.raises(DeclarativeDepError, match=r"x.pl:2:.*a cut"):
        Grammar.load(path)
