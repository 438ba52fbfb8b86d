"""The `>>>` examples in the docstrings of the public API, and in the manual."""

import doctest
import inspect
import shutil

import pytest

from declarative_dep import Grammar, Model, decode, read_sentences
from declarative_dep.nltk import Parser, ViterbiParser
from tests.helpers.transcripts import ROOT, blocks

METHODS = [getattr(cls, name) for cls in (Grammar, Model) for name in vars(cls) if not name.startswith("_")]
PUBLIC = [Grammar, Model, *METHODS, read_sentences, decode.eisner, decode.mst, Parser, ViterbiParser]


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def check(text, name, names):
    test = doctest.DocTestParser().get_doctest(text, names, name, name, 0)
    failed, attempted = doctest.DocTestRunner(verbose=False).run(test)
    assert attempted, f"{name} has no example"
    assert not failed


@pytest.mark.parametrize("public", PUBLIC, ids=lambda public: public.__qualname__)
def test_each_public_name_has_an_example_that_holds(public):
    names = {"Grammar": Grammar, "Model": Model, "decode": decode, "read_sentences": read_sentences}
    names |= {"Parser": Parser, "ViterbiParser": ViterbiParser}
    check(inspect.getdoc(public) or "", public.__qualname__, names)


@pytest.mark.parametrize("name", ["README.md", "docs/api.md", "docs/nltk.md"])
def test_each_python_session_prints_what_the_page_shows(name):
    check("\n".join(text for kind, text in blocks(ROOT / name) if kind == "pycon"), name, {})
