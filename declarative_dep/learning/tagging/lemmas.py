"""Lemmas by rule. A word takes the rule of its longest ending that had one, among the words with its tag."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from declarative_dep.learning.tagging.tagset import Tag
from declarative_dep.structures.sentence import Sentence, Token, composed

_LONGEST_ENDING = 7


class _Rule(NamedTuple):
    is_lowered: bool
    removed: str
    added: str

    @classmethod
    def between(cls, form: str, lemma: str) -> "_Rule":
        is_lowered = lemma == lemma.lower() if form != form.lower() else lemma.islower()
        source = form.lower() if is_lowered else form
        stem = next((at for at, (a, b) in enumerate(zip(source, lemma)) if a != b), min(len(source), len(lemma)))
        return cls(is_lowered, source[stem:], lemma[stem:])

    def applied(self, form: str) -> str | None:
        source = form.lower() if self.is_lowered else form
        return source.removesuffix(self.removed) + self.added if source.endswith(self.removed) else None


class Lemmatiser:
    def __init__(self, stored: Mapping[str, Sequence[Any]]) -> None:
        self.rules = {key: _Rule(bool(low), str(removed), str(added)) for key, (low, removed, added) in stored.items()}

    @classmethod
    def learnt_from(cls, sentences: Iterable[Sentence]) -> "Lemmatiser":
        """Each different word has one vote, since unknown words are more like the rare words than the common ones."""
        counts = Counter(token for sentence in sentences for token in sentence.tokens if token.lemma)
        words: dict[str, Token] = {}
        for token, _ in counts.most_common():
            words.setdefault(next(_keys(token)), token)
        votes: dict[str, Counter[_Rule]] = defaultdict(Counter)
        for token in words.values():
            rule = _Rule.between(composed(token.form), str(token.lemma))
            for key in list(_keys(token))[1 : -len(rule.removed) or None]:
                votes[key][rule] += 1
        lemmatiser = cls({})
        for key in sorted(votes, key=len):  # a rule is kept only where a shorter ending has another
            kind, _, ending = key.rpartition("\t")
            shorter = (lemmatiser.rules.get(f"{kind}\t{ending[start:]}") for start in range(1, len(ending) + 1))
            if (best := votes[key].most_common(1)[0][0]) != next(filter(None, shorter), None):
                lemmatiser.rules[key] = best
        for key, token in words.items():
            if lemmatiser.lemma(token) != token.lemma:
                lemmatiser.rules[key] = _Rule.between(composed(token.form), str(token.lemma))
        return lemmatiser

    def lemma(self, token: Token) -> str | None:
        """There is none if the treebank had no lemmas."""
        form, rules = composed(token.form), filter(None, map(self.rules.get, _keys(token)))
        return next(filter(None, (rule.applied(form) for rule in rules)), form if self.rules else None)


def _keys(token: Token) -> Iterator[str]:
    """The word's tag, first with the whole word and then with each shorter ending."""
    tag, form = Tag.of(token), composed(token.form)
    kind, lower = f"{tag.upos} {tag.xpos}", form.lower()
    yield f"{kind}\t^{form}"
    yield from (f"{kind}\t{lower[start:]}" for start in range(max(0, len(lower) - _LONGEST_ENDING), len(lower) + 1))
