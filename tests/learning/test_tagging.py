import pickle
from pathlib import Path

import pytest

from declarative_dep import Grammar, Model, read_sentences
from declarative_dep.formats.conll import write_tree
from declarative_dep.learning.tagging.lemmas import Lemmatiser
from declarative_dep.learning.tagging.tagger import Tagger, jackknifed
from declarative_dep.learning.tagging.tagset import Tagset
from declarative_dep.structures.sentence import Sentence, Token
from tests.helpers.toy_treebank import toy_treebank, without_columns

LEMMA_TO_DEPREL = range(2, 8)


def conllu(*sentences):
    """Words are form/UPOS/XPOS/FEATS, of which the last two may be left out. Every word hangs from the first."""
    text = ""
    for sentence in sentences:
        for number, word in enumerate(sentence.split(), 1):
            form, upos, xpos, feats = [*word.split("/"), "_", "_"][:4]
            text += f"{number}\t{form}\t_\t{upos}\t{xpos}\t{feats}\t{int(number > 1)}\tx\t_\t_\n"
        text += "\n"
    return text


def assert_nearly_equal(found, gold):
    """Only a few features may differ: a noun's case can depend on a word further back than the tagger sees."""
    found = "".join(line for line in found.splitlines(keepends=True) if not line.startswith("#"))
    assert without_columns(found, [5]) == without_columns(gold, [5])
    assert sum(map(str.__ne__, found.splitlines(), gold.splitlines())) < 0.05 * gold.count("\n")


def test_plain_words_get_their_tags_features_lemmas_and_tree(ddep, model, toy, write, tmp_path):
    model.save(tmp_path / "m")
    gold = toy[1].read_text()
    result = ddep("predict", tmp_path / "m", "-i", write("plain.conllu", without_columns(gold, LEMMA_TO_DEPREL)))
    assert result.code == 0 and "warning" not in result.err
    assert_nearly_equal(result.out, gold)


@pytest.mark.parametrize("left_out", [[3], [4], [4, 5], [2, 3, 5]])
def test_missing_columns_are_filled_in(model, write, left_out):
    gold = toy_treebank(5, 3)
    given = read_sentences(write("given.conllu", without_columns(gold, left_out)))
    assert_nearly_equal("".join(write_tree(model.predict(own)) for own in given), gold)


def test_what_is_given_is_kept_even_if_it_is_wrong_or_unknown(model, write):
    tokens = model.predict("the dog/VERB sees the/DET[Odd=yes] cat").sentence.tokens
    assert [token.upos or token.tag for token in tokens] == ["DET", "VERB", "VERB", "DET", "NOUN"]
    assert tokens[3].features == (("Odd", ("yes",)),)
    (sentence,) = read_sentences(write("t.conllu", conllu("dog/NOUN/NOUN/Case=Ess sees/VERB/VERB cat/NOUN/NOUN")))
    assert model.predict(sentence).sentence == sentence


def test_text_keeps_its_punctuation(model):
    tree = pickle.loads(pickle.dumps(model)).predict("The old dog sees fish.")
    assert tree.labels == ("det", "amod", "nsubj", "root", "obj", "punct")
    assert "# text = The old dog sees fish.\n" in write_tree(tree)


def test_an_unknown_word_is_tagged_by_its_ending_in_any_script(write):
    stems = [first + second for first in "бвгдк" for second in "аеиоу"]
    text = conllu(*(f"{stem}{word}" for stem in stems for word in ("ть/VERB", "ми/NOUN/_/Case=Ins")))
    tagger = Tagger.trained(list(read_sentences(write("t.conllu", text))), 0)
    (verb,), (noun,) = (tagger.tagged(Sentence.from_tokens([word])).tokens for word in ("мыть", "мыми"))
    assert (verb.upos, noun.upos, noun.features, noun.lemma) == ("VERB", "NOUN", (("Case", ("Ins",)),), None)


def test_a_jackknifed_sentence_is_tagged_by_a_tagger_that_never_saw_it(write):
    sentences = list(read_sentences(write("t.conllu", conllu("a/A b/B", "a/A b/B", "a/A b/B", "a/A c/RARE"))))
    tagged = jackknifed(sentences, 0, lambda line: None)
    assert [[token.upos for token in one.tokens] for one in tagged] == [["A", "B"]] * 4


def test_thousands_of_tags_share_a_bounded_number_of_weights():
    tagset = Tagset([("N", f"N{number}", [("Class", [str(number)])]) for number in range(5000)])
    assert len(tagset.tags) == 5000 and tagset.parts.max() < tagset.part_count < 4096


