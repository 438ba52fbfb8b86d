import gzip
import math
import os
import pickle

import pytest

from declarative_dep import DeclarativeDepError, Grammar
from declarative_dep.formats import lexicon_files
from declarative_dep.language.printer import print_rules

RULES = 'lexicon "words". root -> verb. verb[num=?n] -> noun[num=?n] as subject left.\n'
TABLE = "form\tcategory\tlemma\tweight\tnum\n"
TABLE += "cafés\tnoun\tcafé\t-0.5\tpl\nclose\tverb\t_\t\tpl\nice cream\tnoun\t\t\tsg|pl\n"
LARGE = TABLE + "".join(f"word{number}\tnoun\t\t\tsg\n" for number in range(1000))


@pytest.fixture
def load(write, tmp_path, monkeypatch):
    monkeypatch.setenv("DDEP_CACHE", str(tmp_path / "cache"))

    def loaded(content, rules=RULES):
        write("words", content)
        return Grammar.load(write("g.dg", rules))

    return loaded


def readings(grammar, text):
    return [(str(r), r.features["lemma"], r.weight) for own in grammar.solver.question(text).readings for r in own]


@pytest.mark.parametrize(
    "content",
    [
        TABLE,
        TABLE.replace("\t", ","),
        "\ufeffMy words;;;;\r\n\r\n" + TABLE.replace("\t", ";").replace(".", ",").replace("\n", "\r\n") + ";;;;\r\n",
        "".join('"' + '","'.join(line.split("\t")) + '"\n' for line in TABLE.replace("form", "Form").splitlines()),
        TABLE.encode("utf-16"),
        TABLE.replace("é", "e\u0301").rstrip(),
        gzip.compress(TABLE.encode()),
        "category,form,features,lemma,weight\nnoun,cafés,num=pl,café,-.5\nverb,close,num=pl\n"
        'noun,ice cream,"num=sg,pl"',
    ],
    ids=range(8),
)
def test_a_table_as_people_save_it(load, content):
    assert readings(load(content), "Cafés close ice cream") == [
        ("noun[num=pl]", "café", -0.5),
        ("verb[num=pl]", "close", 0),
        ("noun[num=sg]", "ice cream", 0),
        ("noun[num=pl]", "ice cream", 0),
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("word,category\na,b\n", "words:1.*no column called form"),
        ("form,category\n", "no entries"),
        ("form,category\na,b\nc\n", "words:3.*no category"),
        ("form,category,weight\na,b,heavy\n", "words:2.*heavy"),
        ("form,category,weight\na,b,0,5\n", "words:2.*4 cells"),
        ('form,category\n",punct\na,b\n', "words:2.*does not end"),
    ],
)
def test_a_bad_table_is_refused_with_its_line(load, content, message):
    with pytest.raises(DeclarativeDepError, match=message):
        load(content)


def test_a_treebank_gives_each_reading_its_share_of_the_word(load):
    rows = ["Saw\tsee\tverb\tVBD\tTense=Past", "saw\tsee\tverb\tVBD\tTense=Past", "saw\tsaw\tnoun\tNN\t_"]
    treebank = "".join(f"# text = saw\n1\t{row}\t0\troot\t_\t_\n\n" for row in rows)
    grammar = load(treebank)
    assert readings(grammar, "saw") == [("verb[Tense=Past]", "see", math.log(2 / 3)), ("noun", "saw", math.log(1 / 3))]
    assert [entry.place.line for entry in grammar.solver.rules.entries_for("saw")] == [2, 8]
    assert readings(load(treebank, RULES + "tags xpos. case sensitive."), "Saw") == [("VBD[Tense=Past]", "see", 0)]


def test_the_index_is_built_once_and_again_when_the_file_or_the_cache_changes(load, tmp_path, monkeypatch):
    built, build = [], lexicon_files.build_index
    monkeypatch.setattr(lexicon_files, "build_index", lambda rows: built.append(1) or build(rows))
    assert [load(LARGE).count("word7 close") for _ in range(2)] == [0, 0] and len(built) == 1
    before, changed = os.stat(tmp_path / "words"), LARGE.replace("word7\tnoun\t\t\tsg", "word7\tnoun\t\t\tpl")
    (tmp_path / "words").write_text(changed, "utf-8")
    os.utime(tmp_path / "words", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert Grammar.load(tmp_path / "g.dg").count("word7 close") == 1
    (index,) = (tmp_path / "cache" / "lexicons").iterdir()
    for damaged in (b"", index.read_bytes()[:5000], index.read_bytes().replace(b"word7", b"wordX")):
        index.write_bytes(damaged)
        assert load(changed).count("word7 close") == 1
    assert len(built) == 5
    monkeypatch.setenv("DDEP_CACHE", str(tmp_path / "words" / "no folder"))
    assert load(changed).count("word7 close") == 1


def test_the_tools_see_the_entries_of_a_file(load, ddep, tmp_path):
    grammar, path = load(TABLE + "closes\tverb\t\t\tsg\nred\tadj\n"), tmp_path / "g.dg"
    assert grammar.compare("ice cream close").agree
    assert "words:2" in ddep("explain", path, "cafés closes").out
    assert '"close"' in ddep("explain", path, "cafés clsoe").out
    assert "words:6: warning: no rule uses the category adj" in "".join(ddep("check", path)[1:])
    assert "entry('ice cream', noun, [num=sg], 0.0)." in grammar.to_prolog()
    assert Grammar.from_text(print_rules(grammar.solver.rules)).count("cafés close") == 1
    assert pickle.loads(pickle.dumps(grammar.solver.rules)).entries_for("Close")[0].category == "verb"


def test_a_workbook_is_to_be_saved_as_csv(write):
    write("words.xlsx", b"PK\x03\x04\x14\x00\x00\x00\x08\x00")
    with pytest.raises(DeclarativeDepError, match="Save a spreadsheet as CSV"):
        Grammar.load(write("g.dg", 'lexicon "words.xlsx". root -> verb.'))
