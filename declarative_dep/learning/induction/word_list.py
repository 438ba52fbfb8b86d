"""A weighted word list read off a treebank, as the table that a `lexicon` statement takes."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from math import log
from typing import NamedTuple

from declarative_dep.language.lexicon import given_tag
from declarative_dep.language.rules import Settings
from declarative_dep.structures.sentence import Sentence, Token
from declarative_dep.support.errors import DeclarativeDepError

_RAREST = 0.08  # the least chance for which a reading is listed
_SETTLED = 0.9  # the share of a reading's uses that must agree on the value of a feature
_UNSEEN = 1.0  # how many uses the readings that a word was not seen in are worth together
_FEW = 10  # words with at most this many uses show how one reading goes with another
_DOUBT = 5  # uses that are added to theirs, so that a rare kind lends little


class _Kind(NamedTuple):
    """What tells a word's readings apart: the tags, and which features there are, whatever their values."""

    category: str
    xpos: str | None
    names: tuple[str, ...]


_Uses = Mapping[_Kind, Sequence[Token]]


def induce_word_list(sentences: Iterable[Sentence], tags: str = "upos", unknown: int = 0) -> Iterator[str]:
    """The lines of the table, without the words that are used at most `unknown` times.

    A reading's weight is the logarithm of its chance, given the word.
    """
    words: dict[str, dict[_Kind, list[Token]]] = defaultdict(lambda: defaultdict(list))
    everywhere: dict[_Kind, list[Token]] = defaultdict(list)
    for token in (token for sentence in sentences for token in sentence.tokens):
        if (category := given_tag(token, tags)) and not _is_misspelt(token):
            kind = _Kind(category, token.xpos if tags == "upos" else None, tuple(name for name, _ in token.features))
            words[Settings().fold(token.form)][kind].append(token)
            everywhere[kind].append(token)
    if not words:
        raise DeclarativeDepError("the treebank has no tags, so it gives no lexicon")
    companions = _companions(words.values())
    contextual = _contextual(words.values())
    usual = {kind: _features(tokens, contextual[kind]) for kind, tokens in everywhere.items()}
    yield "form\tcategory\tlemma\txpos\tfeatures\tweight"
    for word, uses in sorted(words.items()):
        for kind, chance in _chances(uses, companions) if sum(map(len, uses.values())) > unknown else ():
            lemma = _lemma(uses, kind)
            features = _features(uses[kind], contextual[kind]) if kind in uses else usual[kind]
            cells = (word, kind.category, "" if lemma == word else lemma, kind.xpos or "", features)
            yield "\t".join([*map(_quoted, cells), f"{round(log(chance), 1) + 0.0:g}"])


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if cell.startswith('"') else cell


def _is_misspelt(token: Token) -> bool:
    return ("Typo", ("Yes",)) in token.features


def _companions(words: Iterable[_Uses]) -> dict[_Kind, dict[_Kind, float]]:
    """For each kind, the chance that another use of the same rare word is of each kind."""
    pairs: dict[_Kind, dict[_Kind, float]] = defaultdict(lambda: defaultdict(float))
    for uses in words:
        if 1 < (total := sum(map(len, uses.values()))) <= _FEW:
            for kind, tokens in uses.items():
                for other, others in uses.items():
                    pairs[kind][other] += len(tokens) * (len(others) - (kind == other)) / (total - 1)
    totals = {kind: sum(own.values()) + _DOUBT for kind, own in pairs.items()}
    return {kind: {other: count / totals[kind] for other, count in own.items()} for kind, own in pairs.items()}


def _chances(uses: _Uses, companions: Mapping[_Kind, Mapping[_Kind, float]]) -> list[tuple[_Kind, float]]:
    counts = defaultdict(float, {kind: float(len(tokens)) for kind, tokens in uses.items()})
    total = sum(counts.values())
    for kind, tokens in uses.items():
        for other, chance in companions.get(kind, {}).items():
            counts[other] += _UNSEEN * chance * len(tokens) / total
    total = sum(counts.values())
    ranked = [(kind, counts[kind] / total) for kind in sorted(counts, key=counts.__getitem__, reverse=True)]
    return [one for one in ranked if one[1] >= _RAREST] or ranked[:1]


def _lemma(uses: _Uses, kind: _Kind) -> str:
    """The commonest lemma of the word in this reading, or else in this category."""
    tokens = uses.get(kind) or [one for other in uses if other.category == kind.category for one in uses[other]]
    lemmas = Counter(token.lemma for token in tokens if token.lemma)
    return max(lemmas, key=lemmas.__getitem__, default="")


def _contextual(words: Iterable[_Uses]) -> dict[_Kind, set[str]]:
    """For each kind, the features that often differ between uses of one word, like the person of a past tense."""
    repeats, changes = Counter[_Kind](), Counter[tuple[_Kind, str]]()
    for kind, tokens in (item for uses in words for item in uses.items()):
        for one, other in pairwise(tokens):
            repeats[kind] += 1
            changes.update((kind, name) for name, _ in set(one.features) - set(other.features))
    found = defaultdict(set)
    for (kind, name), count in changes.items():
        if count > max(_FEW, (1 - _SETTLED) * repeats[kind]):
            found[kind].add(name)
    return found


def _features(tokens: Sequence[Token], contextual: Container[str]) -> str:
    """The commonest value of each feature. One that depends on the context needs many uses that agree on it."""
    chosen: dict[str, str] = {}
    for (name, values), count in Counter(feature for token in tokens for feature in token.features).most_common():
        if name not in contextual or count >= max(2 * _FEW, _SETTLED * len(tokens)):
            chosen.setdefault(name, f"{name}={','.join(values)}")
    return "|".join(sorted(chosen.values(), key=str.lower))
