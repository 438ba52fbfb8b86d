"""A fitted grammar is the same text with other numbers, and it loads from wherever it is written."""

import gzip
import unicodedata
from itertools import chain
from pathlib import Path

import pytest

from declarative_dep.learning.fitting.grammar_files import GrammarFiles
from declarative_dep.learning.fitting.numbers import Kind, Numbers
from declarative_dep.loading import load_grammar
from declarative_dep.support.errors import DeclarativeDepError

NEW = {Kind.WEIGHT: -1.5, Kind.DECAY: 0.25, Kind.PENALTY: 3}

BEFORE = """# café, weight 7
root -> verb.   # no weight yet
verb -> "thé" as obj right decay 1 if distance(head, dep) <= 2.
noun <- verb weight 2 left
    decay -0.5.
verb -> det prob 0.5 .
noun --> "a" | "b" weight 1 | _ like "*s".
det --> "the".
constraint 1(x) penalty 0.5: count(d under x: d < x) = 1.
constraint hard(x): head(x) != x.
order verb penalty 2: a < b < ^.
table
  | dependent | head | weight | decay |
  | det | noun | _ | _ |
  | det | verb | 1, 2 | 0 |
end.
table
  | dependent | head |
  |-----------|------|
  | noun      | noun |  # compounds
end.
expect "a b" parses 2."""

AFTER = """# café, weight 7
root -> verb weight -1.5.   # no weight yet
verb -> "thé" as obj right weight -1.5 decay 0.25 if distance(head, dep) <= 2.
noun <- verb weight -1.5 left
    decay 0.25.
verb -> det prob 0.22313 .
noun --> "a" weight -1.5 | "b" weight -1.5 | _ like "*s" weight -1.5.
det --> "the" weight -1.5.
constraint 1(x) penalty 3: count(d under x: d < x) = 1.
constraint hard(x): head(x) != x.
order verb penalty 3: a < b < ^.
table
  | dependent | head | weight | decay |
  | det | noun | -1.5 | _ |
  | det | verb | -1.5, -1.5 | 0.25 |
end.
table
  | dependent | head | weight |
  |-----------|------|--------|
  | noun      | noun | -1.5   |  # compounds
end.
expect "a b" parses 2."""


def rewrite(source, target, kept=()):
    """Gives every free number a new value, and returns the names of the files written."""
    files = GrammarFiles(str(source), load_grammar(source), kept)
    Path(target).parent.mkdir(exist_ok=True)
    files.check_target(target)
    return [path.name for path in files.write({key: NEW[key[-1]] for key in files.free}, target)]


def weights(path):
    rules = load_grammar(path)
    return [one.weight for one in chain(rules.drules, rules.phrase_rules, rules.entries, *rules.lexicon_files)]


@pytest.mark.filterwarnings("ignore:.*Windows-1252")
@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode(),
        lambda text: (text.replace("\n", "\r\n") + "\r\n\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode("cp1252"),
        lambda text: ("\ufeff" + text).encode("utf-16-be"),
        lambda text: unicodedata.normalize("NFD", text).encode(),
    ],
)
def test_only_the_numbers_change(saved, write, tmp_path):
    rewrite(write("g.dg", saved(BEFORE)), tmp_path / "new.dg")
    assert (tmp_path / "new.dg").read_bytes() == saved(AFTER)
    assert weights(tmp_path / "new.dg") == pytest.approx([-1.5] * 12, abs=1e-5)


def test_values_that_did_not_move_keep_their_spelling(write):
    rules = load_grammar(path := write("g.dg", BEFORE))
    numbers = Numbers(rules, GrammarFiles(str(path), rules).free)
    assert numbers.changes(numbers.written) == {}


def test_phrase_rules_get_weights(write, tmp_path):
    rewrite(write("g.dg", "s --> np, vp prob 0.5.\nnp --> [] | [the, dog].\nvp --> ^v[n=1]."), tmp_path / "new.dg")
    fitted = "s --> np, vp prob 0.22313.\nnp --> [] weight -1.5 | [the, dog] weight -1.5.\nvp --> ^v[n=1] weight -1.5."
    assert (tmp_path / "new.dg").read_text() == fitted


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ('Words\nform\tcategory\n# note\n"\tx\n', 'Words\nform\tcategory\tweight\n# note\n"\tx\t-1.5\n'),
        ("form;Weight;category\r\na;0,5;x\r\nb;;x", "form;Weight;category\r\na;-1,5;x\r\nb;-1,5;x"),
        ('form,category,weight\n",",x, "2"\n"""",x\n', 'form,category,weight\n",",x, "-1.5"\n"""",x,-1.5\n'),
        (
            'form,category,note\na,x,"two\nlines"\nb,x\n',
            'form,category,note,weight\na,x,"two\nlines",-1.5\nb,x,,-1.5\n',
        ),
    ],
)
def test_a_lexicon_table_keeps_its_layout(before, after, write, tmp_path):
    write("words.csv", before)
    assert rewrite(write("g.dg", 'lexicon "words.csv". root -> x.'), tmp_path / "new.dg") == ["new.dg", "new.words.csv"]
    assert (tmp_path / "new.words.csv").read_bytes() == after.encode()
    assert set(weights(tmp_path / "new.dg")) == {-1.5}


def test_a_treebank_lexicon_becomes_a_table(write, tmp_path):
    rows = '1\t"a"\tb\tX\t_\tCase=Acc,Nom|Number=Sing\t0\troot\t_\t_\n\n'
    write("words.conllu.gz", gzip.compress(rows.encode()))
    source = write("g.dg", 'lexicon "words.conllu.gz". root -> X.')
    assert rewrite(source, tmp_path / "new.dg") == ["new.dg", "new.words.tsv"]
    (old,), (new,) = (load_grammar(path).lexicon_files[0] for path in (source, tmp_path / "new.dg"))
    assert new[:4] == (*old[:3], -1.5)


@pytest.fixture
def nested(write):
    write("parts/rules.dg", 'include "../g.dg". include "settings.dg". lexicon "words.tsv". root -> x.')
    write("parts/settings.dg", "roots many.")
    write("parts/words.tsv", "form\tcategory\na\tx\n")
    return write("g.dg", 'include "parts/rules.dg". include "waiter".')


def test_every_number_of_every_file_reaches_another_folder(nested, tmp_path):
    target = tmp_path / "out" / "new.dg"
    assert rewrite(nested, target) == ["new.dg", "new.rules.dg", "new.waiter.dg", "new.words.tsv"]
    assert weights(target) == [-1.5] * len(weights(nested))
    assert not load_grammar(target).settings.single_root
    assert rewrite(target, tmp_path / "again.dg")[1] == "again.rules.dg"


def test_kept_files_stay_where_they_are(nested, write, tmp_path):
    write("out/waiter", "this is not the bundled grammar")
    target = tmp_path / "out" / "new.dg"
    assert rewrite(nested, target, ["waiter", "words.tsv"]) == ["new.dg", "new.rules.dg"]
    assert weights(target) == [-1.5, *weights(nested)[1:]]


def test_no_source_is_overwritten(nested, tmp_path):
    with pytest.raises(DeclarativeDepError, match="would replace this file of the grammar"):
        rewrite(nested, tmp_path / "parts" / "settings.dg")