def test_lemmas_follow_the_longest_ending():
    pairs = "cats cat, dogs dog, hens hen, flies fly, cities city, mice mouse, Rats rat"
    tokens = [Token(form, None, lemma, "NOUN") for form, lemma in map(str.split, pairs.split(","))]
    lemmatiser = Lemmatiser.learnt_from([Sentence((*tokens, Token("Ada", None, "Ada", "PROPN")))])
    nouns = [lemmatiser.lemma(Token(form, upos="NOUN")) for form in ("Owls", "ponies", "mice", "sheep")]
    assert nouns == ["owl", "pony", "mouse", "sheep"] and lemmatiser.lemma(Token("Ross", upos="PROPN")) == "Ross"


HABITS = """\
1-2 du
1 de
2 le
3 l' SpaceAfter=No
4 ami SpaceAfter=No
5 - SpaceAfter=No
6 ci
7-8 don't
7 do
8 n't
9 Dr.
10 $
11 no.
12 no
"""


@pytest.fixture(scope="module")
def habits(tmp_path_factory):
    rows = ([*line.split(), "_"] for line in HABITS.splitlines())
    text = "".join(f"{row[0]}\t{row[1]}\t_\tX\t_\t_\t_\t_\t_\t{row[2]}\n" for row in rows) + "\n"
    (path := tmp_path_factory.mktemp("habits") / "t.conllu").write_text(text * 3)
    return Tagger.trained(list(read_sentences(path)), 0)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Du pain", "De le pain"),
        ("L'eau, l’air!", "L' eau , l’ air !"),
        ("DON'T (isn’t)", "DO N'T ( is n’t )"),
        ("well-known a-b@c-d.org 3-4", "well - known a-b@c-d.org 3-4"),
        ("Dr. Who said no.", "Dr. Who said no ."),
        ("am 3. und usw. am 4.", "am 3. und usw. am 4 ."),
        ("$5 and/or a/X", "$ 5 and/or a"),
    ],
)
def test_text_is_split_as_the_treebank_splits_it(habits, text, words):
    assert habits.split(Sentence.from_text(text)).words == tuple(words.split())


def test_a_grammar_without_a_lexicon_reads_the_taggers_tags(model):
    grammar = Grammar.from_text("root -> VERB. VERB -> NOUN as obl. VERB -> PUNCT as punct. NOUN -> DET as det.")
    labels = ("det", "obl", "root", "punct")
    tree = model.predict("the dog sees.", grammar=grammar)
    assert (tree.labels, tree.partial, tree.categories[1]) == (labels, False, "NOUN")
    assert [tree.labels for tree in model.best("the dog sees.", 5, grammar=grammar)] == [labels]


def test_a_word_may_be_typed_with_a_category_that_only_the_grammar_has(model):
    tree = model.predict("Rex/name sees", grammar=Grammar.from_text("root -> VERB. VERB -> name as nsubj."))
    assert (tree.categories, tree.partial) == (("name", "VERB"), False)


def test_a_grammar_with_other_categories_reads_its_own_lexicon(model):
    grammar = Grammar.load("waiter")
    tree = model.predict("bring the meal", grammar=grammar)
    assert (tree.heads, tree.partial, tree.categories) == ((0, 3, 1), False, ("verb", "det", "noun"))
    assert model.best("bring the meal", 5, grammar=grammar) == list(grammar.parse("bring the meal"))


def test_a_model_of_phrases_tags_words_that_have_only_heads(write):
    trees = "(ROOT (S (NP (DT the) (NN dog)) (VP (VBZ barks))))\n" * 3
    model = Model.train(write("t.mrg", trees), method="phrases", epochs=1)
    rows = "".join(
        f"{n}\t{form}\t_\t_\t_\t_\t{(n + 1) % 4}\tx\t_\t_\n" for n, form in enumerate(["the", "dog", "barks"], 1)
    )
    assert model.predict(*read_sentences(write("t.conllu", rows))).brackets == trees.splitlines()[0]


def test_a_model_of_format_1_says_once_that_it_has_no_tagger(ddep, write):
    path = Path(__file__).parent / "format_1/graph.model"
    result = ddep("predict", path, "-i", write("t.txt", "the dog sees\nthe cat sees\n"))
    assert result.code == 0 and result.err.count("this model has no tagger") == 1
    assert "tagger" not in ddep("predict", path, "the/DET dog/NOUN").err
    with pytest.warns(UserWarning, match="no tagger"):
        Model.load(path).predict(["the", "dog"])
