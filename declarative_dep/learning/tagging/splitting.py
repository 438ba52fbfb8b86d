"""Splits typed text into words as a treebank does, by what the treebank shows of its contractions and punctuation."""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from declarative_dep.formats.conll import unspaced_words
from declarative_dep.language.text.tokenizer import split_punctuation
from declarative_dep.structures.sentence import Sentence

_APOSTROPHES = str.maketrans("’", "'")
_INNER_MARK = re.compile(r"(?<=[^\W\d])([^\w\s]+)(?=[^\W\d])")
_OUTER_SIGN = re.compile(r"^[^\w\s.#@-](?=\w)|(?<=\d)[^\w\s.-]$")  # as in $5
_ADDRESS = re.compile(r"\w://|\w@\w|^www\.")
_LEAST_USES = 3  # of a clitic or a mark, below which it may be a slip of the treebank's


class Splitter(NamedTuple):
    contractions: Mapping[str, Sequence[str]]  # such as cannot, or du for de le
    enclitics: Sequence[str]  # such as n't
    proclitics: Sequence[str]  # such as l'
    separators: Sequence[str]  # the marks that are words of their own even between letters, as the hyphen may be

    @classmethod
    def from_json(cls, stored: Sequence[Any]) -> "Splitter":
        contractions = {str(whole): list(map(str, words)) for whole, words in stored[0].items()}
        return cls(contractions, *(list(map(str, own)) for own in stored[1:]))

    @classmethod
    def learnt_from(cls, sentences: Iterable[Sentence]) -> "Splitter":
        """Each habit is taken up if the treebank follows it more often than not."""
        spellings: dict[str, Counter[tuple[str, ...]]] = defaultdict(Counter)
        uses, after, before, between, inside = (Counter[str]() for _ in range(5))
        for sentence in sentences:
            words, (unspaced, multiwords) = list(map(_plain, sentence.words)), unspaced_words(sentence)
            uses.update(words)
            inside.update(mark for word in words if not _ADDRESS.search(word) for mark in _INNER_MARK.findall(word))
            for whole, span in multiwords:
                spellings[_plain(whole)][tuple(words[span])] += 1
            joints = [(words[at - 1], words[at]) if at in unspaced else ("", "") for at in range(1, len(words))]
            after.update(right for left, right in joints if left[-1:].isalpha())
            before.update(left for left, right in joints if right[:1].isalpha())
            between.update(mark for (left, mark), (_, right) in pairwise(joints) if left.isalpha() and right.isalpha())

        def clitics(joined: Counter[str]) -> list[str]:
            usual = (word for word, count in joined.items() if count >= max(_LEAST_USES, uses[word] / 2))
            return sorted((word for word in usual if _is_clitic(word)), key=len, reverse=True)

        return cls(
            {whole: own.most_common(1)[0][0] for whole, own in spellings.items() if own.total() > uses[whole]},
            clitics(after),
            clitics(before),
            [mark for mark, count in between.items() if _is_mark(mark) and count >= inside[mark] + _LEAST_USES],
        )

    def words(self, typed: str, known: Container[str], runs_on: bool) -> list[str]:
        """The words in a stretch of text that has no spaces. `known` has the treebank's words in lower case.

        If the text `runs_on` in lower case, a full stop after a number or an unknown word belongs to it.
        """

        def is_known(form: str) -> bool:
            return form.lower() in known or _plain(form) in self.contractions

        def is_whole(form: str) -> bool:
            stem = form.removesuffix(".")
            if stem == form or not stem.replace(".", "").isalnum():
                return is_known(form)
            if stem.isdigit():
                return runs_on
            # Some abbreviations are also words, such as "no.", and the word is likelier.
            return is_known(form) and not stem.islower() if is_known(stem) else is_known(form) or runs_on

        return [word for piece in split_punctuation(typed, is_whole) for word in self._parts(piece, known)]

    def _parts(self, form: str, known: Container[str]) -> Iterator[str]:
        plain = _plain(form)
        if words := self.contractions.get(plain):
            yield from _spelt_as(form, words)
        elif plain in known or _ADDRESS.search(form) or len(plain) != len(form):
            yield form
        else:
            cuts = {at for mark in _INNER_MARK.finditer(plain) if mark[0] in self.separators for at in mark.span()}
            cuts.update(at for sign in _OUTER_SIGN.finditer(plain) if sign[0] in known for at in sign.span())
            cuts.update([len(one) for one in self.proclitics if plain.startswith(one)][:1])
            cuts.update([len(plain) - len(one) for one in self.enclitics if plain.endswith(one)][:1])
            yield from (form[start:end] for start, end in pairwise(sorted({0, *cuts, len(form)})))


def _plain(form: str) -> str:
    return form.lower().translate(_APOSTROPHES)


def _is_mark(word: str) -> bool:
    return not any(map(str.isalnum, word))


def _is_clitic(word: str) -> bool:
    """It must have a mark beside its letters, or it could not be told from the end of another word."""
    return any(map(str.isalpha, word)) and not word.isalnum()


def _spelt_as(form: str, words: Sequence[str]) -> Iterator[str]:
    """The words of a contraction, with its capitals."""
    if "".join(words) == _plain(form):
        for word in words:
            yield form[: len(word)]
            form = form[len(word) :]
    else:
        yield words[0].capitalize() if form[0].isupper() else words[0]
        yield from words[1:]
