import pytest

from declarative_dep import DeclarativeDepError, Grammar
from declarative_dep.support.errors import Notice
from tests.helpers.format_samples import DCG, DRULES
from tests.helpers.processes import run_swipl

pytestmark = pytest.mark.filterwarnings("ignore:.*passed over")


def test_drules_are_read_and_the_rest_is_passed_over(write):
    with pytest.warns(Notice, match=r"directives \(line 1\), helper/1 \(line 8\)"):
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
    text = "".join(f"np{n}(A, B) --> det(A, B), noun(B, A).\n" for n in range(3000))
    rules = Grammar.load(write("x.pl", text)).solver.rules.phrase_rules
    assert [(rule.text.count("?v1"), rule.text.count("?v2")) for rule in rules] == [(3, 3)] * 3000


@pytest.mark.filterwarnings("error")
def test_facts_that_rules_look_up_are_not_said_to_be_passed_over(write):
    assert Grammar.load(write("x.pl", DCG)).count("dogs run") == 1


def test_nothing_in_the_file_is_run(write, tmp_path):
    made = f"open('{tmp_path / 'made'}', write, _)"
    text = f":- {made}.\nterm_expansion(_, _) :- {made}.\ns --> [a].\ns --> [b], {{ {made} }}.\n"
    with pytest.warns(Notice, match="x.pl:4.*left out"):
        assert Grammar.load(write("x.pl", text)).count("a") == 1
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize(
    ("text", "message"), [("a(b).\nrule(s, [a b]).", "x.pl:2:.*cannot read"), ("a(b).", "no drule")]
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
