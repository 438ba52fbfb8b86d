"""The roles of tokens, which the semantic tokens and the Pygments lexer share."""

import re
import tomllib
from importlib.metadata import EntryPoint

import pytest
from pygments.token import Token

from declarative_dep.language.readers.parser import lark_parser
from declarative_dep.support.bundle import bundled_grammars
from declarative_dep.tools.editor.classes import Classes
from declarative_dep.tools.editor.pygments_lexer import GrammarLexer
from declarative_dep.tools.editor.repair import parse_loosely
from declarative_dep.tools.editor.spans import Role, spans_of, split_lines
from tests.helpers.transcripts import ROOT

EVERY_STATEMENT = """
trees projective. start s as result. include "a.dg". lexicon "b.tsv".
class c = (a | b)[f=x|missing, Number[psor]=?n] | "w".
s[t=f(?x, [1 | ?y]), g=?v[h=1], SEM=<?a(?b)>] --> ^a, [b, "c"] prob 0.5 | _ like "*s".
a <- b as l | * left weight 1 decay 2 if between(head, dep, a) = 0 and not (dep is a or form(dep) like "a").
table | head | dependent | end.
valency a: l | m 0..2, n 1.. . unique l. order a penalty 1: l < ^ | m.
constraint k(x, y) penalty 1: has(x, l) implies count(d under x: d[f] in (a, b)) > 1.
system t(a, b) initial [root], words. s: [x | A], B => A ++ reverse(B), [] arc x -> x if attached(x). final _, [].
  oracle s at _, [] if attached(x) else s. guide g: s. end.
expect "a" parses some where head(1) = 0. expect "a" best.
"""


def roles(text):
    spans = list(spans_of(split_lines(text)))
    shown = (span for span in map(Classes(spans).resolved, spans) if span.role is not Role.OPERATOR)
    return " ".join(f"{span.name}/{span.role.name.lower()}" for span in shown)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("root -> verb as root left.", "root/keyword verb/category as/keyword root/label left/keyword"),
        (
            "table -> class[order=left] as if.",
            "table/category class/category order/feature left/value as/keyword if/label",
        ),
        ('`root`[n=?x|missing] --> "a". # b', "root/category n/feature ?x/variable missing/keyword a/word /comment"),
        ("class c = a | b. unique c.", "class/keyword c/class a/label b/label unique/keyword c/class"),
        (
            "class c = a[f=x]. c -> a as c.",
            "class/keyword c/class a/category f/feature x/value c/class a/category as/keyword c/label",
        ),
        (
            "table\n| label | head | side |\n|---|---|---|\n| a | b | left |\nend.",
            "table/keyword label/keyword head/keyword side/keyword a/label b/category left/keyword end/keyword",
        ),
        (
            "constraint count(x): label(x) = has and x[f] in (v) or cat(x) != c.",
            "constraint/keyword count/function x/variable label/function x/variable has/label and/keyword x/variable "
            "f/feature in/keyword v/value or/keyword cat/function x/variable c/category",
        ),
        (
            "a -> b[f=] as l\nc ->\nunique m.",
            "a/category b/category f/feature as/keyword l/label c/category unique/keyword m/label",
        ),
        ("a ) -> % b as l.", "a/category b/category as/keyword l/label"),
    ],
)
def test_a_name_gets_its_role_from_its_position(text, expected):
    assert roles(text) == expected


def test_an_open_quote_runs_to_the_end_of_its_line():
    spans = spans_of(['a --> "as left', "."])
    assert [(span.start, span.end) for span in spans if span.role is Role.WORD] == [(6, 14)]


def test_every_keyword_of_the_syntax_is_a_keyword_in_its_place_and_a_name_elsewhere():
    keywords = {one.pattern.value for one in lark_parser().terminals if one.pattern.value.isalpha()}
    assert len(keywords) > 40
    for keyword in keywords:
        assert roles(f"a -> {keyword} as {keyword}.") == f"a/category {keyword}/category as/keyword {keyword}/label"
    found = set(re.findall(r"(\w+)/keyword", roles(EVERY_STATEMENT)))
    assert keywords - found == {"below", "case", "right", "roots", "tags", "tokens"}


def test_a_statement_can_be_cut_off_or_lose_a_token_anywhere():
    for statement in re.split(r"\n(?! )", EVERY_STATEMENT):
        whole = parse_loosely(statement)
        assert whole.is_intact
        for token in whole.tokens:
            before, after = statement[: token.start_pos], statement[token.start_pos + len(token) :]
            for text in (before, f"{before} {after}"):
                assert all(span.start < span.end for span in spans_of(split_lines(text)))


@pytest.mark.parametrize(
    "text", [EVERY_STATEMENT, bundled_grammars()["latin"].read_text("utf-8"), "\r\n'a\r\f😀 %", ""]
)
def test_pygments_loses_no_character(text):
    pieces = list(GrammarLexer().get_tokens_unprocessed(text))
    assert "".join(piece for _, _, piece in pieces) == text
    assert all(text.startswith(piece, start) for start, _, piece in pieces)


def test_the_entry_point_leads_to_the_lexer():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lexer = EntryPoint("ddep", project["entry-points"]["pygments.lexers"]["ddep"], "pygments.lexers").load()()
    tokens = [(kind, piece) for kind, piece in lexer.get_tokens("left -> b left.") if piece.strip()]
    assert [kind for kind, _ in tokens] == [Token.Name, Token.Operator, Token.Name, Token.Keyword, Token.Punctuation]
