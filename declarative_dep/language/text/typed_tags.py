"""Reads the tag that follows a word in typed text, with its features: `dogs/noun[num=pl]`."""

import re
from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from declarative_dep.structures.sentence import COLUMN_FEATURES, Token, composed
from declarative_dep.support.errors import DeclarativeDepError, Place

_OPENED = re.compile(r"(.+?)/([^/\[\]]+)\[(.*)")
_TEXT = r"""(?:"[^"]*"|'[^']*'|[^\s=,|\[\]]+)"""
_NAME = r"[^\s=,|\[\]]+(?:\[[^\s=,|\[\]]+\])?"
# A bar separates values, unless a name and `=` follow it, as in CoNLL-U's Case=Nom|Number=Sing.
_FEATURE = re.compile(rf"\s*({_NAME})\s*(?:=\s*({_TEXT}(?:\s*\|\s*(?!{_NAME}\s*=){_TEXT})*))?\s*(?:[,|]|$)")
_MOST_PARTS = 60  # that spaces may cut one list of features into


class Tagged(NamedTuple):
    """A stretch of text, cut as if it had a tag. Without a slash, its form is empty."""

    text: str
    form: str
    tag: str
    features: str | None = None  # what follows the opening bracket

    def token(self, place: Place | None) -> Token:
        features = dict[str, tuple[str, ...]]()
        rest = (self.features or "]").removesuffix("]").strip()
        if self.features is not None and not self.features.endswith("]"):
            raise self._error("the features do not end with ]", place)
        while rest:
            if not (found := _FEATURE.match(rest)):
                raise self._error("cannot read the features", place)
            name, rest = composed(found[1]), rest[found.end() :]
            if name in features:
                raise self._error(f"{name} is given twice", place)
            features[name] = tuple(dict.fromkeys(map(_unquoted, re.findall(_TEXT, found[2] or "yes"))))
        columns = {name: features.pop(name) for name in COLUMN_FEATURES if name in features}
        if "form" in columns or any(len(values) > 1 for values in columns.values()):
            raise self._error("a word has one form, one lemma and one tag", place)
        lemma, upos, xpos = (columns.get(name, (None,))[0] for name in ("lemma", "upos", "xpos"))
        return Token(self.form, self.tag, lemma, upos, xpos, tuple(features.items()))

    def _error(self, cause: str, place: Place | None) -> DeclarativeDepError:
        return DeclarativeDepError(f"{cause} in {self.text}", place, "Write it like dogs/noun[num=pl, case=nom|acc].")


def cut_tags(words: Sequence[str], categories: Container[str]) -> Iterator[Tagged]:
    """Cuts each word at its tag. A list of features may have spaces, and then takes in the words up to its end."""
    at = 0
    while at < len(words):
        form, _, tag = words[at].rpartition("/")
        tagged, taken = Tagged(words[at], form, composed(tag)), 1
        if tagged.tag not in categories and (opened := _OPENED.fullmatch(words[at])):
            taken = _length_of_list(words[at : at + _MOST_PARTS])
            text = " ".join(words[at : at + taken])
            if composed(opened[2]) in categories or ("=" in text and text.endswith("]")):
                tagged = Tagged(text, opened[1], composed(opened[2]), text[opened.start(3) :])
            else:
                taken = 1
        yield tagged
        at += taken


def _length_of_list(words: Sequence[str]) -> int:
    depth = 0
    for length, word in enumerate(words, 1):
        depth += word.count("[") - word.count("]")
        if depth <= 0:
            return length
    return 1


def _unquoted(value: str) -> str:
    return composed(value[1:-1] if len(value) > 2 and value[0] == value[-1] in "\"'" else value)
